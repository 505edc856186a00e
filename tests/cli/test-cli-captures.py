"""What every command that takes a capture does alike: import flags, warnings, pipes and odd names."""

import os
import subprocess

from harness import CLI, ROOT, Case, main

TRACK = ROOT / "data/captures/good-track.sr"
TABLE = "Time [ns],A,B\n0,0,1\n10,1,0\n20,0,1\n30,1,1\n"
PLAYER = {
    "format": 1,
    "parts": [{"id": "IN", "type": "capture", "params": {"file": "cut.csv"}}],
    "nets": [{"name": "a", "pins": ["IN.A"]}],
}


class Captures(Case):
    def test_the_flag_that_a_message_names_is_taken(self) -> None:
        self.write("bare.csv", "A,B\n0,1\n1,0\n0,1\n1,1\n")
        for call, status in [
            (["info"], 0), (["read"], 1), (["plot", "--out", "a.svg"], 0), (["compare", "bare.csv"], 0)
        ]:
            with self.subTest(call[0]):
                self.assertIn("with --sample-rate", self.cli(*call, "bare.csv", status=2).stderr)
                self.cli(*call, "bare.csv", "--sample-rate", "1MHz", status=status)
        plotted = self.cli_json("plot", "bare.csv", "--out", "a.svg", "--sample-rate", "1MHz")
        self.assertEqual(plotted["to_ps"], 4_000_000)
        refused = self.cli("plot", self.write("a.platter", PLAYER), "--out", "a.svg", "--invert", "A", status=2)
        self.assertIn("--invert is for a capture", refused.stderr)

    def test_every_command_says_that_a_capture_is_cut(self) -> None:
        self.write("cut.csv", TABLE + "40,")
        self.write("a.platter", PLAYER)
        for call, status in [
            (["info", "cut.csv"], 0),
            (["read", "cut.csv"], 1),
            (["convert", "cut.csv", "a.vcd"], 0),
            (["run", "a.platter"], 0),
            (["plot", "cut.csv", "--out", "a.svg"], 0),
            (["plot", "a.platter", "--out", "a.svg"], 0),
            (["compare", "cut.csv", "cut.csv"], 0),
            (["compare", "a.platter", "a.platter"], 0),
            (["sweep", "a.platter", "--x", "IN.glitch=1ns,2ns", "--measure", "edge-count,of=a"], 0),
        ]:
            with self.subTest(call):
                done = self.cli(*call, status=status)
                self.assertIn("unfinished", done.stdout + done.stderr)
        self.assertIn("unfinished", self.cli_json("plot", "cut.csv", "--out", "a.svg")["warnings"][0])

    def test_repeated_lists_of_channels_add_up(self) -> None:
        self.write("scope.csv", "Time [ns],A (V),B (V),C (V)\n0,0,0,0\n10,4,4,4\n")
        flags = [word for value in ("A=1V", "3V", "B=2V", "0.5V") for word in ("--threshold", value)]
        self.assertEqual([each["threshold"] for each in self.cli_json("info", "scope.csv", *flags)["channels"]], [1, 2, 0.5])
        self.cli("convert", self.write("a.csv", TABLE), "b.csv", "--invert", "A", "--invert", "B")
        self.assertEqual((self.scratch / "b.csv").read_text().splitlines()[1], "0,1,0")

    def test_a_named_pipe_is_read_once_and_whole(self) -> None:
        clocked = "Time [ns],CLK,D,Q\n" + "".join(f"{i * 100},{i % 2},0,0\n" for i in range(2000))
        table = self.write("a.csv", clocked)
        os.mkfifo(self.scratch / "pipe")
        for source, call in [
            (TRACK, ["read", "--retry"]),
            (table, ["plot", "--out", "a.svg"]),
            (table, ["compare", "a.csv"]),
            (table, ["compare", "--part", "dff"]),
        ]:
            with self.subTest(call):
                feeder = self.enterContext(subprocess.Popen(["cp", source, "pipe"], cwd=self.scratch))
                self.addCleanup(feeder.kill)
                piped = subprocess.run([CLI, *call, "pipe", "--json"], cwd=self.scratch, capture_output=True, text=True, timeout=30)
                self.assertEqual(piped.stdout, self.cli(*call, source, "--json").stdout, piped.stderr)

    def test_retries_never_merge_another_reading_of_the_file(self) -> None:
        refused = self.cli("read", TRACK, "--set", "IN.crop-from=2ms", "--retry", status=2)
        self.assertIn("with --crop-from", refused.stderr)

    def test_odd_names_of_files_stay_names(self) -> None:
        self.write("a.csv", TABLE)
        self.assertEqual(self.cli_json("convert", "a.csv", os.fsdecode(b"\xff.vcd"))["files"], ["\ufffd.vcd"])
        self.cli("convert", "a.csv", "--", "-b.vcd")
        self.assertTrue((self.scratch / "-b.vcd").exists())


main()
