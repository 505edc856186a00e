"""Opens, runs and closes documents over and over, and fails if the heap in use grows:

    PYTHONPATH=tests/support python3 tests/gui/cycles.py --cycles 100
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from desktop import Desktop
from probe import ProbedApp
from soak import furnish


def act(app: ProbedApp, action: str, answer: str, window: int = 0) -> None:
    app.n_seen = len(app.lines)
    app.order(f"activate {window} {action}")
    app.expect(answer)


def close_document(app: ProbedApp) -> None:
    act(app, "win.close-document", "Title: Platterscope")


def cycle_capture(app: ProbedApp, files: Path) -> None:
    act(app, f"win.open-uri::file://{files}/good-track.sr", "Run finished")
    close_document(app)


def cycle_slider(app: ProbedApp, _: Path) -> None:
    act(app, "win.open-example::rll", "Run finished")
    act(app, "win.focus-slider::", "has the focus")
    app.press("Page_Up")
    app.expect("Waveforms have a ghost")
    app.settle()
    act(app, "win.undo", "Title: [^•]")
    close_document(app)


def cycle_lesson(app: ProbedApp, _: Path) -> None:
    act(app, "win.open-lesson::5-pll", "Run finished")
    close_document(app)


def close_window(app: ProbedApp) -> None:
    app.wait_for("a second window", lambda: len(app.order("look").surfaces) == 2)
    app.order("activate 1 window.close")
    app.wait_for("it close", lambda: len(app.order("look").surfaces) == 1)
    app.wait_for("it freed", lambda: not app.order("list closed").surfaces)


def cycle_windows(app: ProbedApp, files: Path) -> None:
    for action, answer in [
        (f"win.open-uri::file://{files}/disk.scp", "Disk read"),
        (f"win.open-uri::file://{files}/no-rate.csv", "Import preview"),
        ("win.workbench::", "Workbench: "),
        ("win.compare", "Compare says"),
        ("app.new-window", "First frame"),
    ]:
        act(app, action, answer)
        close_window(app)


CYCLES = {"capture": cycle_capture, "slider": cycle_slider, "lesson": cycle_lesson, "windows": cycle_windows}


def measure(screen: Desktop, cycles: list[Callable], count: int) -> list[int]:
    """The bytes of heap in use after each round of the cycles."""
    heaps = []
    # An entry row's title shrinks through ever new sizes, and cairo keeps the last 256 fonts, which take some 7 MB.
    with tempfile.TemporaryDirectory() as home, ProbedApp(screen, Path(home), animates=False) as app:
        files = furnish(Path(home))[0].parent
        app.focus("Platterscope$")
        for _ in range(count):
            for cycle in cycles:
                cycle(app, files)
            app.settle()
            time.sleep(0.05)
            heaps.append(app.order("rest").heap)
    return heaps


def growth(heaps: list[int], warm_up: int) -> float:
    """In bytes a round. Frames and caches come and go, mostly adding, so the halves' lower quartiles are compared."""
    heaps = heaps[warm_up:]
    half = len(heaps) // 2
    return (sorted(heaps[-half:])[half // 4] - sorted(heaps[:half])[half // 4]) / (len(heaps) - half)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cycles", type=int, default=100, help="of each kind, after the warm-up")
    parser.add_argument("--warm-up", type=int, default=10)
    parser.add_argument("--most", type=int, default=2000, help="bytes a cycle that GTK's own caches may take")
    parser.add_argument("--kind", action="append", choices=list(CYCLES), help="only these")
    arguments = parser.parse_args()
    grew = False

    with Desktop() as screen:
        for kind in arguments.kind or CYCLES:
            heaps = measure(screen, [CYCLES[kind]], arguments.warm_up + arguments.cycles)
            each = growth(heaps, arguments.warm_up)
            grew |= each > arguments.most
            tenths = heaps[arguments.warm_up :: max(arguments.cycles // 10, 1)]
            print(f"{kind}: {each:.0f} bytes a cycle; KiB in use:", *(heap >> 10 for heap in tenths), flush=True)
    raise SystemExit("Memory grew." if grew else 0)


if __name__ == "__main__":
    main()
