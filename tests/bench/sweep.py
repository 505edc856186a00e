"""How much a second core shortens a sweep."""

import subprocess
import time
from pathlib import Path

SWEEP = ["sweep", "capture-range", "--seeds", "4", "--json"]


def time_once(cli: Path, jobs: int) -> tuple[float, bytes]:
    start = time.perf_counter()
    report = subprocess.run([cli, *SWEEP, "--jobs", str(jobs)], capture_output=True, check=True).stdout
    return time.perf_counter() - start, report


def sweep_seconds(cli: Path) -> tuple[float, float]:
    """The wall time on one thread and on two, each the best of three. It needs two idle cores."""
    rounds = [[time_once(cli, jobs) for jobs in (1, 2)] for _ in range(3)]
    if len({report for pair in rounds for _, report in pair}) != 1:
        raise RuntimeError("The sweep's results depend on the number of threads.")
    return min(one for (one, _), _ in rounds), min(two for _, (two, _) in rounds)
