"""What the station's PASS stands for."""
from support.lots import open_simulated, report, status, write_plan
from support.station_client import Station


def look_plan(bench, depth="quick"):
    return write_plan(bench, "look.yaml", "contact: quick", f"visual: {depth}")


def answer_all(station, *first, then):
    """Gives those answers, then the same one until there is a verdict."""
    answers = list(first)
    while question := station.settle()["question"]:
        reply = station.send(answers.pop(0) if answers else then, question=question["number"])
        assert not reply["refused"], reply["message"]
    return station.settle()["result"]


def test_skipped_questions_are_no_pass(bench):
    open_simulated(bench, "--plan", look_plan(bench), "--require", "glass", name="G")
    with Station(bench, "--plan", "look.yaml") as station:
        station.send("A")
        result = answer_all(station, then="/skip")
        assert result["verdict"] == "inconclusive"
        assert "glass" in result["aspects"].split("not seen")[1]
        station.send("B")
        assert "skipped 2 of 3" in answer_all(station, "y", then="s")["caution"]

        station.send("/lot G")
        station.send("C")
        assert answer_all(station, "y", then="s")["verdict"] == "inconclusive"
        station.send("/retest")
        assert answer_all(station, then="y")["verdict"] == "pass"
        assert station.state()["lot"]["decision"] == "accepted"


def test_a_scan_at_the_photometer_question_is_no_reading(bench):
    with Station(bench, "--plan", look_plan(bench, "full"), module="bthq22008") as station:
        station.send("1041")
        while not (question := station.settle()["question"])["unit"]:
            station.send("y", question=question["number"])
        assert question["place"] == question["count"]
        assert station.send("1042", question=question["number"])["refused"]
        answer_all(station, then="=150")
    [folder] = bench.folder.glob("runs/*")
    assert bench.checks(folder)["backlight.Lv"]["value"] == 150


def test_a_no_counts_though_the_test_is_then_aborted(bench):
    open_simulated(bench)
    with Station(bench, "--lot", "L", "--plan", look_plan(bench)) as station:
        station.send("A")
        station.send("n dead row", question=station.settle()["question"]["number"])
        result = station.test("/abort")
        assert result["verdict"] == "aborted" and "it counts" in result["remark"]
        assert station.state()["lot"]["decision"] == "rejected"
    assert "dead row" in report(bench, "L")[1]["units"][0]["cause"]


def test_when_the_reports_cannot_be_written_the_operator_and_the_store_agree(bench):
    open_simulated(bench)
    with Station(bench, "--lot", "L", "--plan", look_plan(bench)) as station:
        station.send("A")
        station.settle()
        [folder] = bench.folder.glob("runs/*")
        (folder / "report.html" / "in the way").mkdir(parents=True)
        result = answer_all(station, then="y")
    assert result["verdict"] == "error" and "NOT SAVED" in result["cause"]
    assert status(bench, "L")["conforming"] == 0 and bench.record(folder)["verdict"] == "error"
