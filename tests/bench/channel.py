"""The speed and memory of the whole analog read channel, from the head to the sequencer. Its peer is ngspice."""

import json
import math
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from cost import Cost, cost_of

EXAMPLE = Path(__file__).resolve().parents[2] / "data/examples/channel-sector.platter"
MILLISECONDS, PEER_MILLISECONDS = 20, 0.5

# A track full of sectors, in place of the example's single one.
AT_50 = {"DISK": {"rpm": "3000", "sectors": "200"}}
AT_33 = {
    "DISK": {"rpm": "3000", "sectors": "130", "rate": "33.33333Mbit/s"},
    "HEAD": {"pw50": "38ns"},
    "REG1": {"input-divider": "4", "filter": "80"},
}

# The filter's seven poles, for a cutoff of 1 rad/s with no boost: one real, and the upper ones of three pairs.
REAL_POLE, POLE_PAIRS = -0.86133, (-0.84248 + 0.77927j, -0.77102 + 1.53523j, -0.57279 + 2.24550j)
BOOST, RADIANS, FARADS = 0.741, 2 * math.pi * 8e6, 100e-12


def read_track(cli: Path, changes: dict[str, dict[str, str]], *flags: str, recorded: Sequence[str] = ()) -> Cost:
    """A run that loses sectors does less work, so it fails its check and is not counted."""
    document = json.loads(EXAMPLE.read_text())
    for part in document["parts"]:
        part["params"] = part.get("params", {}) | changes.get(part["id"], {})
    document["duration"] = f"{MILLISECONDS}ms"
    document["checks"] = [{"name": "The track is read", "measure": "sector-count", "at-least": int(changes["DISK"]["sectors"])}]
    # A run records what its checks measure.
    document["checks"] += [{"name": name, "of": name, "measure": "max" if "." in name else "edge-count", "at-least": 0} for name in recorded]
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "track.platter").write_text(json.dumps(document))
        return cost_of([cli, "run", "track.platter", *flags], scratch)


def channel_speed(cli: Path) -> float:
    """Simulated milliseconds for each second of CPU time at 33 Mbit/s, by the best of three runs."""
    return MILLISECONDS / min(read_track(cli, AT_33).seconds for _ in range(3))


def channel_megabytes(cli: Path) -> tuple[float, float]:
    """At 50 Mbit/s: with the rows that the example shows, and with every net and probe, which any --out records."""
    rows = [row if isinstance(row, str) else row["signal"] for row in json.loads(EXAMPLE.read_text())["view"]["rows"]]
    shown = read_track(cli, AT_50, "--memory", "4GB", recorded=rows)
    return shown.megabytes, read_track(cli, AT_50, "--memory", "4GB", "--out", "start.vcd", "--to", "1us").megabytes


def filter_netlist() -> str:
    """One node for each pole, as in a gm-C filter, which is the least work for ngspice."""
    siemens = RADIANS * FARADS
    lines = ["filter", "I1 0 y0 SIN(0 1m 8meg)", f"R0 y0 0 {-1 / (REAL_POLE * siemens)}", f"C0 y0 0 {FARADS}"]
    for n, pole in enumerate(POLE_PAIRS, 1):
        lines += [f"GX{n} 0 x{n} y{n - 1} y{n} {abs(pole) * siemens}", f"R{n} x{n} 0 {-1 / (2 * pole.real * siemens)}"]
        lines += [f"GY{n} 0 y{n} x{n} 0 {abs(pole) * siemens}", f"CX{n} x{n} 0 {FARADS}", f"CY{n} y{n} 0 {FARADS}"]
    # The boost takes away a share of the output's second derivative, which is the current into the last x.
    last = POLE_PAIRS[-1]
    lines += ["GA 0 out y3 0 1", f"GB out 0 y2 y3 {BOOST * abs(last) ** 2}", f"GC out 0 x3 0 {2 * BOOST * abs(last) * last.real}"]
    lines += ["RO out 0 1", ".save v(out)", f".tran 2n {PEER_MILLISECONDS}m 0 2n"]
    return "\n".join([*lines, ".measure tran peak max v(out)", ".end", ""])


def peer_speed() -> float | None:
    """The same measure for ngspice with the filter alone, at the same step of 2 ns. None if it is not installed."""
    if shutil.which("ngspice") is None:
        return None
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "filter.cir").write_text(filter_netlist())
        costs = [cost_of(["ngspice", "-b", "filter.cir"], scratch) for _ in range(3)]
    if "peak" not in costs[0].output:
        raise RuntimeError(f"ngspice did not run the filter:\n{costs[0].output}")
    return PEER_MILLISECONDS / min(cost.seconds for cost in costs)
