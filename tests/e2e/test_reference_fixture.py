"""Each buildable rig's file, error budget, parts list, netlist and schematic agree."""
import csv
import re
from xml.etree import ElementTree

import pytest

from support.reference_rig import REFERENCE, RIG, quantity, shipped_rig

SPICE_PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "": 1, "k": 1e3, "Meg": 1e6}
STARTER = shipped_rig("starter")


def table(name):
    with open(REFERENCE / name, newline="") as file:
        return list(csv.DictReader(file))


def ranges(rig):
    for name, meter in rig["meters"].items():
        for index, one in enumerate(meter if isinstance(meter, list) else [meter]):
            yield name + (f".{index + 1}" if index else ""), one


def netlist(name):
    text = (REFERENCE / name).read_text()
    return {part: float(number) * SPICE_PREFIXES[prefix] for part, number, prefix
            in re.findall(r"(?m)^([RC]\d+) +\S+ +\S+ +([\d.]+)(\w*)$", text)}


@pytest.mark.parametrize("rig, budget", [(RIG, "error-budget.csv"),
                                         (STARTER, "starter/error-budget.csv")])
def test_each_stated_accuracy_is_its_budget_rounded_up(rig, budget):
    for name, meter in ranges(rig):
        terms = [term for term in table(budget) if name in term["meters"].split()]
        sums = {"gain": sum(quantity(term["gain"]) for term in terms if term["gain"]),
                "offset": sum(quantity(term["offset"]) for term in terms if term["offset"]),
                "noise": sum(quantity(term["offset"]) for term in terms if term["changes"])}
        for key, total in sums.items():
            assert 0.9999 * total <= quantity(meter["accuracy"][key]) <= 1.05 * total, (name, key)


def test_the_pi_rig_has_the_same_analogue_board():
    def unswitched(rig):
        return re.sub(r"/(BD|GPIO)\d+", "", str([rig["chips"], rig["meters"], rig["sources"]]))

    assert unswitched(shipped_rig("rpi-gpio")) == unswitched(RIG)


def test_the_rig_files_shunts_and_scales_are_the_netlists():
    parts, meters = netlist("spice/fixture.lib"), dict(ranges(RIG))
    for name, part in {"IDD": "R3", "I0": "R11", "LED-current": "R25", "LED-current.2": "R26",
                       "LED-current.3": "R28"}.items():
        assert quantity(meters[name]["shunt"]) == pytest.approx(parts[part])
    for scale in {meter["scale"] for meter in meters.values() if "scale" in meter}:
        assert scale == pytest.approx(1 + parts["R42"] / parts["R43"])


def test_the_starters_shunts_and_scales_are_its_netlists():
    parts, meters = netlist("starter/starter.cir"), STARTER["meters"]
    assert quantity(meters["IDD"]["shunt"]) == pytest.approx(parts["R2"])
    assert quantity(meters["LED-current"]["shunt"]) == pytest.approx(parts["R16"])
    assert meters["V0"]["scale"] == pytest.approx(1 + parts["R24"] / parts["R25"])
    assert meters["LED-voltage"]["scale"] == pytest.approx(1 + parts["R17"] / parts["R18"], 4e-3)


@pytest.mark.parametrize("circuit, bill, picture, not_simulated", [
    ("spice/fixture.lib", "bom.csv", "analogue.svg", {}),
    ("starter/starter.cir", "starter/parts.csv", "starter/wiring.svg", {"R21": 10e3, "R22": 1e3})])
def test_the_parts_list_and_the_schematic_have_the_netlists_values(circuit, bill, picture,
                                                                   not_simulated):
    parts = netlist(circuit) | not_simulated
    listed = {part: quantity(row["value"]) for row in table(bill)
              for part in row["references"].split() if re.fullmatch(r"[RC]\d+", part)}
    labels = " ".join(ElementTree.parse(REFERENCE / picture).getroot().itertext())
    drawn = {part: float(number) * SPICE_PREFIXES[prefix.replace("M", "Meg")]
             for part, number, prefix in re.findall(r"\b([RC]\d+) ([\d.]+)([pnukM]?)", labels)}

    assert len(parts) > 30
    assert listed == pytest.approx(parts, rel=1e-6, abs=0)
    assert drawn == pytest.approx(parts, rel=1e-6, abs=0)
