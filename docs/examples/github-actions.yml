# .github/workflows/lcd.yml, for a self-hosted runner labelled lcd-rig that has lcdbench installed.
name: LCD regression
# Not pull_request: a fork's code must not get to drive the rig.
on: [push, workflow_dispatch]

jobs:
  bthq21603:
    runs-on: [self-hosted, lcd-rig]
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - name: Test the module against its baseline
        run: >-
          lcdbench run bthq21603 --rig ft2232h --plan regression --wait
          --baseline baselines/bthq21603.json --out results
      - name: Leave the rig off
        if: always()
        run: lcdbench safe --rig ft2232h --wait
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: lcd-results
          path: results
