"""`make install`, the man page and the completion."""
import re
import subprocess

import pytest
from support.installed import check_runs_as_an_ordinary_user, public_folder


def make(bench, *arguments):
    """The program is taken as built, as this make may not have the flags that built it."""
    built = [f"--assume-old={bench.build}/lcdbench{ending}" for ending in ("", ".1", ".bash")]
    subprocess.run(["make", "-s", *built, f"BUILD={bench.build}", *arguments], cwd=bench.root,
                   env={**bench.env, "MAKEFLAGS": ""}, check=True)


def test_the_installed_tree_runs_anywhere_and_uninstalls(bench):
    with public_folder() as folder:
        where = [f"DESTDIR={folder}/staged here", "PREFIX=/opt/bench"]
        prefix = folder / "staged here/opt/bench"
        make(bench, "install", *where)
        check_runs_as_an_ordinary_user(prefix)
        assert (prefix / "share/man/man1/lcdbench.1").is_file()

        own = prefix / "share/lcdbench/modules/own.yaml"
        own.touch()
        make(bench, "uninstall", *where)
        assert [path for path in prefix.rglob("*") if path.is_file()] == [own]


def test_the_man_page_has_every_command_and_option(bench):
    source = bench.build / "lcdbench.1"
    page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", source],
                          text=True, capture_output=True, check=True)
    assert page.stderr == ""
    commands = re.findall(r"^  ([a-z]+)  ", bench("--help").stdout, re.M)
    assert {"run", "lot", "show"} <= set(commands)
    for command in commands:
        assert f"lcdbench {command}" in page.stdout
        for option in re.findall(r"^  (--[a-z-]+)", bench(command, "--help").stdout, re.M):
            assert option in page.stdout
    assert "lcdbench lot plan --size" in page.stdout


@pytest.mark.parametrize("typed, offered", [
    ("sh", ["show"]),
    ("lot pl", ["plan"]),
    ("lot plan --ti", ["--tightened"]),
    ("run bthq2", ["bthq21603", "bthq22008"]),
    ("run bt45231 --rig ft2", ["ft2232h", "ft232h", "ft232h-i2c"]),
    ("run bt45231 --simulate --plan l", ["line"]),
    ("run bt45231 --out b", []),
    ("list r", ["rigs"]),
])
def test_completion(bench, typed, offered):
    script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _lcdbench; '
              'echo "${COMPREPLY[@]}"')
    done = subprocess.run(["bash", "-c", script, "bash", bench.build / "lcdbench.bash",
                           bench.program, *typed.split()], cwd=bench.folder, env=bench.env,
                          text=True, capture_output=True, check=True)
    assert done.stdout.split() == offered
