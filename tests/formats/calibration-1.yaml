# The calibration of rig-1.yaml in format 1. It must always open: never edit it to suit the program.
format: 1
adapter: ft2232h FT123456
step: {date: 2026-12-20, time: 231 ns}
meters:
  VDD:
    date: 2026-11-02
    gain: 0.985200
    offset: -2.5 mV
    part: ina226 0x45 input 1 to 40.96 V x 1 +0
  VLCD:
    date: 2026-12-20
    gain: 1.004000
    offset: 31 mV
    part: iio mcp3208 voltage2 x 11 -12
  LED-current.2:
    date: 2026-12-20
    gain: 1.000000
    offset: 300 nA
    part: ads1115 0x4B input 5 to 0.512 V x -0.0001 +0
