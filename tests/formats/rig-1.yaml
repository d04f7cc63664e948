# A rig file in format 1, with every key. It must always open: never edit it to suit the program.
format: 1
title: Format 1
ambient: 30 C
adapter:
  type: ft2232h
  serial: FT123456
  usb-path: 1-4.2
  step: {min: 160 ns, typ: 210 ns, max: 260 ns}
  clock-keeper: true
logic: {high: VDD, tolerates: 5.5 V, skew: 9 ns, edge-time: 7 ns, bus-release: 4 us}
wiring:
  RS: AD2
  CS1: /AD3
  PS: BD3
  C86: BD4
  parallel: {D4: AC4, D5: AC5, D6: AC6, D7: AC7, data-direction: AD6, data-enable: /AD7}
  6800: {E: AD0, RW: low}
  8080: {WR: AD0, RD: high}
  serial: {SCL: AD0, SI: AD1}
sense: {RS: BC0}
i2c: {rate: 100 kHz}
chips:
  dac: {type: mcp4728, address: 0x61}
  monitor: {type: ina226, address: 0x45}
  adc: {type: ads1115, address: 0x4B}
  other: {type: iio, device: mcp3208}
meters:
  VDD: {chip: monitor, input: bus, accuracy: {gain: 0.1 %, offset: 10 mV}}
  VLCD:
    {chip: other, input: voltage2, conversion: 5 ms, scale: 11, offset: -12 V,
     range: {min: -11 V, max: 11 V}, accuracy: {gain: 1 %, offset: 50 mV, noise: 20 mV}}
  LED-current:
    - {chip: monitor, input: shunt, shunt: 1 ohm, accuracy: {gain: 1 %, offset: 50 uA}}
    - {chip: adc, input: AIN1, full-scale: 0.512 V, shunt: 10 kohm, scale: -1, reverse: true,
       accuracy: {gain: 1 %, offset: 1 uA}}
sources:
  VDD:
    {switch: /BD5, set: {chip: dac, output: A, full-scale: 6 V}, range: {min: 3 V, max: 5.5 V},
     current-limit: 50 mA, settle: 3 ms}
  V0: {fixed: 0.7 V, tolerance: 10 %}
  LED:
    switch: /BD6
    set: {chip: dac, output: C, zero: -1 mA, full-scale: 20 mA}
    high-range: {switch: /BD7, full-scale: 80 mA}
    voltage-limit: {chip: dac, output: D, full-scale: 6 V}
  LED-reverse: {switch: /BD7, set: {chip: dac, output: D, full-scale: 6 V}, current-limit: 1 mA}
analyser: {driver: fx2lafw, rate: 24 MHz, channels: {E: D0, RS: D1}}
