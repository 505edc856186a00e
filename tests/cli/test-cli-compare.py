"""compare, with captures of chips that are made up here and not by the models."""

import random

from harness import ROOT, Case, main

LENGTH = 40000  # ns
EDGES = range(100, LENGTH, 200)
DATA = [random.Random(time).randrange(2) for time in EDGES]


def vcd(channels):
    """Each channel is a first level and its (nanosecond, level) changes."""
    lines = ["$timescale 1ns $end", "$scope module board $end"]
    lines += [f"$var wire 1 {chr(65 + n)} {name} $end" for n, name in enumerate(channels)]
    lines += ["$upscope $end", "$enddefinitions $end"]
    changes = [(t, f"{v}{chr(65 + n)}") for n, (first, rest) in enumerate(channels.values()) for t, v in [(0, first), *rest]]
    return "\n".join([*lines, *(f"#{time} {change}" for time, change in sorted(changes) if time < LENGTH), f"#{LENGTH}\n"])


def flip_flop(delay=7, **changed):
    return {
        "clk": (0, [(time + half * 100, 1 - half) for time in EDGES for half in (0, 1)]),
        "d": (0, [(time - 60, bit) for time, bit in zip(EDGES, DATA)]),
        "q": (0, [(time + delay, bit) for time, bit in zip(EDGES, DATA)]),
        "q_n": (1, [(time + 7, 1 - bit) for time, bit in zip(EDGES, DATA)]),
    } | changed


def spare_flip_flop(delay):
    """The HDC1100-03's: its sheet gives at most 110 ns from /RST and 106 ns from CP."""
    starts = range(500, LENGTH - 2000, 2000)
    return {
        "nRST": (1, [(time + at, level) for time in starts for at, level in ((0, 0), (300, 1))]),
        "pin18": (0, [(time + at, level) for time in starts for at, level in ((1000, 1), (1300, 0))]),
        "QOUT#": (0, [(time + at + delay, level) for time in starts for at, level in ((0, 1), (1000, 0))]),
    }


class Compare(Case):
    def bench(self, channels, *flags, part="dff", status=0):
        report = self.cli_json("compare", self.write("chip.vcd", vcd(channels)), "--part", part, *flags, status=status)
        return report | {signal["a"]: signal for signal in report["signals"]}

    def test_a_good_chip_is_the_same_as_its_model(self):
        report = self.bench(flip_flop(), "--set", "U1.delay=7ns")
        self.assertEqual((report["same"], report["summary"]), (True, "No difference in 2 signals."))
        self.assertEqual([report[pin]["b"] for pin in ("CLK", "/Q", "/SET")], ["board.clk", "board.q_n", None])

    def test_it_finds_a_stuck_output(self):
        for level, word in enumerate(["low", "high"]):
            report = self.bench(flip_flop(q=(level, [])), "--set", "U1.delay=7ns", status=1)
            self.assertEqual((report["Q"]["summary"], report["/Q"]["verdict"]), (f"Stuck {word}", "same"))

    def test_it_finds_a_delay_of_30_ns(self):
        report = self.bench(flip_flop(37), "--set", "U1.delay=7ns", status=1)
        self.assertEqual((report["Q"]["verdict"], report["Q"]["delay_ps"]), ("late", 30000))
        self.bench(flip_flop(37), "--set", "U1.delay=7ns", "--tolerance", "30 ns")
        self.write("good.vcd", vcd(flip_flop()))
        table = self.cli("compare", "good.vcd", "chip.vcd", status=1).stdout
        self.assertRegex(table, r"board.q +board.q +Late by about 30 ns\n")
        self.assertRegex(table, r"board.q +Rises 30 ns late\n")
        alone = ["--map", "clk=", "--map", "d=", "--map", "q_n="]
        self.assertIn("Late by about 30 ns", self.cli("compare", "good.vcd", "chip.vcd", *alone, status=1).stdout)

    def test_a_file_with_no_rate_is_taken_for_sampled_only_if_it_looks_so(self):
        def clock(half_period, step=1, delay=0):
            return (0, [(-(-n * half_period // step) * step + delay, n % 2) for n in range(1, LENGTH // half_period)])

        self.write("round.vcd", vcd({"a": clock(500), "b": clock(700)}))
        self.write("late.vcd", vcd({"a": clock(500), "b": clock(700, delay=30)}))
        self.assertEqual(self.cli_json("compare", "round.vcd", "late.vcd", status=1)["tolerance_ps"], 0)
        self.write("exact.vcd", vcd({"a": clock(500), "b": clock(703)}))
        self.write("sampled.vcd", vcd({"a": clock(500), "b": clock(703, step=10)}))
        self.assertEqual(self.cli_json("compare", "exact.vcd", "sampled.vcd")["tolerance_ps"], 10000)

    def test_delays_may_lie_anywhere_between_the_corners(self):
        for delay in (45, 75, 105):
            report = self.bench(spare_flip_flop(delay), "--tolerance", "2ns", part="hdc1100-03")
        self.assertIn("slower than typical, within the datasheet", report["/QOUT"]["summary"])
        self.assertIn("No channel drives /RCLK", report["notes"][0])
        for delay, flags in ((140, []), (105, ["--corner", "typ"])):
            report = self.bench(spare_flip_flop(delay), "--tolerance", "2ns", *flags, part="hdc1100-03", status=1)
            self.assertEqual(report["/QOUT"]["verdict"], "late")

    def test_the_chip_may_begin_in_another_state(self):
        report = self.bench(flip_flop(q=(1, flip_flop()["q"][1])), "--set", "U1.delay=7ns")
        self.assertIn("in another state until 107 ns", report["Q"]["summary"])

    def test_the_mapping_can_be_given_and_the_bench_saved(self):
        probes = dict(zip(["ch0", "ch1", "ch2"], flip_flop().values()))
        flags = ["--map", "clk=ch0", "--map", "D=ch1", "--map", "Q=ch2", "--map", "nSET=high", "--set", "U1.delay=7ns"]
        (self.scratch / "saved").mkdir()
        report = self.bench(probes, *flags, "--save-bench", "saved/bench.platter")
        self.assertEqual((report["Q"]["verdict"], report["/SET"]["summary"]), ("same", "Input, held high"))
        self.cli("render", "saved/bench.platter", "--out", "bench.svg")
        self.cli("compare", "saved/bench.platter", "chip.vcd", "--map", "Q=ch2")
        self.assertIn("while A stays low", self.bench(probes, *flags, "--map", "/CLR=low", status=1)["Q"]["summary"])

    def test_analog_channels_drive_logic_pins_and_are_compared_with_them(self):
        def capture(delay):
            lines = ["$timescale 1ns $end $var real 64 ! A $end $var real 64 @ Y $end $enddefinitions $end #0 r0.2 ! r3.4 @"]
            for n in range(1, 20):
                lines += [f"#{n * n * 50} r{0.2 + n % 2 * 3} !", f"#{n * n * 50 + delay} r{3.4 - n % 2 * 3} @"]
            return self.write("scope.vcd", "\n".join([*lines, "#20000\n"]))

        flags = ["--part", "not", "--set", "U1.delay=5ns"]
        self.assertIn("No difference in 1 signal.", self.cli("compare", capture(5), *flags).stdout)
        self.assertIn("Late by about 30 ns", self.cli("compare", capture(35), *flags, status=1).stdout)

    def test_the_bench_reads_the_capture_with_its_options(self):
        upside_down = (1, [(time, 1 - level) for time, level in flip_flop()["d"][1]])
        self.bench(flip_flop(d=upside_down), "--set", "U1.delay=7ns", "--invert", "d")

    def test_a_run_is_the_same_as_its_export_and_not_as_a_changed_run(self):
        example = ROOT / "data/examples/write-precomp.platter"
        self.cli("run", example, "--out", "late.sr", "--out-rate", "100MHz", "--from", "3us")
        report = self.cli_json("compare", example, "late.sr")
        self.assertAlmostEqual(report["offset_ps"], -3000000, delta=10000)
        self.assertIn("lies outside the other side", " ".join(report["notes"]))
        self.cli("compare", example, example)
        self.cli("compare", example, example, "--corner", "max", status=1)

    def test_unusable_calls_say_why(self):
        self.write("chip.vcd", vcd(flip_flop()))
        self.write("other.vcd", vcd({"ch0": flip_flop()["q"]}))
        for arguments, words in [
            (["chip.vcd"], "one capture and --part"),
            (["chip.vcd", "other.vcd"], "no names in common"),
            (["other.vcd", "--part", "dff"], "Nothing was compared"),
            (["chip.vcd", "gone.vcd"], "gone.vcd"),
            (["chip.vcd", "--part", "resistor"], "not a chip"),
            (["chip.vcd", "--part", "dff", "--map", "CLK=clok"], "no signal “clok”"),
            (["chip.vcd", "--part", "dff", "--map", "Q=high"], "no signal “high”"),
            (["chip.vcd", "--part", "dff", "--save-bench", "chip.vcd"], "chip.vcd"),
            (["chip.vcd", "chip.vcd", "--tolerance", "-5ns"], "--tolerance"),
            (["chip.vcd", "chip.vcd", "--offset", "1s"], "no stretch of time"),
            (["chip.vcd", "chip.vcd", "--corner", "max"], "neither side"),
            ([ROOT / "data/examples/write-precomp.platter", "--part", "dff"], "needs a capture"),
        ]:
            done = self.cli("compare", *arguments, status=2)
            self.assertIn(words, done.stderr)
            self.assertEqual(done.stdout, "")

    def test_signals_that_either_side_lacks_are_named_as_plain_text(self):
        self.write("more.vcd", " " * 300 + vcd(flip_flop() | {"spare\x1b[2J": (0, [])}))
        self.write("chip.vcd", vcd(flip_flop()))
        for sides in (["more.vcd", "chip.vcd"], ["chip.vcd", "more.vcd"]):
            self.assertIn("Not used from “more.vcd”: board.spare [2J.", self.cli("compare", *sides).stdout)

    def test_a_run_that_stops_early_is_exit_1(self):
        parts = [{"id": "S", "type": "steps", "params": {"steps": "0 0; 1us 1"}}, {"id": "G", "type": "nand"}]
        nets = [{"name": "go", "pins": ["S.OUT", "G.A"]}, {"name": "ring", "pins": ["G.B", "G.Y"]}]
        self.write("ring.platter", {"format": 1, "duration": "2us", "parts": parts, "nets": nets})
        call = ["compare", "ring.platter", "ring.platter", "--set", "G.delay=0", "--map", "ring="]
        stopped = self.cli_json(*call, status=1)
        self.assertEqual((stopped["complete"], stopped["difference_count"]), (False, 0))
        self.assertTrue(self.cli_json(*call, "--to", "500ns")["complete"])


main()
