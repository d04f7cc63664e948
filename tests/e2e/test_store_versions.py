"""Stores that an earlier release made."""
import json
import sqlite3
from contextlib import closing

from support.lots import dump, open_lot, refused, report, run, status, succeeds


def restore(bench, sample, name="old.db"):
    path = bench.env["LCDBENCH_STORE"] = str(bench.folder / name)
    with closing(sqlite3.connect(path)) as database:
        database.executescript((bench.root / "tests/formats" / sample).read_text())
    return path


def schema(path):
    return [line for line in dump(path) if line.startswith("CREATE")]


def assert_counts_are_as_released(bench):
    released = json.loads((bench.root / "tests/formats/store-1-runs.json").read_text())
    now = json.loads(succeeds(bench("lot", "status", "--json")))
    assert [{key: lot[key] for key in released[0]} for lot in now] == released


def test_each_version_is_read_and_a_later_one_is_left_alone(bench):
    path = restore(bench, "store-1.sql")
    now = status(bench, "L-1")
    assert (now["decision"], now["first_pass"], now["final_pass"]) == ("rejected", 1, 2)
    assert report(bench, "L-1")[1]["measurements"][0]["median"] == "4.3"

    succeeds(open_lot(bench, "L", "--every-unit", "--store", "new.db"))
    assert schema(path) == schema(bench.folder / "new.db")
    path = restore(bench, "store-2.sql", "second.db")
    now = status(bench, "L-2")
    assert (now["conforming"], now["held"], now["minor"]["nonconforming"]) == (1, 1, 1)
    assert now["recipe"]["plan"] == "line" and now["trail"][-1]["by"] == "qa-3"
    assert schema(path) == schema(bench.folder / "new.db"), "a new schema needs a new version"

    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 3")
    refused(open_lot(bench, "L"), "newer lcdbench")


def test_released_lots_keep_their_counts_and_an_open_one_can_be_finished(bench):
    restore(bench, "store-1-runs.sql")
    assert_counts_are_as_released(bench)
    text = succeeds(bench("lot", "status", "open"))
    assert "cut short, which is not counted: E9" in text and "unknown for 2 units" in text

    succeeds(run(bench, "--lot", "open", "--serial", "E3"))
    assert "UNDECIDED" in succeeds(run(bench, "--lot", "open", "--serial", "E2", rig="ft232h"))
    assert "ACCEPTED" in succeeds(run(bench, "--lot", "open", "--serial", "E2"))
    succeeds(bench("lot", "close", "open"))
    assert succeeds(bench("history", "e2")).count("lot open") == 3


def test_importing_a_released_store_leaves_it_to_that_release(bench):
    path = restore(bench, "store-1-runs.sql")
    before = dump(path)
    bench.env.update(LCDBENCH_STORE="mine.db", TMPDIR=str(bench.folder))
    succeeds(bench("import", path))
    assert_counts_are_as_released(bench)
    assert dump(path) == before and not list(bench.folder.glob("lcdbench-store-*"))
