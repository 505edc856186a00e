"""platterscope-cli acquire. Only libsigrok's demo driver may be named here, and --scan never run: it probes hardware."""

import json
import signal
import subprocess
import time
from pathlib import Path

from harness import CLI, Case, main

DEMO = ("acquire", "--device", "demo")


class Acquire(Case):
    def edges(self, name):
        return {channel["name"]: channel["edges_ps"] for channel in self.cli_json("info", name, "--edges")["channels"]}

    def test_a_device_is_described(self):
        (device,) = self.cli_json(*DEMO)["devices"]
        self.assertEqual(device["channels"][7:9], [{"name": "D7", "kind": "logic"}, {"name": "A0", "kind": "analog"}])
        self.assertIn(20_000_000, device["samplerates"])
        self.assertIn("1 Hz to 1 GHz", self.cli(*DEMO).stdout)

    def test_chosen_channels_match_the_whole(self):
        call = (*DEMO, "--sample-rate", "3MHz", "--for", "2ms")
        result = self.cli_json(*call, "all.sr")
        self.assertEqual(result, {"samplerate": 3_000_000, "duration_ps": 2_000_000_000, "files": ["all.sr"], "warnings": []})
        self.cli(*call, "--channels", "d6, D1,A0", "some.sr")
        whole = self.edges("all.sr")
        self.assertEqual(len(whole), 13)
        self.assertEqual(self.edges("some.sr"), {name: whole[name] for name in ("D1", "D6", "A0")})
        self.assertNotEqual(whole["D1"], whole["D6"])
        # The demo's square wave turns over every five samples.
        self.assertEqual(len(whole["A0"]), 6000 // 5 - 1)

    def test_an_interrupt_keeps_what_has_come(self):
        call = [CLI, *DEMO, "--channels", "D0", "--for", "600s", "--json", "part.sr"]
        with subprocess.Popen(call, cwd=self.scratch, stdout=subprocess.PIPE) as process:
            while process.poll() is None and not has_spooled(process.pid):
                time.sleep(0.02)
            process.send_signal(signal.SIGINT)
            result = json.load(process.stdout)
        self.assertEqual((process.returncode, result["warnings"]), (0, []))
        self.assertTrue(0 < result["duration_ps"] < 600e12)
        self.assertEqual(self.cli_json("info", "part.sr")["duration_ps"], result["duration_ps"])

    def test_a_bad_call_leaves_the_older_file(self):
        old = self.write("old.sr", "old")
        for message, *flags in (
            ("--for", "old.sr"),
            ("Name the file", "--for", "1ms"),
            ("end “old.vcd” in .sr", "--for", "1ms", "old.vcd"),
            ("D9", "--for", "1ms", "--channels", "D9", "old.sr"),
            ("at least one", "--for", "1ms", "--channels", "", "old.sr"),
            ("nearest rate is 1 GHz", "--for", "1ms", "--sample-rate", "2GHz", "old.sr"),
            ("no sample", "--for", "1ns", "old.sr"),
            ("16 GB", "--for", "1000s", "--sample-rate", "1GHz", "old.sr"),
        ):
            self.assertIn(message, self.cli(*DEMO, *flags, status=2).stderr)
        for message, device in ("Did you mean “demo”", "demmo"), ("not found", "demo:number=2"), ("conn=", "demo:port=1"):
            self.assertIn(message, self.cli("acquire", "--device", device, status=2).stderr)
        self.assertEqual(old.read_text(), "old")


def has_spooled(pid):
    """Whether samples have reached the nameless file in which they wait."""
    try:
        return any("/platterscope-" in str(file.readlink()) and str(file.readlink()).endswith("(deleted)") and file.stat().st_size > 0
                   for file in Path(f"/proc/{pid}/fd").iterdir())
    except OSError:
        return False


if __name__ == "__main__":
    main()
