"""`run`, `info` and `parts`, as a script uses them."""

import math
import subprocess
import sys

from harness import SHARED, Case, main, needs_shared

DIVIDER = {
    "format": 1,
    "duration": "1us",
    "parts": [
        {"id": "CLK", "type": "clock"},
        {"id": "F", "type": "dff"},
        {"id": "R", "type": "resistor", "params": {"value": "1k"}},
        {"id": "C", "type": "capacitor", "params": {"value": "1n"}},
    ],
    "nets": [
        {"name": "clock", "pins": ["CLK.OUT", "F.CLK"]},
        {"name": "/half", "pins": ["F./Q", "F.D"]},
        {"name": "open", "pins": ["F./SET"]},
        {"name": "VCC", "pins": ["R.1"]},
        {"name": "ramp", "pins": ["R.2", "C.1"]},
        {"name": "GND", "pins": ["C.2"]},
    ],
}


class Run(Case):
    def test_reports_levels_volts_and_transitions(self):
        result = self.cli_json("run", self.write("a.platter", DIVIDER))
        self.assertEqual((result["duration_ps"], result["transitions"]), (1_000_000, 30))
        self.assertEqual([result["final"][net] for net in ("clock", "/half", "open")], ["0", "1", "z"])
        self.assertAlmostEqual(result["final"]["ramp"], 5 * (1 - math.exp(-1)))

    def test_flags_change_the_run(self):
        result = self.cli_json("run", self.write("a.platter", DIVIDER), "--for", "0,5 µs", "--set", "R.value=250 Ω")
        self.assertAlmostEqual(result["final"]["ramp"], 5 * (1 - math.exp(-2)))

    def test_corner_moves_the_chips_delays_unless_a_part_has_its_own(self):
        parts = [{"id": "C", "type": "clock", "params": {"frequency": "1MHz"}}, {"id": "U", "type": "hdc1100-01"}]
        nets = [{"name": "in", "pins": ["C.OUT", "U.CLK"]}, {"name": "VCC", "pins": ["U.EN"]}, {"name": "out", "pins": ["U.14"]}]

        def delay(corner):
            path = self.write("a.platter", {"format": 1, "duration": "0.9us", "parts": parts, "nets": nets})
            self.cli("run", path, "--corner", corner, "--out", "a.vcd")
            channels = self.cli_json("info", "a.vcd", "--edges")["channels"]
            return channels[2]["edges_ps"][-1] - 500_000

        self.assertEqual([delay(corner) for corner in ("min", "typ", "max")], [36_000, 63_000, 90_000])
        parts[1]["corner"] = "max"
        self.assertEqual(delay("min"), 90_000)

    def test_export_replays_as_a_capture_from_another_folder(self):
        (self.scratch / "out").mkdir()
        self.cli("run", self.write("a.platter", DIVIDER), "--out", "out/a.vcd")
        self.assertIn("$timescale 1ps $end", (self.scratch / "out/a.vcd").read_text().replace("1 ps", "1ps"))
        replay = {
            "format": 1,
            "parts": [{"id": "IN", "type": "capture", "params": {"file": "a.vcd"}}],
            "nets": [{"name": "a", "pins": ["IN./half"]}, {"name": "v", "pins": ["IN.ramp"]}],
        }
        result = self.cli_json("run", self.write("out/b.platter", replay))
        self.assertEqual((result["duration_ps"], result["transitions"]), (1_000_000, 10))
        self.assertAlmostEqual(result["final"]["v"], 5 * (1 - math.exp(-1)), 4)

    def test_failed_check_and_oscillation_are_exit_1(self):
        check = {"name": "<b>&µ\x1b[2J", "measure": "level", "of": "clock", "equals": 1}
        path = self.write("a.platter", DIVIDER | {"checks": [check]})
        self.assertEqual(self.cli_json("run", path, status=1)["checks"][0]["name"], check["name"])
        self.assertRegex(self.cli("run", path, status=1).stdout, r"<b>&µ \[2J +FAILED")
        ring = {
            "format": 1,
            "duration": "1us",
            "parts": [{"id": "G", "type": "not", "params": {"delay": 0}}],
            "nets": [{"name": "ring", "pins": ["G.A", "G.Y"]}],
        }
        result = self.cli_json("run", self.write("b.platter", ring), status=1)
        self.assertEqual([found["kind"] for found in result["diagnostics"]], ["oscillation"])

    def test_an_output_never_replaces_the_schematic(self):
        path = self.write("a.csv", DIVIDER)
        self.assertIn("is an input", self.cli("run", path, "--out", path, status=2).stderr)

    def test_checks_cannot_pass_on_part_of_the_story(self):
        check = {"measure": "edge-count", "of": "clock", "at-most": 500_000}
        path = self.write("a.platter", DIVIDER | {"duration": "100ms", "checks": [check]})
        self.assertLess(self.cli_json("run", path, "--memory", "1MB", status=1)["duration_ps"], 50_000_000_000)
        hurried = {
            "format": 1,
            "duration": "5us",
            "parts": [{"id": "C", "type": "clock"}, {"id": "U", "type": "hdc1100-04"}],
            "nets": [{"name": "clock", "pins": ["C.OUT", "U.SHFCLK"]}],
            "checks": [{"measure": "diagnostic-count", "from": "1us", "equals": 0}],
        }
        self.assertFalse(self.cli_json("run", self.write("b.platter", hurried), status=1)["checks"][0]["ok"])

    def test_parts_lists_pins_parameters_and_probes(self):
        (part,) = self.cli_json("parts", "WD10C20")["parts"]
        self.assertEqual(sorted(pin["number"] for pin in part["pins"]), list(range(1, 29)))
        self.assertIn("phase-error", [probe["name"] for probe in part["probes"]])
        self.assertRegex(self.cli("parts", "resistor").stdout, r"value +1k +1 mΩ to 10 GΩ")

    @needs_shared
    def test_gate_benchmark_matches_a_plain_model(self):
        generator = [sys.executable, SHARED / "bench/gates.py", "--time-us", "50", "--json", "g.platter"]
        subprocess.run(generator, cwd=self.scratch, check=True)
        lfsr = crc = count = 0
        for _ in range(500):
            feedback, top = (lfsr ^ crc >> 15) & 1, crc >> 15
            crc = (crc << 1 & 0xFFFF) ^ 0x1021 * feedback
            count += crc >> 15 > top
            lfsr = lfsr << 1 & 0xFFFF | ~(lfsr >> 15 ^ lfsr >> 14 ^ lfsr >> 12 ^ lfsr >> 3) & 1
        final = self.cli_json("run", "g.platter", "--for", "50.049us")["final"]
        for name, width, value in (("crc", 16, crc), ("cnt", 8, count)):
            self.assertEqual(sum(int(final[f"c0_{name}{bit}"]) << bit for bit in range(width)), value)


main()
