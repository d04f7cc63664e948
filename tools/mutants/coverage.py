"""Which test cases execute which lines: gathered with gcov, and kept until something changes."""
import hashlib
import json
import re
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import Executor
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple

from .cases import Case, Outcome, Runner
from .operators import Mutant
from .workshop import Stop

Lines = dict[str, set[int]]  # by source file

# A test file that is named after the mutant's subject is taken to be this much likelier to kill.
OWN_SUBJECT = 20
# This folder is read by this test alone, so renewing a sample repeats no other.
SAMPLES, SAMPLES_TEST = "tests/samples/", "tests/suites/test_samples.c"


class Map(NamedTuple):
    """What gcov knows of a source file."""
    code: set[int]  # the lines that it counts
    functions: list[range]
    executed: set[int]


def fails_unchanged(test: object, output: str) -> Stop:
    return Stop(f"{test} fails with no mutant; mend it first:\n{output}")


def read_counts(files: Iterable[Path]) -> dict[str, Map]:
    """Each .gcda file has its .gcno beside it; without the .gcda, nothing was executed."""
    names = [str(file) for file in files]
    if not names:
        return {}
    text = subprocess.run(["gcov", "--json-format", "--stdout", *names], check=True, text=True,
                          capture_output=True).stdout
    return {file["file"]: Map(
                {line["line_number"] for line in file["lines"]},
                [range(each["start_line"], each["end_line"] + 1) for each in file["functions"]],
                {line["line_number"] for line in file["lines"] if line["count"]})
            for report in text.splitlines() for file in json.loads(report)["files"]
            if file["file"].endswith(".c")}


class Coverage:
    def __init__(self, runner: Runner, pool: Executor) -> None:
        self.runner, self.workshop = runner, runner.workshop
        self.known: dict[tuple[str, bytes], set[int]] = {}
        self.maps = read_counts((self.workshop.counting / path).with_suffix(".gcno")
                                for path in self.workshop.told("subject"))
        files = runner.test_files()
        self.samples = [name for name in self.workshop.files if name.startswith(SAMPLES)]
        self.common = self.digest(name for name in self.workshop.files
                                  if name not in files + self.samples
                                  and not name.endswith((".md", ".png")))
        used = [file for file in files if file != runner.without]
        self.cases = [pair for pairs in pool.map(self.of_file, used) for pair in pairs]

    def digest(self, names: Iterable[str]) -> str:
        return hashlib.sha256(b"\0".join(name.encode() + (self.workshop.tree / name).read_bytes()
                                         for name in names)).hexdigest()

    def executed(self, prefixes: Iterable[str]) -> Lines:
        """Most cases leave most files with counts that were seen before, and need no gcov."""
        lines: Lines = {}
        for prefix in prefixes:
            root = Path(prefix + str(self.workshop.counting))
            counts = {str(file.relative_to(root).with_suffix(".c")): file
                      for file in root.rglob("*.gcda")}
            keys = {path: (path, hashlib.sha256(file.read_bytes()).digest())
                    for path, file in counts.items()}
            fresh = [path for path, key in keys.items() if key not in self.known]
            for path in fresh:
                notes = counts[path].with_suffix(".gcno")
                notes.symlink_to((self.workshop.counting / path).with_suffix(".gcno"))
            maps = read_counts(counts[path] for path in fresh)
            for path in fresh:
                self.known[keys[path]] = maps[path].executed if path in maps else set()
            for path, key in keys.items():
                if self.known[key]:
                    lines.setdefault(path, set()).update(self.known[key])
        return lines

    @staticmethod
    def passed(test: object, outcome: Outcome) -> Outcome:
        if not outcome.passed:
            raise fails_unchanged(test, outcome.output)
        return outcome

    def gather_check(self, file: str) -> Iterator[tuple[Case, Lines]]:
        for case in self.runner.cases_of_check(file):
            with tempfile.TemporaryDirectory() as prefix:
                outcome = self.passed(case, self.runner.check(case, self.workshop.counting,
                                                              {"GCOV_PREFIX": prefix}))
                yield case._replace(seconds=outcome.seconds), self.executed([prefix])

    def gather_script(self, file: str) -> Iterator[tuple[Case, Lines]]:
        with tempfile.TemporaryDirectory() as folder:
            journal = Path(folder) / "journal"
            self.passed(file, self.runner.pytest([file], self.workshop.counting, journal, None))
            for entry in map(json.loads, journal.read_text().splitlines()):
                yield (Case(file, entry["id"].split("::", 1)[1], entry["seconds"]),
                       self.executed(entry["counts"]))

    def of_file(self, file: str) -> list[tuple[Case, Lines]]:
        kept = self.workshop.folder / "coverage" / f"{Path(file).name}.json"
        key = self.common + self.digest([file, *(self.samples if file == SAMPLES_TEST else [])])
        if not kept.exists() or json.loads(kept.read_text())["key"] != key:
            gather = self.gather_check if file.endswith(".c") else self.gather_script
            cases = [pair for pair in gather(file) if pair[1]]
            kept.parent.mkdir(exist_ok=True)
            kept.with_suffix(".new").write_text(json.dumps({"key": key, "cases": cases},
                                                           default=sorted))
            kept.with_suffix(".new").replace(kept)
        return [(Case(*case), {path: set(numbers) for path, numbers in lines.items()})
                for case, lines in json.loads(kept.read_text())["cases"]]

    def reaching(self, mutant: Mutant) -> list[Case]:
        """gcov counts no table or constant: such a line goes by its function, or else its file."""
        source = self.maps.get(mutant.path)
        if source is None or not source.code:
            return [case for case, _ in self.cases]
        around = [set(lines) for lines in source.functions if mutant.line in lines]
        wanted = ({mutant.line} if mutant.line in source.code
                  else around[0] if around else source.code)
        return [case for case, lines in self.cases
                if not wanted.isdisjoint(lines.get(mutant.path, ()))]


def cheapest_first(cases: Iterable[Case], mutant: Mutant) -> list[Case]:
    """By the time that a kill is likely to take. Rows of one table tend to miss together."""
    subject = set(re.split(r"[/_.]", mutant.path)[1:-1])
    rows: Counter[tuple[str, str]] = Counter()
    costs = {}
    for case in sorted(cases, key=lambda case: case.seconds):
        table = (case.file, re.split(r"[:\[]", case.name)[0])
        rows[table] += 1
        own = not subject.isdisjoint(Path(case.file).stem.split("_"))
        costs[case] = case.seconds * rows[table] ** 0.5 / (OWN_SUBJECT if own else 1)
    return sorted(costs, key=costs.__getitem__)
