"""What the `line` plan brings to the operator beside a verdict."""
from support.lots import MODULE, open_simulated, report, status
from support.station_client import Station


def test_a_slow_controllers_warning_reaches_the_station_and_the_lot_report(bench):
    open_simulated(bench)
    with Station(bench, "--lot", "L", "--next", "clock=0.12") as station:
        result = station.test("A")
    assert result["verdict"] == "pass" and "Slow controller" in result["caution"]
    assert "Unit A: Slow controller" in report(bench, "L")[0]


def test_a_stuck_line_asks_for_an_empty_socket(bench):
    open_simulated(bench)
    with Station(bench, "--lot", "L", "--next", "stuck=DB3:0") as station:
        for scan, answer, verdict in (("A", "/skip", "inconclusive"), ("/retest", "y", "fail")):
            station.send(scan)
            question = station.settle()["question"]
            assert (question["count"], question["expected"], question["glass"]) == (0, None, None)
            station.send(answer, question=question["number"])
            assert station.settle()["result"]["verdict"] == verdict
    assert status(bench, "L")["decision"] == "rejected"


def test_piped_serials_are_not_lost_to_that_question(bench):
    done = bench("station", MODULE, "--rig", "ft2232h", "--simulate", "--terminal", "--pace", 0,
                 "--faulty", 0, *["--next", "stuck=DB3:0"] * 2, stdin="A\nB\ny\nC\n")
    assert [line.split()[:2] for line in done.stdout.splitlines() if " on rig 1" in line] \
        == [["INCONCLUSIVE", "A"], ["FAIL", "B"], ["PASS", "C"]]
