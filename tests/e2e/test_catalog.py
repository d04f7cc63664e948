"""Finding, listing and showing modules; and adding one as the manual says."""
import re
import shutil

import pytest

SHIPPED = ["bg12864c", "bt45231", "bthq128064avd", "bthq21603", "bthq22008"]


def profile_text(bench, name="bthq21603"):
    return (bench.root / "fixtures/modules" / f"{name}.yaml").read_text()


def save(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def manual_yaml(bench, page, holding):
    blocks = re.findall(r"```yaml\n(.*?)```", (bench.root / "docs" / page).read_text(), re.S)
    return next(block for block in blocks if holding in block)


def test_list_names_everything_shipped(bench):
    listed = bench("list")
    assert listed.returncode == 0
    for name in [*SHIPPED, "ft2232h", "ideal", "incoming", "line", "visual", "white-edge"]:
        assert name in listed.stdout
    assert "unusable" not in listed.stdout
    assert bench("list", "modules", "--names").stdout.split() == sorted(
        path.stem for path in (bench.root / "fixtures/modules").glob("*.yaml"))


def test_show_prints_pins_rows_sequences_and_errata(bench):
    shown = bench("show", "BT45231").stdout
    assert re.search(r"2 +CSA +CS1 +Low selects the master", shown)
    assert re.search(r"VLCD +7.8 +8 +8.2 +V .*\[Table 5\]", shown)
    assert re.search(r"tRW +2000 +ns", shown)
    assert "0x24, 0x81, 0x28" in shown and "9.01 V" in shown


def test_a_mistyped_name_gets_a_suggestion(bench):
    for arguments, suggestion in [(["show", "bg12846c"], "bg12864c"), (["list", "rig"], "rigs")]:
        refused = bench(*arguments)
        assert refused.returncode == 2 and f"did you mean {suggestion}" in refused.stderr


def test_the_project_comes_before_the_config_folder_and_that_before_shipped(bench):
    text = profile_text(bench)
    save(bench.folder / "config/lcdbench/modules/BTHQ21603.yml", text.replace("16 x 2", "config"))
    assert "config characters" in bench("show", "bthq21603").stdout
    save(bench.folder / "modules/bthq21603.yaml", text.replace("16 x 2", "project"))
    assert "project characters" in bench("show", "bthq21603").stdout


def test_a_broken_file_is_listed_with_its_mistake(bench):
    save(bench.folder / "modules/broken.yaml", profile_text(bench).replace("300 ns", "300"))
    listed = bench("list", "modules").stdout
    assert re.search(r"broken +unusable +modules/broken.yaml:\d+:", listed) and "bt45231" in listed


def test_a_profiles_text_cannot_command_the_terminal(bench):
    text = profile_text(bench).replace("BTHQ 21603, 16 x 2 characters", r'"\e[2Jwiped"')
    save(bench.folder / "modules/sly.yaml", text)
    for shown in bench("show", "sly").stdout, bench("list").stdout:
        assert "wiped" in shown and "\x1b" not in shown


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_profile_saved_on_windows_reads_the_same(bench, encoding):
    text = profile_text(bench)
    path = bench.folder / "mine.yaml"
    path.write_text(text)
    clean = bench("show", path.name).stdout
    typed = re.sub(r" us\b", " µs", text).replace("5.0 V,", "5.0V,").replace("\n", "\r\n")
    path.write_bytes(typed.encode(encoding))
    assert bench("show", path.name).stdout == clean != ""


def test_the_manuals_module_passes_with_its_firmware_sequence(bench):
    (bench.folder / "modules").mkdir()
    path = shutil.copy(bench.root / "docs/examples/char2004.yaml", bench.folder / "modules")
    firmware = manual_yaml(bench, "modules.md", "firmware:").split("bench: ...\n")[1]
    with open(path, "a") as profile:
        profile.write(firmware)

    run = bench("run", "char2004", "--rig", "ft2232h", "--simulate", "--out", "out")
    assert run.returncode == 0, run.stdout
    checks = bench.checks()
    for row in "timing.4bit.PWEH", "supply.IDD", "backlight.Vf":
        assert checks[row]["status"] == "pass"
    assert {checks[name]["status"] for name in checks if "firmware" in name} == {"pass"}


def test_the_manuals_plan_fails_a_bad_cell_on_the_fourth_line(bench):
    save(bench.folder / "plans/mine.yaml", manual_yaml(bench, "plans.md", "suites:"))
    failed = bench("run", bench.root / "docs/examples/char2004.yaml", "--rig", "ft2232h", "--plan",
                   "mine", "--simulate", "--fault", "ram=0:0x67:2:1")
    assert failed.returncode == 1 and "0x67" in failed.stdout
