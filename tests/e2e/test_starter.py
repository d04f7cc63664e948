"""The starter rig, simulated: what it decides, and what it refuses."""
import pytest

GRAPHIC = "bg12864c --variant green-array"


def run(bench, module, *options):
    return bench("run", *module.split(), "--rig", "starter", "--simulate", "--plan", "line",
                 "--out", "out", *options)


@pytest.mark.parametrize("module, idd, status, vf", [
    ("bthq21603", "supply.IDD.character", "pass", "backlight.Vf"),
    ("bthq22008", "supply.IDD.checkerboard", "pass", "backlight.Vf"),
    # Its datasheet gives IDD no limit.
    (GRAPHIC, "supply.IDD", "info", "backlight.green-array.Vf"),
])
def test_a_good_module_passes_with_its_current_and_backlight_measured(bench, module, idd, status,
                                                                      vf):
    result = run(bench, module)
    checks = bench.checks()
    assert result.returncode == 0, result.stdout
    assert checks[idd]["status"] == status and checks[idd]["value"] > 0
    assert checks[vf]["status"] == "pass"


@pytest.mark.parametrize("module, fault", [
    ("bthq21603", "IDD=1.7mA"), ("bthq21603", "Vf=3.85V"), ("bthq22008", "Vf=3.65V"),
    ("bthq22008", "open=DB3"), ("bthq22008", "short=VDD+VSS"), (GRAPHIC, "Vf=4.8V"),
    (GRAPHIC, "led=open"), (GRAPHIC, "IDD=60mA"),
])
def test_a_faulty_module_fails(bench, module, fault):
    result = run(bench, module, "--fault", fault)
    assert result.returncode == 1, result.stdout


@pytest.mark.parametrize("module", ["bthq21603", GRAPHIC])
def test_a_breakouts_own_shunt_left_on_is_an_error_of_the_rig(bench, module):
    result = run(bench, module, "--fault", "rig:meter=IDD:0.1")
    assert result.returncode == 3 and "the rig's IDD meter reads" in result.stdout + result.stderr


def test_a_three_volt_module_is_refused(bench):
    assert run(bench, "bt45231").returncode == 2
