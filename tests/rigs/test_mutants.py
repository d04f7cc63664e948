"""`make mutants`, on a small project that has this one's make files."""
import os
import shutil
import subprocess

import pytest
from conftest import ROOT

FILES = {
    ".gitignore": "/build/\n",
    "reports/.keep": "",
    "hw/.keep": "",
    "suites/sums.c": """\
int is_same(int a, int b)
{
    return a == b;
}
int both(int a, int b)
{
    return a && b;
}
int unused(int a, int b)
{
    return a != b;
}
int weakly_tested(int a, int b)
{
    return a || b;
}
void wait_for(volatile int *flag)
{
    while (!*flag) {
    }
}
""",
    "bench/main.c": "int both(int a, int b);\nint main(void) { return both(1, 0); }\n",
    "bench/version.c": "const char *version = LCDBENCH_VERSION;\n",
    "tests/suites/test_sums.c": """\
#include "tests/support/harness.h"
int is_same(int a, int b), weakly_tested(int a, int b);
void wait_for(volatile int *flag);
START_TEST(sums)
{
    if (_i == 0) ck_assert(weakly_tested(1, 1));
    if (_i == 1) ck_assert(is_same(2, 2));
    if (_i == 2) wait_for(&(int){1});
}
END_TEST
void add_tests(TCase *tests) { tcase_add_loop_test(tests, sums, 0, 4); }
""",
    "tests/e2e/test_program.py": """\
import pytest
from conftest import Bench
@pytest.fixture(scope="module")
def ran(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("ran"))()
def test_it_is_silent(ran):
    assert ran.stdout == ""
def test_its_status(ran):
    assert ran.returncode == 0
""",
}
BORROWED = ["Makefile", "tools/mk/test.mk", "tools/mk/mutants.mk", "tools/scripts/install-packages",
            "tests/conftest.py", "tests/support/harness.c", "tests/support/harness.h"]


@pytest.fixture
def project(tmp_path):
    shutil.copytree(ROOT / "tools/mutants", tmp_path / "tools/mutants")
    for name in (*FILES, *BORROWED):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        if name in FILES:
            (tmp_path / name).write_text(FILES[name])
        else:
            shutil.copy(ROOT / name, tmp_path / name)
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    return tmp_path


def mutants(project, *settings):
    """This seed deletes none of the returns, which would not compile."""
    return subprocess.run(["make", "mutants", "SEED=1", *settings], cwd=project, text=True,
                          capture_output=True, env={**os.environ, "MAKEFLAGS": ""}, timeout=600)


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def test_survivors_are_shown_and_can_be_tried_again(project):
    first = mutants(project)

    assert first.returncode != 0 and "3 of 5 mutants of seed 1 die: 60 %" in first.stdout, \
        first.stderr
    assert "sums.c:3 killed by tests/suites/test_sums.c::sums:1" in first.stderr
    assert "sums.c:7 killed by tests/e2e/test_program.py::test_its_status" in first.stderr
    assert "sums.c:19 killed by tests/suites/test_sums.c::sums:2" in first.stderr
    assert "+ return a == b;\n  SURVIVED: no test executes the line" in first.stdout
    assert "+ return a && b;\n  SURVIVED 1 test case\n" in first.stdout
    assert (project / "suites/sums.c").read_text() == FILES["suites/sums.c"]

    edit(project / "tests/suites/test_sums.c", "weakly_tested(1, 1)", "weakly_tested(1, 0)")
    assert "1 of 2 survivors of seed 1 now die" in mutants(project, "SURVIVORS=1").stdout


def test_a_test_that_fails_by_itself_stops_the_tool(project):
    edit(project / "tests/suites/test_sums.c", "is_same(2, 2)", "is_same(2, 3)")
    run = mutants(project)

    assert run.returncode != 0 and "die" not in run.stdout
    assert "test_sums.c::sums:1 fails with no mutant" in run.stderr
