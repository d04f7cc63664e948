# A made-up plan that uses every key of format 1.
format: 1
title: Sample
buses: first
stop_on_failure: true
suites:
  - contact: quick
  - supply
  - backlight
  - timing
  - reset
