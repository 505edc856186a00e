"""What one run of a program costs in CPU time and memory."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def cost_of(call: list[str | Path], folder: str) -> Cost:
    """GNU time starts the program, because a child's peak memory begins at its parent's, and Python's is large."""
    with tempfile.TemporaryFile("w+") as output, tempfile.NamedTemporaryFile("r") as kibibytes:
        timed = ["time", "--format=%M", f"--output={kibibytes.name}", *call]
        process = subprocess.Popen(timed, cwd=folder, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), call)
        output.seek(0)
        return Cost(usage.ru_utime + usage.ru_stime, int(kibibytes.read()) * 1024 / 1e6, output.read())
