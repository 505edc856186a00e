"""An outside judge for the kernel: random netlists must change edge for edge as they do in Icarus Verilog."""

import itertools
import random
import shutil
import subprocess
import unittest
from collections import defaultdict

import harness

DURATION = 3_000_000  # every time here is in picoseconds
SEEDS = 8

# The rules of simulation, in Verilog:
# - A delay is a transport delay, which is what a delayed non-blocking assignment gives.
# - All changes at one instant are applied before any part wakes: each process waits for #0 before it looks.
# - Outputs start at 0 (/Q at 1), and every part is evaluated at time 0.
# - Only a change from 0 to 1 is a clock edge. An open input is X, but open set, clear and enable pins are inactive.
LIBRARY = """
module clock #(parameter LOW = 1, HIGH = 1) (output reg out = 0);
  always begin out <= #LOW 1; out <= #(LOW + HIGH) 0; #(LOW + HIGH); end
endmodule

module dff #(parameter DELAY = 0) (input d, clk, set_n, clear_n, output reg q = 0, output reg q_n = 1);
  reg stored = 0, was = 1'bx, set, clear, high, low;
  always begin
    #0 if (was === 0 && clk === 1) stored = d ^ 1'b0;
    was = clk;
    set = set_n !== 1'bz && !set_n;
    clear = clear_n !== 1'bz && !clear_n;
    high = set | stored & !clear;
    low = clear | !stored & !set;
    stored = high != low ? high : 1'bx;
    q <= #DELAY high;
    q_n <= #DELAY low;
    @(clk, set_n, clear_n);
  end
endmodule

module one_shot #(parameter DELAY = 0, WIDTH = 1, RETRIGGER = 0) (input in, output reg q = 0);
  reg was = 1'bx;
  time ends = 0, alarm = 0;
  always begin
    #0 if (was === 0 && in === 1 && (RETRIGGER || $time >= ends)) begin
      ends = $time + WIDTH;
      alarm <= #WIDTH ends;
    end
    was = in;
    q <= #DELAY $time < ends;
    @(in, alarm);
  end
endmodule
"""

OPERATORS = {"and": "&", "nand": "~&", "or": "|", "nor": "~|", "xor": "^", "xnor": "~^"}


class Circuit:
    """One random netlist, both as a schematic and as Verilog. Gates read only earlier nets, so every loop has a flip-flop."""

    def __init__(self, seed, pick_delay, unknowns):
        self.random = random.Random(seed)
        self.pick_delay = lambda: pick_delay(self.random)
        self.parts, self.pins, self.verilog = [], defaultdict(list, VCC=[]), ["assign VCC = 1;"]
        self.clocks = [self.add_clock(f"clock{n}") for n in range(3)]
        flip_flops = [f"q{n}" for n in range(12)]
        self.readable = self.clocks + flip_flops + [f"{q}_n" for q in flip_flops]
        kinds = [self.add_gate] * 8 + [self.add_buffer, self.add_mux, self.add_one_shot] + [self.add_bus] * unknowns
        for n in range(40):
            self.random.choice(kinds)(f"n{n}")
            self.readable.append(f"n{n}")
        for q in flip_flops:
            self.add_flip_flop(q)

    def any_net(self):
        return self.random.choice(self.readable)

    def add_part(self, kind, params, pins):
        name = f"P{len(self.parts)}"
        self.parts.append({"id": name, "type": kind, "params": params})
        for pin, net in pins.items():
            if net is not None:
                self.pins[net].append(f"{name}.{pin}")
        return name

    def add_clock(self, net):
        half = self.random.randrange(10, 50) * 1000
        name = self.add_part("clock", {"frequency": f"{1e12 / (2 * half)!r}Hz"}, {"OUT": net})
        self.verilog.append(f"clock #({half}, {half}) {name} ({net});")
        return net

    def add_logic(self, kind, params, inputs, net, function, start="1'b0"):
        delay = self.pick_delay()
        name = self.add_part(kind, params | {"delay": f"{delay}ps"}, inputs | {"Y": net})
        self.verilog.append(f"reg {name} = {start}; assign {net} = {name};")
        self.verilog.append(f"always begin #0 {name} <= #{delay} {function}; @({', '.join(inputs.values())}); end")

    def add_gate(self, net):
        kind = self.random.choice([*OPERATORS, "xor", "xnor"])
        inputs = [self.any_net() for _ in range(self.random.choice([2, 2, 2, 3, 5]))]
        function = f"{OPERATORS[kind]}{{{', '.join(inputs)}}}"
        self.add_logic(kind, {"inputs": len(inputs)}, dict(zip("ABCDE", inputs)), net, function)

    def add_buffer(self, net):
        source, inverts = self.any_net(), self.random.randrange(2)
        self.add_logic("not" if inverts else "buffer", {}, {"A": source}, net, f"{source} ^ 1'b{inverts}")

    def add_mux(self, net):
        low, high, select = (self.any_net() for _ in range(3))
        self.add_logic("mux", {}, {"D0": low, "D1": high, "S0": select}, net, f"({select} ? {high} : {low}) ^ 1'b0")

    def add_bus(self, net):
        """Three-state buffers that float and clash, which is where Z and X come from."""
        for _ in range(self.random.choice([1, 2, 3])):
            data, enable = self.any_net(), self.any_net()
            function = f"{enable} === 1'bz || {enable} === 0 ? 1'bz : {enable} === 1 ? {data} ^ 1'b0 : 1'bx"
            self.add_logic("tristate", {}, {"A": data, "EN": enable}, net, function, "1'bz")

    def add_one_shot(self, net):
        """A retriggered pulse cancels its pending end. Without a delay, the Verilog's pulse would end a round late."""
        source, delay = self.any_net(), self.pick_delay() or 1000
        width, retrigger = self.random.randrange(1, 60) * 1000, self.random.randrange(2)
        params = {"delay": f"{delay}ps", "width": f"{width}ps", "retrigger": "yes" if retrigger else "no"}
        name = self.add_part("one-shot", params, {"IN": source, "Q": net})
        self.verilog.append(f"one_shot #({delay}, {width}, {retrigger}) {name} ({source}, {net});")

    def add_flip_flop(self, q):
        """Never without delay, so that no loop oscillates within an instant."""
        delay, data = self.pick_delay() or 1000, self.any_net()
        clock = self.random.choice([*self.clocks, self.any_net()])
        set_n, clear_n = self.random.choices([None, "VCC", self.any_net(), self.any_net()], [8, 3, 1, 1], k=2)
        pins = {"D": data, "CLK": clock, "/SET": set_n, "/CLR": clear_n, "Q": q, "/Q": f"{q}_n"}
        name = self.add_part("dff", {"delay": f"{delay}ps"}, pins)
        self.verilog.append(f"dff #({delay}) {name} ({data}, {clock}, {set_n or ''}, {clear_n or ''}, {q}, {q}_n);")

    def schematic(self):
        nets = [{"name": name, "pins": pins} for name, pins in self.pins.items()]
        return {"format": 1, "duration": f"{DURATION}ps", "parts": self.parts, "nets": nets}

    def module(self):
        watchers = [f'always begin #0 $display("%0d {net} %b", $time, {net}); @({net}); end' for net in self.pins]
        body = [f"wire {', '.join(self.pins)};", *self.verilog, *watchers, f"initial #{DURATION + 1} $finish;"]
        return "\n".join([LIBRARY, "module top;", *body, "endmodule\n"])


def edges_of(changes):
    """For each net, its times and levels. Time 0 counts only by how it ends, which is all that a VCD keeps of it."""
    edges = defaultdict(list)
    for time, net, level in changes:
        if time == 0:
            edges[net].clear()
        if time <= DURATION and (not edges[net] or edges[net][-1][1] != level):
            edges[net].append((time, level))
    return edges


def vcd_changes(text):
    names, time = {}, 0
    for line in text.splitlines():
        if line.startswith("$var"):
            code, name = line.split()[3:5]
            names[code] = name
        elif line[0] == "#":
            time = int(line[1:])
        elif line[0] != "$":
            yield time, names[line[1:]], line[0]


def gaps_of(edges):
    return [b[0] - a[0] for changes in edges.values() for a, b in itertools.pairwise(changes)]


def scattered(generator):
    """A few are longer than the kernel's wheel of events."""
    return generator.randrange(500_000, 900_000) if generator.random() < 0.05 else generator.randrange(1000, 20_000)


class RandomNetlists(harness.Case):
    def our_edges(self, schematic):
        self.write("c.platter", schematic)
        result = self.cli_json("run", "c.platter", "--out", "c.vcd")
        self.assertEqual(self.cli_json("run", "c.platter"), result, "The kernel takes shorter paths when it records nothing")
        return edges_of(vcd_changes((self.scratch / "c.vcd").read_text())), result

    def icarus_edges(self, circuit):
        self.write("c.v", circuit.module())
        subprocess.run(["iverilog", "-s", "top", "-o", "c.vvp", "c.v"], cwd=self.scratch, check=True)
        output = subprocess.check_output(["vvp", "-n", "c.vvp"], cwd=self.scratch, text=True)
        lines = (line.split() for line in output.splitlines() if line[0].isdigit())
        return edges_of((int(time), net, level) for time, net, level in lines)

    def assert_same_edges(self, ours, theirs, seed):
        """Names the earliest difference, since the later ones follow from it."""
        self.assertEqual(set(ours), set(theirs))
        never = (DURATION + 1, "")
        pairs = ((a, b, net) for net in ours for a, b in itertools.zip_longest(ours[net], theirs[net], fillvalue=never))
        first = min(((min(a[0], b[0]), net, a, b) for a, b, net in pairs if a != b), default=None)
        self.assertIsNone(first, f"seed {seed}: time, net, our change and theirs")

    def judge(self, pick_delay, unknowns=False):
        """Gives the edges of all the circuits, so that a test can see that they show what it is about."""
        if shutil.which("iverilog") is None:
            raise unittest.SkipTest("Icarus Verilog is not installed")
        everything = {}
        for seed in range(SEEDS):
            circuit = Circuit(seed, pick_delay, unknowns)
            ours, _ = self.our_edges(circuit.schematic())
            self.assert_same_edges(ours, self.icarus_edges(circuit), seed)
            everything |= {(seed, net): edges for net, edges in ours.items()}
        self.assertGreater(len(gaps_of(everything)), 10_000)
        return everything

    def test_scattered_delays_pass_pulses_shorter_than_any_delay(self):
        self.assertGreater(sum(gap < 1000 for gap in gaps_of(self.judge(scattered))), 100)

    def test_delays_picoseconds_apart(self):
        self.judge(lambda generator: generator.randrange(2000, 2100) if generator.random() < 0.9 else generator.randrange(1, 50))

    def test_equal_delays_make_inputs_change_together(self):
        self.judge(lambda _: 2000)

    def test_zero_delays_glitch_within_an_instant(self):
        self.assertIn(0, gaps_of(self.judge(lambda generator: generator.choice([0, 0, 3000]))))

    def test_floating_and_clashing_buses(self):
        edges = self.judge(lambda generator: generator.randrange(1, 6) * 1000, unknowns=True)
        self.assertEqual({level for changes in edges.values() for _, level in changes}, set("01xz"))

    def test_order_in_the_file_changes_nothing(self):
        for seed in range(SEEDS):
            circuit = Circuit(seed, lambda generator: generator.choice([0, 2000, 2000, 3000]), unknowns=True)
            schematic = circuit.schematic()
            edges, result = self.our_edges(schematic)
            for items in schematic["parts"], schematic["nets"], *circuit.pins.values():
                circuit.random.shuffle(items)
            shuffled_edges, shuffled_result = self.our_edges(schematic)
            self.assert_same_edges(shuffled_edges, edges, seed)
            self.assertEqual(shuffled_result, result)


harness.main()
