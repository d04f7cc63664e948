"""The shipped Slurm set-up shares four simulated rigs, below the real libftdi1, among more jobs."""
import collections
import json
import os
import signal
import socket
import sqlite3
from pathlib import Path

import pytest
from support.fake_rig import FakeRig
from slurm_cluster import Cluster, command_line, wait_until, write_script

MODULE_ON = {"a1": "bthq21603", "a2": "bthq21603", "b1": "bthq21603", "b2": "bg12864c"}


class Pool:
    def __init__(self, bench):
        self.bench = bench
        self.example = bench.root / "docs" / "examples" / "slurm"
        self.rigs = {name: FakeRig(bench.folder, "ft2232h", module, clock="host", port=port)
                     for port, (name, module) in enumerate(MODULE_ON.items(), start=1)}
        self.install()
        self.slurm = Cluster(self.example, bench.folder,
                             dict(bench.env, PATH=f"{bench.folder}:{os.environ['PATH']}"))

    def install(self):
        """Each rig's file, and an lcdbench that finds the rig it is given plugged in."""
        rig_files = self.bench.folder / "config" / "lcdbench" / "rigs"
        rig_files.mkdir(parents=True)
        cases = []
        for name, rig in self.rigs.items():
            (rig_files / f"{name}.yaml").symlink_to(self.bench.root / "fixtures/rigs/ft2232h.yaml")
            env = dict(rig.env, XDG_CONFIG_HOME=self.bench.env["XDG_CONFIG_HOME"])
            cases.append(f'{name}) exec {command_line(env, self.bench.program)} "$@";;')
        write_script(self.bench.folder / "lcdbench",
                     "\n".join(["case $3 in", *cases, "esac", "exit 2"]))

    def submit(self, *arguments):
        return self.slurm(self.example / "lcdbench-submit", *arguments)

    def record(self, job):
        return self.bench.record(f"runs/{job}")

    def start_endless_job(self):
        job = self.submit("bg12864c", "--plan", "regression", "--repeat", 1000, "--serial", "long")
        self.rigs["b2"].wait_until_energised()
        return job


@pytest.fixture
def pool(bench):
    if not socket.gethostbyname(socket.gethostname()).startswith("127."):
        pytest.skip("Slurm listens on the address of this host's name, which is not loopback")
    pool = Pool(bench)
    try:
        pool.slurm.start()
        yield pool
    finally:
        pool.slurm.stop()


def test_jobs_share_the_rigs_and_a_cancelled_one_frees_its_own(bench, pool):
    cancelled = pool.start_endless_job()
    behind_it = pool.submit("BG12864C", "--plan", "line", "--serial", "next")
    others = [pool.submit("bthq21603", "--plan", "line", "--serial", f"unit {number}")
              for number in range(7)]
    assert pool.slurm("squeue", "-hj", behind_it, "-o", "%T") == "PENDING"

    pool.rigs["b2"].wait_until_energised()
    pool.slurm("scancel", cancelled)
    pool.slurm.drain()

    assert pool.record(cancelled)["verdict"] == "error"
    assert "stopped" in pool.record(cancelled)["error"]
    assert {name: rig.state() for name, rig in pool.rigs.items() if not rig.is_safe()} == {}
    records = [pool.record(job) for job in (behind_it, *others)]
    assert [record["verdict"] for record in records] == ["pass"] * 8
    turns = collections.defaultdict(list)
    for record in (pool.record(cancelled), *records):
        assert MODULE_ON[record["rig"]["name"]] == record["module"]
        turns[record["rig"]["name"]].append((record["started"], record["finished"]))
    assert {"a1", "a2", "b2"} <= set(turns)
    for spans in map(sorted, turns.values()):
        assert all(earlier[1] <= later[0] for earlier, later in zip(spans, spans[1:]))

    for _ in range(2):
        assert bench("import", "runs", "--store", "pool.sqlite").returncode == 0
    with sqlite3.connect(bench.folder / "pool.sqlite") as store:
        stored = sorted(run_id for run_id, in store.execute("SELECT run_id FROM attempts"))
    assert stored == sorted(json.loads(path.read_text())["run_id"]
                            for path in bench.folder.glob("runs/*/result.json"))
    assert len(stored) == 9


def test_the_epilog_switches_off_a_rig_whose_guardian_was_killed_too(pool):
    job = pool.start_endless_job()
    rig = pool.rigs["b2"]

    def frozen_while_energised():
        for process in processes:
            os.kill(process, signal.SIGSTOP)
        if rig.state().energised:
            return True
        for process in processes:
            os.kill(process, signal.SIGCONT)
        return False

    listing = pool.slurm("scontrol", "listpids", job, "bench-b").splitlines()[1:]
    processes = [process for process in (int(line.split()[0]) for line in listing)
                 if "slurmstepd" not in Path(f"/proc/{process}/comm").read_text()]
    assert len(processes) == 2, "the runner and its guardian"
    wait_until(frozen_while_energised, "the rig to be on")
    for process in processes:
        os.kill(process, signal.SIGKILL)
    pool.slurm.drain()

    assert rig.is_safe()
    assert pool.record(job)["verdict"] == "error"
