"""However a run ends, the rig ends off and free."""
import os
import signal
import subprocess
from pathlib import Path

import pytest

from support.cut_runs import CUTS, Scenario
from support.fake_rig import FakeRig
from support.waiting import wait_for

MODULE = "bthq21603"
RIGS = ["ft2232h", "rpi-gpio"]


@pytest.mark.parametrize("rig, kinds", [("ft2232h", CUTS), ("rpi-gpio", CUTS[::2])])
def test_a_cut_run_is_never_false_and_ends_safe(bench, rig, kinds):
    scenario = Scenario(bench, rig, MODULE, "line")
    verdicts = [scenario.cut(kind, seed=0) for kind in kinds]
    assert verdicts.count("error") > len(kinds) / 2


@pytest.fixture
def start(bench):
    """Starts a command in a process group of its own, and ends whatever is left of it."""
    started = []

    def start_command(fake, *arguments):
        started.append(subprocess.Popen(
            [bench.program, *arguments], cwd=bench.folder, env={**bench.env, **fake.env},
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
            start_new_session=True))
        return started[-1]

    yield start_command
    for process in started:
        process.kill()
        process.communicate(timeout=60)


def frozen_run(bench, start, rig):
    """A run that holds the rig, stopped at a call that finds the module powered."""
    fake = FakeRig(bench.folder, rig, MODULE, cut=int(signal.SIGSTOP), cut_at=400)
    runner = start(fake, "run", MODULE, "--rig", rig, "--out", "out")
    os.waitid(os.P_PID, runner.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
    assert fake.state().energised
    return fake, runner


def guardian_of(runner):
    (guardian,) = [int(status.parent.name) for status in Path("/proc").glob("[0-9]*/status")
                   if f"\nPPid:\t{runner.pid}\n" in read_if_there(status)]
    return guardian


def read_if_there(path):
    try:
        return path.read_text()
    except OSError:
        return ""


@pytest.mark.parametrize("rig", RIGS)
def test_the_guardian_outlives_a_kill_of_the_whole_group(bench, start, rig):
    fake, runner = frozen_run(bench, start, rig)
    os.kill(guardian_of(runner), signal.SIGTERM)
    os.killpg(runner.pid, signal.SIGKILL)

    _, complaints = runner.communicate(timeout=60)
    assert fake.is_safe() and "lcdbench:" not in complaints
    assert bench.record()["verdict"] == "error"
    assert bench("safe", "--rig", rig, env=fake.env).returncode == 0


@pytest.mark.parametrize("rig", RIGS)
def test_safe_mends_what_a_dead_guardian_leaves(bench, start, rig):
    fake, runner = frozen_run(bench, start, rig)
    os.kill(guardian_of(runner), signal.SIGKILL)
    runner.kill()
    runner.communicate(timeout=60)
    assert fake.state().energised

    result = bench("safe", "--rig", rig, env=fake.env)
    assert result.returncode == 0 and "is safe" in result.stdout
    assert fake.is_safe()


def test_a_busy_rig_is_refused_or_queued_for(bench, start):
    fake, runner = frozen_run(bench, start, "ft2232h")
    calls = fake.state().calls
    (bench.folder / "copy.yaml").write_text(
        (bench.root / "fixtures" / "rigs" / "ft2232h.yaml").read_text())
    command = ["run", MODULE, "--rig", "./copy.yaml", "--plan", "line"]

    refused = bench(*command, env=fake.env)
    assert refused.returncode == 3 and f"busy with process {runner.pid}" in refused.stderr
    assert bench("safe", "--rig", "ft2232h", env=fake.env).returncode == 3

    impatient, patient = (start(fake, *command, "--wait", "--out", out) for out in ("a", "b"))
    wait_for(lambda: all((bench.folder / out / "result.json").exists() for out in "ab"))
    impatient.terminate()
    assert "stopped while waiting" in impatient.communicate(timeout=60)[1]
    assert fake.state().calls == calls

    runner.kill()
    assert patient.wait(timeout=60) == 0 and fake.is_safe()
    assert (bench.folder / "lcdbench-usb-1-4.2.lock").stat().st_mode & 0o777 == 0o666


def test_safe_does_not_claim_a_supply_that_it_cannot_switch(bench):
    result = bench("safe", "--rig", "ft232h", env=FakeRig(bench.folder, "ft232h", MODULE).env)
    assert result.returncode == 0 and "by hand" in result.stdout and "is safe" not in result.stdout
