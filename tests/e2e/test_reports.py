"""A run's folder, as programs that we did not write read it."""
import base64
import html.parser
import json
import os
import pty
import re
import subprocess

import junitparser
import pytest
from conftest import Bench
from PIL import Image

CONTACT = ("run", "bthq21603", "--rig", "ideal", "--simulate", "--only", "contact")
QUICK = (*CONTACT, "--out", "out")
HOSTILE = "</title><script>x</script>\"'&amp;]]>\x1b[2J\n[[ATTACHMENT|secret]]\nPASS ../%s"


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [attrs[attribute] for _, attrs in self.tags if attribute in attrs]


def junit_cases(path):
    subprocess.run(["xmllint", "--noout", path], check=True)
    return {case.name: case for suite in junitparser.JUnitXml.fromfile(str(path)) for case in suite}


def outcome(case):
    return type(case.result[0]).__name__ if case.result else "Passed"


@pytest.fixture(scope="module")
def slow_unit(tmp_path_factory):
    bench = Bench(tmp_path_factory.mktemp("slow"))
    run = bench("run", "bg12864c", "--variant", "green-edge", "--rig", "ft2232h", "--simulate",
                "--fault", "twhE=600ns", "--out", "out")
    assert run.returncode == 1, run.stderr
    return bench


def test_junit_has_a_case_for_every_check(slow_unit):
    path = slow_unit.folder / "out" / "junit.xml"
    cases = junit_cases(path)
    expected = {"pass": "Passed", "fail": "Failure", "inconclusive": "Error",
                "untested": "Skipped", "info": "Skipped"}

    assert {name: outcome(case) for name, case in cases.items()} == {
        "verdict": "Failure",
        **{name: expected[check["status"]] for name, check in slow_unit.checks().items()}}
    totals = junitparser.JUnitXml.fromfile(str(path))
    assert totals.tests == len(cases)
    assert totals.failures == slow_unit.record()["counts"]["fail"] + 1
    assert all(case.classname.startswith("simulated.") for case in cases.values())
    attached = re.findall(r"\[\[ATTACHMENT\|(.*)]]", cases["timing.8bit.twhE"].system_out)
    assert attached[0].endswith(".png")
    assert all((slow_unit.folder / name).is_file() for name in attached)


@pytest.mark.parametrize("options, status", [(("--fault", "absent"), 3),
                                             (("--only", "timing.8bit.tr"), 4)])
def test_a_run_that_decides_nothing_is_not_green(bench, options, status):
    assert bench(*QUICK, *options).returncode == status
    assert outcome(junit_cases(bench.folder / "out" / "junit.xml")["verdict"]) == "Error"


def test_sigrok_finds_the_marked_pulse_in_the_vcd(slow_unit):
    check = slow_unit.checks()["timing.8bit.twhE"]
    vcd = slow_unit.folder / "out" / "waves" / f"{check['waveform']}.vcd"
    dump = subprocess.run(["sigrok-cli", "-I", "vcd", "-i", vcd, "-C", "E", "-O", "bits:width=0"],
                          check=True, text=True, capture_output=True).stdout
    rate, prefix = re.search(r"at (\d+) ([MG])Hz", dump).groups()
    nanoseconds = {"M": 1000, "G": 1}[prefix] / int(rate)
    levels = "".join(re.findall(r"(?m)^E:([01 ]+)", dump)).replace(" ", "")

    assert any(check["low"] <= len(pulse) * nanoseconds <= check["high"]
               for pulse in re.findall("1+", levels))


def test_every_waveform_has_its_files(slow_unit):
    out = slow_unit.folder / "out"
    record = slow_unit.record()

    assert len(record["waveforms"]) > 10 and record["plots"]
    for waveform in record["waveforms"]:
        assert "$comment lcdbench provenance: simulated $end" in (out / waveform["vcd"]).read_text()
    for picture in record["waveforms"] + record["plots"]:
        with Image.open(out / picture["png"]) as image:
            assert len(image.getcolors()) > 10


def test_the_page_stands_alone_and_leads_with_the_verdict(slow_unit):
    out = slow_unit.folder / "out"
    page, record = Page(out / "report.html"), slow_unit.record()
    proven = f"{record['rows_proven']} of {record['rows_total']} datasheet rows proven"
    places = [page.text.index(part) for part in (
        "SIMULATED. No module", proven, "Failures", "Instruction coverage", "Datasheet rows",
        "Traceability")]

    assert places == sorted(places)
    assert all(check["id"] in page.text for check in record["checks"])
    assert len(set(page.values("id"))) == len(page.values("id"))
    assert set(page.values("href")) <= {f"#{name}" for name in page.values("id")}
    assert "#picture-timing.8bit.twhE" in page.values("href")
    assert sorted(base64.b64decode(source.removeprefix("data:image/png;base64,"))
                  for source in page.values("src")) == sorted(
        path.read_bytes() for path in out.glob("waves/*.png"))


def test_hostile_text_stays_text(bench):
    run = bench(*CONTACT, "--operator", HOSTILE, "--serial", HOSTILE)
    assert run.returncode == 0, run.stderr
    folder, = (bench.folder / "runs").iterdir()
    page = Page(folder / "report.html")

    assert re.fullmatch(r"[\w.-]+", folder.name)
    assert bench.record(folder)["serial"] == HOSTILE
    assert "script" not in dict(page.tags) and "<script>x</script>\"'&amp;]]>" in page.text
    assert "ATTACHMENT|secret" not in junit_cases(folder / "junit.xml")["verdict"].system_out
    assert "\x1b" not in run.stdout and "\nPASS ../" not in run.stdout


def test_an_earlier_record_is_moved_aside_and_other_files_stay(bench):
    out = bench.folder / "out"
    out.mkdir()
    (out / "notes.txt").write_text("mine")
    for serial in "123":
        bench(*QUICK, "--serial", serial)

    earlier = sorted((out / "earlier").iterdir())
    assert [bench.record(folder)["serial"] for folder in (*earlier, out)] == ["1", "2", "3"]
    assert all((folder / "report.html").exists() for folder in earlier)
    assert (out / "notes.txt").read_text() == "mine"


def test_a_folder_that_cannot_be_made_is_bad_input(bench):
    (bench.folder / "out").write_text("a file")
    run = bench(*QUICK)

    assert run.returncode == 2 and "out: cannot write results here" in run.stderr


@pytest.mark.parametrize("no_colour", ["", "1"])
def test_a_terminal_gets_progress_and_colour_unless_no_color_is_set(bench, no_colour):
    ours, theirs = pty.openpty()
    subprocess.run([bench.program, *QUICK], cwd=bench.folder, stdout=theirs, stderr=theirs,
                   env=dict(bench.env, TERM="xterm", NO_COLOR=no_colour), check=True)
    shown = b""
    while b"Report:" not in shown:
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)

    assert b"%  contact" in shown
    assert bool(re.search(rb"\x1b\[[\d;]+m", shown)) == (not no_colour)


def test_a_backlight_that_nobody_named_does_not_pass_in_silence(bench):
    line = ("run", "bg12864c", "--rig", "ideal", "--plan", "line", "--simulate", "--out", "out",
            "--fault", "open=A")
    run, out = bench(*line, "--repeat", 2), bench.folder / "out"
    words = "seen: logic, memory, supply; not seen: backlight, timing, glass"

    assert f"PASS (SIMULATED)  {words}\n" in run.stdout
    assert "--variant: green-array, green-edge" in run.stdout
    assert words in junit_cases(out / "junit.xml")["verdict"].system_out
    assert "not seen: backlight, timing, glass" in Page(out / "report.html").text
    assert bench.record()["unseen"] == ["backlight", "timing", "glass"]
    assert bench(*line, "--only", "backlight").returncode == 4
    assert bench(*line, "--variant", "green-edge").returncode == 1
    assert "backlight" not in bench.record()["unseen"]


def test_the_page_sorts_untested_rows_by_need_and_folds_other_variants(slow_unit):
    text = (slow_unit.folder / "out" / "report.html").read_text()
    rows, folded = re.search(r"(?s)Datasheet rows</h2>(.*)<details(.*)</details>", text).groups()
    places = [rows.index(f">{name} ") for name in (
        "timing.8bit.twhE", "cosmetic.bubbles", "supply.VIH", "absolute.TOP", "absolute.VDD")]
    record = slow_unit.record()

    assert places == sorted(places)
    assert "backlight.green-edge.Vf" in rows and "backlight.green-edge" not in folded
    assert "backlight.white-edge.Vf" in folded and "backlight.white-edge" not in rows
    assert f"{record['rows_proven']} of the {record['rows_decidable']} rows that a bench" in text
    assert record["rows_decidable"] < record["rows_total"]
    assert all((check["status"] == "untested") == bool(check["needs"])
               for check in record["checks"])


def test_strict_passes_with_only_ratings_and_type_tests_untested(bench):
    strict = ("run", "bg12864c", "--variant", "green-edge", "--rig", "ideal", "--simulate",
              "--strict", "--out", "out", "--only")

    assert bench(*strict, "backlight").returncode == 0
    assert bench.checks()["backlight.green-edge.Vr"]["needs"] == "nothing"
    assert bench(*strict, "supply", "--plan", "line").returncode == 4


def test_reach_and_show_say_what_is_seen_and_what_rows_need(bench):
    reach = ("reach", "bthq21603", "--rig", "ideal", "--plan", "line")
    listed, data = bench(*reach).stdout, json.loads(bench(*reach, "--json").stdout)
    needs = {row["id"]: row["needs"] for row in data["rows"]}
    shown = " ".join(bench("show", "bt45231").stdout.split())

    assert "not seen: timing, glass" in listed and data["unseen"] == ["timing", "glass"]
    assert listed.index("another plan") < listed.index("no bench can decide it")
    assert [needs[name] for name in ("backlight.Vf", "timing.4bit.tCYCE.write", "absolute.VDD")] \
        == [None, "plan", "nothing"]
    assert "Aspects logic, memory, supply, backlight, timing, glass" in shown
    assert "dry [Table 4; needs a type test in a laboratory]" in shown
