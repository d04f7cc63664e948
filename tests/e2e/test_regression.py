"""compare, run --baseline, run --repeat, and the CI examples' own commands."""
import json
import os
import shutil
import subprocess

import junitparser
import pytest
import yaml
from conftest import ROOT
from support.fake_rig import FakeRig

EXAMPLES = ROOT / "docs" / "examples"
LINE = ("run", "bthq21603", "--rig", "ideal", "--plan", "line", "--simulate")


def failed_cases(path):
    return {case.name for suite in junitparser.JUnitXml.fromfile(str(path)) for case in suite
            if case.result}


@pytest.fixture
def golden(bench):
    assert bench(*LINE, "--out", "golden").returncode == 0


def test_a_margin_that_shrinks_fails_the_job_but_not_the_unit(bench, golden):
    run = bench(*LINE, "--fault", "Ir=8uA", "--baseline", "golden", "--out", "out")

    assert run.returncode == 1 and "margin shrank  backlight.Ir" in run.stdout
    assert bench.record()["verdict"] == "pass"
    assert failed_cases(bench.folder / "out" / "compare.xml") == {"comparison", "backlight.Ir"}
    assert bench("compare", "golden", "out/result.json", "--junit", "c.xml").returncode == 1
    assert failed_cases(bench.folder / "c.xml") == {"comparison", "backlight.Ir"}
    assert bench("compare", "out", "golden").returncode == 0
    assert bench("compare", "out", "golden", "--strict").returncode == 1


def test_a_tolerance_lets_an_info_row_drift_and_still_shows_it(bench, golden):
    record = bench.record("golden")
    row = next(check for check in record["checks"] if check["id"] == "backlight.Ir")
    row["status"] = "info"
    (bench.folder / "old.json").write_text(json.dumps(record))
    row["value"] *= 1.05
    (bench.folder / "new.json").write_text(json.dumps(record))

    def compare(*options):
        return bench("compare", "old.json", "new.json", "--junit", "c.xml", *options)

    assert compare().returncode == 1
    assert compare("--tolerance", "4%").returncode == 1
    assert compare("--tolerance", "5").returncode == 2
    run = compare("--tolerance", "info=5%")
    assert run.returncode == 0 and "1 margin shrank (1 within the tolerance)" in run.stdout
    assert "backlight.Ir" in run.stdout and not failed_cases(bench.folder / "c.xml")


def test_a_run_takes_a_tolerance_with_its_baseline(bench, golden):
    drifted = (*LINE, "--fault", "Ir=1.56uA", "--out", "out")

    assert bench(*drifted, "--tolerance", "5%").returncode == 2
    assert bench(*drifted, "--baseline", "golden", "--tolerance", "1%").returncode == 1
    assert bench(*drifted, "--baseline", "golden", "--tolerance", "5%").returncode == 0


def test_chosen_checks_are_compared_alone_but_lost_rows_are_named(bench, golden):
    assert bench(*LINE, "--only", "memory", "--baseline", "golden", "--out", "out").returncode == 0
    run = bench("compare", "golden", "out")
    assert run.returncode == 1 and "no longer proven  backlight.Vf" in run.stdout


def test_an_empty_socket_is_an_error_and_no_regression(bench, golden):
    run = bench(*LINE, "--fault", "absent", "--baseline", "golden", "--out", "out")

    assert run.returncode == 3 and "NOT COMPARED" in run.stdout
    assert bench("compare", "golden", "out").returncode == 3


@pytest.mark.parametrize("command, cause", [
    (("run", "bthq22008", *LINE[2:]), "a baseline for bthq21603"),
    (("run", "bthq21603", "--rig", "ft2232h"), "a simulated run and a real one"),
])
def test_a_wrong_baseline_is_refused_before_the_run(bench, golden, command, cause):
    run = bench(*command, "--baseline", "golden", "--out", "out")

    assert run.returncode == 2 and cause in run.stderr
    assert not (bench.folder / "out").exists()


def test_a_repeat_keeps_every_run_and_sums_them_up(bench):
    run = bench(*LINE, "--fault", "Vf=4.4V", "--repeat", 3, "--out", "out")
    runs = [bench.record(f"out/repeats/{number:04}") for number in (1, 2, 3)]
    summary = bench.record()

    assert run.returncode == 1 and "Repeatability over 3 runs: 3 fail" in run.stdout
    assert len({record["run_id"] for record in (summary, *runs)}) == 4
    assert summary["runs"] == {"pass": 0, "fail": 3, "inconclusive": 0, "error": 0}
    assert bench.checks()["backlight.Vf"]["repeat"]["mean"] == pytest.approx(4.4, abs=0.02)
    assert (bench.folder / "out/repeats/0003/report.html").exists()


def test_a_repeat_ends_at_an_error(bench):
    assert bench(*LINE, "--fault", "absent", "--repeat", 50, "--out", "out").returncode == 3
    assert sum(bench.record()["runs"].values()) == 1


def github_commands(workflow):
    return [step["run"] for step in workflow["jobs"]["bthq21603"]["steps"] if "run" in step]


def gitlab_commands(pipeline):
    return pipeline["bthq21603"]["script"] + pipeline["bthq21603"]["after_script"]


def test_the_ci_examples_commands_work_on_a_rig(bench):
    commands = github_commands(yaml.safe_load((EXAMPLES / "github-actions.yml").read_text()))
    pipeline = yaml.safe_load((EXAMPLES / "gitlab-ci.yml").read_text())
    assert gitlab_commands(pipeline) == commands

    rig = FakeRig(bench.folder, "ft2232h", "bthq21603")
    bench("run", "bthq21603", "--rig", "ft2232h", "--plan", "regression", "--out", "first",
          env=rig.env)
    (bench.folder / "baselines").mkdir()
    shutil.copy(bench.folder / "first/result.json", bench.folder / "baselines/bthq21603.json")
    env = {**bench.env, **rig.env, "PATH": f"{bench.build}:{os.environ['PATH']}"}
    for command in commands:
        subprocess.run(command.split(), cwd=bench.folder, env=env, check=True)

    assert rig.is_safe()
    assert json.loads((bench.folder / "results/result.json").read_text())["verdict"] == "pass"
    for report in pipeline["bthq21603"]["artifacts"]["reports"]["junit"]:
        assert junitparser.JUnitXml.fromfile(str(bench.folder / report)).failures == 0
