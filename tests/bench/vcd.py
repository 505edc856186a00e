"""The speed and memory of loading a large VCD file. Its peer is GTKWave's vcd2fst."""

import json
import random
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from cost import Cost, cost_of

TRANSITIONS = 10_000_000
IDENTIFIERS = "!\"#$%&'("


class VcdFigures(NamedTuple):
    seconds: float
    megabytes: float
    growth: float  # the time, as a multiple of that for a tenth of the transitions
    peer_seconds: float | None  # None if GTKWave is not installed


def write_dump(path: Path, transitions: int) -> None:
    """As a logic analyser saves it: eight wires, and each transition at a time of its own."""
    chance = random.Random(1)
    levels = dict.fromkeys(IDENTIFIERS, 0)
    time = 0
    with path.open("w") as dump:
        dump.write("$timescale 1 ns $end\n$scope module top $end\n")
        dump.writelines(f"$var wire 1 {identifier} D{n} $end\n" for n, identifier in enumerate(IDENTIFIERS))
        dump.write("$upscope $end\n$enddefinitions $end\n#0\n")
        dump.writelines(f"0{identifier}\n" for identifier in IDENTIFIERS)
        for _ in range(transitions):
            identifier = IDENTIFIERS[chance.getrandbits(3)]
            levels[identifier] ^= 1
            time += 5 + chance.getrandbits(6)
            dump.write(f"#{time}\n{levels[identifier]}{identifier}\n")


def best_of_three(call: list[str | Path], folder: str) -> Cost:
    return min(cost_of(call, folder) for _ in range(3))


def load(cli: Path, folder: str, transitions: int) -> Cost:
    write_dump(Path(folder, "dump.vcd"), transitions)
    cost = best_of_three([cli, "info", "dump.vcd", "--json"], folder)
    found = sum(channel["edge_count"] for channel in json.loads(cost.output)["channels"])
    if found != transitions:
        raise RuntimeError(f"{found} of {transitions} transitions were read")
    return cost


def vcd_figures(cli: Path) -> VcdFigures:
    """In CPU time, by the best of three runs."""
    with tempfile.TemporaryDirectory() as scratch:
        tenth = load(cli, scratch, TRANSITIONS // 10)
        whole = load(cli, scratch, TRANSITIONS)
        peer = best_of_three(["vcd2fst", "dump.vcd", "dump.fst"], scratch).seconds if shutil.which("vcd2fst") else None
    return VcdFigures(whole.seconds, whole.megabytes, whole.seconds / tenth.seconds, peer)
