"""gather: what goes into the zip, and what must not."""
import json
import zipfile

from support.fake_rig import FakeRig


def run(bench, *options, rig="ft2232h", out="out", env=None):
    bench("run", "bthq21603", "--rig", rig, "--only", "contact", "--out", out, *options, env=env)


def gathered(bench, *arguments, env=None):
    result = bench("gather", *arguments, "--out", "sent.zip", env=env)
    assert result.returncode == 0, result.stderr
    with zipfile.ZipFile(bench.folder / "sent.zip") as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    (bench.folder / "sent.zip").unlink()
    assert files["contents.txt"].decode() in result.stdout
    return files, result.stdout


def test_a_real_run_is_gathered_whole_and_nothing_is_powered(bench):
    fake = FakeRig(bench.folder, "ft2232h", "bthq21603", faults="open=DB3")
    bench("calibrate", "--rig", "ft2232h", "--point", "VDD:5V=5.001V")
    run(bench, env=fake.env)
    fake = FakeRig(bench.folder / "later", "ft2232h", "bthq21603")
    files, said = gathered(bench, "out", env=fake.env)

    out = bench.folder / "out"
    written = {f"run/{path.relative_to(out)}": path.read_bytes()
               for path in out.rglob("*") if path.is_file()}
    assert len(written) > 3 and {name: files[name] for name in written} == written
    for name, path in {"profile": "modules/bthq21603", "rig": "rigs/ft2232h",
                       "plan": "plans/incoming"}.items():
        assert files[f"{name}.yaml"] == (bench.root / "fixtures" / f"{path}.yaml").read_bytes()
    assert b"gain: 1.0002" in files["calibration.yaml"]
    assert bench("--version").stdout.encode() in files["host.txt"]
    assert b"FT2232H FAKERIG" in files["doctor.txt"] and b"calibrated on" in files["doctor.txt"]
    assert all(name in said for name in files if "/waves/" not in name) and "run/waves/: " in said
    assert "Nothing was sent" in said and "CHANGED" not in said and "left out" not in said
    assert not fake.state().ever_energised


def test_a_file_that_has_changed_or_gone_is_said_to_have(bench):
    mine = bench.folder / "mine.yaml"
    mine.write_text((bench.root / "fixtures" / "rigs" / "ft2232h.yaml").read_text())
    run(bench, "--simulate", rig="mine.yaml")

    mine.write_text(mine.read_text().replace("skew: 8 ns", "skew: 8"))
    files, said = gathered(bench, "out/result.json")
    assert "mine.yaml (CHANGED since the run)" in said and "run/report.html" in files
    assert b"PROBLEM  mine.yaml:" in files["doctor.txt"]
    mine.unlink()
    files, said = gathered(bench, "out")
    assert "left out: mine.yaml (not found" in said and "rig.yaml" not in files


def test_nothing_of_the_users_own_is_taken(bench):
    secret = bench.folder / "notes.txt"
    secret.write_text("private: words\n")
    for _ in range(2):
        run(bench, "--simulate", out=".")
    (bench.folder / "waves" / "link.vcd").symlink_to(secret)
    record = bench.record(".")
    record["rig"].update(name=str(secret), path=str(secret))
    (bench.folder / "result.json").write_text(json.dumps(record))

    files, said = gathered(bench, ".")
    assert not [name for name in files if b"private: words" in files[name] or "earlier" in name]
    assert "left out: ./waves/link.vcd" in said


def test_what_cannot_be_gathered_is_refused_and_leaves_no_zip(bench):
    assert bench("gather", "nowhere").returncode == 2
    run(bench, "--simulate")
    (bench.folder / "kept.zip").write_text("mine")
    refused = bench("gather", "out", "--out", "kept.zip")
    assert refused.returncode == 2 and "is there already" in refused.stderr
    assert (bench.folder / "kept.zip").read_text() == "mine"
    refused = bench("gather", "out", "--out", "no/such/folder.zip")
    assert refused.returncode == 3 and "cannot write" in refused.stderr

    with open(bench.folder / "out" / "waves" / "huge.vcd", "w") as huge:
        huge.truncate(300 << 20)
    refused = bench("gather", "out")
    assert refused.returncode == 2 and "256 MiB" in refused.stderr
    assert [path.name for path in bench.folder.glob("*.zip*")] == ["kept.zip"]
