"""Plants seeded one-line bugs, runs the tests against each, and prints those that survive."""
import argparse
import itertools
import json
import signal
import sys
import tempfile
import time
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple

from .cases import Case, Runner
from .coverage import Coverage, cheapest_first, fails_unchanged
from .operators import Mutant, draw, found_again
from .workshop import JOBS, Stop, Workshop

LEAST_PERCENT = 90
EXIT_PASS, EXIT_LOW_SCORE, EXIT_STOPPED = range(3)


class Fate(NamedTuple):
    mutant: Mutant
    reached_by: int
    killer: Case | None
    seconds: float

    def __str__(self) -> str:
        if self.killer:
            return f"killed by {self.killer}"
        return (f"SURVIVED {self.reached_by} test case{'s' * (self.reached_by != 1)}"
                if self.reached_by else "SURVIVED: no test executes the line")


class Trials:
    def __init__(self, runner: Runner, pool: Executor) -> None:
        self.runner, self.pool = runner, pool
        self.coverage = Coverage(runner, pool)
        self.sound: set[Case] = set()

    def fate_of(self, mutant: Mutant, library: Path) -> Fate:
        started = time.monotonic()
        cases = cheapest_first(self.coverage.reaching(mutant), mutant)
        failure = self.runner.first_failure(cases, library)
        killer = failure[0] if failure else None
        # A test that has taken to failing by itself would kill every mutant.
        if killer and killer not in self.sound:
            unchanged = self.runner.first_failure([killer], self.runner.workshop.plain)
            if unchanged:
                raise fails_unchanged(*unchanged)
            self.sound.add(killer)
        return Fate(mutant, len(cases), killer, time.monotonic() - started)

    def planted(self, mutants: Iterable[Mutant], scratch: Path) -> Iterator[tuple[Mutant, Path]]:
        for number, mutant in enumerate(mutants):
            folder = scratch / str(number)
            folder.mkdir()
            if self.runner.workshop.plant(mutant, folder):
                yield mutant, folder

    def run(self, mutants: Iterable[Mutant], count: int, scratch: Path) -> list[Fate]:
        """The first `count` that compile to something new."""
        trials = [self.pool.submit(self.fate_of, *pair)
                  for pair in itertools.islice(self.planted(mutants, scratch), count)]
        for done, trial in enumerate(as_completed(trials), 1):
            fate = trial.result()
            say(f"{done:3}/{len(trials)} {fate.mutant.path}:{fate.mutant.line} {fate}"
                f" ({fate.seconds:.1f} s)")
        return [trial.result() for trial in trials]


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def survivors_in(kept: Path, sources: dict[str, str]) -> list[Mutant]:
    mutants = []
    for old in (Mutant(*entry) for entry in json.loads(kept.read_text())):
        mutant = found_again(old, sources.get(old.path, ""))
        if mutant:
            mutants.append(mutant)
        else:
            say(f"{old.path}:{old.line} has changed since, and is left out")
    return mutants


def report(fates: list[Fate], seed: int, again: bool) -> int:
    survivors = sorted(fate for fate in fates if not fate.killer)
    killed = len(fates) - len(survivors)
    for fate in survivors:
        print(f"\n{fate.mutant.diff()}\n  {fate}")
    if again:
        print(f"\n{killed} of {len(fates)} survivors of seed {seed} now die. This is no score: "
              "take that from a seed that the tests were not written for.")
        return EXIT_LOW_SCORE if survivors else EXIT_PASS
    enough = killed > 0 and 100 * killed >= LEAST_PERCENT * len(fates)
    print(f"\n{killed} of {len(fates)} mutants of seed {seed} die: "
          f"{100 * killed // max(len(fates), 1)} %, and {LEAST_PERCENT} % must.")
    if survivors:
        print(f"To try these again: make mutants SEED={seed} SURVIVORS=1")
    return EXIT_PASS if enough else EXIT_LOW_SCORE


def run(folder: Path, seed: int, count: int, again: bool, without: str | None) -> int:
    workshop = Workshop(folder)
    kept = workshop.folder / f"survivors-{seed}.json"
    if again and not kept.exists():
        raise Stop(f"seed {seed} has not been run here; run 'make mutants SEED={seed}' first")
    say(f"Building a copy of the tree in {folder}")
    workshop.copy(Path.cwd())
    workshop.make()
    sources = {path: workshop.source(path) for path in workshop.told("subject")}
    mutants = survivors_in(kept, sources) if again else draw(sources, seed)
    runner = Runner(workshop, without)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(JOBS) as pool:
        try:
            say("Finding the lines that each test executes")
            trials = Trials(runner, pool)
            say("Planting mutants")
            fates = trials.run(mutants, len(mutants) if again else count, Path(scratch))
        finally:
            runner.stop()
            pool.shutdown(cancel_futures=True)
    kept.write_text(json.dumps([fate.mutant for fate in fates if not fate.killer], indent=1))
    return report(fates, seed, again)


def main() -> int:
    parser = argparse.ArgumentParser(prog="mutants", description=__doc__)
    parser.add_argument("folder", type=Path, help="where to copy and build the tree")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--survivors", action="store_true", help="only the seed's last survivors")
    parser.add_argument("--without", metavar="FILE", help="a test file to leave out")
    options = parser.parse_args()
    if options.count < 1:
        parser.error("COUNT must be 1 or more")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return run(options.folder, options.seed, options.count, options.survivors, options.without)
    except (Stop, KeyboardInterrupt) as why:
        say(f"mutants: {str(why) or 'stopped'}")
        return EXIT_STOPPED


if __name__ == "__main__":
    sys.exit(main())
