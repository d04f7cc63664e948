"""Backlights with several colours, or a resistor of their own, as a user meets them."""
import json

from support.lots import open_simulated
from support.station_client import Station

RGB = "docs/examples/char1602-rgb.yaml"
BY_VOLTAGE = "docs/examples/char1602-resistor.yaml"


def test_the_station_has_the_lead_moved_and_names_a_dead_colour(bench):
    with Station(bench, "--plan", "line", "--next", "none", "--next", "open=KG",
                 module=bench.root / RGB, rig="starter") as station:
        for serial, verdict, questions in (("A", "pass", 6), ("B", "fail", 6)):
            station.send(serial)
            asked = []
            while question := station.settle()["question"]:
                asked.append(question["text"])
                station.send("y", question=question["number"])
            result = station.settle()["result"]
            assert (result["verdict"], len(asked)) == (verdict, questions)
            assert "LED- lead on pin 17 (KG)" in asked[2]
            assert "backlight" in result["aspects"].split("not seen")[0]
        assert "green LED is open" in result["cause"]


def test_a_lot_that_requires_the_backlight_holds_a_unit_with_a_colour_skipped(bench):
    open_simulated(bench, "--plan", "line", "--variant", "rgb", "--require", "backlight",
                   module=bench.root / RGB)
    with Station(bench, "--lot", "L", module=bench.root / RGB) as station:
        for scan, green, verdict in (("A", "/skip", "inconclusive"), ("/retest", "y", "pass")):
            station.send(scan)
            while question := station.settle()["question"]:
                station.send(green if "green" in question["text"] else "y",
                             question=question["number"])
            assert station.settle()["result"]["verdict"] == verdict


def test_wiring_show_and_reach_know_both_kinds(bench):
    rgb, by_voltage = bench.root / RGB, bench.root / BY_VOLTAGE
    assert "LED- return, when asked for blue" in bench("wiring", rgb, "--rig", "starter").stdout
    assert "green, on pin 17" in bench("show", rgb).stdout
    assert "5 V through its own resistor" in bench("show", by_voltage).stdout
    for module, rig, row, decidable in ((rgb, "ideal", "backlight.red.Vf", True),
                                        (rgb, "starter", "backlight.red.Vf", False),
                                        (by_voltage, "starter", "backlight.If", True)):
        reach = json.loads(bench("reach", module, "--rig", rig, "--plan", "line", "--json").stdout)
        assert {found["id"]: found["decidable"] for found in reach["rows"]}[row] == decidable
        assert ("backlight" in reach["unseen"]) != decidable
