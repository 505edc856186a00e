"""Each example passes as shipped, and fails when its key part is altered."""

import hashlib
import json

from harness import ROOT, Case, main


class Examples(Case):
    def run_example(self, name, *flags, status):
        path = self.write("example.platter", self.cli("examples", name).stdout)
        return self.cli_json("run", path, *flags, status=status)

    def failures(self, name, *assignments, duration=None):
        flags = [word for assignment in assignments for word in ("--set", assignment)]
        result = self.run_example(name, *flags, *(["--for", duration] if duration else []), status=1)
        return " / ".join(check["name"] for check in result["checks"] if not check["ok"])

    def test_all_pass_with_no_other_file(self):
        examples = self.cli_json("examples")["examples"]
        self.assertGreaterEqual(len(examples), 3)
        for example in examples:
            result = self.run_example(example["name"], status=0)
            self.assertGreaterEqual(len(result["checks"]), 3)
            self.assertEqual(result["diagnostics"], [])

    def test_round_trip_holds_at_both_corners(self):
        for corner in ("min", "max"):
            self.assertEqual(len(self.run_example("round-trip", "--corner", corner, status=0)["sectors"]), 2)

    def test_writing_needs_its_mark_and_its_taps(self):
        self.assertEqual(self.failures("write-precomp", "MARK.level=0"), "The mark A1 lacks a clock, and FE follows")
        self.assertIn("Early", self.failures("write-precomp", "PRECOMP.level=0"))
        self.assertIn("Late", self.failures("write-precomp", "DL1.taps=12ns 24ns 30ns 50ns 90ns"))

    def test_round_trip_needs_precompensation_and_a_sound_surface(self):
        self.assertRegex(self.failures("round-trip", "PRECOMP.level=0"), "^Precompensation[^/]*$")
        self.assertIn("The text comes back", self.failures("round-trip", "DISK.defects=dropout 1.02ms 2us"))

    def test_precompensation_rescues_a_crowded_track(self):
        def statuses(level):
            changes = ["DISK.pw50=500ns", "DISK.jitter=5ns", "DL1.taps=12ns 36ns 60ns 50ns 90ns", f"PRECOMP.level={level}"]
            # The letter m is 01101101, whose pulses come in close pairs.
            flags = [word for change in [*changes, "CTL.text=" + "m" * 512] for word in ("--set", change)]
            return [sector["status"] for sector in self.run_example("round-trip", *flags, status=1)["sectors"]]

        self.assertEqual(statuses(1), ["good", "good"])
        self.assertNotEqual(statuses(0), ["good", "good"])

    def test_the_channel_needs_a_clear_signal_and_time_to_change_zone(self):
        self.assertIn("The text comes back", self.failures("channel-sector", "HEAD.noise=10mV"))
        self.assertIn("The text comes back", self.failures("channel-sector", "HEAD.pw50=60ns"))
        self.assertIn("each zone", self.failures("zone-change", "C16.value=220nF"))

    def test_am9581_examples_need_their_key_parts(self):
        self.assertIn("windows’ centres", self.failures("hard-disk", "CTL.precomp=no"))
        self.assertIn("Early", self.failures("hard-disk", "R1.value=2k"))
        self.assertIn("half a bit", self.failures("fm-floppy", "Y1.frequency=5MHz", duration="8ms"))
        self.assertIn("1.1 RC", self.failures("mfm-floppy", "R1.value=9k", duration="8ms"))

    def test_read_channel_examples_need_their_key_parts(self):
        self.assertIn("back 3 µs after the fall", self.failures("agc-step", "C8.value=2.2nF"))
        self.assertIn("close to its 60 ns", self.failures("pulse-slimming", "REG1.eq=7"))
        self.assertIn("one pulse for each", self.failures("qualifier", "REG1.changes=20us hys-vth=7"))
        self.assertIn("On the track", self.failures("servo-position", "HEAD.track-offset=-45%"))

    def test_the_agc_levels_the_peaks_and_not_their_shoulders(self):
        document = json.loads(self.cli("examples", "qualifier").stdout)
        document["checks"] = [{"name": "level", "measure": "max", "of": "U1.channel", "from": "25us", "at-least": "237mV", "at-most": "263mV"}]
        self.cli("run", self.write("shoulders.platter", document), "--set", "HEAD.shoulders=-50%")

    def test_read_board_needs_its_loop(self):
        self.assertNotIn("VCO", self.failures("read-board", duration="1ms"))
        self.assertIn("VCO", self.failures("read-board", "VCO.gain=0", duration="1ms"))
        self.assertIn("quiet", self.failures("read-board", "C2.value=100nF", duration="1ms"))

    def test_users_text_comes_back_in_the_other_layout_and_in_any_sector(self):
        text = "Grüße, <b>&µ" * 30
        flags = ["CTL.layout=rqdx3", "CTL.cylinder=1000", "CTL.head=9", "CTL.sector=0", f"CTL.text={text}"]
        result = self.run_example("round-trip", *[word for flag in flags for word in ("--set", flag)], status=1)
        found = [(sector["c"], sector["h"], sector["s"], sector["sha256"]) for sector in result["sectors"]]
        digests = [hashlib.sha256(payload.ljust(512, b"\0")).hexdigest() for payload in (text.encode(), b"")]
        self.assertEqual(found, [(1000, 9, 0, digests[0]), (1000, 9, 1, digests[1])])

    def test_controller_says_why_it_wrote_nothing(self):
        self.write("small.layout", (ROOT / "data/layouts/wd.layout").read_text().replace('"size": 512', '"size": 256'))
        for assignments, reason in (
            (["CTL.sector=7"], "No header has"),
            (["CTL.sectors=3"], "The index came after"),
            (["DISK.layout=small.layout", "DISK.sectors=3", "CTL.commands=write"], "has 256 bytes"),
        ):
            flags = [word for assignment in assignments for word in ("--set", assignment)]
            result = self.run_example("round-trip", *flags, "--for", "8.1ms", status=1)
            self.assertIn(reason, " ".join(found["message"] for found in result["diagnostics"]))


main()
