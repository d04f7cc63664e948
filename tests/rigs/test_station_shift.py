"""The paperwork of a shift at the station, over HTTP."""
import json

from support.lots import open_simulated, report, run, status, succeeds, write_plan
from support.station_client import Station


def test_the_station_follows_the_lot_and_queries_a_slip(bench):
    plan = write_plan(bench, "pins.yaml", "contact: quick")
    open_simulated(bench, "--plan", plan, "--bus", "4bit", name="L-2041", sample=9)
    open_simulated(bench, name="plain")
    with Station(bench) as station:
        assert "did you mean L-2041?" in station.send("/lot L-2014")["message"]
        assert station.state()["lot_name"] is None
        station.send("/lot l-2041")
        station.send("/operator op-17")
        station.test("A")
        succeeds(bench("lot", "amend", "L-2041", "--bus", "8bit", "--note", "All pins"))
        station.send("/operator op-18")
        station.test("B")
        station.send("/lot plain")
        assert (station.state()["plan"], station.state()["bus"]) == ("line", None)
        assert station.send("/lot new")["refused"] and not station.send("/lot new")["refused"]
    attempts = report(bench, "L-2041")[1]["attempts"]
    assert [(row["plan"], row["buses"], row["operator"]) for row in attempts] \
        == [("pins", "4bit", "op-17"), ("pins", "8bit", "op-18")]
    assert status(bench, "L-2041")["inconclusive"] == 1


def test_a_defect_by_hand_goes_to_the_unit_on_show_and_to_the_hook(bench):
    open_simulated(bench, "--serial-pattern", "[A-C]", sample=3)
    (bench.folder / "work-order.txt").write_text("A\nB\n")
    hook = f"'{bench.root}/docs/examples/work-order-hook' ."
    with Station(bench, "--lot", "L", "--before", hook, "--after", hook,
                 "--next", "none", "--next", "absent") as station:
        station.test("A")
        assert station.send("/defect")["refused"]
        assert station.test("/defect Cracked glass")["verdict"] == "fail"
        assert "holds the lot" in station.test("B")["remark"]
        assert station.send("WRONG")["refused"]
        assert "say which unit" in station.send("/dismiss Empty socket")["message"]
        assert not station.send("/dismiss @B Empty socket")["refused"]
        assert station.test("C")["verdict"] == "refused"
    lines = (bench.folder / "results.tsv").read_text().splitlines()
    assert [line.split("\t")[:2] for line in lines] \
        == [["A", "pass"], ["A", "fail"], ["B", "error"]]
    now = status(bench, "L")
    assert (now["decision"], now["held"], now["attempts"]) == ("rejected", 0, 2)


def test_a_failure_of_the_command_after_is_shown_and_loses_nothing(bench):
    done = bench("station", "bthq21603", "--rig", "ideal", "--simulate", "--terminal", "--pace", 0,
                 "--faulty", 0, "--after", "sh -c 'echo No labels >&2; exit 7'", stdin="A\n")
    assert "exited with 7: No labels" in done.stdout and "not seen:" in done.stdout
    assert json.loads(bench("history", "A", "--json").stdout)["attempts"][0]["verdict"] == "pass"


def test_a_known_good_unit_proves_the_rig_each_shift_and_every_n_units(bench):
    open_simulated(bench, sample=9)
    succeeds(run(bench, "--serial", "GOLD", "--seed", 4, "--out", "gold"))
    with Station(bench, "--lot", "L", "--known-good", "gold", "--known-good-every", 2) as station:
        assert "scan GOLD" in station.send("A")["message"]
        assert station.test("GOLD")["verdict"] == "checked"
        station.test("A")
        station.test("B")
        assert station.send("C")["refused"]

        station.send("/next IDD=0.2mA")
        result = station.test("/check")
        assert result["verdict"] == "error" and "supply.IDD" in result["cause"]
        assert station.send("C")["refused"]
        station.send("/next none")
        station.test("gold")
        station.test("C")
        station.send("/operator op-18")
        assert station.send("D")["refused"]
    now = status(bench, "L")
    assert now["units"] == 3 and "since its last good check: 2" in " ".join(now["warnings"])
