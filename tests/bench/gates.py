"""Variations on the shared gate benchmark, which show that its speed is general, and how its cost grows."""

import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from cost import Cost, cost_of

GENERATOR = Path(__file__).resolve().parents[3] / "shared/bench/gates.py"
PARTS_PER_COPY = 46
SUPPLIES = "GND", "VCC", "+12V"


class Race(NamedTuple):
    seconds: float
    peer_seconds: float
    same_state: bool


class Growth(NamedTuple):
    time: float
    memory: float


def generate(folder: Path, copies: int, microseconds: int, variation: str = "") -> None:
    """Writes g.platter and g.v. The variation is "distinct", "scattered" or none."""
    call = [sys.executable, GENERATOR, "--copies", str(copies), "--time-us", str(microseconds), "--json", "g.platter", "--verilog", "g.v"]
    subprocess.run(call + ["--distinct"] * (variation == "distinct"), cwd=folder, check=True)
    if variation == "scattered":
        scatter_delays(folder)


def scatter_delays(folder: Path) -> None:
    """Moves each part's delay by up to 30%, to the picosecond, so that few changes share an instant."""
    generator = random.Random(1)
    document = json.loads((folder / "g.platter").read_text())
    delays = {}
    for part in document["parts"]:
        if "delay" in part["params"]:
            nanoseconds = int(part["params"]["delay"].removesuffix("ns")) * generator.uniform(0.7, 1.3)
            delays[part["id"]] = f"{nanoseconds:.3f}"
            part["params"]["delay"] = f"{nanoseconds:.3f}ns"
    (folder / "g.platter").write_text(json.dumps(document))

    pins = ((net["name"], *pin.split(".")) for net in document["nets"] for pin in net["pins"])
    delay_of = {net: delays[part] for net, part, pin in pins if pin in ("Q", "/Q", "Y")}
    verilog = (folder / "g.v").read_text().replace("1ns/1ns", "1ns/1ps")
    verilog = re.sub(r"(\w+) <= `\w+", lambda found: f"{found[1]} <= #{delay_of[found[1]]}", verilog)
    verilog = re.sub(r"initial #\d+ (\w+) =", lambda found: f"initial #{delay_of[found[1]]} {found[1]} =", verilog)
    (folder / "g.v").write_text(verilog)


def cheapest(call: list[str | Path], folder: Path, runs: int = 3) -> Cost:
    return min(cost_of(call, str(folder)) for _ in range(runs))


def is_same_state(ours: Cost, peer: Cost, copies: int) -> bool:
    final = json.loads(ours.output)["final"]
    states = re.findall(r"copy (\d+) count (\w+) crc (\w+)", peer.output)
    return len(states) == copies and all(
        final[f"c{copy}_{bus}{bit}"] == str(int(value, 16) >> bit & 1)
        for copy, count, crc in states
        for bus, width, value in (("cnt", 8, count), ("crc", 16, crc))
        for bit in range(width)
    )


def race_variation(cli: Path, copies: int, microseconds: int, variation: str) -> Race:
    """CPU time against Icarus Verilog's, which leaves out its compiler. Ours includes loading."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        generate(folder, copies, microseconds, variation)
        subprocess.run(["iverilog", "-o", "g.vvp", "g.v"], cwd=folder, check=True)
        ours, peer = cheapest([cli, "run", "g.platter", "--json"], folder), cheapest(["vvp", "-n", "g.vvp"], folder, runs=2)
    return Race(ours.seconds, peer.seconds, is_same_state(ours, peer, copies))


def copy_board(example: Path, copies: int, duration: str) -> dict:
    """The example's circuit so many times over, on the same supplies."""
    board = json.loads(example.read_text())
    parts, nets = [], {}
    for copy in range(copies):
        parts += [{"id": f"{part['id']}_{copy}", "type": part["type"], "params": part.get("params", {})} for part in board["parts"]]
        for net in board["nets"]:
            name = net["name"] if net["name"] in SUPPLIES else f"{net['name']}_{copy}"
            nets.setdefault(name, []).extend(pin.replace(".", f"_{copy}.", 1) for pin in net["pins"])
    return {"format": 1, "duration": duration, "parts": parts, "nets": [{"name": name, "pins": pins} for name, pins in nets.items()]}


def board_growth(cli: Path, example: Path, copies: int, duration: str) -> Growth:
    """The cost of a whole run, loading included, from so many copies of a board to ten times as many."""
    costs = []
    with tempfile.TemporaryDirectory() as scratch:
        for count in copies, 10 * copies:
            (Path(scratch) / "b.platter").write_text(json.dumps(copy_board(example, count, duration)))
            costs.append(cheapest([cli, "run", "b.platter", "--json"], Path(scratch)))
    return Growth(costs[1].seconds / costs[0].seconds, costs[1].megabytes / costs[0].megabytes)


def growth(cli: Path, small: tuple[int, int], large: tuple[int, int], dump: bool) -> Growth:
    """The cost of a whole run, loading included, from one number of copies and of microseconds to another."""
    costs = []
    for copies, microseconds in small, large:
        with tempfile.TemporaryDirectory() as scratch:
            generate(Path(scratch), copies, microseconds)
            costs.append(cheapest([cli, "run", "g.platter", "--json", *["--out", "g.vcd"] * dump], Path(scratch)))
    return Growth(costs[1].seconds / costs[0].seconds, costs[1].megabytes / costs[0].megabytes)
