"""Running the tests one case at a time, against a chosen library and within limits."""
import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Mapping, NamedTuple, Sequence

from .workshop import Stop, Workshop

MOST_MEMORY = 4 << 30
# Its tests install the program and run it with an empty environment, which no mutant reaches.
LEFT_OUT = ["tests/e2e/test_install.py"]


class Case(NamedTuple):
    file: str  # the test's source
    name: str  # "function:row" in a Check program; the part after the file in pytest's id
    seconds: float = 0

    def __str__(self) -> str:
        return f"{self.file}::{self.name}"

    @property
    def is_check(self) -> bool:
        return self.file.endswith(".c")


class Outcome(NamedTuple):
    passed: bool
    output: str
    seconds: float


def end_session(session: int) -> None:
    """Check gives each test a process group of its own, but leaves it in our session."""
    for entry in os.listdir("/proc"):
        with contextlib.suppress(ValueError, OSError):
            if os.getsid(int(entry)) == session:
                os.kill(int(entry), signal.SIGKILL)


class Runner:
    def __init__(self, workshop: Workshop, without: str | None = None) -> None:
        self.workshop = workshop
        self.without = without
        if without and without not in self.test_files():
            raise Stop(f"{without} is no test file; give a path such as tests/unit/test_level.c")
        self.stopping = threading.Event()
        self.sessions: set[int] = set()

    def test_files(self) -> list[str]:
        scripts = [name for name in self.workshop.files
                   if re.fullmatch(r"tests/e2e/test_\w+\.py", name) and name not in LEFT_OUT]
        return scripts + self.workshop.told("checks")

    def stop(self) -> None:
        self.stopping.set()
        for session in list(self.sessions):
            end_session(session)

    def execute(self, command: Sequence[str], library: Path, env: Mapping[str, str],
                expected: float | None) -> Outcome:
        """The tight limit is on CPU time, so that a busy machine does not kill mutants."""
        limits = ["prlimit", "--core=0", f"--data={MOST_MEMORY}"]
        if expected is not None:
            limits.append(f"--cpu={round(2 + 4 * expected)}")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, \
                tempfile.TemporaryFile() as output:
            os.chmod(scratch, 0o1777)
            started = time.monotonic()
            process = subprocess.Popen(
                [*limits, *command], cwd=self.workshop.tree, stdin=subprocess.DEVNULL,
                stdout=output, stderr=output, start_new_session=True,
                env={**os.environ, "LD_LIBRARY_PATH": str(library), "TMPDIR": scratch,
                     "LCDBENCH_BUILD": str(self.workshop.build), **env})
            self.sessions.add(process.pid)
            watchdog = threading.Timer(3600 if expected is None else 60 + 10 * expected,
                                       end_session, [process.pid])
            watchdog.start()
            if not self.stopping.is_set():
                process.wait()
            watchdog.cancel()
            end_session(process.pid)
            self.sessions.discard(process.pid)
            passed = process.wait() == 0
            if self.stopping.is_set():
                raise Stop("stopped")
            output.seek(0)
            return Outcome(passed, output.read().decode(errors="replace"),
                           time.monotonic() - started)

    def check(self, case: Case, library: Path, env: Mapping[str, str]) -> Outcome:
        program = self.workshop.build / "tests" / Path(case.file).stem
        return self.execute([str(program)], library, {"MUTANTS_CASE": case.name, **env},
                            case.seconds or None)

    def cases_of_check(self, file: str) -> list[Case]:
        listed = self.check(Case(file, "list"), self.workshop.plain, {})
        names = re.findall(r"(?m)^case (.*)$", listed.output)
        if not listed.passed or not names:
            raise Stop(f"{file} does not list its cases:\n{listed.output}")
        return [Case(file, name) for name in dict.fromkeys(names)]

    def pytest(self, ids: Sequence[str], library: Path, journal: Path,
               expected: float | None) -> Outcome:
        """Runs those tests in that order, up to the first failure; see journal.py."""
        files = dict.fromkeys(name.split("::")[0] for name in ids)
        journal.with_suffix(".wanted").write_text("\n".join(name for name in ids if "::" in name))
        return self.execute(
            [sys.executable, "-m", "pytest", "-qx", "--rootdir=.", "-p", "no:cacheprovider",
             "-p", "tools.mutants.journal", *files], library, {"MUTANTS_JOURNAL": str(journal)},
            expected)

    def first_failure(self, cases: Sequence[Case], library: Path) -> tuple[Case, str] | None:
        """Check's cases go first, as pytest is slow to start."""
        for case in (case for case in cases if case.is_check):
            outcome = self.check(case, library, {})
            if not outcome.passed:
                return case, outcome.output
        scripts = {str(case): case for case in cases if not case.is_check}
        if not scripts:
            return None
        with tempfile.TemporaryDirectory() as folder:
            journal = Path(folder) / "journal"
            outcome = self.pytest(list(scripts), library, journal,
                                  1 + sum(case.seconds for case in scripts.values()))
            if outcome.passed:
                return None
            if not journal.with_suffix(".running").exists():
                raise Stop(f"pytest ran no test:\n{outcome.output}")
            return scripts[journal.with_suffix(".running").read_text()], outcome.output
