# A made-up module that uses every key of format 1.
format: 1
title: Sample, 128 x 32 dots
controller: {name: Clone, like: ST7565P, chips: 1}
glass: {width: 128, height: 32, first_segment: 131, mirrored: true}

pins:
  1: {name: CS, role: CS1, aliases: [SS], description: Select}
  2: {name: RES, role: RESET}
  3: {name: A0, role: RS, called: {serial: DC}}
  4: {name: SCL}
  5: {name: SI}
  6: {name: VDD}
  7: {name: VSS}
  8: {name: V0, role: VLCD}
  9: {name: CAP, role: capacitor}
  10: {name: IRS, role: tie-high}
  11: {name: NC, role: none}
  A: {name: A, role: LED+}
  K: {name: K, role: LED-}

buses:
  spi: {protocol: serial, select_active: high}

power: {trip_current: 20 mA, power_on_wait: 2 ms, contrast_delay: 1 ms, lcd_settle: 25 ms,
        vdd_ceiling: 3.5 V}

absolute:
  source: Table 1
  VDD: {name: Logic supply, symbol: VDD-VSS, min: -0.3 V, max: 3.6 V}
  VLCD: {name: LCD drive, max: 14.5 V}
  Vin: {name: Input voltage, max: VDD + 0.3 V}

electrical:
  - source: Table 2
    VDD: {name: Logic supply, min: 2.9 V, typ: 3.0 V, max: 3.1 V}
    VLCD: {name: LCD drive, min: 7.8 V, typ: 8.0 V, max: 8.2 V, condition: 25 C}
    IDD: {name: Supply current, typ: 400 uA, max: 1 mA}
    VIH: {name: Input high level, min: 0.8 VDD, untested: needs adjustable levels}
    fOSC: {name: Oscillator, min: 17 kHz, max: 24 kHz, unverified: true, source: Recalled}

timing:
  source: Table 3
  buses: [spi]
  direction: write
  tSHW: {name: Clock high, measures: active, min: {spi: 60 ns}}
  tSCYC: {name: Clock period, measures: cycle, min: 150 ns}
  tRW: {name: Reset pulse, measures: reset-pulse, min: 2 us}

backlights:
  white:
    name: White LED
    test_current: 20 mA
    reverse_test: 3 V
    working_current: 60 %
    current_derating: 0.36 mA
    rows:
      source: Table 4
      Vf: {name: Forward voltage, min: 3.0 V, typ: 3.2 V, max: 3.4 V}
      Ir: {name: Reverse current, max: 10 uA}
      Ifm: {name: Current rating, max: 30 mA}
      Vr: {name: Reverse rating, max: 5 V}
  green:
    name: Green LED
    test_current: 100 mA
    test_voltage: 4.2 V
    rows:
      source: Table 5
      Vf: {name: Forward voltage, typ: 4.2 V, max: 4.6 V}
      If: {name: Forward current, typ: 100 mA, max: 150 mA}
  el:
    name: EL panel
    electroluminescent: true
    rows:
      source: Table 6
      Lv: {name: Luminance, min: 3 cd/m2}

optical:
  source: Table 7
  theta: {name: Viewing angle, min: 30 deg}

cosmetic:
  source: Table 8
  spots: {name: Spots, condition: none over 0.3 mm}

init:
  bench:
    source: Table 9
    buses: [spi]
    steps: [reset, chip: all, 0xA3, 0xA1, 0x24, 0x81, 0x18, 0x2F, wait: 1 ms, clear-ram, 0xAF]
  vendor:
    source: Table 10
    erratum: too bright
    steps: [reset, chip: 0, 0x24, 0x81, 0x28, 0x2F, data: 0x41]

errata:
  - Table 10 sets too high a voltage.
