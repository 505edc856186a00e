"""The longest turn of the app's main loop while it loads and runs a file, measured under Xvfb."""

import re
import statistics
import sys
import tempfile
import time
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(TESTS / "gui"), str(TESTS / "support")]

from desktop import App, Desktop
from harness import BUILD

METER = str(BUILD / "tests/bench/stall-meter.so")


def longest_stall(path: Path) -> float:
    """In seconds of wall time, from the end of the start page's first frame until a second after the run."""
    with tempfile.TemporaryDirectory() as home, Desktop() as desktop, App(desktop, home, path, LD_PRELOAD=METER) as app:
        app.expect("Opened ")
        opened_at = app.n_seen
        app.expect("Run finished")
        time.sleep(1)
        stalls = re.findall(r"Stalled for (\d+) us", "\n".join(app.lines[opened_at:]))
    return max(map(int, stalls), default=0) / 1e6


def time_start(desktop: Desktop) -> float:
    with tempfile.TemporaryDirectory() as home:
        start = time.monotonic()
        with App(desktop, home) as app:
            app.expect("First frame")
            return time.monotonic() - start


def first_frame() -> float:
    """Seconds of wall time from starting the program until it has painted its window: the median of seven starts on one
    X server, each with a new home folder."""
    with Desktop() as desktop:
        return statistics.median(time_start(desktop) for _ in range(7))
