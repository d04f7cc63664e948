"""The shipped program over the real libftdi1 and libgpiod, with a simulated rig below them."""
import pytest

from conftest import BUILD, ROOT
from support.fake_rig import FakeRig, assert_as_simulated, assert_contract, preload

MODULE = "bthq21603"


@pytest.mark.parametrize("rig, options", [
    ("ft2232h", {"clock": "host"}),
    ("ft2232h", {"packet": 64}),
    ("ft232h", {}),
    ("rpi-gpio", {"clock": "host"}),
    ("rpi-gpio", {"label": "pinctrl-rp1"}),
])
def test_the_port_contract_holds(tmp_path, rig, options):
    assert_contract(tmp_path, BUILD, rig, **options)


@pytest.mark.parametrize("rig, faults, verdict", [
    ("ft2232h", "", "pass"), ("ft2232h", "open=DB3", "fail"),
    ("ft2232h", "stuck=DB3:0", "inconclusive"), ("rpi-gpio", "", "pass")])
def test_verdicts_are_the_simulated_ones(bench, rig, faults, verdict):
    assert assert_as_simulated(bench, rig, MODULE, "line", faults=faults)["verdict"] == verdict


@pytest.mark.parametrize("allowed", [True, False])
def test_gpio_turns_round_in_place_and_hurries_if_it_may(bench, allowed):
    fake = FakeRig(bench.folder, "rpi-gpio", MODULE, no_realtime=int(not allowed))
    result = bench("run", MODULE, "--rig", "rpi-gpio", "--plan", "line", env=fake.env)
    state = fake.state()

    assert result.returncode == 0
    assert state.line_requests < 100 and state.calls > 2000
    assert (state.hurried_calls > state.calls / 2) if allowed else state.hurried_calls == 0


@pytest.mark.parametrize("rig, message", [
    ("ft2232h", "no FT2232H is attached"), ("rpi-gpio", "this host has no GPIO chip")])
def test_with_no_device_the_run_is_an_error(bench, rig, message):
    result = bench("run", MODULE, "--rig", rig, "--out", "out", env=preload())
    assert result.returncode == 3 and message in result.stderr and "--simulate" in result.stderr
    assert bench.record()["verdict"] == "error"


def rig_with(bench, setting):
    text = (ROOT / "fixtures" / "rigs" / "ft2232h.yaml").read_text()
    path = bench.folder / "mine.yaml"
    path.write_text(text.replace("type: ft2232h", f"type: ft2232h\n  {setting}"))
    return path


@pytest.mark.parametrize("setting, options", [
    ("serial: FAKERIG", {}), ("usb-path: 1-4.2", {}), ("serial: FAKERIG", {"forbidden": 2})])
def test_a_chip_is_chosen_by_serial_or_path(bench, setting, options):
    fake = FakeRig(bench.folder, "ft2232h", MODULE, neighbour=1, **options)
    result = bench("safe", "--rig", rig_with(bench, setting), env=fake.env)
    assert result.returncode == 0 and fake.state().calls > 0, result.stderr


@pytest.mark.parametrize("rig, setting, options, message", [
    ("ft2232h", None, {"neighbour": 1}, "FT2232H NEIGHBOUR at 1-4.3, FT2232H FAKERIG at 1-4.2"),
    ("ft2232h", "serial: OTHER", {}, "no FT2232H OTHER is attached to USB, only FT2232H FAKERIG"),
    ("ft2232h", "usb-path: 1-4", {}, "no FT2232H at 1-4 is attached"),
    ("ft2232h", None, {"forbidden": 1}, "60-lcdbench.rules"),
    ("ft2232h", None, {"busy": 1}, "in use by another program"),
    ("rpi-gpio", None, {"forbidden": 1}, "no permission to open /dev/gpiochip0"),
    ("rpi-gpio", None, {"label": "sunxi"}, "decoy (/dev/gpiochip0), sunxi (/dev/gpiochip4)"),
    ("rpi-gpio", None, {"busy_line": 7}, "is in use by spi0 CS1"),
])
def test_a_device_that_cannot_be_had_is_explained(bench, rig, setting, options, message):
    fake = FakeRig(bench.folder, rig, MODULE, **options)
    result = bench("run", MODULE, "--rig", rig_with(bench, setting) if setting else rig,
                   env=fake.env)
    assert result.returncode == 3 and message in result.stderr, result.stderr
    assert not fake.state().ever_energised
