"""Incoming inspection from the command line. Most records here are made up, and imported."""
import json
import random
import sqlite3
import statistics
import subprocess
from contextlib import closing

import pytest
from support.lots import (check, dump, file_units, open_lot, refused, report, run, status, succeeds,
                          write_record)


def test_plan_prints_the_three_numbers(bench):
    plan = ("lot", "plan", "--size", 1000, "--json", "--aql")
    assert json.loads(bench(*plan, "1.0").stdout) == {"sample": 80, "accept": 2, "reject": 3}
    assert json.loads(bench(*plan, "1.0", "--tightened").stdout)["reject"] == 2
    refused(bench(*plan, "2"), "1.5, 2.5")
    refused(bench(*plan, "1.0", "--level", "IV"), "S-1")


def test_runs_take_a_lot_to_its_decision(bench):
    early = run(bench, "--lot", "L1", "--serial", "007")
    assert "lcdbench lot open" in succeeds(early)
    assert "2 units left" in succeeds(open_lot(bench, "L1", "--sample", 3, "--accept", 0,
                                               "--simulate"))
    assert run(bench, "--lot", "l1", "--serial", "008", "--fault", "absent").returncode == 3
    refused(bench("lot", "close", "L1"), "2 units left")
    assert "REJECTED" in run(bench, "--lot", "L1", "--serial", "008", "--fault", "open=DB4").stdout
    assert "REJECTED" in succeeds(run(bench, "--lot", "L1", "--serial", "008"))

    now = status(bench, "L1")
    assert [now[key] for key in ("units", "attempts", "rig_errors", "first_pass", "final_pass")] \
        == [2, 4, 1, 1, 2]
    assert bench("lot", "close", "L1").returncode == 1
    refused(run(bench, "--lot", "L1", "--serial", "009"), "closed")


def test_a_unit_that_its_lot_could_not_count_is_not_run(bench):
    (bench.folder / "list.csv").write_text("Delivery\n\nPos;Serial\n1;007\n2;008\n", "utf-16")
    succeeds(open_lot(bench, "real"))
    succeeds(open_lot(bench, "L", "--every-unit", "--simulate", "--serials", "list.csv", size=2))
    refused(run(bench, "--lot", "real", "--serial", "007"), "real units")
    refused(run(bench, "--lot", "L"), "--serial")
    refused(run(bench, "--lot", "L", "--serial", "7"), "not on the list")
    refused(run(bench, "--lot", "L", "--serial", "007", module="bthq22008"), "is of bthq21603")
    refused(run(bench, "--lot", "L", "--serial", "007", "--only", "contact"), "--only")
    refused(run(bench, "--lot", "unopened", "--serial", "007", "--only", "contact"), "--only")
    assert not (bench.folder / "runs").exists()
    assert [(unit["serial"], unit["outcome"]) for unit in report(bench, "L")[1]["units"]] \
        == [("007", "not tested"), ("008", "not tested")]


def test_an_error_that_quotes_a_name_cannot_steer_the_terminal(bench):
    succeeds(open_lot(bench, "L"))
    message = bench("lot", "status", "x\x1b[2J\x9b2J\u202e").stderr
    assert "there is no lot" in message and not set(message) & set("\x1b\x9b\u202e")


def test_what_must_not_count_is_kept_and_named(bench):
    succeeds(open_lot(bench, "L"))
    file_units(bench, "L", "fail", simulated=True)
    write_record(bench, "cut", "L", "C1", "error", [check("v", 4, "pass")])
    succeeds(bench("import", "cut"))
    assert "ACCEPTED" in file_units(bench, "L", "pass", "pass", "pass", "fail")
    succeeds(bench("lot", "close", "L"))
    file_units(bench, "L", "fail")

    now = status(bench, "L")
    assert (now["decision"], now["units"], now["attempts"]) == ("accepted", 4, 7)
    for cause in ("simulated, in a real lot", "beyond the sample", "after the lot was closed"):
        assert cause in " ".join(now["warnings"])


def test_overruling_the_plan_takes_a_note_and_shows(bench):
    succeeds(open_lot(bench, "L"))
    file_units(bench, "L", "fail")
    refused(bench("lot", "close", "L", "--decision", "accept"), "--note")
    succeeds(bench("lot", "close", "L", "--decision", "accept", "--note", "Concession 12"))
    page = report(bench, "L")[0]
    assert "the plan had it rejected" in page and "Concession 12" in page


def test_the_suppliers_history_tightens_and_then_stops(bench):
    for number in range(7):
        succeeds(open_lot(bench, f"L{number}", "--aql", 1.0))
        assert status(bench, f"L{number}")["sample"] == (13 if number < 2 else 20)
        file_units(bench, f"L{number}", "fail")
        if number == 0:
            succeeds(open_lot(bench, "again", "--aql", 1.0, "--resubmits", "L0"))
            file_units(bench, "again", "fail")
    refused(open_lot(bench, "L7", "--aql", 1.0, supplier="ACME "), "--resume")
    assert "tightened" in succeeds(open_lot(bench, "L7", "--aql", 1.0, "--resume", "--note", "8D"))
    assert "105E normal" in succeeds(open_lot(bench, "other", "--aql", 1.0, supplier="Zenith"))
    assert "105E normal" in succeeds(open_lot(bench, "training", "--aql", 1.0, "--simulate"))
    refused(open_lot(bench, "L8", "--aql", 1.0, "--resubmits", "L7"), "not a rejected lot")


def test_importing_twice_changes_nothing(bench):
    for number in range(3):
        write_record(bench, "theirs", "L", f"S{number}", checks=[check("v", 4 + number / 10)])
    write_record(bench, "mine", "L", "M", checks=[check("w", 4.3)])
    succeeds(open_lot(bench, "L", "--every-unit", "--store", "theirs.db"))
    succeeds(bench("import", "theirs", "--store", "theirs.db"))

    succeeds(bench("import", "mine", "--store", "mine.db"))
    assert "3 new" in succeeds(bench("import", "theirs.db", "--store", "mine.db"))
    before = dump(bench.folder / "mine.db")
    again = bench("import", "theirs", "mine", "theirs.db", "mine.db", "--store", "mine.db")
    assert "0 new" in succeeds(again)
    assert dump(bench.folder / "mine.db") == before

    bench.env["LCDBENCH_STORE"] = "mine.db"
    assert {unit["serial"]: unit["v (V)"] for unit in report(bench, "L")[1]["units"]} \
        == {"S0": "4", "S1": "4.1", "S2": "4.2", "M": ""}
    succeeds(open_lot(bench, "L", "--every-unit", "--store", "third.db", supplier="Zenith"))
    refused(bench("import", "third.db"), "differs")


def test_a_bad_record_is_named_and_the_rest_are_imported(bench):
    write_record(bench, "runs", "L", "S1")
    (bench.folder / "runs" / "result.json").write_text('{"format": 1, "mod')
    done = bench("import", "runs")
    refused(done, "runs/result.json")
    assert "1 new" in done.stdout


def test_statistics_agree_with_pythons(bench):
    chance = random.Random(6)
    lots = {lot: {"steady": [chance.gauss(4.1, 0.03) for _ in range(40)],
                  "moved": [chance.gauss(centre, 0.02) for _ in range(40)]}
            for lot, centre in (("old", 4.0), ("new", 4.08))}
    values = lots["new"]
    values["steady"][7], values["steady"][9] = 4.39, 4.6
    for lot, series in lots.items():
        succeeds(open_lot(bench, lot, "--every-unit"))
        for unit, (steady, moved) in enumerate(zip(series["steady"], series["moved"])):
            verdict = "pass" if steady < 4.4 else "fail"
            write_record(bench, "runs", lot, f"U{unit}", verdict,
                         [check("steady", steady, verdict),
                          check("moved", moved, is_need=True, min=4.5, max=None),
                          check("bound", 4.0, high=4.0)])
    write_record(bench, "runs", "new", "U9", checks=[check("steady", 4.1)])
    succeeds(bench("import", "runs"))

    page, tables = report(bench, "new")
    rows = {row["id"]: row for row in tables["measurements"]}
    assert rows.keys() == {"steady", "moved"}
    for name, series in values.items():
        mean, deviation = statistics.mean(series), statistics.stdev(series)
        low, median, high = statistics.quantiles(series, method="inclusive")
        room = min(4.4 - mean, mean - 3.8) if name == "steady" else 4.5 - mean
        expected = {"units": 40, "mean": mean, "deviation": deviation, "median": median,
                    "robust_sigma": (high - low) / 1.35, "ppk": room / 3 / deviation,
                    "lowest": min(series), "highest": max(series),
                    "earlier_median": statistics.median(lots["old"][name])}
        assert {key: float(rows[name][key]) for key in expected} == pytest.approx(expected, 1e-9)
    assert (rows["steady"]["shifted"], rows["moved"]["shifted"]) == ("no", "yes")
    assert [(row["id"], row["units"]) for row in tables["failures"]] == [("steady", "1")]
    far = page.split("far from the lot")[1].split("<h2>")[0]
    assert "<td>U7</td>" in far and far.count("<tr><td>") == 1
    assert page.count("<svg") == 4


def test_names_stay_text(bench):
    name = "../<b>'); DROP TABLE lots;--"
    succeeds(open_lot(bench, name, "--every-unit", "--note", "<script>", supplier="=1+1"))
    write_record(bench, "in", name, "@SUM(A1)<i>\x1b[2J", "fail")
    assert "\x1b" not in succeeds(bench("import", "in")) + succeeds(bench("lot", "status", name))
    succeeds(bench("lot", "report", name))
    assert len(list(bench.folder.glob("runs/lot-*/lot.html"))) == 1

    page, tables = report(bench, name)
    assert "<script" not in page and "<i>" not in page and "&lt;b&gt;" in page
    cells = [cell for table in tables.values() for row in table for cell in row.values()]
    assert "'=1+1" in cells and not [cell for cell in cells if cell.startswith(("=", "@"))]


def test_a_full_disk_is_an_error_and_the_record_can_be_filed_later(bench):
    succeeds(open_lot(bench, "L"))
    write_record(bench, "in", "L", "S1", checks=[check(f"v{n}", 4.0) for n in range(2000)])
    full = subprocess.run(["sh", "-c", 'trap "" XFSZ; ulimit -f 128; exec "$0" import in',
                           bench.program], cwd=bench.folder, env=bench.env, capture_output=True,
                          text=True)
    assert full.returncode == 3 and "disk has room" in full.stderr and full.stdout == ""
    assert "1 new" in succeeds(bench("import", "in"))


def test_a_file_that_is_no_store_is_left_alone(bench):
    (bench.folder / "notes.txt").write_text("Not a database, but somebody's notes.\n")
    with closing(sqlite3.connect(bench.folder / "other.db")) as database:
        database.execute("CREATE TABLE stock (part)")
    for name in ("notes.txt", "other.db"):
        before = (bench.folder / name).read_bytes()
        refused(open_lot(bench, "L", "--every-unit", "--store", name), name)
        assert (bench.folder / name).read_bytes() == before
    refused(bench("lot", "status", "--store", "missing.db"), "no results store")
