"""How long the window takes from a slider's move to the new picture, measured under Xvfb."""

import re
import statistics
import tempfile
import time
from pathlib import Path

from stalls import METER, App, Desktop

MOVES = 5


def moment_of(match: re.Match[str]) -> float:
    hours, minutes, seconds = re.findall(r"(\d\d):(\d\d):(\d\d\.\d+)", match.string)[0]
    return int(hours) * 3600 + int(minutes) * 60 + float(seconds)


def slide_time(path: Path) -> float:
    """The median wall time, in seconds, until the end of the frame that shows the whole new run."""
    times = []
    with tempfile.TemporaryDirectory() as home, Desktop() as desktop, App(desktop, home, path, LD_PRELOAD=METER) as app:
        app.expect("Summary: ")
        app.focus("Platterscope$")
        app.expect("has the focus", lambda: app.press("F6"))
        app.press("Left", "Left", "Right")  # away from either end
        for move in range(MOVES):
            time.sleep(0.65)
            app.n_seen = len(app.lines)
            app.press("Right" if move % 2 else "Left")
            start = moment_of(app.expect("Sliding "))
            app.expect("Waveforms show the whole run")
            times.append((moment_of(app.expect("Stalled for")) - start) % (24 * 3600))
    return statistics.median(times)
