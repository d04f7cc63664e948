"""The station over HTTP on loopback, and in a terminal. tests/rigs has it in a browser."""
import json
import os
import pty
import select
import signal
import sqlite3
import subprocess
from contextlib import closing

from support.fake_rig import FakeRig
from support.lots import write_plan
from support.station_client import Station
from support.waiting import wait_for

SCAN = json.dumps({"line": "S1"})
TOKEN = "0123456789abcdef"
SLOW = 60000


def visual_plan(bench):
    return "--plan", write_plan(bench, "look.yaml", "contact: quick", "visual: quick")


def records(bench):
    return [json.loads(path.read_text()) for path in bench.folder.glob("runs/*/result.json")]


def test_another_site_cannot_start_a_test_or_read_the_state(bench):
    with Station(bench) as station:
        for headers, status in [
            ({"Host": f"other.example:{station.port}"}, 403),
            ({"Host": "127.0.0.1.other.example"}, 403),
            ({"Origin": "http://other.example"}, 403),
            ({"Origin": f"http://127.0.0.1:{station.port + 1}"}, 403),
            ({"Origin": "null"}, 403),
            ({"Sec-Fetch-Site": "same-site"}, 403),
            ({"Content-Type": "text/plain"}, 415),
            ({"Content-Length": "4097"}, 413),
            ({"Transfer-Encoding": "chunked"}, 411),
        ]:
            assert station.request("/input", SCAN, headers).status == status, headers
        assert station.request("/state", headers={"Host": "other.example"}).status == 403
        assert station.request("/input?line=S1").status == 404
        assert station.request("/input", method="OPTIONS").status == 405
        for body in ("", "[]", '{"line": 1}', '{"line": "a\\u0000b"}', b'{"line": "\xff"}'):
            assert station.request("/input", body).status == 400
        for line, bay in (("x" * 81, 0), ("a\x1bb", 0), ("S1", 1), ("S1", -1)):
            assert station.send(line, bay)["refused"]
        assert "frame-ancestors 'none'" in station.request("/").getheader("Content-Security-Policy")
        assert not list(bench.folder.glob("runs/*"))

        assert station.request("/input", SCAN, {"Origin": station.url[:-1]}).status == 200
        assert station.settle()["result"]["verdict"] == "pass"


def test_only_reports_are_served(bench):
    (bench.folder / "secret.txt").write_text("secret")
    with Station(bench) as station:
        station.test("../../<b>1")
        assert "&lt;b&gt;1" in station.request("/report/1").text
        for path in ("/secret.txt", "/report/2", "/report/0", "/report/../secret.txt",
                     "/report/1/../../secret.txt", "/report/%2e%2e%2fsecret.txt", "/report/lot"):
            assert station.request(path).status == 404
        [page] = bench.folder.glob("runs/*/report.html")
        page.unlink()
        page.symlink_to(bench.folder / "secret.txt")
        assert station.request("/report/1").status == 404


def test_a_token_once_given_is_required(bench):
    command = ("station", "bthq21603", "--rig", "ft2232h", "--simulate", "--port", 0)
    (bench.folder / "token").write_text("short")
    assert bench(*command, "--token-file", "token", timeout=10).returncode == 2

    (bench.folder / "token").write_text(TOKEN + "\r\n")
    with Station(bench, "--token-file", "token") as station:
        for path in ("/", "/state", "/report/1", "/?token=" + TOKEN[::-1]):
            assert station.request(path).status == 401
        assert station.request("/input", SCAN).status == 401
        cookie = station.request("/?token=" + TOKEN).getheader("Set-Cookie")
        assert "HttpOnly" in cookie
        for headers in ({"Cookie": cookie.split(";")[0]}, {"Authorization": "Bearer " + TOKEN}):
            assert station.request("/state", headers=headers).status == 200


def test_a_repeated_serial_and_a_worn_pin_are_warned_of(bench):
    with Station(bench, *["--next", "open=DB5"] * 4) as station:
        station.test("A")
        assert "Repeated serial" in station.send("a")["message"]
        assert "Attempt 2" in station.test("a")["remark"]
        station.test("B")
        assert station.settle()["warning"] is None
        station.test("C")
        assert "3 units in a row have failed on pin DB5" in station.settle()["warning"]
        assert station.test("/retest")["verdict"] == "fail"
        station.test("D")
        assert station.settle()["warning"] is None
        assert station.state()["counts"] == {"pass": 1, "fail": 5, "inconclusive": 0, "error": 0,
                                             "units": 4, "first_pass": 1}


def test_rigs_run_side_by_side_and_stop_in_good_order(bench):
    with Station(bench, "--rig", "ft2232h", pace=SLOW) as station:
        assert station.send("A")["bay"] == 1
        assert "on rig 1" in station.send("A", bay=1)["message"]
        assert "NOT started" in station.send("B", bay=0)["message"]
        station.send("B", bay=1)
        assert station.send("/lot L")["refused"]
        assert station.test("/abort")["verdict"] == "aborted"
        assert station.state()["bays"][1]["phase"] == "testing"
    assert [record["verdict"] for record in records(bench)] == ["error", "error"]


def test_two_stations_share_a_lot(bench):
    bench("lot", "open", "L", "--module", "bthq21603", "--supplier", "Acme", "--size", 9,
          "--sample", 2, "--accept", 0, "--simulate")
    with Station(bench, "--lot", "L") as one, Station(bench, "--auto-serial", "P") as other:
        one.test("P0001")
        other.send("/lot l")
        assert other.test("")["serial"] == "P0002"
        assert one.state()["lot"]["decision"] == "accepted"
        bench("lot", "close", "L")
        assert "closed" in one.send("C")["message"]


def test_a_pass_that_was_not_saved_is_not_shown_as_one(bench):
    with Station(bench, "--store", "s.db") as station:
        with closing(sqlite3.connect(bench.folder / "s.db")) as database:
            database.execute("DROP TABLE results")
        result = station.test("A")
        assert result["verdict"] == "error" and "NOT SAVED" in result["cause"]


def test_only_the_question_on_show_can_be_answered(bench):
    with Station(bench, *visual_plan(bench), "--next", "row=3") as station:
        station.send("A")
        first = station.settle()["question"]
        assert first["expected"] != first["glass"]
        assert station.send("Y123", question=first["number"])["refused"]
        assert not station.send("n dead row", question=first["number"])["refused"]
        assert station.send("y", question=first["number"])["refused"]
        while question := station.settle()["question"]:
            station.send("/skip", question=question["number"])
    [record] = records(bench)
    answered = [check for check in record["checks"] if check.get("by_operator")]
    assert record["verdict"] == "fail" and len(answered) == 1
    assert "dead row" in answered[0]["reason"]


def test_the_training_stream_is_mostly_good_and_repeatable(bench):
    def verdicts(store):
        done = bench("station", "bthq21603", "--rig", "ideal", "--simulate", "--terminal", "--pace",
                     0, "--faulty", 25, "--store", store,
                     stdin="".join(f"S{number}\n" for number in range(12)))
        return [line.split()[0] for line in done.stdout.splitlines() if " on rig 1" in line]

    first = verdicts("a.db")
    assert len(first) == 12 and 0 < first.count("FAIL") < first.count("PASS")
    assert verdicts("b.db") == first


def test_a_terminal_station_powers_a_real_rig_down_when_it_is_stopped(bench):
    rig = FakeRig(bench.folder, "ft2232h", "bthq21603")
    with subprocess.Popen([bench.program, "station", "bthq21603", "--rig", "ft2232h", "--terminal",
                           *visual_plan(bench)], cwd=bench.folder, env={**bench.env, **rig.env},
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as station:
        print("A", file=station.stdin, flush=True)
        assert any("The glass should show" in line for line in station.stdout)
        assert rig.state().energised
        station.send_signal(signal.SIGTERM)
        assert station.wait(30) == 0
    assert rig.is_safe()
    assert [(record["verdict"], record["simulated"]) for record in records(bench)] \
        == [("error", False)]


def test_run_asks_whoever_is_at_the_terminal(bench):
    rig = FakeRig(bench.folder, "ft2232h", "bthq21603")
    ours, theirs = pty.openpty()
    shown = ""
    with subprocess.Popen([bench.program, "run", "bthq21603", "--rig", "ft2232h", "--out", "out",
                           *visual_plan(bench)], cwd=bench.folder, env={**bench.env, **rig.env},
                          stdin=theirs, stdout=theirs, stderr=theirs) as run:
        def converse():
            nonlocal shown
            if select.select([ours], [], [], 0)[0]:
                shown += os.read(ours, 1 << 16).decode(errors="replace")
                if shown.endswith(("wish: ", "skip: ")):
                    os.write(ours, b"s\n" if shown.endswith("skip: ") else b"y\n")
            return run.poll() is not None
        try:
            wait_for(converse)
        finally:
            run.kill()
    os.close(ours)
    os.close(theirs)
    assert "The glass should show" in shown and "⣿" in shown
    assert bench.checks()["visual.all-on"]["status"] == "pass"
