"""Measures speed and memory against the project's targets, and prints one table. Needs ../shared."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from channel import channel_megabytes, channel_speed, peer_speed
from cost import cost_of
from gates import PARTS_PER_COPY, Growth, board_growth, growth, race_variation
from session import session_figures
from sliders import slide_time
from stalls import first_frame, longest_stall
from sweep import sweep_seconds
from vcd import vcd_figures

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
CLI = ROOT / "build/src/cli/platterscope-cli"
BENCH_SHEET = ROOT / "build/tests/bench/bench-sheet"
BENCH_WAVES = ROOT / "build/tests/bench/bench-waves"
STREAM_SESSION = ROOT / "build/tests/bench/stream-session"
TRACK = SHARED / "captures/open/hdd_mfm_WD1003V-MM2.sr"


class Row(NamedTuple):
    what: str
    measured: str
    target: str
    ok: bool


def race(what: str, command: str, ratio: int, *flags: str) -> Iterator[Row]:
    """Icarus Verilog is the peer. accept.py takes the least CPU time of three runs on each side."""
    call = [sys.executable, str(SHARED / "accept.py"), command, *flags, "--ratio", str(ratio)]
    done = subprocess.run(call, cwd=ROOT, env=os.environ | {"PLATTERSCOPE_CLI": str(CLI)}, capture_output=True, text=True)
    cases = re.findall(r"^(ok|SHORT) +(.*), need", done.stdout, re.MULTILINE)
    for verdict, text in cases or [("SHORT", (done.stdout + done.stderr).strip())]:
        yield Row(what, text, f"{ratio}x", verdict == "ok")


def peak_memory(what: str, *flags: str) -> Row:
    with tempfile.TemporaryDirectory() as scratch:
        cost = cost_of([CLI, "read", TRACK, *flags], scratch)
    return Row(what, f"{cost.megabytes:.0f} MB in {cost.seconds:.2f} s", "100 MB", cost.megabytes < 100)


def read_time(track: Path) -> float:
    process = subprocess.Popen([str(CLI), "read", str(track)], stdout=subprocess.DEVNULL)
    usage = os.wait4(process.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime


def clean_tracks() -> Iterator[Row]:
    """The slowest of each kind, by the least of three runs. A clean track has no sector that fails a check."""
    folder = SHARED / "captures/open"
    manifest = json.loads((folder / "manifest.json").read_text())
    clean = [track["file"] for track in manifest if all(sector["data_ok"] for sector in track["sectors"])]
    for what, prefix in ("MFM hard-disk", "hdd_mfm"), ("RLL", "hdd_rll"), ("floppy", "fdd"):
        seconds = max(min(read_time(folder / name) for _ in range(3)) for name in clean if name.startswith(prefix))
        yield Row(f"The slowest clean {what} track", f"{seconds:.2f} s", "0.5 s", seconds < 0.5)


def read_channel() -> Iterator[Row]:
    speed, peer, (shown, everything) = channel_speed(CLI), peer_speed(), channel_megabytes(CLI)
    yield Row("The analog channel at 33 Mbit/s", f"{speed:.1f} ms a second", "25 ms", speed >= 25)
    against = f"{speed / peer:.1f}x its {peer:.2f} ms a second" if peer else "ngspice is not installed"
    yield Row("The same, against ngspice with the filter alone", against, "20x", peer is not None and speed >= 20 * peer)
    yield Row("Memory, 20 ms at 50 Mbit/s with the example's rows", f"{shown:.0f} MB", "500 MB", shown < 500)
    yield Row("The same with every net and probe, as the window records", f"{everything:.0f} MB", "500 MB", everything < 500)


def captures() -> Iterator[Row]:
    dump, session = vcd_figures(CLI), session_figures(CLI, STREAM_SESSION)
    peer = f"vcd2fst {dump.peer_seconds:.2f} s" if dump.peer_seconds else "GTKWave is not installed"
    yield Row("Loading a VCD of 10^7 transitions", f"{dump.seconds:.2f} s", peer, dump.seconds < (dump.peer_seconds or 0))
    yield Row("Its memory", f"{dump.megabytes:.0f} MB", "100 MB", dump.megabytes < 100)
    yield Row("Its time against a tenth of them", f"{dump.growth:.1f}x", "12x", dump.growth <= 12)
    peer = f"2x libsigrok's {session.peer_seconds:.2f} s"
    yield Row("Loading a .sr of 5 x 10^8 samples", f"{session.seconds:.2f} s", peer, session.seconds < 2 * session.peer_seconds)
    yield Row("Its memory", f"{session.megabytes:.0f} MB", "300 MB", session.megabytes < 300)
    yield Row("Its time against a tenth of them", f"{session.growth:.1f}x", "12x", session.growth <= 12)


def time_sheet(task: str, copies: int) -> dict[str, float]:
    """The least of three runs, on so many copies of the gate benchmark's 46 parts, which have no positions."""
    with tempfile.TemporaryDirectory() as scratch:
        generate = [sys.executable, str(SHARED / "bench/gates.py"), "--copies", str(copies), "--json", "g.platter"]
        subprocess.run(generate, cwd=scratch, check=True)
        outputs = [subprocess.check_output([BENCH_SHEET, task, "g.platter"], cwd=scratch, text=True) for _ in range(3)]
    runs = [dict(line.split() for line in output.splitlines()) for output in outputs]
    return {name: min(float(run[name]) for run in runs) for name in runs[0]}


def editor() -> Iterator[Row]:
    small = time_sheet("drag", 11)
    for what, seconds in ("one", small["drag-one"]), ("all", small["drag-all"]):
        yield Row(f"Dragging {what} of {small['parts']:.0f} parts", f"{seconds * 1000:.1f} ms a frame", "16 ms", seconds < 0.016)
    large = time_sheet("open", 100)
    yield Row(f"Opening {large['parts']:.0f} parts", f"{large['open']:.2f} s", "2 s", large["open"] < 2)


def time_waves(rows: str, entries: str) -> float:
    """Seconds of CPU time for a frame, at the zoom that takes longest."""
    output = subprocess.check_output([BENCH_WAVES, rows, entries], text=True)
    return float(dict(line.split() for line in output.splitlines())["worst"])


def waveforms() -> Iterator[Row]:
    for rows in "logic", "mixed":
        small, large = time_waves(rows, "1e6"), time_waves(rows, "1e8")
        yield Row(f"32 {rows} rows, worst zoom, 10^6 entries", f"{small * 1000:.1f} ms a frame", "5 ms", small < 0.005)
        yield Row(f"32 {rows} rows, worst zoom, 10^8 entries", f"{large * 1000:.1f} ms a frame", "5 ms", large < 0.005)
        yield Row(f"32 {rows} rows, 10^8 against 10^6", f"{large / small:.2f}x", "2x", large < 2 * small)


def window() -> Iterator[Row]:
    start = first_frame()
    yield Row("The window's first frame", f"{start:.2f} s", "0.5 s", start < 0.5)
    stall = min(longest_stall(SHARED / "captures/open/hdd_mfm_RQDX3.sr") for _ in range(3))
    yield Row("Longest turn of the main loop while a track opens and runs", f"{stall * 1000:.0f} ms", "100 ms", stall < 0.1)


def sweeps() -> Iterator[Row]:
    one, two = sweep_seconds(CLI)
    yield Row("A sweep on two cores against one", f"{one / two:.2f}x, in {two:.1f} s", "1.7x", one >= 1.7 * two)


def sliders() -> Iterator[Row]:
    """An example counts by how many sectors it reads, or as analog if it has the DP84910."""
    for path in sorted((ROOT / "data/examples").glob("*.platter")):
        sectors = json.loads(subprocess.check_output([CLI, "run", path, "--json"]))["sectors"]
        limit = 250 if "dp84910" in path.read_text() else 100 if len(sectors) <= 1 else None
        milliseconds = slide_time(path) * 1000
        yield Row(f"Slider to picture: {path.stem}", f"{milliseconds:.0f} ms", f"{limit} ms" if limit else "", not limit or milliseconds < limit)


def tracks() -> Iterator[Row]:
    yield from race("One real track", "track-speed", 4)
    yield from clean_tracks()
    yield peak_memory("Memory, one track")
    yield peak_memory("Memory, with every net recorded and exported", "--out", "track.vcd")


def variations() -> Iterator[Row]:
    """On ten copies, since finding a hundred sets of taps takes half a minute."""
    for variation, what in ("distinct", "with other taps in each copy"), ("scattered", "with scattered delays"):
        ours, peer, same = race_variation(CLI, 10, 2000, variation)
        measured = f"10 copies: {'same' if same else 'WRONG'} state, {peer / ours:.1f}x Icarus"
        yield Row(f"Gate benchmark {what}", measured, "", same)


def growth_row(what: str, cost: Growth) -> Row:
    return Row(what, f"{cost.time:.1f}x the time, {cost.memory:.1f}x the memory", "12x", max(cost) <= 12)


def scaling() -> Iterator[Row]:
    most = 50000 // PARTS_PER_COPY // 10 * 10
    steps = [
        (f"Ten times the parts, to {most // 10 * PARTS_PER_COPY}", (most // 100, 200), (most // 10, 200), False),
        (f"Ten times the parts, to {most * PARTS_PER_COPY}", (most // 10, 200), (most, 200), False),
        ("Ten times the duration, to 20 ms", (10, 2000), (10, 20000), False),
        ("The same while writing a VCD, to 5 ms", (10, 500), (10, 5000), True),
    ]
    for what, small, large, dump in steps:
        yield growth_row(what, growth(CLI, small, large, dump))
    for name in "round-trip", "channel-sector":
        for copies, duration in (10, "200us"), (100, "20us"):
            cost = board_growth(CLI, ROOT / f"data/examples/{name}.platter", copies, duration)
            yield growth_row(f"Ten times the boards of {name}, to {10 * copies}", cost)


def gates() -> Iterator[Row]:
    yield from race("Gate benchmark", "gates", 10)
    yield from race("Gate benchmark, both writing a VCD", "gates", 5, "--dump")
    yield from variations()


GROUPS = {group.__name__.replace("_", "-"): group for group in (gates, scaling, tracks, read_channel, captures, editor, waveforms, window, sliders, sweeps)}


def main() -> int:
    if not SHARED.is_dir():
        print("Skipped: the benchmarks need ../shared.")
        return 0
    if not set(sys.argv[1:]) <= set(GROUPS):
        print("Name no group for all, or any of:", *GROUPS, file=sys.stderr)
        return 2
    rows = [row for name in sys.argv[1:] or GROUPS for row in GROUPS[name]()]
    table = [("Benchmark", "Measured", "Target", "")] + [(*row[:3], "ok" if row.ok else "SHORT") for row in rows]
    widths = [max(len(line[column]) for line in table) for column in range(4)]
    for line in table:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths)).rstrip())
    return 0 if all(row.ok for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
