"""The measurements of a read against known causes, and the physics that the ready-made sweeps are there to show."""

import json
import math

from harness import ROOT, Case, main

NS = 1e-9
SECTOR_BITS = 4096

# A disk that leaves the loop in peace, and then a step in its phase.
QUIET = {"DISK.jitter": 0, "DISK.pw50": 0, "DISK.speed-error": 0, "DISK.wobble": 0, "DISK.shift": 0, "DISK.text": ""}
STEP = {**QUIET, "DISK.shift": "25ns", "DISK.shift-pulses": 10000, "DISK.shift-every": 1}

LOOP_FIGURES = ("lock-time", "phase-error", "window-margin", "damping", "jitter-transfer")


def shipped(name):
    folder = "sweeps" if (ROOT / f"data/sweeps/{name}.platter").exists() else "examples"
    return json.loads((ROOT / f"data/{folder}/{name}.platter").read_text())


def changed(name, settings):
    document = shipped(name) if isinstance(name, str) else name
    for setting, value in settings.items():
        part, param = setting.split(".")
        next(each for each in document["parts"] if each["id"] == part).setdefault("params", {})[param] = str(value)
    return document


class Lab(Case):
    def sweep(self, document, sweep, status=0):
        return self.cli_json("sweep", self.write("it.platter", {**document, "sweeps": [sweep]}), status=status)["points"]

    def curve(self, name, measure, of, values, settings={}, seeds=1):
        """The mean at each value."""
        measure = {"measure": measure} if isinstance(measure, str) else measure
        sweep = {"x": {"of": of, "values": [str(value) for value in values]}, "seeds": seeds, "measures": [measure]}
        return [point["measures"][0]["mean"] for point in self.sweep(changed(name, settings), sweep)]

    def figure(self, name, measure, settings={}, **keys):
        return self.curve(name, {"measure": measure, **keys}, "DISK.seed", [1], settings)[0]

    def assert_unmeasured(self, name, measure, settings={}, **keys):
        done = self.run_checks(changed(name, settings), [{"measure": measure, "at-least": 0, **keys}], status=1)
        self.assertIn("nothing to measure", done.stdout)

    def run_checks(self, document, checks, *options, status=0):
        return self.cli("run", self.write("it.platter", {**document, "checks": checks}), *options, status=status)

    def assert_near(self, value, expected, share):
        self.assertAlmostEqual(value, expected, delta=abs(expected) * share)

    def assert_rising(self, values):
        self.assertTrue(all(a < b for a, b in zip(values, values[1:])), values)


class Measurements(Lab):
    def test_a_displaced_pulse_costs_its_shift_in_margin_and_then_one_bit(self):
        one = {**QUIET, "DISK.shift-pulses": 1}
        shifts = [0, "-30ns", "45ns"]
        for margin, expected in zip(self.curve("bathtub", "window-margin", "DISK.shift", shifts, one), [50, 20, 5]):
            self.assertAlmostEqual(margin, expected * NS, delta=0.1 * NS)
        self.assertEqual(self.curve("bathtub", "bit-errors", "DISK.shift", ["45ns", "55ns", "-55ns"], one), [0, 1, 1])

    def test_a_wobble_too_fast_to_follow_is_all_phase_error(self):
        error = self.figure("jitter-transfer", "phase-error", {"DISK.wobble-frequency": "1.1MHz"})
        self.assert_near(error, 8 * NS / math.sqrt(2), 0.05)

    def test_the_range_and_the_fields_limit_what_is_measured(self):
        late = {**QUIET, "DISK.shift-pulses": 1, "DISK.shift": "30ns", "DISK.shift-at": "500us"}
        self.assert_near(self.figure("bathtub", "window-margin", late, to="400us"), 50 * NS, 0.01)
        self.assert_near(self.figure("bathtub", "window-margin", late, **{"from": "400us"}), 20 * NS, 0.01)
        # The loop tracks through this example's write splice, which is in no field.
        self.assertGreater(self.figure("hard-disk", "window-margin"), 35 * NS)

    def test_bits_that_never_came_are_errors(self):
        lost_header, lost_data_mark = "dropout 46us 4us", "dropout 62us 24us"
        errors = self.curve("bathtub", "bit-errors", "DISK.defects", [lost_header, lost_data_mark], QUIET)
        self.assertEqual(errors, [SECTOR_BITS, SECTOR_BITS])
        self.assertEqual(self.figure("bathtub", "bit-errors", {"DISK.sectors": 3}, sector=3), SECTOR_BITS)
        self.assertEqual(self.figure("bathtub", "bit-errors", {"DISK.sectors": 3}, sector=1), 0)
        cut_short = self.figure({**shipped("bathtub"), "duration": "500us"}, "bit-errors")
        self.assertTrue(0.4 * SECTOR_BITS < cut_short < 0.6 * SECTOR_BITS, cut_short)

    def test_errors_that_a_check_corrects_or_holds_are_counted(self):
        one = {**QUIET, "DISK.shift-pulses": 1, "DISK.shift": "55ns"}
        self.assertEqual(self.figure("bathtub", "sector-count", {**one, "CTL.ecc": "yes"}, status="corrected"), 1)
        self.assertEqual(self.figure("bathtub", "bit-errors", {**one, "CTL.ecc": "yes"}), 1)
        self.assertEqual(self.figure("bathtub", "bit-errors", {**QUIET, "DISK.defects": "dropout 907us 1us"}), 1)

    def test_what_was_written_is_what_must_be_read(self):
        for name in "hard-disk", "precompensation":
            errors = self.curve(name, "bit-errors", "DISK.defects", [";", "dropout 200us 1us"])
            self.assertEqual(errors[0], 0)
            self.assertTrue(0 < errors[1] <= 5, errors)

    def test_nothing_is_made_up(self):
        for measure in LOOP_FIGURES:
            self.assert_unmeasured("bathtub", measure, {"DISK.layout": ""})
        self.assert_unmeasured("bathtub", "bit-errors", {"DISK.layout": ""})
        self.assert_unmeasured("bathtub", "bit-errors", sector=9)
        self.assert_unmeasured("bathtub", "jitter-transfer", QUIET)
        for name in "bathtub", "capture-range", "hard-disk", "jitter-transfer", "noise-and-boost":
            self.assert_unmeasured(name, "damping")

    def test_a_part_leads_to_its_own_separator_and_controller(self):
        # At this speed only the Am9581 locks.
        measures = [{"measure": "sector-count", "part": part} for part in ("WD", "AM", "DP", "CTL1", "CTL2")]
        measures += [{"measure": "phase-error", "part": part} for part in ("AM", "CTL2", "CTL3")]
        sweep = {"x": {"of": "DISK.speed-error", "values": ["12%"]}, "measures": measures}
        values = self.sweep(shipped("three-separators"), sweep, status=1)[0]["runs"][0]["values"]
        self.assertEqual(values, [0, 1, 0, 0, 1, values[5], values[5], None])
        self.assertGreater(values[5], 4 * NS)

    def test_a_separator_without_a_controller_is_measured_while_it_tracks(self):
        document = changed("jitter-transfer", {**STEP, "DISK.shift-at": "420us"})
        document["parts"][-1] = {"id": "GATE", "type": "clock", "params": {"frequency": "4kHz"}}
        for net in document["nets"]:
            net["pins"] = [pin.replace("CTL.RGATE", "GATE.OUT") for pin in net["pins"]]
            net["pins"] = [pin for pin in net["pins"] if not pin.startswith("CTL.")]
        self.assert_near(self.figure({**document, "checks": []}, "window-margin", to="480us"), 25 * NS, 0.1)

    def test_recording_everything_changes_no_figure(self):
        checks = [{"measure": measure, "at-least": 0} for measure in (*LOOP_FIGURES, "bit-errors")]
        document = changed("jitter-transfer", {**STEP, "DISK.jitter": "1ns"})
        lean, full = (self.run_checks(document, checks, "--json", *more) for more in ([], ["--out=all.vcd", "--to=1us"]))
        self.assertEqual(json.loads(lean.stdout)["checks"], json.loads(full.stdout)["checks"])

    def test_a_measure_says_which_part_it_lacks(self):
        for name, keys, message in [
            ("three-separators", {"measure": "lock-time"}, "Several parts could be meant"),
            ("three-separators", {"measure": "bit-errors"}, "Several parts could be meant"),
            ("bathtub", {"measure": "sector-count", "part": "Y1"}, "neither a data separator nor a controller"),
            ("bathtub", {"measure": "phase-error", "of": "U1.phase-error"}, "Remove “of”"),
            ("four-drives", {"measure": "damping", "part": "CTL"}, "Name the separator"),
            ("write-precomp", {"measure": "bit-errors"}, "the schematic has none"),
            ("write-precomp", {"measure": "bit-errors", "part": "U1"}, "Name the controller"),
        ]:
            self.assertIn(message, self.run_checks(shipped(name), [{**keys, "equals": 0}], status=2).stderr)


class Physics(Lab):
    def test_margin_peaks_above_zero_precompensation_only_with_peak_shift(self):
        amounts = [0, 4, 10, 18]
        taps = [f"12ns {12 + ns}ns {12 + 2 * ns}ns 50ns 90ns" for ns in amounts]
        for pw50, best in ("0s", 0), ("200ns", 4), ("280ns", 10):
            margins = self.curve("precompensation", "window-margin", "DL1.taps", taps, {"DISK.pw50": pw50})
            self.assertEqual(amounts[margins.index(max(margins))], best, margins)

    def test_a_wider_loop_locks_sooner_and_passes_more_jitter(self):
        for of, narrowing in ("R2.value", ["2k5", "3k57", "7k"]), ("C1.value", ["4n7", "10n", "15n"]):
            self.assert_rising(self.curve("capture-range", "lock-time", of, narrowing, {"DISK.speed-error": "2%"}))
            noisy = {"DISK.wobble": 0, "DISK.jitter": "4ns"}
            self.assert_rising(self.curve("jitter-transfer", "jitter-transfer", of, narrowing[::-1], noisy))

    def test_a_wider_loop_captures_a_greater_speed_error(self):
        for resistor, read in ("2k5", [0, 1, 1, 1, 0]), ("10k", [0, 0, 1, 0, 0]):
            speeds = ["-14%", "-6%", "0%", "6%", "14%"]
            self.assertEqual(self.curve("capture-range", "sector-count", "DISK.speed-error", speeds, {"R2.value": resistor}), read)

    def test_jitter_transfer_is_that_of_the_loop_filter(self):
        def theory(hertz, ohms):
            s = 2j * math.pi * hertz
            impedance = 1 / (1 / (ohms + 1 / (s * 10e-9)) + s * 1.2e-9)
            gain = 4.5e-3 / (200 * NS) * impedance * 0.05 / s
            return abs(gain / (1 + gain))

        frequencies = [5e3, 50e3, 300e3]
        for ohms in 200, 620:
            gains = self.curve("jitter-transfer", "jitter-transfer", "DISK.wobble-frequency", frequencies, {"R1.value": ohms})
            for gain, hertz in zip(gains, frequencies):
                self.assert_near(gain, theory(hertz, ohms), 0.1)

    def test_damping_follows_the_components(self):
        # A pump of 4.5 mA at 3.57 kΩ, a VCO of 5%/V and a pulse every 200 ns. A small C2 leaves a second-order loop.
        for farads, pump_ohms in (10e-9, 3570), (22e-9, 3570), (10e-9, 7140):
            settings = {**STEP, "C2.value": "220pF", "C1.value": farads, "R2.value": pump_ohms}
            resistors = [100, 200, 400]
            for damping, ohms in zip(self.curve("jitter-transfer", "damping", "R1.value", resistors, settings), resistors):
                amps = 4.5e-3 * 3570 / pump_ohms
                self.assert_near(damping, ohms / 2 * math.sqrt(amps * 0.05 * farads / (200 * NS)), 0.06)

    def test_damping_of_a_loop_with_fixed_gains(self):
        # The Am9581 moves its phase by 0.25 of each error, and its period by 0.012.
        self.assert_near(self.figure("bathtub", "damping", STEP), 0.25 / (2 * math.sqrt(0.012)), 0.1)

    def test_the_bathtubs_wall_is_the_jitters_bell_curve(self):
        shifts = [30, 42, 50, 58]
        errors = self.curve("bathtub", "bit-errors", "DISK.shift", [f"{ns}ns" for ns in shifts], {"DISK.jitter": "8ns"}, 4)
        for count, ns in zip(errors, shifts):
            self.assertAlmostEqual(count / 125, math.erfc((50 - ns) / 8 / math.sqrt(2)) / 2, delta=0.06)

    def test_errors_rise_with_noise(self):
        errors = self.curve("noise-and-boost", "bit-errors", "HEAD.noise", ["2mV", "4.2mV", "5mV", "7mV"], seeds=3)
        self.assertEqual(errors[0], 0)
        self.assert_rising(errors)

    def test_some_boost_helps_crowded_pulses_and_too_much_hurts(self):
        least, some, most = self.curve("noise-and-boost", "bit-errors", "REG1.eq", [7, 4, 0], {"HEAD.noise": "4mV"}, 6)
        self.assertGreater(least, 3 * some + 1)
        self.assertGreater(most, 3 * some + 1)
        # It is the noise that makes the most boost hurt.
        self.assertEqual(self.figure("noise-and-boost", "bit-errors", {"HEAD.noise": 0, "REG1.eq": 0}), 0)


class ReadyMade(Lab):
    def test_each_passes_its_checks_and_its_sweeps_can_be_run(self):
        paths = sorted((ROOT / "data/sweeps").glob("*.platter"))
        listed = self.cli("sweep", "--list").stdout
        self.assertGreaterEqual(len(paths), 6)
        for path in paths:
            document = shipped(path.stem)
            self.assertIn(document["title"], listed)
            self.assertIn(len(document["sliders"]), (2, 3))
            self.assertEqual(self.cli_json("run", path)["diagnostics"], [])
            for sweep in document["sweeps"]:
                for axis in (sweep[key] for key in "xy" if key in sweep):
                    lists = {key: axis[key][:1] for key in ("values", "ticks") if key in axis}
                    axis.update(lists or {"points": 2})
                points = self.sweep(document, {**sweep, "seeds": 1})
                self.assertNotIn("failed", [point["result"] for point in points], sweep["name"])


main()
