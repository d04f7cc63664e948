"""A seeded slice of the fault campaign, and the page that it rewrites."""
import re
import subprocess


def campaign(bench, *arguments):
    return subprocess.run([bench.build / "tools/campaign", *map(str, arguments)], cwd=bench.folder,
                          env=bench.env, text=True, capture_output=True, timeout=600)


def test_a_slice_has_no_escape_false_reject_or_broken_invariant(bench):
    result = campaign(bench, "--good", 12, "--faulty", 28)
    assert result.returncode == 0, result.stdout
    within_reach = re.search(r"(\d+) of the runs had a fault within reach", result.stdout)
    brackets = re.search(r"\((\d+) brackets in all\)", result.stdout)
    assert int(within_reach[1]) >= 20
    assert int(brackets[1]) >= 300


def test_a_plan_that_misses_a_fault_is_caught_out(bench):
    plans = bench.folder / "config/lcdbench/plans"
    plans.mkdir(parents=True)
    (plans / "line.yaml").write_text("format: 1\ntitle: Blind\nsuites:\n  - memory: quick\n")
    result = campaign(bench, "--good", 0, "--faulty", 20, "--fault", "open", "--plan", "line",
                      "--module", "bthq21603", "--rig", "ideal")
    assert result.returncode == 1
    assert re.search(r"escape: lcdbench run bthq21603 .* --fault 'open=(V0|LED...)'", result.stdout)


def test_only_the_figures_of_the_page_are_rewritten(bench):
    page = bench.folder / "campaign.md"
    before = (bench.root / "docs/campaign.md").read_text()
    page.write_text(before)
    result = campaign(bench, "--good", 1, "--faulty", 2, "--module", "bthq21603", "--rig", "ideal",
                      "--plan", "line", "--page", page)
    assert result.returncode == 0, result.stdout
    after = page.read_text()
    assert "1 good and 2 faulty units" in after
    assert after.split("<!--")[0] == before.split("<!--")[0]
    assert after.split("-->")[-1] == before.split("-->")[-1]


def test_a_mistyped_choice_is_refused(bench):
    result = campaign(bench, "--rig", "ft2322h")
    assert result.returncode == 2
    assert "did you mean ft2232h" in result.stderr


def test_a_bench_that_never_decides_is_caught_out(bench):
    plans = bench.folder / "config/lcdbench/plans"
    plans.mkdir(parents=True)
    (plans / "line.yaml").write_text("format: 1\ntitle: Mute\nsuites:\n  - visual: quick\n")
    result = campaign(bench, "--good", 20, "--faulty", 0, "--plan", "line", "--module", "bthq21603",
                      "--rig", "ft232h")
    assert result.returncode == 1
    assert "inconclusive too often" in result.stdout
