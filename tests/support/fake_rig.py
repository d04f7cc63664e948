"""A simulated rig below the real libftdi1 or libgpiod, for runs without --simulate.

    rig = FakeRig(tmp_path, "ft2232h", "bthq21603", faults="open=DB3")
    bench("run", "bthq21603", "--rig", "ft2232h", env=rig.env)
    assert not rig.state().energised

Every process given `env` sees the same rig. Each option becomes a FAKE_ variable of tests/shim:

    clock        "virtual" (default): quick and repeatable. "host": the rig runs in real time
    faults       as --fault spells them, with spaces between; also seed and variant
    packet       USB packet size, 512 or 64
    step_ns      the chip's real step time, if it is not the rig file's
    port         the chip is at USB path 1-4.PORT (2); its serial is FAKERIG
    neighbour    1: another chip, with serial NEIGHBOUR, is on the next port
    forbidden    1: the rig's device may not be opened. 2: the neighbour may not
    busy         1: another program has claimed the chip
    label        of the rig's GPIO chip, /dev/gpiochip4 (pinctrl-bcm2711)
    busy_line    a GPIO line that the kernel holds
    no_realtime  1: real-time priority is refused
    cut, cut_at  what happens at that call to the device: unplug, mute, i2c-dead, nak, short,
                 extra, pipe, or a signal's number
"""
import collections
import os
import struct
import subprocess
from pathlib import Path

from conftest import BUILD, ROOT
from support.waiting import wait_for

LIBRARY = BUILD / "tests" / "libfakerig.so"
State = collections.namedtuple(
    "State", "calls energised ever_energised pins_driven hazards line_requests hurried_calls "
             "cut_ms last_call_ms misuse")
LAYOUT = struct.Struct("9I160s")


def preload():
    """The environment that loads the library, ahead even of a sanitizer's."""
    asan = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0:handle_segv=0"
    return {"LD_PRELOAD": str(LIBRARY), "ASAN_OPTIONS": asan}


def shipped(kind, name):
    return name if "/" in str(name) else ROOT / "fixtures" / kind / f"{name}.yaml"


class FakeRig:
    """Its state and its lock live in `folder`."""

    def __init__(self, folder, rig, module, clock="virtual", **options):
        Path(folder).mkdir(parents=True, exist_ok=True)
        self.file = Path(folder) / f"fake-rig-{options.get('port', 2)}.state"
        options.update(rig=shipped("rigs", rig), module=shipped("modules", module), clock=clock,
                       state=self.file)
        self.env = {f"FAKE_{name.upper()}": str(value) for name, value in options.items()}
        self.env.update(preload(), LCDBENCH_LOCK_DIR=str(folder))

    def state(self):
        content = self.file.read_bytes() if self.file.exists() else b""
        *numbers, misuse = LAYOUT.unpack_from(content.ljust(LAYOUT.size, b"\0"))
        return State(*numbers, misuse.rstrip(b"\0").decode())

    def is_safe(self):
        state = self.state()
        return not state.energised and state.pins_driven == 0

    def wait_until_energised(self):
        wait_for(lambda: self.state().energised, "the fake rig to be on", pause=0.005)


def assert_as_simulated(bench, rig, module, plan, **options):
    """Every check ends the same over the real library as under --simulate. Returns the record."""
    fake = FakeRig(bench.folder, rig, module, **options)
    command = ["run", module, "--rig", rig, "--plan", plan]
    faults = [f"--fault={fault}" for fault in options.get("faults", "").split()]
    simulated = bench(*command, "--out", "simulated", "--simulate", *faults)
    real = bench(*command, "--out", "real", env=fake.env)

    assert real.returncode == simulated.returncode != 3, real.stdout + real.stderr
    assert not bench.record("real")["simulated"]
    statuses = [{name: check["status"] for name, check in bench.checks(out).items()}
                for out in ("real", "simulated")]
    assert statuses[0] == statuses[1]
    assert (fake.state().hazards, fake.state().misuse, fake.state().pins_driven) == (0, "", 0)
    return bench.record("real")


def assert_contract(folder, build, rig, **options):
    """Runs tests/hw/test_port_contract.c on the real library."""
    fake = FakeRig(folder, rig, "bthq128064avd", **options)
    result = subprocess.run([build / "tests" / "test_port_contract"], cwd=ROOT, text=True,
                            env={**os.environ, **fake.env}, capture_output=True, timeout=120)
    assert result.returncode == 0, result.stdout + result.stderr
    assert fake.state().calls > 0 and (fake.state().hazards, fake.state().misuse) == (0, "")
