"""`lcdbench check` on other people's recordings, on our own waveforms and on bad files."""
import csv
import struct
import subprocess
import zipfile

import pytest

from conftest import ROOT
from support.own_waveforms import assert_check_agrees_with_run

CAPTURES = ROOT.parent / "shared" / "captures"
needs_captures = pytest.mark.skipif(not CAPTURES.is_dir(), reason=f"{CAPTURES} is absent")
METADATA = ("[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\n"
            "probe1=A0\nprobe2=SCL\nprobe3=SI\n")


def transfers(path, **dialect):
    with path.open(newline="") as file:
        return [(row["start_ns"], row["end_ns"], row["rs"], row["byte"])
                for row in csv.DictReader(file, **dialect)]


def expected_transfers(name):
    return transfers(CAPTURES / "hd44780" / f"{name}.transfers.tsv", delimiter="\t")


def failures(bench):
    return {name for name, check in bench.checks().items() if check["status"] == "fail"}


@needs_captures
@pytest.mark.parametrize("name, file, broken", [
    ("cursor", "hd44780/cursor.sr", False),
    ("customcharacter", "hd44780/customcharacter.sr", False),
    ("shiftcursor", "hd44780/shiftcursor.sr", False),
    ("reset-init-hello", "hd44780/reset-init-hello.sr", True),
    ("reset-init-hello", "formats/sigrok-hd44780-hello.vcd", True),
])
def test_real_recordings_give_their_transfers_and_screens(bench, name, file, broken):
    result = bench("check", CAPTURES / file, "--module", "bthq21603", "--out", "out")
    out = bench.folder / "out"

    assert result.returncode == int(broken), result.stdout + result.stderr
    assert transfers(out / "transfers.csv") == expected_transfers(name)
    assert (out / "screen.txt").read_text() == (
        CAPTURES / "hd44780" / f"{name}.screen.txt").read_text()
    assert failures(bench) == ({"timing.4bit.tAS.write", "timing.4bit.tAH.write",
                                "protocol.address-range"} if broken else set())
    assert bench.checks()["timing.4bit.tCYCE.read"]["status"] == "untested"
    for report in ["junit.xml", "report.html", "screen.png", "waves/timing.4bit.tDS.png"]:
        assert (out / report).stat().st_size > 0


@needs_captures
@pytest.mark.parametrize("output", ["csv", "csv:time=true:dedup=true:label=channel"])
def test_sigroks_own_csv_gives_the_same_bytes(bench, output):
    subprocess.run(["sigrok-cli", "-i", CAPTURES / "hd44780" / "shiftcursor.sr", "-O", output,
                    "-o", bench.folder / "export.csv"], check=True)
    assert bench("check", "export.csv", "--module", "bthq21603", "--out", "out").returncode == 0
    assert [row[2:] for row in transfers(bench.folder / "out" / "transfers.csv")] == [
        row[2:] for row in expected_transfers("shiftcursor")]


@needs_captures
@pytest.mark.parametrize("file, pins, rate_mhz", [
    ("chronovu-la8-spi.vcd", "SI=1,SCL=3,CSA=7,A0=0", 100),
    ("sigrok-jtag.vcd", "SI=TDI,SCL=TCK,A0=TMS", 8),
    ("saleae2-iso8601-74hc595.csv", "SI=SER,A0=RCK", 16),
    ("ghdl-alu.vcd", "SI=op1[31],SCL=instance.cout,A0=cin", None),
    ("icarus-counter.vcd", "SI=out[0],A0=out[1]", None),
    ("modelsim-clkdiv.vcd", "SI=r_nxt[2],A0=clk_out", None),
    ("verilator-dump.vcd", "SI=cyc_cnt[0],A0=passed", None),
])
def test_other_tools_files_ask_for_a_map_and_then_load(bench, file, pins, rate_mhz):
    command = ["check", CAPTURES / "formats" / file, "--module", "bt45231", "--out", "out"]
    refused = bench(*command)

    assert refused.returncode == 2 and "give --map A0=CHANNEL" in refused.stderr
    assert bench(*command, "--map", pins).returncode in (0, 1, 4)
    assert bench.checks()["capture.sample-rate"]["value"] == pytest.approx(rate_mhz, rel=1e-3)


@needs_captures
def test_an_export_of_decoded_results_is_refused(bench):
    result = bench("check", CAPTURES / "formats" / "saleae1-analyzer-export.csv", "--module",
                   "bt45231")
    assert result.returncode == 2 and "not pin levels" in result.stderr


def test_check_agrees_with_the_timing_suite(bench):
    legal, violations = assert_check_agrees_with_run(bench, "bg12864c", "ideal", "--only", "timing")
    assert legal > 0 and violations > 0


def session_bytes(folder):
    with zipfile.ZipFile(folder / "whole.sr", "w") as session:
        session.writestr("metadata", METADATA)
        session.writestr("logic-1-1", bytes(range(8)) * 100)
    return bytearray((folder / "whole.sr").read_bytes())


def flip_a_sample(content):
    content[content.index(bytes(range(8)))] ^= 1
    return content


def overstate_size(content):
    struct.pack_into("<I", content, content.rindex(b"PK\1\2") + 24, 5000)
    return content


@pytest.mark.parametrize("damage, message", [
    (lambda content: content[:-30], "truncated or damaged"),
    (flip_a_sample, "is damaged at offset"),
    (overstate_size, "is damaged at offset"),
])
def test_a_damaged_session_is_refused_and_leaves_nothing(bench, damage, message):
    (bench.folder / "bad.sr").write_bytes(damage(session_bytes(bench.folder)))
    result = bench("check", "bad.sr", "--module", "bt45231", "--out", "out")

    assert result.returncode == 2 and message in result.stderr
    assert not (bench.folder / "out").exists()


def test_a_session_that_would_expand_too_far_is_refused_unread(bench):
    with zipfile.ZipFile(bench.folder / "big.sr", "w", zipfile.ZIP_DEFLATED) as session:
        session.writestr("metadata", METADATA)
        session.writestr("logic-1-1", b"\0")
        session.getinfo("logic-1-1").file_size = 9 << 30
    result = bench("check", "big.sr", "--module", "bt45231")
    assert result.returncode == 2 and "expands to over the limit of 8 GiB" in result.stderr


@pytest.mark.parametrize("option, message", [
    (["--rate", "24"], "--rate: '24' has no unit"),
    (["--glitch", "-1ns"], "--glitch must be from"),
    (["--bus", "8080"], "serial"),
])
def test_a_wrong_option_is_bad_usage(bench, option, message):
    session_bytes(bench.folder)
    result = bench("check", "whole.sr", "--module", "bt45231", *option)
    assert result.returncode == 2 and message in result.stderr
