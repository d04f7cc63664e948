format: 1
title: Every suite that needs no operator, on every bus that the rig wires
buses: every
suites:
  - contact
  - commands
  - memory
  - init
  - supply
  - backlight
  - timing
  - busy
  - reset
  - corners
