"""A copy of the tree, its build, and the library of a mutant."""
import fcntl
import os
import shlex
import subprocess
from pathlib import Path

from .operators import Mutant

JOBS = len(os.sched_getaffinity(0))
LIBRARY = "libsubject.so"
# What a mutant does after one of these is up to the compiler, so it is no fair bug.
UNDEFINED = ["return-type", "uninitialized", "maybe-uninitialized", "array-bounds", "div-by-zero",
             "int-conversion", "incompatible-pointer-types", "aggressive-loop-optimizations"]


class Stop(Exception):
    """Why no score can be given."""


class Workshop:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder.resolve()
        self.tree = self.folder / "tree"
        self.build = self.tree / "build"
        self.plain = self.build / "obj"
        self.counting = self.build / "counting"
        self.files: list[str] = []
        self.unchanged: dict[str, bytes | None] = {}
        self.lock = (self.folder / "lock").open("w")
        try:
            fcntl.flock(self.lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Stop(f"another run is using {folder}; wait for it, or give another BUILD=")

    def copy(self, root: Path) -> None:
        """Only what has changed is written, so that make rebuilds only that."""
        listed = subprocess.run(["git", "ls-files", "-z", "-co", "--exclude-standard"], cwd=root,
                                text=True, capture_output=True)
        if listed.returncode != 0:
            raise Stop(f"the files to copy are listed with git, which says: {listed.stderr}")
        self.files = sorted(name for name in listed.stdout.split("\0") if (root / name).is_file()
                            and not (root / name).resolve().is_relative_to(self.folder))
        for name in self.files:
            content, copy = (root / name).read_bytes(), self.tree / name
            if not copy.is_file() or copy.read_bytes() != content:
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)
            copy.chmod((root / name).stat().st_mode)
        wanted = {self.tree / name for name in self.files}
        for path in list(self.tree.rglob("*")):
            if path.is_file() and path not in wanted and not path.is_relative_to(self.build):
                path.unlink()

    def make(self) -> None:
        outer = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "CPPFLAGS", "LDFLAGS")
        done = subprocess.run(
            ["make", f"-j{JOBS}", "MUTABLE=1", "BUILD=build", "CC=gcc", "CFLAGS=-O2",
             "mutants-build"], cwd=self.tree, text=True, capture_output=True,
            env={name: value for name, value in os.environ.items() if name not in outer})
        if done.returncode != 0:
            raise Stop(f"the tree does not build:\n{done.stderr}")

    def told(self, what: str) -> list[str]:
        """A list that mutants.mk wrote down."""
        return shlex.split((self.build / f"{what}.txt").read_text())

    def source(self, path: str) -> str:
        return (self.tree / path).read_text()

    def compile(self, path: str, source: str, output: Path) -> bytes | None:
        done = subprocess.run(
            [*self.told("compile"), *(f"-Werror={warning}" for warning in UNDEFINED),
             "-x", "c", "-c", "-o", output, "-"], cwd=self.tree, capture_output=True,
            input=f'#line 1 "{path}"\n{source}'.encode())
        return output.read_bytes() if done.returncode == 0 else None

    def plant(self, mutant: Mutant, folder: Path) -> bool:
        """Leaves the mutant's library in `folder`, unless it does not compile or is no change."""
        source, output = self.source(mutant.path), folder / "mutant.o"
        if mutant.path not in self.unchanged:
            self.unchanged[mutant.path] = self.compile(mutant.path, source, output)
        if self.unchanged[mutant.path] is None:
            raise Stop(f"{mutant.path} has a compiler's warning even with no mutant; mend that")
        code = self.compile(mutant.path, mutant.planted_in(source), output)
        if code is None or code == self.unchanged[mutant.path]:
            return False
        objects = [output if path == mutant.path else (self.plain / path).with_suffix(".o")
                   for path in self.told("subject")]
        subprocess.run([*self.told("link"), "-o", folder / LIBRARY, *objects], check=True)
        return True
