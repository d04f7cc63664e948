"""Fixtures for the tests that drive the built program as a user does."""
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("LCDBENCH_BUILD", ROOT / "build"))
MODULES = ["bthq128064avd", "bt45231", "bg12864c", "bthq21603", "bthq22008"]


class Bench:
    """Runs lcdbench in a scratch folder that is also its home."""

    root = ROOT
    build = BUILD
    program = BUILD / "lcdbench"

    def __init__(self, folder):
        self.folder = folder
        self.env = dict(os.environ, XDG_CONFIG_HOME=str(folder / "config"),
                        XDG_DATA_HOME=str(folder / "data"))

    def __call__(self, *arguments, env=None, stdin="", timeout=120):
        return subprocess.run([str(self.program), *map(str, arguments)], cwd=self.folder,
                              env={**self.env, **(env or {})}, input=stdin, text=True,
                              capture_output=True, timeout=timeout)

    def record(self, out="out"):
        return json.loads((self.folder / out / "result.json").read_text())

    def checks(self, out="out"):
        return {check["id"]: check for check in self.record(out)["checks"]}


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)
