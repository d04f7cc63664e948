"""The reference fixture's rig file, for the tests that hold its documents and circuits to it."""
import yaml

from conftest import ROOT

REFERENCE = ROOT / "hw" / "reference"
PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "k": 1e3, "M": 1e6}


def shipped_rig(name):
    return yaml.safe_load((ROOT / "fixtures" / "rigs" / f"{name}.yaml").read_text())


def quantity(text):
    """'1.5 mA' in amperes, '0.1 %' as a fraction."""
    number, unit = text.split()
    return float(number) * (0.01 if unit == "%" else PREFIXES.get(unit[0], 1))


RIG = shipped_rig("ft2232h")
