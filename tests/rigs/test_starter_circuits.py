"""The starter rig's circuits in ngspice, held to what its rig file says of them."""
import pytest

from support.reference_rig import REFERENCE, quantity, shipped_rig
from support.spice import Waves, dac_for

RIG = shipped_rig("starter")
DECK = REFERENCE / "starter" / "starter.cir"
SUPPLY, LED = RIG["sources"]["VDD"], RIG["sources"]["LED"]


@pytest.mark.parametrize("idd, capacitance", [(1e-3, "100n"), (13e-3, "10u")])
def test_the_supply_its_standard_load_and_a_data_line(tmp_path, idd, capacitance):
    waves = Waves(tmp_path, DECK, ["v(vdd)", "v(idd)", "v(line)"], until="91m", module=5 / idd,
                  module_c=capacitance)
    volts, settle = quantity(SUPPLY["fixed"]), quantity(SUPPLY["settle"])
    standard = RIG["chips"]["self-check"]["standards"]["IDD"]
    step = volts / quantity(standard["load"])

    # The regulator's own 1 % must still fit in the tolerance.
    waves.assert_holds("v(vdd)", 1e-3 + settle, 44e-3, volts,
                       (quantity(SUPPLY["tolerance"]) - 0.01) * volts)
    assert waves.between("v(vdd)", 44e-3, 50e-3).min() > 4.9
    waves.assert_holds("v(idd)", 44.3e-3, 46e-3, idd + step,
                       0.5 * quantity(standard["tolerance"]) * step + 0.02 * idd)
    waves.assert_holds("v(idd)", 46.3e-3, 50e-3, idd, 0.01 * idd)
    waves.assert_holds("v(vdd)", 50e-3 + settle, 1, 0, 0.1)
    assert waves.between("v(line)", 29e-3, 30e-3).max() < 0.1
    assert waves.between("v(line)", 30e-3 + quantity(RIG["logic"]["bus-release"]),
                         40e-3).min() >= 0.7 * volts


def lit(folder, current, voltage, **parameters):
    """The waves, and from when they must have settled."""
    high = current > 0.9 * quantity(LED["set"]["full-scale"])
    waves = Waves(folder, DECK, ["i(vammeter)", "v(across)", "v(seen)", "v(sense)", "v(ain0)"],
                  high=int(high), voltage_dac=dac_for(LED["voltage-limit"], voltage),
                  current_dac=dac_for(LED["high-range"] if high else LED["set"], current),
                  **parameters)
    return waves, (6e-3 if high else 1e-3) + quantity(LED["settle"])


def assert_meter_reads(waves, vector, name, truth):
    """Nominal parts may use up a third of the accuracy."""
    meter = RIG["meters"][name]
    volts, true = (waves.between(one, 12.7e-3, 12.8e-3).mean() for one in (vector, truth))
    read = (volts * meter.get("scale", 1) / quantity(meter.get("shunt", "1 ohm"))
            + quantity(meter.get("offset", "0 V")))
    accuracy = meter["accuracy"]
    allowed = quantity(accuracy["gain"]) * abs(true) + quantity(accuracy["offset"])
    assert read == pytest.approx(true, abs=allowed / 3)


@pytest.mark.parametrize("current, vf, at, leak, rail", [
    (0.5e-3, 3.4, 20e-3, "1G", 12), (20e-3, 3.4, 20e-3, "1G", 12.6), (40e-3, 4, 40e-3, "1G", 12),
    (400e-3, 4.6, 330e-3, "1G", 11.4), (20e-3, 4, 30e-3, 0.5, 12.6),
])
def test_led_current_settles_and_is_read(tmp_path, current, vf, at, leak, rail):
    waves, settled = lit(tmp_path, current, 5.7, vf=vf, at=at, leak=leak, rail=rail)

    waves.assert_holds("i(vammeter)", settled, 12.9e-3, current, 3e-3 * current + 20e-6)
    # Q5 is hard on until the LED conducts, and takes a moment to throttle back.
    over = waves.sweep[waves.vectors["i(vammeter)"] > 1.05 * current + 1e-3]
    if leak != 0.5:
        assert waves.between("i(vammeter)", 0, 1).max() <= current + 15e-3
        assert len(over) == 0 or over[-1] - over[0] < 0.15e-3
    waves.assert_holds("i(vammeter)", 14e-3, 1, 0, 20e-3 if leak == 0.5 else 1e-6)
    assert waves.between("v(ain0)", 0, 1).max() < 3.3
    assert_meter_reads(waves, "v(seen)", "LED-voltage", "v(across)")
    assert_meter_reads(waves, "v(sense)", "LED-current", "i(vammeter)")


@pytest.mark.parametrize("v0", [-8, 0.8, 3])
def test_v0_is_read_over_its_range(tmp_path, v0):
    waves = Waves(tmp_path, DECK, ["v(v0)", "v(ain3)"], v0=v0)

    assert_meter_reads(waves, "v(ain3)", "V0", "v(v0)")
    assert 0 < waves.between("v(ain3)", 0, 1).max() < 3.3


@pytest.mark.parametrize("current, voltage, vf", [(0.4, 4.2, 4.2), (30e-3, 5, 40), (5e-4, 2, 40)])
def test_the_led_voltage_limit_holds_with_a_backlight_or_none(tmp_path, current, voltage, vf):
    waves, settled = lit(tmp_path, current, voltage, vf=vf, at=330e-3)

    waves.assert_holds("v(across)", settled, 12.9e-3, voltage, 0.03)
    assert waves.between("v(across)", 0, 1).max() <= voltage + 0.03
