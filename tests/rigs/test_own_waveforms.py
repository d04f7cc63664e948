"""Every VCD that `run` writes gets the verdict from `check` that its header announces."""
import pytest

from conftest import MODULES
from support.own_waveforms import assert_check_agrees_with_run


@pytest.mark.parametrize("rig", ["ideal", "ft2232h", "ft232h", "rpi-gpio"])
@pytest.mark.parametrize("module", MODULES)
def test_check_agrees_with_run(bench, module, rig):
    legal, violations = assert_check_agrees_with_run(bench, module, rig)
    assert legal > 0 and (violations > 0 or rig != "ideal")


@pytest.mark.parametrize("module, rig", [
    ("char4004", "ideal"), ("char4004", "ft2232h"), ("graphic19264", "ft2232h"),
    ("graphic19264-3cs", "ideal"), ("char1602-i2c", "rpi-i2c")])
def test_check_agrees_on_the_typical_parts(bench, module, rig):
    legal, violations = assert_check_agrees_with_run(bench, module, rig)
    assert legal > 0 and (violations > 0 or rig != "ideal")
