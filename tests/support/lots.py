"""Lots from the command line, and made-up records to import into them."""
import csv
import itertools
import json
import sqlite3
import uuid
from contextlib import closing

MODULE = "bthq21603"
CLOCK = itertools.count()


def check(name, value, status="pass", **more):
    return {"id": name, "status": status, "value": value, "uncertainty": 0.001, "unit": "V",
            "min": 3.8, "max": 4.4, **more}


def write_record(bench, folder, lot, serial, verdict="pass", checks=None, **more):
    run = bench.folder / folder / str(uuid.uuid4())
    run.mkdir(parents=True)
    failure = check("contact.DB3", None, "fail", reason="DB3 is open")
    (run / "result.json").write_text(json.dumps({
        "format": 1, "module": MODULE, "verdict": verdict, "simulated": False, "lot": lot,
        "serial": serial, "run_id": run.name, "started": f"2026-01-01T00:00:00.{next(CLOCK):06}Z",
        "checks": checks or ([failure] if verdict == "fail" else []), **more}))


def file_units(bench, lot, *verdicts, **more):
    folder = str(uuid.uuid4())
    for verdict in verdicts:
        write_record(bench, folder, lot, f"S{next(CLOCK)}", verdict, **more)
    return succeeds(bench("import", folder))


def succeeds(done):
    assert done.returncode == 0, done.stderr
    return done.stdout


def refused(done, cause):
    assert done.returncode == 2 and cause in done.stderr, done.stderr


def open_lot(bench, name, *plan, supplier="Acme", size=50):
    return bench("lot", "open", name, "--module", MODULE, "--supplier", supplier, "--size", size,
                 *(plan or ("--sample", 3, "--accept", 0)))


def status(bench, name):
    return json.loads(succeeds(bench("lot", "status", name, "--json")))


def report(bench, name):
    succeeds(bench("lot", "report", name, "--out", "report"))
    tables = {path.stem: list(csv.DictReader(path.read_text().splitlines()))
              for path in (bench.folder / "report").glob("*.csv")}
    return (bench.folder / "report" / "lot.html").read_text(), tables


def run(bench, *options, module=MODULE, rig="ft2232h", plan="line"):
    return bench("run", module, "--rig", rig, *(("--plan", plan) if plan else ()), "--simulate",
                 *options)


def open_simulated(bench, *options, name="L", module=MODULE, sample=1):
    return succeeds(bench("lot", "open", name, "--module", module, "--supplier", "Acme", "--size",
                          50, "--sample", sample, "--accept", 0, "--simulate", *options))


def write_plan(bench, name, *suites, buses="first"):
    path = bench.folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"format: 1\nbuses: {buses}\nsuites:\n"
                    + "".join(f"  - {suite}\n" for suite in suites))
    return name


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return list(database.iterdump())
