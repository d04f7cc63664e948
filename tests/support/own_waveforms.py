"""Feeds the waveforms of a simulated run back to `check`."""


def assert_check_agrees_with_run(bench, module, rig, *options):
    """Legal traffic passes and each deliberate violation fails. Returns how many of each."""
    bench("run", module, "--rig", rig, "--simulate", "--out", "run", *options)
    statuses, wrong = [], []
    for path in sorted((bench.folder / "run" / "waves").glob("*.vcd")):
        expected = int("lcdbench deliberate violation" in path.read_text())
        result = bench("check", path, "--module", module, "--out", f"check-{path.stem}")
        statuses.append(expected)
        if result.returncode != expected:
            wrong.append(f"{path.name}: exit {result.returncode}\n{result.stdout}{result.stderr}")
    assert not wrong, "\n".join(wrong)
    return statuses.count(0), statuses.count(1)
