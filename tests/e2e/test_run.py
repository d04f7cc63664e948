"""lcdbench run and reach, and the command line itself, as scripts rely on them."""
import json
import re

import pytest

from conftest import MODULES

SIMULATED = ["--rig", "ft2232h", "--simulate", "--out", "out"]


@pytest.mark.parametrize("module", MODULES)
def test_every_module_passes_with_a_complete_record(bench, module):
    result = bench("run", module.upper(), *SIMULATED)
    record = bench.record()

    assert result.returncode == 0, result.stdout
    assert re.search(r"\d+ of \d+ datasheet rows proven", result.stdout)
    assert (record["format"], record["module"], record["verdict"]) == (1, module, "pass")
    assert record["simulated"] is True and 0 < record["rig_time_s"] <= (
        60 if module in ("bthq128064avd", "bt45231") else 15)
    assert len({check["id"] for check in record["checks"]}) == len(record["checks"])
    for check in record["checks"]:
        assert check.keys() >= {"id", "symbol", "status", "value", "uncertainty", "unit", "min",
                                "max", "source", "reason"}
        assert check["status"] in ("pass", "info") or check["reason"], check["id"]
        if check["id"].startswith("timing.") and check["value"] is not None:
            assert (bench.folder / "out" / "waves" / f"{check['id']}.png").exists()


@pytest.mark.parametrize("options, status, verdict, words", [
    (["--fault", "open=DB3"], 1, "fail", "DB3"),
    (["--fault", "short=VDD+VSS"], 1, "fail", "the power was cut"),
    (["--fault", "absent"], 3, "error", "socket"),
    (["--strict"], 4, "inconclusive", ""),
])
def test_exit_status_follows_the_verdict(bench, options, status, verdict, words):
    result = bench("run", "bthq21603", "--plan", "line", *SIMULATED, *options)

    assert (result.returncode, bench.record()["verdict"]) == (status, verdict)
    assert words in result.stdout


def test_a_write_only_module_with_no_instruments_never_passes(bench):
    result = bench("run", "bt45231", "--rig", "ft232h", "--simulate", "--out", "out")

    assert (result.returncode, bench.record()["verdict"]) == (4, "inconclusive")


def test_only_keeps_the_chosen_checks_and_contact(bench):
    fault = ["--fault", "twhE=600ns"]

    assert bench("run", "bg12864c", *SIMULATED, *fault, "--only", "timing.8bit.tRW").returncode == 0
    assert {name.split(".")[0] for name in bench.checks()} == {"contact", "timing"}
    assert bench("run", "bg12864c", *SIMULATED, *fault, "--only", "memory,timing").returncode == 1
    assert bench("run", "bg12864c", *SIMULATED, "--only", "timing.8bit.nothing").returncode == 4


@pytest.mark.parametrize("arguments, words", [
    (["rnu"], "did you mean run?"),
    (["run", "bg12846c", *SIMULATED], "did you mean bg12864c?"),
    (["run", "bg12864c", "--rig", "ft2232h", "--simulat"], "did you mean --simulate?"),
    (["run", "bg12864c"], "--rig RIG is missing"),
    (["run", "bg12864c", "--rig"], "--rig needs a value"),
    (["run", "bg12864c", "extra", *SIMULATED], "'extra' is one word too many"),
    (["run", "bg12864c", *SIMULATED, "--rig", "ideal"], "--rig is given twice"),
    (["run", "bg12864c", *SIMULATED, "--seed", "x"], "give a whole number"),
    (["run", "bg12864c", *SIMULATED, "--bus", "serial"], "8bit"),
    (["run", "bg12864c", *SIMULATED, "--only", "memroy"], "did you mean memory?"),
    (["run", "bg12864c", *SIMULATED, "--fault", "open=DB9"], "DB9"),
    (["run", "bg12864c", "--rig", "ideal"], "add --simulate"),
    (["run", "bg12864c", "--rig", "ft2232h", "--fault", "absent"], "add --simulate"),
])
def test_bad_usage_is_refused_before_anything_is_written(bench, arguments, words):
    result = bench(*arguments)

    assert result.returncode == 2
    assert words in result.stderr
    assert list(bench.folder.iterdir()) == []


def test_every_command_has_help_with_an_example(bench):
    pending = [[]]
    while pending:
        words = pending.pop()
        result = bench(*words, "--help")
        listing = re.search(r"Commands.*?\n\n", result.stdout, re.S)

        assert result.returncode == 0
        assert re.search(r"Example:\n  .*lcdbench", result.stdout), words
        pending += [words + [name]
                    for name in re.findall(r"^  (\S+)", listing[0] if listing else "", re.M)]


def test_reach_says_what_each_rig_can_decide(bench):
    def rows(rig):
        printed = json.loads(bench("reach", "bg12864c", "--rig", rig, "--json").stdout)
        return {row["id"]: row for row in printed["rows"]}

    fixture, breakout = rows("ft2232h"), rows("ft232h")

    assert fixture["timing.8bit.twlE"]["decidable"]
    assert not fixture["timing.8bit.tah"]["decidable"]
    assert "finer steps" in fixture["timing.8bit.tah"]["reason"]
    assert fixture["supply.VDD"]["decidable"] and not breakout["supply.VDD"]["decidable"]
    assert "modelled" in bench("reach", "bg12864c", "--rig", "ft232h").stdout


def test_a_profile_and_a_plan_of_format_1_open_whole(bench):
    formats = bench.root / "tests" / "formats"
    result = bench("run", formats / "profile-1.yaml", "--plan", formats / "plan-1.yaml",
                   "--variant", "white", *SIMULATED)

    assert result.returncode == 0, result.stdout + result.stderr
    found = {name: (check["status"], check["min"], check["max"])
             for name, check in bench.checks().items()}
    assert found["timing.spi.tSHW"] == ("pass", 60, None)
    assert found["timing.spi.tRW"] == ("pass", 2000, None)
    assert found["backlight.white.Vf"] == ("pass", 3.0, 3.4)
    assert found["backlight.white.Ir"] == ("pass", None, 10)
    assert found["supply.VLCD"] == ("pass", 7.8, 8.2)
    assert found["supply.VIH"] == ("untested", 2.4, None)
    assert found["supply.fOSC"] == ("untested", 17, 24)
    assert found["cosmetic.spots"][0] == "untested"
    assert not any(name.startswith("memory.") for name in found)


def test_a_part_of_a_plan_cannot_be_imported_into_a_lot(bench):
    bench("run", "bg12864c", *SIMULATED, "--only", "contact", "--serial", "1")
    result = bench("import", "out", "--lot", "L")

    assert bench.record()["only"] == "contact"
    assert result.returncode == 2 and "ran only contact" in result.stderr
    assert "0 new" in result.stdout
