format: 1
title: Every suite that needs no operator, on every bus that the rig wires
buses: every
suites:
  - contact
  - init
  - commands
  - memory
  - supply
  - backlight
  - timing
  - busy
  - reset
  - corners
