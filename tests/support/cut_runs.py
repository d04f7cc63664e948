"""Cuts a run over the real libraries at a seeded call to the device, and checks what is left."""
import json
import random
import resource
import signal
import subprocess

from support.fake_rig import FakeRig

STOPS = [int(signal.SIGINT), int(signal.SIGTERM), int(signal.SIGHUP)]
DEATHS = [int(signal.SIGKILL), int(signal.SIGSEGV), int(signal.SIGABRT)]
FAULTS = ["unplug", "mute", "nak", "i2c-dead", "short", "extra", "pipe"]
CUTS = FAULTS + STOPS + DEATHS
EXIT_STATUS = {"pass": 0, "fail": 1, "error": 3}


class Scenario:
    """One unit on one rig, and how its run goes when nothing cuts it."""

    def __init__(self, bench, rig, module, plan, faults=""):
        self.bench, self.rig, self.module, self.plan, self.faults = bench, rig, module, plan, faults
        self.name = f"{rig}-{module}-{plan}-{bool(faults)}"
        fake, _, self.whole = self.run("whole")
        self.calls = fake.state().calls
        assert self.whole["verdict"] == ("fail" if faults else "pass"), self.whole["verdict"]

    def run(self, name, **cut):
        folder = self.bench.folder / f"{self.name}-{name}"
        fake = FakeRig(folder, self.rig, self.module, faults=self.faults, **cut)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # The guardian shares standard error, so this returns only when it has finished too.
        result = subprocess.run(
            [self.bench.program, "run", self.module, "--rig", self.rig, "--plan", self.plan,
             "--out", folder / "out"], env={**self.bench.env, **fake.env}, text=True,
            stdin=subprocess.DEVNULL, capture_output=True, timeout=120)
        return fake, result, json.loads((folder / "out" / "result.json").read_text())

    def cut(self, kind, seed):
        """Returns the verdict of the cut run."""
        at = random.Random(f"{self.name} {kind} {seed}").randint(1, self.calls)
        fake, result, record = self.run(f"{kind}-{seed}", cut=kind, cut_at=at)
        state = fake.state()
        where = f"{self.name}, {kind} at call {at}: {result.stderr[-600:]}"

        # A cut may come too late to matter, or be mended; else the run is an error.
        assert record["verdict"] in ("error", self.whole["verdict"]), where
        truth = {check["id"]: check["status"] for check in self.whole["checks"]}
        for check in record["checks"]:
            if check["status"] in ("pass", "fail"):
                assert truth.get(check["id"]) == check["status"], f"{check['id']}, {where}"
        if record["verdict"] != "error":
            assert {check["id"]: check["status"] for check in record["checks"]} == truth, where
        if kind in DEATHS:
            assert (result.returncode, record["verdict"]) == (-kind, "error"), where
        else:
            assert result.returncode == EXIT_STATUS[record["verdict"]], where

        reachable = kind != "unplug" and (kind != "mute" or self.rig == "rpi-gpio")
        assert fake.is_safe() or not reachable, where
        if record["verdict"] == "error":
            assert state.last_call_ms - state.cut_ms < 5000, where
        if kind in STOPS or kind == "pipe":
            assert (state.hazards, state.misuse) == (0, ""), where
        return record["verdict"]
