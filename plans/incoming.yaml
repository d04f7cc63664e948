format: 1
title: Incoming inspection, with every suite on every bus that the rig wires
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
  - visual
