# A first try on a breadboard: an FT232H breakout, a 5 V character module, six wires, a contrast
# potentiometer and a resistor. R/W is tied low, so the module never drives the breakout, and the
# bench can read nothing: only the operator's eye can pass a unit here.
format: 1
title: Breadboard, write only

adapter: {type: ft232h}

logic: {high: 3.3 V}

wiring: {D4: AC4, D5: AC5, D6: AC6, D7: AC7, RS: AD1, RW: low, E: AD3}

sources:
  VDD: {fixed: 5 V, tolerance: 5 %} # the breakout's 5 V pin
  V0: {fixed: typical} # the wiper of 10 kohm between VDD and VSS
  LED: {fixed: 5 V, resistor: 150 ohm}
