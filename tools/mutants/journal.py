"""A pytest plugin that picks and orders the tests, and gives each its own folder for gcov's counts.

Beside the file that MUTANTS_JOURNAL names, .wanted lists the tests to run (empty for all) and
.running holds the latest to start. The journal gains a line of JSON for each test that ends.
"""
import itertools
import json
import os
import time
from pathlib import Path
from typing import Any, Callable, Iterator

import pytest

Hook = Callable[..., Any]
hook: Callable[..., Callable[[Hook], Hook]] = pytest.hookimpl

JOURNAL = Path(os.environ["MUTANTS_JOURNAL"])
NUMBERS = itertools.count()
# A fixture that outlives a test runs once, but every test that uses it rests on what it ran.
SHARED: dict[str, list[str]] = {}


def count_afresh() -> str:
    os.environ["GCOV_PREFIX"] = f"{JOURNAL}.{next(NUMBERS)}"
    return os.environ["GCOV_PREFIX"]


@hook(trylast=True)
def pytest_collection_modifyitems(items: list[Any]) -> None:
    wanted = JOURNAL.with_suffix(".wanted").read_text().splitlines()
    by_id = {item.nodeid: item for item in items}
    if wanted:
        items[:] = [by_id[name] for name in wanted]


@hook(hookwrapper=True)
def pytest_fixture_setup(fixturedef: Any) -> Iterator[None]:
    own = os.environ["GCOV_PREFIX"]
    if fixturedef.scope != "function":
        SHARED.setdefault(fixturedef.argname, []).append(count_afresh())
    yield
    os.environ["GCOV_PREFIX"] = own


@hook(hookwrapper=True)
def pytest_runtest_protocol(item: Any) -> Iterator[None]:
    JOURNAL.with_suffix(".running").write_text(item.nodeid)
    started, own = time.monotonic(), count_afresh()
    yield
    shared = [folder for name in item.fixturenames for folder in SHARED.get(name, [])]
    with JOURNAL.open("a") as journal:
        print(json.dumps({"id": item.nodeid, "seconds": time.monotonic() - started,
                          "counts": [own, *shared]}), file=journal)
