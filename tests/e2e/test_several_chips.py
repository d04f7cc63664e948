"""Modules with two strobes, three selects or a backpack, through the other commands."""
import pytest

from support.fake_rig import assert_as_simulated
from support.station_client import Station


@pytest.mark.parametrize("module, rig", [
    ("char4004", "ft2232h"), ("graphic19264", "ft2232h"), ("char1602-i2c", "rpi-i2c")])
def test_the_station_passes_a_good_unit(bench, module, rig):
    with Station(bench, module=module, rig=rig) as station:
        assert station.test("S1")["verdict"] == "pass"


@pytest.mark.parametrize("module, rig", [("char4004", "ft2232h"), ("graphic19264-3cs", "ft232h")])
def test_the_real_library_gives_the_simulated_verdict(bench, module, rig):
    assert assert_as_simulated(bench, rig, module, "line")["verdict"] == "pass"


@pytest.mark.parametrize("module, rig, status, words", [
    ("char4004", "ft2232h", 0, "second strobe goes to the socket's CS2 line"),
    ("char4004", "ft232h", 0, "Fit 10 kohm from each E pin to VSS"),
    ("graphic19264-3cs", "rpi-gpio", 0, "third select goes to the socket's PS line"),
    ("graphic19264-3cs", "ft2232h", 2, "which this rig cannot move"),
])
def test_wiring_says_which_socket_line_is_borrowed(bench, module, rig, status, words):
    result = bench("wiring", module, "--rig", rig)
    assert result.returncode == status and words in result.stdout + result.stderr


@pytest.mark.parametrize("module", ["char4004", "graphic19264"])
def test_a_shorted_supply_is_the_modules_fault(bench, module):
    result = bench("run", module, "--rig", "ft2232h", "--plan", "line", "--simulate",
                   "--fault", "short=VSS+VDD")
    assert result.returncode == 1 and "VDD is shorted" in result.stdout
