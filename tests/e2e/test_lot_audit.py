"""The ways in which a bad unit could be counted as good, and a lot's paperwork."""
import json
import re
import subprocess

from support.lots import (MODULE, check, file_units, open_lot, open_simulated, refused, report, run,
                          status, succeeds, write_plan, write_record)

UNIT = ("--lot", "L", "--serial", "A")


def counts(bench, *keys):
    now = status(bench, "L")
    return tuple(now[key] for key in ("decision", *keys))


def shipped_profile(bench):
    return (bench.root / f"fixtures/modules/{MODULE}.yaml").read_text()


def test_a_retest_on_another_bus_does_not_settle_a_doubt(bench):
    open_simulated(bench)
    plan = write_plan(bench, "times.yaml", "contact", "timing", buses="every")
    unit = (*UNIT, "--fault", "tCYCE.write=495ns")
    assert run(bench, *unit, plan=plan).returncode == 4
    assert "leaves an earlier doubt open" in succeeds(run(bench, *unit, "--bus", "8bit", plan=plan))
    assert counts(bench, "inconclusive") == ("undecided", 1)
    assert "ACCEPTED" in succeeds(run(bench, *UNIT, plan=plan, rig="ideal"))


def test_nor_does_a_rig_with_no_meters_or_a_plan_that_borrows_a_name(bench):
    open_simulated(bench)
    unit = (*UNIT, "--fault", "IDD=1.49mA")
    assert run(bench, *unit).returncode == 4
    succeeds(run(bench, *unit, rig="ft232h"))
    succeeds(run(bench, *unit, plan=write_plan(bench, "line.yaml", "contact")))
    assert counts(bench, "inconclusive") == ("undecided", 1)
    assert "IDD" in report(bench, "L")[1]["units"][0]["cause"]


def test_a_contact_doubt_that_a_good_run_never_names_is_settled_on_its_own_rig_and_bus(bench):
    succeeds(open_lot(bench, "L", "--sample", 1, "--accept", 0))
    for rig, name, verdict, decision in (("one", "8bit.speed", "inconclusive", "undecided"),
                                         ("one", "4bit.E", "pass", "undecided"),
                                         ("two", "8bit.E", "pass", "undecided"),
                                         ("one", "8bit.E", "pass", "accepted")):
        write_record(bench, "in", "L", "A", verdict, [check(f"contact.{name}", 4, verdict)],
                     rig={"name": rig})
        succeeds(bench("import", "in"))
        assert counts(bench) == (decision,)


def test_a_lot_is_tied_to_its_limits(bench):
    open_simulated(bench, sample=2)
    copy = bench.folder / "modules" / f"{MODULE}.yaml"
    copy.parent.mkdir()
    copy.write_text("# Our copy\n" + shipped_profile(bench), newline="\r\n")
    succeeds(run(bench, "--lot", "L", "--serial", "B"))

    copy.write_text(re.sub(r"(IDD.*max:) [0-9.]+ mA", r"\1 9 mA", shipped_profile(bench)))
    refused(run(bench, *UNIT, "--fault", "IDD=2mA"), "max 1.5 mA, now max 9 mA")
    succeeds(run(bench, "--serial", "A", "--fault", "IDD=2mA", "--out", "out"))
    succeeds(bench("import", "out", "--lot", "L"))
    assert counts(bench, "conforming", "inconclusive") == ("undecided", 1, 1)

    succeeds(bench("lot", "amend", "L", "--module", MODULE, "--note", "ECN 7", "--by", "qa-3"))
    assert counts(bench) == ("accepted",)
    entry = report(bench, "L")[1]["trail"][-1]
    assert (entry["by"], entry["note"]) == ("qa-3", "ECN 7") and "now max 9 mA" in entry["detail"]


def test_an_unknown_backlight_is_inconclusive_in_a_lot(bench):
    assert "no --variant" in open_simulated(bench, module="bg12864c", sample=2)
    assert run(bench, *UNIT, "--fault", "led=open", module="bg12864c").returncode == 4
    succeeds(run(bench, "--serial", "B", "--out", "out", module="bg12864c"))
    succeeds(bench("import", "out", "--lot", "L"))
    assert counts(bench, "conforming", "inconclusive") == ("undecided", 0, 2)
    succeeds(run(bench, "--lot", "L", "--serial", "B", "--variant", "el", module="bg12864c"))
    assert counts(bench, "conforming") == ("undecided", 1)
    assert "REJECTED" in run(bench, *UNIT, "--fault", "led=open", "--variant", "green-array",
                             module="bg12864c").stdout


def test_a_run_that_cannot_meet_the_recipe_is_refused_before_power(bench):
    open_simulated(bench, "--plan", "line", "--require", "supply", sample=2)
    refused(run(bench, *UNIT, "--bus", "4bit", "--fault", "open=DB0"), "its bus is 4bit")
    refused(run(bench, *UNIT, plan=write_plan(bench, "line.yaml", "contact")), "is not the lot's")
    refused(run(bench, *UNIT, rig="ft232h"), "requires: supply")
    plan = write_plan(bench, "look.yaml", "contact: quick", "visual: quick")
    open_simulated(bench, "--plan", plan, "--require", "glass", name="G")
    refused(run(bench, "--lot", "G", "--serial", "A", "--fault", "row=3", plan=None), "an operator")
    assert not (bench.folder / "runs").exists()
    hopeless = open_simulated(bench, "--plan", plan, "--require", "memory", name="M")
    assert "No run can meet" in hopeless

    succeeds(run(bench, *UNIT, "--out", "out", plan=None))
    assert bench.record()["plan"]["name"] == "line"
    succeeds(run(bench, "--serial", "B", "--bus", "4bit", "--fault", "open=DB0", "--out", "narrow"))
    succeeds(bench("import", "narrow", "--lot", "L"))
    assert counts(bench, "conforming", "inconclusive") == ("undecided", 1, 1)


def test_a_lot_with_no_recipe_says_what_went_unseen(bench):
    open_simulated(bench, "--order", "PO-77", "--by", "qa-3", sample=2)
    succeeds(run(bench, *UNIT, "--bus", "4bit", "--operator", "op-17"))
    assert "Not seen:" in succeeds(run(bench, "--lot", "L", "--serial", "B", rig="ft232h"))
    now = status(bench, "L")
    assert (now["decision"], now["unseen"]["glass"], now["unseen"]["supply"]) == ("accepted", 2, 1)
    succeeds(bench("lot", "close", "L", "--by", "qa-4"))
    for text in (succeeds(bench("lot", "status", "L")), report(bench, "L")[0]):
        for part in ("glass in 2", "plan line, bus 4bit, rig ft2232h", "bus 8bit, rig ft232h",
                     "PO-77", "op-17", "qa-3", "qa-4"):
            assert part in text


def test_the_report_has_each_rigs_calibration_and_the_runs_warnings(bench):
    succeeds(open_lot(bench, "L"))
    for time in (333.7, 341):
        file_units(bench, "L", "pass", rig={"name": "bay1"}, host="line2", calibrated="2026-03-04",
                   warnings=["Another", f"Slow controller: it takes {time} us"])
    page = report(bench, "L")[0]
    assert "bay1 on line2, calibrated 2026-03-04 (2 runs)" in page
    assert page.count("Slow controller") == 1


def test_a_serial_with_no_contact_holds_the_lot(bench):
    open_simulated(bench, sample=2)
    for serial in ("DEAD", "SLIP"):
        done = run(bench, "--lot", "L", "--serial", serial, "--fault", "absent")
        assert done.returncode == 3 and "holds the lot" in done.stdout
    file_units(bench, "L", "pass", "pass", simulated=True)
    assert counts(bench, "held") == ("undecided", 2)
    refused(bench("lot", "close", "L"), "no contact")

    dismiss = ("lot", "dismiss", "L", "--note", "The socket was empty", "--serial")
    succeeds(bench(*dismiss, "slip"))
    refused(bench(*dismiss, "slip"), "does not hold")
    assert counts(bench, "held", "conforming") == ("undecided", 1, 1)
    assert "REJECTED" in succeeds(bench("lot", "defect", "L", "--serial", "DEAD", "--note", "Dead"))

    attempts = json.loads(succeeds(bench("history", "dead", "--json")))["attempts"]
    assert [(each["verdict"], each["kind"]) for each in attempts] \
        == [("error", "run"), ("fail", "major defect")]
    assert "DISMISSED" in succeeds(bench("history", "SLIP"))
    assert "no attempt" in succeeds(bench("history", "nobody"))

    succeeds(bench("import", "data/lcdbench/results.sqlite", "--store", "copy.db"))
    assert json.loads(bench("lot", "status", "L", "--json", "--store", "copy.db").stdout) \
        == status(bench, "L")


def test_a_dead_unit_with_no_backlight_is_not_replaced_by_another(bench):
    backlight = r"(?m)^backlights?:\n(?:[ #].*\n|\n)*|^.*LED[+-].*\n"
    unlit = re.sub(backlight, "", shipped_profile(bench))
    (bench.folder / "unlit.yaml").write_text(unlit)
    open_simulated(bench, module="unlit.yaml")
    assert run(bench, *UNIT, "--fault", "open=VDD", module="unlit.yaml").returncode == 3
    assert "UNDECIDED" in succeeds(run(bench, "--lot", "L", "--serial", "B", module="unlit.yaml"))
    assert "ACCEPTED" in succeeds(run(bench, *UNIT, module="unlit.yaml"))


def test_major_and_minor_defects_have_an_aql_each(bench):
    assert "accept on 1" in succeeds(open_lot(bench, "L", "--aql", 1.0, "--minor-aql", 4.0))
    for number in range(13):
        write_record(bench, "in", "L", f"U{number}")
    succeeds(bench("import", "in"))
    defect = ("lot", "defect", "L", "--note", "Scuffed bezel", "--minor", "--serial")
    assert "ACCEPTED" in succeeds(bench(*defect, "U1"))
    assert "beyond the sample" in succeeds(bench(*defect, "U99"))
    assert "REJECTED" in succeeds(bench(*defect, "U2"))
    assert counts(bench, "nonconforming", "minor") \
        == ("rejected", 0, {"accept": 1, "nonconforming": 2})
    bench("lot", "close", "L")
    refused(bench(*defect, "U3"), "closed")
    refused(open_lot(bench, "M", "--aql", 4.0, "--minor-aql", 1.0), "swap")


def test_a_pattern_keeps_other_labels_out(bench):
    open_simulated(bench, "--serial-pattern", "YN-[0-9]{4}")
    refused(run(bench, "--lot", "L", "--serial", "YN-00421"), "YN-[0-9]{4}")
    succeeds(run(bench, "--lot", "L", "--serial", "yn-0042"))
    refused(open_lot(bench, "M", "--every-unit", "--serial-pattern", "a)|(b"), "regular expression")


def test_an_amendment_leaves_a_trail_and_cannot_shed_a_bad_unit(bench):
    succeeds(open_lot(bench, "L", "--aql", 1.0))
    amend = ("lot", "amend", "L", "--note", "Misread the note")
    succeeds(bench(*amend, "--size", 1000, "--supplier", "Zenith"))
    assert counts(bench, "sample", "accept", "supplier") == ("undecided", 80, 2, "Zenith")
    refused(bench(*amend, "--size", 1000), "change nothing")

    file_units(bench, "L", "pass", "pass")
    write_record(bench, "cut", "L", "C1", "error", [check("v", 9, "fail")])
    succeeds(bench("import", "cut"))
    for shedding in (("--sample", 2, "--accept", 0), ("--serial-pattern", "S.*")):
        refused(bench(*amend, *shedding), "C1 did not pass")
    succeeds(bench(*amend, "--plan", "line"))
    assert counts(bench, "nonconforming", "inconclusive") == ("undecided", 1, 2)
    succeeds(bench(*amend, "--plan", "none"))
    trail = status(bench, "L")["trail"]
    assert [entry["action"] for entry in trail] == ["opened"] + ["amended"] * 3
    assert "Size from 50 to 1000" in trail[1]["detail"] and "(login)" in trail[1]["by"]


def test_cancelling_keeps_the_records_and_a_rejection(bench):
    for name in ("L", "M"):
        succeeds(open_lot(bench, name, "--aql", 1.0))
        file_units(bench, name, "fail")
        succeeds(bench("lot", "cancel", name, "--note", "Opened in error", "--by", "qa-3"))
    assert counts(bench, "units", "plan_decision") == ("cancelled", 1, "rejected")
    refused(bench("lot", "amend", "L", "--size", 9, "--note", "Too late"), "closed")
    assert "105E tightened" in succeeds(open_lot(bench, "N", "--aql", 1.0))


def test_on_a_full_disk_the_verdict_and_the_store_agree(bench):
    """Files may have 400 kB: enough for the store and result.json, but not for report.html."""
    open_simulated(bench)
    done = subprocess.run(["sh", "-c", 'trap "" XFSZ; ulimit -f 800; exec "$0" "$@"', bench.program,
                           "run", MODULE, "--rig", "ft2232h", "--simulate", *UNIT, "--out", "out"],
                          cwd=bench.folder, env=bench.env, capture_output=True, text=True)
    assert done.returncode == 3 and "its verdict was pass" in bench.record()["error"]
    assert counts(bench, "conforming", "rig_errors") == ("undecided", 0, 1)


def test_commands_run_before_and_after_and_no_shell_sees_the_serial(bench):
    serial = "$(touch pwned); `touch pwned` -e"
    (bench.folder / "work-order.txt").write_text(f"X\r\n{serial}\r\n")
    hook = f"'{bench.root}/docs/examples/work-order-hook' ."
    refused(run(bench, "--serial", "Y", "--before", hook), "Y is not on the work order")
    refused(run(bench, "--before", "no-such-program"), "no program")
    assert not (bench.folder / "runs").exists()
    succeeds(run(bench, "--serial", serial, "--before", hook, "--after", hook))
    assert (bench.folder / "results.tsv").read_text().split("\t")[:2] == [serial, "pass"]
    assert not (bench.folder / "pwned").exists()

    done = run(bench, *UNIT, "--hook-limit", 1, "--after", "sh -c 'echo Printing; sleep 60 & wait'")
    assert done.returncode == 0 and "over its limit of 1 s: Printing" in done.stderr
    assert "PASS" in succeeds(bench("history", "A"))
