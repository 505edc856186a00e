"""The speed and memory of loading a long sigrok session. Its peer is libsigrok, which only streams the samples."""

import json
import random
import tempfile
import zipfile
from pathlib import Path
from typing import NamedTuple

from cost import cost_of

SAMPLES, CHUNK = 500_000_000, 4_000_000
METADATA = "[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate=200 MHz\nprobe1=READ\nprobe2=INDEX\nunitsize=1\n"


class Figures(NamedTuple):
    seconds: float
    peer_seconds: float
    megabytes: float
    growth: float  # of the time, from a tenth of the samples


def make_chunk() -> tuple[bytes, int]:
    """Random MFM at 5 Mbit/s, in pulses of 50 ns with a sample of jitter. Also gives its number of edges."""
    chance, samples, edges = random.Random(1), bytearray(), 0
    while len(samples) < CHUNK - 100:
        samples += bytes(chance.choice((30, 30, 50, 70)) + chance.choice((-1, 0, 0, 0, 1))) + b"\1" * 10
        edges += 2
    return bytes(samples.ljust(CHUNK, b"\0")), edges


def write_session(path: Path, chunk: bytes, count: int) -> None:
    """Each chunk is packed and unpacked on its own, so repeating one saves the reader nothing."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", METADATA)
        for number, first in enumerate(range(0, count, CHUNK), 1):
            archive.writestr(f"logic-1-{number}", chunk[: count - first])


def session_figures(cli: Path, peer: Path) -> Figures:
    """By the least CPU time of five runs, taken in turns. `peer` is the built stream-session."""
    chunk, edges = make_chunk()
    with tempfile.TemporaryDirectory() as scratch:
        write_session(Path(scratch, "long.sr"), chunk, SAMPLES)
        write_session(Path(scratch, "short.sr"), chunk, SAMPLES // 10)
        calls: list[list[str | Path]] = [[cli, "info", "long.sr", "--json"], [peer, "long.sr"], [cli, "info", "short.sr", "--json"]]
        rounds = [[cost_of(call, scratch) for call in calls] for _ in range(5)]
    ours, theirs, short = (min(costs) for costs in zip(*rounds))
    if int(theirs.output) != SAMPLES or json.loads(ours.output)["channels"][0]["edge_count"] != edges * SAMPLES // CHUNK:
        raise RuntimeError(f"The session was misread:\n{ours.output}{theirs.output}")
    return Figures(ours.seconds, theirs.seconds, ours.megabytes, ours.seconds / short.seconds)
