"""Times `lcdbench check` against sigrok-cli's parallel decoder on the same session file.

The capture is dense, ten samples to a transfer: idle samples would only flatter the ratio.
"""
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

TRANSFERS = 200_000
LARGER = 10
RUNS = 5
CHANNELS = [f"D{bit}" for bit in range(8)] + ["A0", "RW", "E", "CS"]
A0, E = 1 << 8, 1 << 10
PAGE, COLUMN_HIGH, COLUMN_LOW, COLUMNS = 0xB0, 0x10, 0x04, 128
TRANSFERS_IN_CHUNK = 100_000


class Cost(NamedTuple):
    cpu_s: float
    wall_s: float
    memory_mb: float
    status: int


def words(seed: int) -> Iterator[int]:
    """An ST7565 host drawing random pictures for ever, as A0 and D7-D0."""
    dots = random.Random(seed)
    while True:
        for page in range(8):
            yield from (PAGE + page, COLUMN_HIGH, COLUMN_LOW)
            yield from (A0 | byte for byte in dots.randbytes(COLUMNS))


def cycle(word: int) -> bytes:
    """One 6800 write of 500 ns, at 20 MHz."""
    rest, strobe = (levels.to_bytes(2, "little") for levels in (word, word | E))
    return 3 * rest + 4 * strobe + 3 * rest


def write_session(path: Path, transfers: int) -> None:
    probes = "".join(f"probe{number}={name}\n" for number, name in enumerate(CHANNELS, 1))
    cycles = [cycle(word) for word in range(2 * A0)]
    stream = words(seed=1)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as session:
        session.writestr("version", "2")
        session.writestr("metadata", "[device 1]\ncapturefile=logic-1\ntotal probes=16\n"
                                     f"samplerate=20 MHz\n{probes}unitsize=2\n")
        for number in range(transfers // TRANSFERS_IN_CHUNK):
            session.writestr(f"logic-1-{number + 1}",
                             b"".join(cycles[next(stream)] for _ in range(TRANSFERS_IN_CHUNK)))


def measure(command: list[str], output: Path) -> Cost:
    """Memory comes from GNU time, as a child of ours would start with this script's peak."""
    peak = output.with_suffix(".peak")
    with output.open("wb") as sink:
        start = time.monotonic()
        child = subprocess.Popen(["time", "-q", "-f", "%M", "-o", str(peak), *command], stdout=sink,
                                 stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start,
                int(peak.read_text()) / 1024, child.returncode)


def best(costs: Sequence[Cost]) -> Cost:
    """The shortest times, since other work on the machine only ever adds to them."""
    return Cost(min(cost.cpu_s for cost in costs), min(cost.wall_s for cost in costs),
                max(cost.memory_mb for cost in costs), 0)


def count_lines(path: Path) -> int:
    with path.open("rb") as file:
        return sum(1 for _ in file)


def run_check(program: str, folder: Path, transfers: int) -> Cost:
    session, out = folder / f"{transfers}.sr", folder / f"out-{transfers}"
    shutil.rmtree(out, ignore_errors=True)
    cost = measure([program, "check", str(session), "--module", "bthq128064avd", "--out", str(out)],
                   folder / "summary")
    if cost.status != 0 or count_lines(out / "transfers.csv") != transfers + 1:
        sys.exit(f"check did not pass {transfers} transfers:\n{(folder / 'summary').read_text()}")
    return cost


def run_sigrok(folder: Path) -> Cost:
    """Its exit status is ignored: version 0.7.2 aborts after its output is complete."""
    lines = ":".join(f"d{bit}=D{bit}" for bit in range(8))
    cost = measure(["sigrok-cli", "-i", str(folder / f"{TRANSFERS}.sr"), "-A", "parallel=items",
                    "-P", f"parallel:clk=E:clock_edge=falling:{lines}"], folder / "items")
    theirs = [line.split()[-1].upper() for line in (folder / "items").read_text().splitlines()]
    rows = (folder / f"out-{TRANSFERS}" / "transfers.csv").read_text().splitlines()[1:]
    ours = [row.split(",")[5] for row in rows]
    if len(theirs) < TRANSFERS - 1 or theirs != ours[:len(theirs)]:
        sys.exit("sigrok-cli's bytes differ from check's")
    return cost


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        program, folder = sys.argv[1], Path(name)
        for transfers in (TRANSFERS, LARGER * TRANSFERS):
            write_session(folder / f"{transfers}.sr", transfers)
        # Taking turns, so that a busy spell falls on all three alike.
        rounds = [(run_check(program, folder, TRANSFERS),
                   run_check(program, folder, LARGER * TRANSFERS), run_sigrok(folder))
                  for _ in range(RUNS)]
    ours, larger, theirs = (best(costs) for costs in zip(*rounds))

    heading = f"Checking a capture, best of {RUNS}"
    print(f"\n{heading:32}{'transfers':>10}{'CPU s':>8}{'wall s':>8}{'peak MB':>9}")
    for title, transfers, cost in [("lcdbench check, with reports", TRANSFERS, ours),
                                   ("lcdbench check, with reports", LARGER * TRANSFERS, larger),
                                   ("sigrok-cli, parallel decoder", TRANSFERS, theirs)]:
        print(f"{title:32}{transfers:10,}{cost.cpu_s:8.2f}{cost.wall_s:8.2f}{cost.memory_mb:9.0f}")
    print(f"check is {theirs.cpu_s / ours.cpu_s:.1f} times as fast in CPU time and "
          f"{theirs.wall_s / ours.wall_s:.1f} times in wall time, with the same bytes;")
    print(f"{LARGER} times the transfers take {larger.cpu_s / ours.cpu_s:.1f} times the CPU time.")


if __name__ == "__main__":
    main()
