# An example of a display whose backlight has its own resistor, and is specified at 5 V.
# It is no maker's datasheet: the logic figures are the HD44780U's at 5 V, and those whose source is
# "example" are made up. Replace them with your module's.
format: 1
title: Example 16 x 2 character display with a 5 V backlight
controller: {name: HD44780U, like: HD44780}
glass: {characters: 16, lines: 2}

pins:
  1: {name: VSS}
  2: {name: VDD}
  3: {name: V0}
  4: {name: RS}
  5: {name: R/W, role: RW}
  6: {name: E}
  7: {name: DB0, role: D0}
  8: {name: DB1, role: D1}
  9: {name: DB2, role: D2}
  10: {name: DB3, role: D3}
  11: {name: DB4, role: D4}
  12: {name: DB5, role: D5}
  13: {name: DB6, role: D6}
  14: {name: DB7, role: D7}
  15: {name: A, role: LED+}
  16: {name: K, role: LED-}

buses:
  8bit: {protocol: 6800}
  4bit: {protocol: 6800, width: 4}

power: {trip_current: 25 mA, power_on_wait: 50 ms, contrast_delay: 50 ms}

absolute:
  source: example
  VDD: {name: Logic supply, min: -0.3 V, max: 7.0 V}
  VLCD: {name: LCD drive, symbol: VDD-V0, min: -0.3 V, max: 13.0 V}

electrical:
  source: example
  VDD: {name: Logic supply, min: 4.5 V, typ: 5.0 V, max: 5.5 V}
  VLCD: {name: LCD drive for best contrast, min: 4.2 V, typ: 4.5 V, max: 4.8 V}
  IDD: {name: Supply current, typ: 2.0 mA, max: 4.0 mA}

timing:
  source: HD44780U datasheet, bus timing at 5 V
  tcycE: {name: E cycle time, measures: cycle, min: 500 ns}
  PWEH: {name: E high width, measures: active, min: 230 ns}
  tAS: {name: Address set-up time, measures: address-setup, min: 40 ns}
  tAH: {name: Address hold time, measures: address-hold, min: 10 ns}
  tDSW: {name: Data set-up time, measures: data-setup, min: 80 ns}
  tH: {name: Data hold time (write), measures: data-hold, min: 10 ns}
  tDDR: {name: Data delay time, measures: access, max: 160 ns}
  tDHR: {name: Data hold time (read), measures: output-hold, min: 5 ns}

# typ is at 270 kHz; max is a wait that covers 190 kHz.
busy:
  source: HD44780U datasheet, instruction table
  unverified: true
  command: {name: Instruction time, typ: 37 us, max: 65 us}
  data: {name: Data transfer time, typ: 37 us, max: 65 us}
  clear: {name: Clear display time, typ: 1.52 ms, max: 2.5 ms}
  home: {name: Return home time, typ: 1.52 ms, max: 2.5 ms}
  power-on: {name: Power-on reset time, typ: 10 ms, max: 50 ms}

backlights:
  led:
    name: White LED
    test_voltage: 5 V
    rows:
      source: example
      If: {name: Backlight current, min: 10 mA, typ: 20 mA, max: 40 mA, condition: at 5 V}

init:
  bench-8bit:
    source: HD44780U datasheet, p. 45
    buses: [8bit]
    steps: [0x30, wait: 5 ms, 0x30, wait: 150 us, 0x30, 0x38, 0x08, 0x01, 0x06, 0x0C]
  bench-4bit:
    source: HD44780U datasheet, p. 46
    buses: [4bit]
    steps: [nibble: 0x3, wait: 5 ms, nibble: 0x3, wait: 150 us, nibble: 0x3, nibble: 0x2,
            0x28, 0x08, 0x01, 0x06, 0x0C]
