"""wiring, doctor and calibrate, on simulated rigs and on fake devices below the real libraries."""
import re

import pytest

from support.fake_rig import FakeRig


def calibration(bench, rig="ft2232h"):
    return bench.folder / "config" / "lcdbench" / "calibration" / f"{rig}.yaml"


def empty(bench, rig="ft2232h", **options):
    return FakeRig(bench.folder, rig, "bthq21603", faults="absent", **options)


def edited(bench, rig, *changes):
    text = (bench.root / "fixtures" / "rigs" / f"{rig}.yaml").read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    (bench.folder / "mine.yaml").write_text(text)
    return bench.folder / "mine.yaml"


def without(bench, *patterns):
    """The reference rig, less the blocks that start with these keys."""
    text = (bench.root / "fixtures" / "rigs" / "ft2232h.yaml").read_text()
    for key in patterns:
        text, count = re.subn(rf"(?m)^{key}:.*\n(?: .*\n)*", "", text)
        assert count == 1
    return text


def test_wiring_gives_every_pin_its_place(bench):
    table = bench("wiring", "bthq128064avd", "--rig", "ft2232h").stdout
    assert len(re.findall(r"(?m)^  (\d+|A|K) ", table)) == 30
    assert re.search(r"25 +R/W +RW +AD0 \(8080\), AD1 \(6800\)", table)
    assert re.search(r"3 +V5 +capacitor, VLCD probe", table)
    serial = bench("wiring", "bthq128064avd", "--rig", "ft2232h", "--bus", "serial").stdout
    assert re.search(r"17 +D6 +D6 +AD0 ", serial)


def test_wiring_shows_what_a_verdict_rests_on(bench):
    fixture, bare = (bench("wiring", "bg12864c", "--rig", r).stdout for r in ("ft2232h", "ft232h"))
    assert re.search(r"18 +Vee +VLCD probe", fixture) and "from AC7" not in fixture
    assert re.search(r"18 +Vee +leave open", bare) and "Fit 10 kohm from AC7" in bare


def test_wiring_of_the_breadboard_and_what_it_refuses(bench):
    rig = bench.root / "hw" / "reference" / "breadboard.yaml"
    table = bench("wiring", "bthq21603", "--rig", rig).stdout
    assert re.search(r"R/W +RW +VSS", table) and "5 V through 150 ohm" in table
    for module, cause in [("bg12864c", "needs D0"), ("bt45231", "needs CS1")]:
        refused = bench("wiring", module, "--rig", rig)
        assert (refused.returncode, refused.stdout) == (2, "") and cause in refused.stderr


def test_a_rig_that_cannot_read_never_passes_a_module(bench):
    rig = bench.root / "hw" / "reference" / "breadboard.yaml"
    assert bench("run", "bthq21603", "--rig", rig, "--simulate", "--out", "out").returncode == 4
    assert {check["status"] for check in bench.checks().values()} <= {"untested", "info"}


def test_a_rig_with_no_dac_measures_what_it_can(bench):
    (bench.folder / "mine.yaml").write_text(without(bench, "sources") + """sources:
  VDD: {fixed: 5 V, switch: /BD5}
  V0: {fixed: typical}
  LED: {fixed: 5 V, resistor: 150 ohm, switch: /BD6}
""")
    run = bench("run", "bthq21603", "--rig", "mine.yaml", "--simulate", "--out", "out")
    checks = bench.checks()
    assert run.returncode == 0, run.stdout
    assert checks["supply.IDD.character"]["status"] == "pass"
    assert checks["backlight.Vf"]["status"] == "untested"
    assert checks["backlight.Ir"]["status"] == "untested"


def test_a_rig_with_no_adc_still_tests_the_logic(bench):
    (bench.folder / "mine.yaml").write_text(without(bench, "meters"))
    run = bench("run", "bthq21603", "--rig", "mine.yaml", "--simulate", "--seed", 1,
                "--plan", "line", "--out", "out")
    assert run.returncode == 0, run.stdout
    assert not [check["id"] for check in bench.checks().values()
                if check["id"].startswith(("supply.I", "backlight.")) and check["status"] == "pass"]


def test_the_manuals_four_wire_rig_passes_a_module_and_reads_an_iio_converter(bench):
    examples = re.findall(r"(?s)```yaml\n(.*?)```", (bench.root / "docs" / "rigs.md").read_text())
    (bench.folder / "mine.yaml").write_text("".join(examples))
    run = bench("run", "bthq21603", "--rig", "mine.yaml", "--simulate", "--plan", "line",
                "--out", "out")
    assert run.returncode == 0 and "bus 4bit" in run.stdout

    device = bench.folder / "iio:device0"
    device.mkdir()
    (device / "in_voltage0_raw").write_text("1000\n")
    (device / "in_voltage_scale").write_text("2.0\n")
    (bench.folder / "mine.yaml").write_text("".join(examples).replace("mcp3208", f'"{device}"'))
    result = bench("doctor", "--rig", "mine.yaml", env=empty(bench, "ft232h").env)
    assert "VDD reads 4 V with the supply on, and should read 5 V" in result.stdout


@pytest.mark.parametrize("rig", ["ft2232h", "ft232h", "rpi-gpio", "starter"])
def test_doctor_passes_a_sound_rig(bench, rig):
    simulated = bench("doctor", "--rig", rig, "--simulate", "--seed", 7)
    assert simulated.returncode == 0 and "No problem found (SIMULATED)" in simulated.stdout
    fake = empty(bench, rig)
    real = bench("doctor", "--rig", rig, env=fake.env)
    assert real.returncode == 0 and "SIMULATED" not in real.stdout, real.stdout
    assert fake.state().pins_driven == 0 and (rig == "ft232h" or fake.is_safe())


def test_doctor_lists_adapters_and_how_to_open_them(bench):
    found = bench("doctor", env=empty(bench, neighbour=1, forbidden=2).env)
    assert found.returncode == 3
    assert re.search(r"ok +FT2232H FAKERIG at 1-4.2", found.stdout)
    assert re.search(r"PROBLEM +FT2232H at 1-4.3: no permission.*60-lcdbench.rules", found.stdout)


@pytest.mark.parametrize("old, new, finding", [
    ("address: 0x49", "address: 0x4B", r"adc2 \(ads1115\).*0x4B"),
    ("CS1: AD3\n  CS2: AD4", "CS1: AD4\n  CS2: AD3", r"CS2 goes low when CS1 moves"),
    ("RESET: BC5", "RESET: /BC5", r"RESET stays low at the socket; follow it from AD5"),
    ("D2: AC2, D3: AC3", "D2: AC3, D3: AC2", r"D3 goes (high|low) when D2 moves"),
    ("shunt: 1.8 ohm", "shunt: 2 ohm", r"IDD meter reads 8\.9\d* mA for a known 9.905 mA"),
    ("    offset: 2.048 V", "    offset: 1.25 V", r"VLCD reads -79\d.* mV with all off"),
    ("output: A, full-scale: 6.144 V", "output: A, full-scale: 12 V", r"VDD source gives 1\.\d+ V"),
])
def test_doctor_finds_where_the_file_and_the_fixture_differ(bench, old, new, finding):
    fake = empty(bench)
    result = bench("doctor", "--rig", edited(bench, "ft2232h", (old, new)), env=fake.env)
    assert result.returncode == 3
    assert re.search("PROBLEM .*" + finding, result.stdout), result.stdout
    assert fake.is_safe()


@pytest.mark.parametrize("command", ["doctor", "calibrate"])
def test_a_module_left_in_the_socket_is_noticed_and_unharmed(bench, command):
    fake = FakeRig(bench.folder, "ft2232h", "bt45231")
    result = bench(command, "--rig", "ft2232h", env=fake.env, stdin="\n" * 50)
    assert result.returncode == 3 and "take the module out" in result.stdout + result.stderr
    assert fake.is_safe() and fake.state().hazards == 0


def test_calibrate_measures_the_real_step_and_asks_for_each_point(bench):
    fake = empty(bench, step_ns=170)
    result = bench("calibrate", "--rig", "ft2232h", "--only", "step", "--only", "vdd",
                   env=fake.env, stdin="\n2.828\n2.828 V\n5454mV\n")
    stored = calibration(bench).read_text()
    assert result.returncode == 0 and "unit" in result.stdout and fake.is_safe()
    assert float(re.search(r"time: (\S+) ns", stored)[1]) == pytest.approx(170, abs=2)
    assert float(re.search(r"gain: (\S+)", stored)[1]) == pytest.approx(1.01, abs=1e-3)


def test_a_calibration_reaches_real_records_only(bench):
    def run(*options, env=None):
        bench("run", "bthq21603", "--rig", "ft2232h", "--only", "supply", "--out", "out", *options,
              env=env)
        return bench.checks()["supply.IDD.character"]["value"], str(bench.record())

    nominal, _ = run("--simulate")
    assert bench("calibrate", "--rig", "ft2232h", "--point", "IDD:10mA=10.08mA").returncode == 0
    stored = calibration(bench).read_text()
    calibration(bench).write_text(re.sub(r"\d{4}-\d\d-\d\d", "2020-01-02", stored))

    value, record = run("--simulate")
    assert value == nominal and "2020-01-02" not in record
    value, record = run(env=FakeRig(bench.folder, "ft2232h", "bthq21603").env)
    assert value == pytest.approx(1.008 * nominal, rel=2e-3)
    assert "calibrated on 2020-01-02, over a year ago" in record


def test_a_wrong_calibration_is_caught_by_the_standard_and_can_be_done_again(bench):
    fake = empty(bench)
    bench("calibrate", "--rig", "ft2232h", "--point", "VDD:5V=5.2V")
    result = bench("doctor", "--rig", "ft2232h", env=fake.env)
    assert result.returncode == 3 and "VDD meter reads 5.2 V for a known 5 V" in result.stdout

    rig = edited(bench, "ft2232h", ("input: bus\n", "input: bus\n    scale: 1.03\n"))
    assert bench("doctor", "--rig", rig, env=fake.env).returncode == 3
    assert bench("calibrate", "--rig", rig, "--only", "vdd", env=fake.env,
                 stdin="\n2.718 V\n5.243 V\n").returncode == 0
    assert bench("doctor", "--rig", rig, env=fake.env).returncode == 0


def test_an_ft232h_needs_its_pull_up_on_ac7(bench):
    bare = edited(bench, "ft232h", (", AC7-pull-up: 10 kohm", ""))
    result = bench("doctor", "--rig", bare, "--simulate")
    assert result.returncode == 3
    assert re.search(r"D7 \(AC7\) reads low .*fit 10 kohm from AC7", result.stdout)
    line = ["--rig", bare, "--simulate", "--plan", "line", "--out", "out"]
    refused = bench("run", "bg12864c", *line)
    assert refused.returncode == 2 and "fit 10 kohm from AC7" in refused.stderr
    assert bench("run", "bthq21603", *line).returncode == 0


def test_calibrate_stores_nothing_simulated_or_wrong_and_loses_nothing(bench):
    rig = ["calibrate", "--rig", "ft2232h"]
    assert "nothing is stored" in bench(*rig, "--simulate", "--point", "VDD:5V=5.01V").stdout
    for point, cause in [("VDD:5V=50V", "no drift"), ("VDD:5=5", "unit"), ("VDD=5V", "METER:"),
                         ("VDDD:5V=5V", "did you mean"), ("IDD:1A=1A", "cannot read")]:
        refused = bench(*rig, "--point", point)
        assert refused.returncode == 2 and cause in refused.stderr
    assert not calibration(bench).exists()

    bench(*rig, "--point", "VDD:5V=5.01V")
    bench(*rig, "--point", "LED-current:500mA=505mA")
    shown = bench(*rig, "--show").stdout
    assert re.search(r"VDD .* gain 1.002", shown)
    assert re.search(r"LED-current.2 .* gain 1.01", shown)
    stored = calibration(bench).read_text()[:-20]
    calibration(bench).write_text(stored)
    assert bench(*rig, "--show").returncode == 2
    assert bench(*rig, "--forget").returncode == 0 and not calibration(bench).exists()
    assert calibration(bench).with_suffix(".yaml.old").read_text() == stored
