"""Runs the rigs' netlists in ngspice."""
import re
import subprocess

import numpy

from support.reference_rig import REFERENCE, quantity

DAC_VOLTS = 2.048


class Waves:
    """Runs a deck with some of its parameters changed, and holds the named vectors."""

    def __init__(self, folder, deck, vectors, until=None, **parameters):
        deck = REFERENCE / "spice" / deck
        text = deck.read_text()
        if until is not None:
            text = re.sub(r"(?m)^(\.tran \S+) \S+", rf"\1 {until}", text)
        for name, value in parameters.items():
            text, count = re.subn(rf"(?m)^(\.param .*\b{name})=\S+", rf"\1={value}", text)
            assert count == 1
        control = f".control\nrun\nwrdata {folder}/waves {' '.join(vectors)}\nquit\n.endc\n.end"
        (folder / deck.name).write_text(re.sub(r"(?m)^\.end$", control, text))
        run = subprocess.run(["ngspice", "-b", folder / deck.name], cwd=deck.parent, text=True,
                             capture_output=True, timeout=300)
        assert run.returncode == 0 and "aborted" not in run.stderr, run.stderr
        table = numpy.loadtxt(folder / "waves")
        self.sweep = table[:, 0]
        self.vectors = dict(zip(vectors, table[:, 1::2].T))

    def between(self, vector, start, end):
        values = self.vectors[vector][(self.sweep >= start) & (self.sweep <= end)]
        assert len(values) > 0
        return values

    def assert_holds(self, vector, start, end, value, within):
        values = self.between(vector, start, end)
        assert value - within <= values.min() and values.max() <= value + within, \
            f"{vector} goes from {values.min()} to {values.max()}, not {value} +- {within}"


def dac_for(control, value):
    zero = quantity(control.get("zero", "0 V"))
    return DAC_VOLTS * (value - zero) / (quantity(control["full-scale"]) - zero)
