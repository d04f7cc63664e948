"""A character module behind a PCF8574 backpack, simulated and over the real libraries."""
import pytest

from conftest import ROOT
from support.fake_rig import FakeRig, assert_as_simulated

MODULE = "char1602-i2c"
RIGS = ["ft232h-i2c", "rpi-i2c"]


def edited(bench, kind, name, *edits):
    text = (ROOT / "fixtures" / kind / f"{name}.yaml").read_text()
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    path = bench.folder / f"my-{kind}.yaml"
    path.write_text(text)
    return path


@pytest.mark.parametrize("rig, plan, options", [
    ("ft232h-i2c", "line", {}),
    ("ft232h-i2c", "line", {"faults": "stuck=DB5:0", "packet": 64}),
    ("rpi-i2c", "regression", {}),
    ("rpi-i2c", "line", {"faults": "open=RS", "forbidden": 1}),
])
def test_the_real_libraries_give_the_simulated_verdicts(bench, rig, plan, options):
    record = assert_as_simulated(bench, rig, MODULE, plan, **options)
    assert record["verdict"] == ("fail" if "faults" in options else "pass")


def test_what_a_backpack_cannot_decide_is_untested(bench):
    assert bench("run", MODULE, "--rig", "rpi-i2c", "--simulate", "--out", "out").returncode == 0
    checks = bench.checks()
    for suite in ("contact", "commands", "memory", "init"):
        assert "pass" in {check["status"] for id, check in checks.items() if id.startswith(suite)}
    assert checks["timing.4bit.PWEH"]["status"] == "untested"
    assert "backpack" in checks["timing.4bit.PWEH"]["reason"]


def test_supply_corners_prove_function_but_no_timing(bench):
    command = ["run", MODULE, "--rig", "ideal", "--simulate", "--only", "corners"]
    good, weak = bench(*command), bench(*command, "--fault", "vdd-min=4.7V")
    assert good.returncode == 0 and "seen: logic; not seen" in good.stdout
    assert weak.returncode == 1 and "at VDD 4.50 V" in weak.stdout


def test_another_bit_map_works_once_the_profile_has_it(bench):
    other = edited(bench, "modules", MODULE, (
        "RS: P0, RW: P1, E: P2, backlight: P3, D4: P4, D5: P5, D6: P6, D7: P7",
        "RS: P6, RW: P5, E: P4, backlight: /P7, D4: P0, D5: P1, D6: P2, D7: P3"))
    fake = FakeRig(bench.folder, "rpi-i2c", other)
    assert bench("run", other, "--rig", "rpi-i2c", "--plan", "line", env=fake.env).returncode == 0
    assert bench("run", MODULE, "--rig", "rpi-i2c", "--plan", "line", env=fake.env).returncode != 0


@pytest.mark.parametrize("rig", RIGS)
def test_a_backpack_at_another_address_is_pointed_out(bench, rig):
    fake = FakeRig(bench.folder, rig, edited(bench, "modules", MODULE, ("[0x27, 0x3F]", "0x3E")))
    result = bench("run", MODULE, "--rig", rig, env=fake.env)
    assert result.returncode == 3
    assert "at I2C address 0x27 or 0x3F, but something does at 0x3E" in result.stderr


@pytest.mark.parametrize("rig", RIGS)
@pytest.mark.parametrize("options, message", [
    ({"faults": "absent"}, "nothing makes contact"),
    ({"cut": "nak", "cut_at": 150}, "stopped answering"),
])
def test_a_silent_backpack_is_an_error_and_no_failure(bench, rig, options, message):
    fake = FakeRig(bench.folder, rig, MODULE, **options)
    result = bench("run", MODULE, "--rig", rig, "--out", "out", env=fake.env)
    assert result.returncode == 3 and message in result.stderr, result.stderr
    assert "fail" not in {check["status"] for check in bench.checks().values()}


@pytest.mark.parametrize("module, rig, edit, message", [
    (MODULE, "rpi-i2c", (", shifter: true", ""), "pulls SDA and SCL up to 5 V"),
    (MODULE, "ft232h-i2c", ("100 kHz", "400 kHz"), "give 100 kHz"),
    (MODULE, "ft232h-i2c", ("type: ft232h", "type: ft2232h"), "fit a level shifter"),
    (MODULE, "ft2232h", ("", ""), "such as ft232h-i2c"),
    ("bthq21603", "rpi-i2c", ("", ""), "has no backpack"),
])
def test_a_pairing_that_cannot_work_is_refused(bench, module, rig, edit, message):
    for command in ("wiring", "reach"):
        result = bench(command, module, "--rig", edited(bench, "rigs", rig, edit))
        assert result.returncode == 2 and message in result.stderr, result.stderr


def test_wiring_names_the_four_wires(bench):
    assert "AD1 and AD2, joined" in bench("wiring", MODULE, "--rig", "ft232h-i2c").stdout
    assert "through the level shifter" in bench("wiring", MODULE, "--rig", "rpi-i2c").stdout
