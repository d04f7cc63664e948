format: 1
title: Fast go/no-go on one bus, ending at the first failure
buses: first
stop_on_failure: true
suites:
  - contact: quick
  - memory: quick
  - backlight: quick
  - supply: quick
