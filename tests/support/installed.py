"""What must hold of an installed tree, however it got there."""
import os
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

NOBODY = 65534
FILES = ["bin/lcdbench", "share/lcdbench/modules/bt45231.yaml", "share/lcdbench/rigs/ft2232h.yaml",
         "share/lcdbench/plans/line.yaml", "share/bash-completion/completions/lcdbench",
         "share/doc/lcdbench/docs/examples/char2004.yaml", "lib/udev/rules.d/60-lcdbench.rules"]


@contextmanager
def public_folder():
    """A scratch folder that any user can use, which pytest's is not."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        yield Path(folder).resolve()


def check_runs_as_an_ordinary_user(prefix):
    assert [name for name in FILES if not (prefix / name).is_file()] == []
    user = dict(user=NOBODY, group=NOBODY, extra_groups=[]) if os.getuid() == 0 else {}
    with public_folder() as home:
        os.symlink(prefix / "bin/lcdbench", home / "lcdbench")
        done = subprocess.run(
            "lcdbench run bt45231 --rig ft2232h --plan line --simulate --out out".split(),
            cwd=home, env={"HOME": str(home), "PATH": str(home)}, text=True,
            capture_output=True, **user)
        assert done.returncode == 0, done.stderr
        assert f"{prefix}/share/lcdbench/modules/" in (home / "out/result.json").read_text()
