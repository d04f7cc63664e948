"""The shipped program over the real libftdi1 and both real libgpiods, at length."""
import collections
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from conftest import BUILD, MODULES
from support.cut_runs import CUTS, Scenario
from support.fake_rig import FakeRig, assert_as_simulated, assert_contract, preload

OTHER_BUILD = BUILD / "other-gpiod"


@pytest.mark.parametrize("module", MODULES)
@pytest.mark.parametrize("rig", ["ft2232h", "ft232h"])
def test_libftdi_gives_the_simulated_verdicts(bench, rig, module):
    assert_as_simulated(bench, rig, module, "incoming")


@pytest.mark.parametrize("module", MODULES)
def test_a_full_speed_port_passes(bench, module):
    assert_passes(bench, "ft2232h", module, packet=64)


def assert_passes(bench, rig, module, **options):
    fake = FakeRig(bench.folder / module, rig, module, **options)
    result = bench("run", module, "--rig", rig, "--out", module + "/out", env=fake.env)
    assert result.returncode == 0, result.stdout + result.stderr
    assert fake.is_safe() and fake.state().misuse == ""
    return bench.record(module + "/out")


@pytest.mark.parametrize("module", MODULES)
def test_both_libgpiods_pass(bench, module):
    versions = set()
    for build in (BUILD, OTHER_BUILD):
        bench.program = build / "lcdbench"
        record = assert_as_simulated(bench, "rpi-gpio", module, "incoming")
        assert record["verdict"] == "pass"
        versions.add(record["adapter"].split("libgpiod ")[1][0])
    assert versions == {"1", "2"}


def test_the_other_libgpiod_keeps_the_contract(bench):
    assert_contract(bench.folder, OTHER_BUILD, "rpi-gpio")


@pytest.mark.parametrize("rig", ["ft2232h", "rpi-gpio"])
def test_all_pass_on_the_hosts_own_clock_while_crowding_each_other(bench, rig):
    with ThreadPoolExecutor(len(MODULES)) as pool:
        list(pool.map(lambda module: assert_passes(bench, rig, module, clock="host"), MODULES))


def test_a_run_cut_anywhere_is_never_false_and_ends_safe(bench):
    scenarios = [Scenario(bench, *unit) for unit in [
        ("ft2232h", "bthq21603", "line"),
        ("ft2232h", "bthq128064avd", "line"),
        ("ft2232h", "bt45231", "line"),
        ("ft2232h", "bg12864c", "regression"),
        ("ft2232h", "bthq22008", "line", "led=open"),
        ("rpi-gpio", "bthq22008", "line"),
        ("rpi-gpio", "bg12864c", "line", "ram=1:300:2:0"),
    ]]
    cuts = [(scenario, kind, seed) for scenario in scenarios for kind in CUTS for seed in range(3)]
    with ThreadPoolExecutor(2) as pool:
        verdicts = collections.Counter(pool.map(lambda cut: cut[0].cut(*cut[1:]), cuts))
    print(f"{len(cuts)} cuts: {dict(verdicts)}")
    assert verdicts["error"] >= 200


@pytest.mark.parametrize("packet", [512, 64])
def test_flashrom_reads_a_flash_memory_through_the_simulated_chip(tmp_path, packet):
    flashrom = shutil.which("flashrom", path="/usr/sbin:/usr/bin")
    result = subprocess.run(
        [flashrom, "-p", "ft2232_spi:type=2232H,port=A,serial=FAKERIG", "-r", tmp_path / "image"],
        env={**preload(), "FAKE_FLASH": "1", "FAKE_PACKET": str(packet), "FAKE_CLOCK": "virtual"},
        capture_output=True, text=True, timeout=120)

    assert result.returncode == 0 and '"W25X10"' in result.stdout, result.stdout + result.stderr
    expected = bytes((at + (at >> 8) * 7 + (at >> 16)) & 0xFF for at in range(128 * 1024))
    assert (tmp_path / "image").read_bytes() == expected


@pytest.mark.parametrize("module, rig, options", [
    ("char1602-i2c", "ft232h-i2c", {}), ("char1602-i2c", "ft232h-i2c", {"packet": 64}),
    ("char4004", "ft2232h", {}), ("char4004", "rpi-gpio", {}),
    ("graphic19264", "ft2232h", {}), ("graphic19264-3cs", "rpi-gpio", {})])
def test_the_typical_parts_end_as_simulated(bench, module, rig, options):
    assert assert_as_simulated(bench, rig, module, "incoming", **options)["verdict"] == "pass"
