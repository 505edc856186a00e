"""The plot command, and the ranges and signals of --out."""

import csv
import json
import struct

from harness import ROOT, Case, main

AGC_STEP = ROOT / "data/examples/agc-step.platter"
CLOCKED = {
    "format": 1,
    "duration": "10us",
    "parts": [{"id": "CLK", "type": "clock", "params": {"frequency": "1MHz"}}, {"id": "GATE", "type": "not"}],
    "nets": [{"name": "tick", "pins": ["CLK.OUT", "GATE.A"]}, {"name": "=tock", "pins": ["GATE.Y"]}],
    "view": {"rows": ["tick"], "from": "2us", "to": "5us"},
}


class Plots(Case):
    def setUp(self):
        super().setUp()
        self.circuit = self.write("circuit.platter", CLOCKED)

    def test_waves_follow_the_saved_view_unless_a_range_is_given(self):
        saved = self.cli_json("plot", self.circuit, "--out", "a.png", "--size", "600", "--scale", "2")
        self.assertEqual((saved["kind"], saved["from_ps"], saved["to_ps"]), ("waves", 2_000_000, 5_000_000))
        self.assertEqual(struct.unpack(">I", (self.scratch / "a.png").read_bytes()[16:20]), (1200,))
        ranged = self.cli_json("plot", self.circuit, "--out", "a.pdf", "--from", "7us")
        self.assertEqual((ranged["from_ps"], ranged["to_ps"]), (7_000_000, 10_000_000))
        self.assertTrue((self.scratch / "a.pdf").read_bytes().startswith(b"%PDF"))

    def test_a_capture_is_plotted_at_its_separator(self):
        call = ("plot", ROOT / "data/captures/good-track.sr", "--for", "600us", "--out", "a.svg", "--kind")
        intervals = self.cli_json(*call, "intervals")
        self.assertEqual(intervals["signal"], "RMFM")
        self.assertEqual({round(peak["interval_ps"], -5) for peak in intervals["peaks"]}, {200_000, 300_000, 400_000})
        self.assertIn("Both edges of RCLK, while the loop tracks", self.cli_json(*call, "eye")["finding"])

    def filter_of(self, *changes, flags=(), status=0):
        settings = [word for change in changes for word in ("--set", change)]
        return self.cli_json("plot", AGC_STEP, "--out", "a.png", "--kind", "filter", *settings, *flags, status=status)

    def test_the_filter_is_measured_before_and_after_a_change_of_its_register(self):
        plot = self.filter_of("REG1.eq=7", "REG1.changes=22us eq=0")
        least, most = plot["responses"]
        self.assertRegex(plot["finding"], r"within 2% up to 1\d\sMHz")
        self.assertAlmostEqual(least["cutoff_hz"], 9.19e6, delta=0.1e6)
        self.assertAlmostEqual(most["cutoff_hz"], 13.8e6, delta=0.15e6)
        self.assertAlmostEqual(most["peaking_db"], 8.13, delta=0.1)
        self.assertAlmostEqual(most["gain_db"], -4.44, delta=0.1)
        self.assertAlmostEqual(least["delay_ps"], 104_000, delta=6000)
        delays = [point["delay_ps"] for point in least["points"] if 1e6 < point["frequency_hz"] < 8e6]
        self.assertLess(max(delays) - min(delays), 2000)

    def test_the_filter_follows_its_clock_and_not_the_sample_step(self):
        (faster,) = self.filter_of("REG1.eq=7", "X1.frequency=20MHz", flags=("--from", "25us"))["responses"]
        self.assertAlmostEqual(faster["cutoff_hz"], 11.44e6, delta=0.15e6)
        finer = self.write("finer.platter", json.loads(AGC_STEP.read_text()) | {"sample-step": "500ps"})
        (usual,), (fine,) = (self.cli_json("plot", path, "--out", "a.svg", "--kind", "filter")["responses"] for path in (AGC_STEP, finer))
        self.assertAlmostEqual(usual["cutoff_hz"], fine["cutoff_hz"], delta=0.03e6)

    def test_a_filter_that_is_absent_off_or_changing_is_not_drawn(self):
        self.assertIn("No chip", self.cli_json("plot", self.circuit, "--out", "a.png", "--kind", "filter", status=1)["finding"])
        self.assertIn("Nothing passes", self.filter_of("REG1.pd-pwr-dn=1", status=1)["finding"])
        self.assertIn("is changing", self.filter_of("REG1.changes=27us eq=7", flags=("--from", "26us"), status=1)["finding"])

    def test_a_read_channels_eye_is_of_its_analog_signal(self):
        eye = self.cli_json("plot", AGC_STEP, "--out", "a.png", "--kind", "eye")
        self.assertEqual(eye["signal"], "U1.channel")
        self.assertIn("Rising edges of SCLK lie at 0", eye["finding"])

    def test_a_bare_capture_has_intervals_and_no_phase_error(self):
        self.cli("run", self.circuit, "--out", "bare.vcd", "--signal", "tick")
        found = self.cli_json("plot", "bare.vcd", "--out", "a.png", "--kind", "intervals", "--edge", "both")
        self.assertEqual(found["peaks"], [{"interval_ps": 500_000, "share": 1}])
        self.assertIn("data separator", self.cli("plot", "bare.vcd", "--out", "a.png", "--kind", "phase-error", status=1).stderr)

    def test_a_range_of_chosen_signals_goes_to_csv(self):
        self.cli("run", self.circuit, "--out", "a.csv", "--signal", "=tock", "--signal", "tick", "--from", "2.2us", "--to", "2.7us")
        head, first, *_, last = csv.reader((self.scratch / "a.csv").read_text().splitlines())
        self.assertEqual(head, ["time_ps", "'=tock", "tick"])
        self.assertEqual((first[0], last[0]), ("2200000", "2700000"))
        self.assertEqual((sorted(first[1:]), last[1:]), (["0", "1"], first[:0:-1]))

    def test_bad_calls_are_refused_and_write_nothing(self):
        for words, reason in [
            ("plot --out a.vcd", "names no format"),
            ("plot --out a.png --kind eyes", "not a choice"),
            ("plot --out a.png --signal tic", "“tick”"),
            ("plot --out a.png --log", "means nothing"),
            ("plot --out a.png --size 10x10", "--size"),
            ("plot --out a.png --kind eye --period 0", "above zero"),
            ("plot --out a.png --kind phase-error --signal tick", "cannot be drawn"),
            ("run --out a.csv --from 3us --to 2us", "empty"),
            ("run --out a.csv --from 10us", "ends at 10 µs"),
            ("run --from 1us", "Add --out"),
        ]:
            self.assertIn(reason, self.cli(*words.split(), self.circuit, status=2).stderr)
        self.assertEqual(list(self.scratch.glob("a.*")), [])


main()
