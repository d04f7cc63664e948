"""The reference fixture's circuits in ngspice, held to what its rig file says of them."""
import pytest

from support.reference_rig import RIG, quantity
from support.spice import Waves, dac_for

SOURCES, METERS = RIG["sources"], RIG["meters"]
STANDARDS = RIG["chips"]["self-check"]["standards"]


def settled(source, since):
    return since + quantity(SOURCES[source]["settle"])


@pytest.mark.parametrize("vdd, idd, capacitance, v0, i0, v0_capacitance", [
    (2.85, 0.3e-3, "1n", 2.85, 0, "1p"),
    (3.15, 1.4e-3, "10u", 3.15, 0, "1p"),
    (5.0, 2.9e-3, "100n", 0.6, 1.5e-3, "1p"),
    (5.0, 13e-3, "10u", -4.5, 1e-3, "1u"),
    (5.5, 35e-3, "4.7u", -3.5, 1e-3, "100n"),
])
def test_supply_and_lcd_drive(tmp_path, vdd, idd, capacitance, v0, i0, v0_capacitance):
    waves = Waves(tmp_path, "supply.cir", ["v(vdd)", "v(idd)", "v(v0)", "v(i0)"],
                  vdd_dac=dac_for(SOURCES["VDD"]["set"], vdd), load=vdd / idd,
                  vdd_load_c=capacitance, v0_dac=dac_for(SOURCES["V0"]["set"], vdd - v0),
                  v0_load=(vdd - v0) / i0 if i0 else "1G", v0_load_c=v0_capacitance)
    on, driven, off = settled("VDD", 1e-3), settled("V0", 6e-3), settled("VDD", 11e-3)

    assert waves.between("v(vdd)", 0, 1).max() <= vdd + 0.15
    assert waves.between("v(vdd)", 0, 1).min() >= -0.3
    waves.assert_holds("v(vdd)", on, 6e-3, vdd, 3e-3)
    waves.assert_holds("v(idd)", on + 1e-3, 6e-3, idd, 5e-6 + 1e-3 * idd)
    waves.assert_holds("v(v0)", on + 1e-3, 6e-3, vdd, 0.02)
    waves.assert_holds("v(v0)", driven, 11e-3, v0, 0.02)
    assert waves.between("v(v0)", 0, 1).min() >= min(v0, 0) - 0.3
    waves.assert_holds("v(i0)", driven + 1e-3, 11e-3, i0, 5e-6)
    waves.assert_holds("v(vdd)", off, 1, 0, 0.05)
    waves.assert_holds("v(v0)", off, 1, 0, 0.3)


def test_a_shorted_supply_is_limited(tmp_path):
    waves = Waves(tmp_path, "supply.cir", ["v(idd)"], load=0.5)
    limit = quantity(SOURCES["VDD"]["current-limit"])
    waves.assert_holds("v(idd)", settled("VDD", 1e-3), 6e-3, limit, 0.1 * limit)


def test_a_probe_is_linear_in_its_range_and_never_overdrives_the_adc(tmp_path):
    waves = Waves(tmp_path, "probe.cir", ["v(seen)", "v(adc)"])
    meter = METERS["VLCD"]
    low, high = quantity(meter["range"]["min"]), quantity(meter["range"]["max"])
    inside = (waves.sweep >= low) & (waves.sweep <= high)
    pin, offset = waves.sweep[inside], quantity(meter["offset"])
    read = waves.vectors["v(seen)"][inside] * meter["scale"] + offset
    allowed = (quantity(meter["accuracy"]["gain"]) * abs(pin - offset)
               + quantity(meter["accuracy"]["offset"]))

    assert (abs(read - pin) < 0.4 * allowed).all()
    assert 0 < waves.vectors["v(adc)"].min() and waves.vectors["v(adc)"].max() < 3.3


def forward(folder, current, voltage, **parameters):
    led = SOURCES["LED"]
    high = current > 0.9 * quantity(led["set"]["full-scale"])
    return Waves(folder, "led.cir", ["i(vammeter)", "v(across)"], high=int(high),
                 current_dac=dac_for(led["high-range"] if high else led["set"], current),
                 voltage_dac=dac_for(led["voltage-limit"], voltage), **parameters)


@pytest.mark.parametrize("current, vf, at, leak", [
    (0.5e-3, 3.4, 20e-3, "1G"), (30e-3, 4.0, 30e-3, "1G"), (660e-3, 4.2, 330e-3, "1G"),
    (30e-3, 4.0, 30e-3, 0.5),
])
def test_led_current_settles_and_does_not_overshoot(tmp_path, current, vf, at, leak):
    waves = forward(tmp_path, current, 5.5, vf=vf, at=at, leak=leak)

    waves.assert_holds("i(vammeter)", settled("LED", 1e-3), 6e-3, current, 2e-3 * current + 20e-6)
    assert waves.between("i(vammeter)", 0, 6e-3).max() <= 1.005 * current + 0.5e-3
    waves.assert_holds("i(vammeter)", settled("LED", 6e-3), 1, 0, 1e-6)


@pytest.mark.parametrize("current, voltage, vf", [
    (660e-3, 4.2, 4.2), (660e-3, 4.2, 40), (30e-3, 5.0, 40), (0.5e-3, 2.0, 40)])
def test_the_led_voltage_limit_holds_with_a_backlight_or_none(tmp_path, current, voltage, vf):
    waves = forward(tmp_path, current, voltage, vf=vf, at=330e-3)

    waves.assert_holds("v(across)", settled("LED", 1e-3), 6e-3, voltage, 2e-3)
    assert waves.between("i(vammeter)", 1.1e-3, 6e-3).max() <= 1.005 * current + 0.5e-3


@pytest.mark.parametrize("leakage", [1e-9, 15e-6, 400e-6])
def test_reverse_leakage(tmp_path, leakage):
    waves = Waves(tmp_path, "led.cir", ["v(leakage)", "v(across)"], reverse=1, leak=3 / leakage,
                  voltage_dac=dac_for(SOURCES["LED-reverse"]["set"], 3))
    ready = settled("LED-reverse", 1e-3)

    waves.assert_holds("v(across)", ready, 6e-3, -3, 5e-3 + 100 * leakage)
    waves.assert_holds("v(leakage)", ready, 6e-3, -leakage, 0.1e-6 + 0.015 * leakage)
    assert waves.between("v(across)", 0, 1).min() >= -3.1


def assert_shows_standard(waves, vector, start, end, name):
    """The netlist's parts are nominal, so it may use up only a part of the tolerance."""
    value, tolerance = (quantity(STANDARDS[name][key]) for key in ("value", "tolerance"))
    waves.assert_holds(vector, start + 0.3e-3, end, value, 0.3 * tolerance * abs(value))


@pytest.mark.parametrize("vdd, idd, v0", [(2.85, 1e-6, 2.85), (5, 13e-3, -4.5), (5.5, 35e-3, 0.6)])
def test_the_standards_leave_a_running_module_its_supplies(tmp_path, vdd, idd, v0):
    waves = Waves(tmp_path, "supply.cir", ["v(vdd)", "v(idd)", "v(v0)", "v(i0)", "v(probed)"],
                  check=1, vdd_dac=dac_for(SOURCES["VDD"]["set"], vdd), load=vdd / idd,
                  vdd_load_c="100n", v0_dac=dac_for(SOURCES["V0"]["set"], vdd - v0), v0_load="9k")
    idd += (vdd - v0) / 9e3

    for vector, name in [("v(idd)", "IDD"), ("v(i0)", "I0"), ("v(probed)", "V0")]:
        assert_shows_standard(waves, vector, 9e-3, 10e-3, name)
    waves.assert_holds("v(vdd)", 8.9e-3, 11e-3, vdd, 0.1)
    waves.assert_holds("v(v0)", 8.9e-3, 11e-3, v0, 0.1)
    waves.assert_holds("v(idd)", 10.3e-3, 11e-3, idd, 5e-6 + 1e-3 * idd)


def test_a_shorted_supply_does_not_change_the_standard(tmp_path):
    waves = Waves(tmp_path, "supply.cir", ["v(idd)"], load=0.5, check=1)
    assert_shows_standard(waves, "v(idd)", 9e-3, 10e-3, "IDD")


@pytest.mark.parametrize("leak", ["1G", 0.5])
def test_the_led_standards_pass_no_current_through_a_backlight(tmp_path, leak):
    waves = Waves(tmp_path, "led.cir", ["i(vammeter)", "v(across)", "v(shunts)", "v(leakage)"],
                  check=1, leak=leak)

    for vector, name in [("v(across)", "LED-voltage"), ("v(shunts)", "LED-current"),
                         ("v(leakage)", "LED-current.3")]:
        assert_shows_standard(waves, vector, 7e-3, 1, name)
    waves.assert_holds("i(vammeter)", 7.01e-3, 1, 0, 5e-6)


@pytest.mark.parametrize("vdd", [2.85, 5.5])
def test_a_released_data_line_is_high_within_bus_release(tmp_path, vdd):
    waves = Waves(tmp_path, "release.cir", ["v(line)"], vccb=vdd, load="121.2p")  # and 1 % on R50
    release = quantity(RIG["logic"]["bus-release"])

    assert waves.between("v(line)", 0.9 * release, 1).min() < 0.7 * vdd
    assert waves.between("v(line)", release, 1).min() >= 0.7 * vdd
