"""The example's Slurm pool, with its hosts played by this machine and all its state in a folder."""
import contextlib
import getpass
import os
import re
import shlex
import shutil
import socket
import subprocess

from support.waiting import wait_for

NODES = ("bench-a", "bench-b")


def wait_until(condition, what, seconds=90):
    """Seldom, as most conditions ask the controller."""
    wait_for(condition, what, seconds, pause=0.2)


def command_line(env, program):
    return shlex.join(["env", *(f"{name}={value}" for name, value in env.items()), str(program)])


def write_script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def free_ports(count):
    with contextlib.ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
                for _ in range(count)]


class Cluster:
    def __init__(self, example, folder, env):
        self.folder = folder
        self.env = {name: value for name, value in env.items()
                    if not name.startswith(("SLURM", "SBATCH"))}
        self.env.update(SLURM_CONF=str(folder / "slurm.conf"), PATH=env["PATH"] + ":/usr/sbin")
        self.daemons = []
        (folder / "slurm.conf").write_text(self.localised((example / "slurm.conf").read_text()))
        shutil.copy(example / "gres.conf", folder)
        # Slurm gives an epilog next to no environment, and so no way to this program and its rigs.
        write_script(folder / "epilog",
                     command_line({"PATH": self.env["PATH"]}, example / "lcdbench-submit"))

    def localised(self, text):
        """Changes where things are, and nothing about how rigs are shared."""
        controller_port, *node_ports = free_ports(1 + len(NODES))
        settings = {
            "SlurmctldHost": f"{socket.gethostname().split('.')[0]}(127.0.0.1)",
            "SlurmctldPort": controller_port,
            "CommunicationParameters": "NoInAddrAny,NoCtldInAddrAny",
            "AuthInfo": f"socket={self.folder}/munge.socket",
            "SlurmUser": getpass.getuser(),
            "SlurmdUser": getpass.getuser(),
            "StateSaveLocation": self.folder / "state",
            "SlurmdSpoolDir": self.folder / "spool-%n",
            "SlurmctldPidFile": self.folder / "slurmctld.pid",
            "SlurmdPidFile": self.folder / "%n.pid",
            "SlurmctldLogFile": self.folder / "slurmctld.log",
            "SlurmdLogFile": self.folder / "%n.log",
            "SlurmdParameters": "config_overrides",
            "SchedulerParameters": "batch_sched_delay=0,sched_interval=1",
            "MailProg": "/bin/true",
            "Epilog": self.folder / "epilog",
        }
        text = re.sub(rf"(?m)^({'|'.join(settings)})=.*\n", "", text)
        for node, port in zip(NODES, node_ports):
            text = text.replace(f"NodeName={node} ",
                                f"NodeName={node} NodeAddr=127.0.0.1 Port={port} ")
        return "".join(f"{key}={value}\n" for key, value in settings.items()) + text

    def __call__(self, *command):
        return subprocess.run(list(map(str, command)), env=self.env, text=True, check=True,
                              cwd=self.folder, stdout=subprocess.PIPE, timeout=60).stdout.strip()

    def launch(self, *command):
        with open(self.folder / "daemons.log", "ab") as log:
            self.daemons.append(subprocess.Popen(command, env=self.env, cwd=self.folder,
                                                 stdin=subprocess.DEVNULL, stdout=log, stderr=log))

    def start(self):
        key = self.folder / "munge.key"
        key.write_bytes(os.urandom(128))
        key.chmod(0o600)
        # --force, as munged would have every user able to reach its socket's folder.
        self.launch("munged", "--foreground", "--force", f"--key-file={key}",
                    *(f"--{option}={self.folder}/munge.{option}"
                      for option in ("socket", "pid-file", "seed-file")))
        wait_until((self.folder / "munge.socket").exists, "munged")
        self.launch("slurmctld", "-D")
        for node in NODES:
            self.launch("slurmd", "-D", "-N", node)
        wait_until(lambda: self("sinfo", "-hNo", "%T").split() == ["idle"] * len(NODES),
                   "the nodes")

    def drain(self):
        wait_until(lambda: self("squeue", "-h") == "", "the queue to empty", seconds=300)

    def stop(self):
        try:
            if len(self.daemons) > 1 and all(daemon.poll() is None for daemon in self.daemons):
                self("scancel", "--user", getpass.getuser())
                self.drain()
        finally:
            for daemon in reversed(self.daemons):
                daemon.terminate()
                try:
                    daemon.wait(timeout=20)
                except subprocess.TimeoutExpired:
                    daemon.kill()
                    daemon.wait()
