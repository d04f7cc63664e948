"""The package that `make deb` has built."""
import gzip
import subprocess

from support.installed import check_runs_as_an_ordinary_user, public_folder


def test_the_unpacked_package_runs_anywhere(bench):
    with public_folder() as folder:
        package = max(bench.build.glob("lcdbench_*.deb"), key=lambda path: path.stat().st_mtime)
        subprocess.run(["dpkg-deb", "--raw-extract", package, folder], check=True)
        check_runs_as_an_ordinary_user(folder / "usr")
        page = (folder / "usr/share/man/man1/lcdbench.1.gz").read_bytes()
        assert gzip.decompress(page).startswith(b".TH LCDBENCH 1")
        subprocess.run(["md5sum", "--quiet", "-c", "DEBIAN/md5sums"], cwd=folder, check=True)

        control = (folder / "DEBIAN/control").read_text()
        for needed in "libftdi1", "libgpiod", "libyaml", "libcairo", "fonts-dejavu-core":
            assert needed in control
