"""Each limit is named when it is passed and works just short of it, in 2 GB of address space; and a full disk loses nothing.

PLATTERSCOPE_FULL_SIZE=1 fills the traces' budget in those 2 GB too, rather than in a few hundred MB, and prints each call's time.
"""

import json
import os
import re
import resource
import subprocess
import sys
import time
import unittest
import zipfile
from pathlib import Path

import flux_disk
from harness import CLI, Case, main

MB = 1 << 20
FULL_SIZE = "PLATTERSCOPE_FULL_SIZE" in os.environ
CAP = 2048 * MB
TIGHT = CAP if FULL_SIZE else 160 * MB
SANITIZED = b"__asan_init" in CLI.read_bytes()
needs_cap = unittest.skipIf(SANITIZED, "ASan needs more address space than any cap leaves")

VCD_HEAD = "$timescale 1ns $end\n$var wire 1 ! a $end\n$enddefinitions $end\n"


def circuit(parts, nets=(), **more):
    return {"format": 1, "duration": "1us", "parts": parts, "nets": list(nets)} | more


def clocks(count, frequency="5GHz", **more):
    parts = [{"id": f"K{i}", "type": "clock", "params": {"frequency": frequency}} for i in range(count)]
    return circuit(parts, ({"name": f"n{i}", "pins": [f"K{i}.OUT"]} for i in range(count)), **more)


class Limited(Case):
    def limited(self, limits, *arguments, status=0, stdout=subprocess.PIPE):
        def apply():
            for kind, size in limits.items():
                resource.setrlimit(kind, (size, size))

        before = sum(os.times()[2:4])
        done = subprocess.run([CLI, *map(str, arguments)], stdout=stdout, stderr=subprocess.PIPE, text=True, cwd=self.scratch, preexec_fn=apply)
        if FULL_SIZE:
            print(f"# {sum(os.times()[2:4]) - before:.2f} s of CPU:", *(str(word).split("/")[-1] for word in arguments), file=sys.stderr)
        said = done.stderr if status == 2 else done.stdout
        self.assertEqual(done.returncode, status, done.stderr + said[:1500])
        return said

    def capped(self, *arguments, status=0, cap=CAP):
        return self.limited({} if SANITIZED else {resource.RLIMIT_AS: cap}, *arguments, status=status)

    def assert_limit(self, command, name, content, most, words):
        """`content` makes a file of a given size. Gives what the command says of the largest that is allowed."""
        self.assertIn(words, self.capped(command, self.write(name, content(most + 1)), status=2))
        return json.loads(self.capped(command, self.write(name, content(most)), "--json"))


class Files(Limited):
    def test_a_schematic_has_32_mb(self):
        self.assert_limit("run", "a.platter", json.dumps(clocks(1)).ljust, 32 * MB, "limit of 32 MB")

    def test_a_schematic_has_50000_parts(self):
        def constants(count):
            return circuit([{"id": f"K{i}", "type": "constant"} for i in range(count)], [{"name": "last", "pins": [f"K{count - 1}.OUT"]}])

        self.assertIn("last", self.assert_limit("run", "a.platter", constants, 50_000, "limit of 50000")["final"])

    def test_json_nests_64_deep(self):
        def nested(depth):
            return json.dumps(clocks(1))[:-1] + ', "mine": ' + "[" * (depth - 1) + "]" * (depth - 1) + "}"

        self.assert_limit("run", "a.platter", nested, 64, "limit of 64 levels")
        self.assertIn("limit of 64 levels", self.capped("run", self.write("a.platter", nested(1_000_000)), status=2))

    def assert_signals(self, name, content):
        self.assertIn("limit of 100,000 signals", self.capped("info", self.write(name, content(100_001)), status=2))
        self.assertIn("s99999", self.capped("info", self.write(name, content(100_000))))

    def test_a_vcd_has_100000_signals(self):
        def dump(count):
            names = "".join(f"$var wire 1 {i} s{i} $end\n" for i in range(count))
            return f"$timescale 1ns $end\n{names}$enddefinitions $end\n#0\n1{count - 1}\n#5\n"

        self.assert_signals("a.vcd", dump)
        bus = VCD_HEAD.replace("wire 1", "wire 2000000000")
        self.assertIn("limit of 100,000 signals", self.capped("info", self.write("a.vcd", bus), status=2))

    def test_a_csv_has_100000_signals(self):
        self.assert_signals("a.csv", lambda count: "time_ps" + "".join(f",s{i}" for i in range(count)) + f"\n0{',0' * count}\n5{',1' * count}\n")

    def test_a_line_has_1_mb(self):
        files = {
            "a.vcd": lambda size: VCD_HEAD + "#0 0!\n" + "#5 1!".rjust(size) + "\n#9\n",
            "a.csv": lambda size: "time_ps,a\n0,0\n" + "5,1".rjust(size) + "\n9,1\n",
        }
        for name, content in files.items():
            with self.subTest(name):
                self.assertEqual(self.assert_limit("info", name, content, MB, "limit of 1 MB")["channels"][0]["edge_count"], 1)

    def test_a_lesson_has_16_mb_and_its_schematics_keep_their_limits(self):
        lesson = "@lesson 1\n@title T\n@schematic a.platter\n\n# Step\nText.\n"
        self.write("a.platter", clocks(1))
        self.assertIn("limit of 16 MB", self.capped("lesson", self.write("a.lesson", lesson.ljust(16 * MB + 1, "\n")), status=2))
        self.capped("lesson", self.write("a.lesson", lesson.ljust(16 * MB if FULL_SIZE else 0, "\n")))
        self.write("a.platter", '{"parts": ' + "[" * 100)
        self.assertIn("limit of 64 levels", self.capped("lesson", "a.lesson", status=2))


class Archives(Limited):
    def session(self, name, chunks, metadata="", probes=8):
        path = self.scratch / name
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("version", "2")
            names = "".join(f"probe{i + 1}=D{i}\n" for i in range(8))
            head = f"[device 1]\ncapturefile=logic-1\ntotal probes={probes}\nsamplerate=100 MHz\n{names}unitsize=1\n"
            archive.writestr("metadata", head + metadata)
            for number, chunk in enumerate(chunks, 1):
                archive.writestr(f"logic-1-{number}", chunk)
        return path

    def busy(self, name, share=1.0, lead=b""):
        """Its edges would take this share of the tight cap."""
        return self.session(name, [lead + b"\x00\xff" * int(TIGHT * share / 64)])

    def test_metadata_and_channels_are_limited(self):
        self.assertIn("limit of 1 MB", self.capped("info", self.session("a.sr", [b"01"], "#" * 8 * MB), status=2))
        self.assertIn("limit of 4096 channels", self.capped("info", self.session("a.sr", [b"01"], probes=100_001), status=2))

    @needs_cap
    def test_an_import_stops_at_the_budget_and_keeps_its_start(self):
        report = json.loads(self.capped("info", self.busy("a.sr"), "--json", cap=TIGHT))
        self.assertIn("more than the memory limit", report["warnings"][0])
        self.assertAlmostEqual(report["channels"][0]["edge_count"], report["duration_ps"] / 10_000, delta=1)
        self.assertGreater(report["channels"][0]["edge_count"], TIGHT / 5 / 32)
        self.assertEqual(json.loads(self.capped("info", self.busy("a.sr", 0.24), "--json", cap=TIGHT))["warnings"], [])

    @needs_cap
    def test_changed_copies_count_too(self):
        self.assertIn("memory limit", self.capped("info", self.busy("a.sr"), "--invert", "*", status=2, cap=TIGHT))
        self.capped("info", "a.sr", "--crop-to", "1ms", cap=TIGHT)

    @needs_cap
    def test_two_captures_share_the_memory(self):
        self.assertIn("memory limit", self.capped("compare", self.busy("a.sr"), self.busy("b.sr"), "--offset", "20ns", status=2, cap=TIGHT))

    @needs_cap
    def test_a_whole_disk_fits_with_any_number_of_threads(self):
        disk = self.write("a.scp", flux_disk.scp({(c, h): flux_disk.track(c, h, 1) for c in range(20) for h in range(2)}))
        self.capped("read", disk, "--threads", 64, "--image", "a.img")
        self.assertEqual((self.scratch / "a.img").read_bytes(), flux_disk.contents(range(20), range(2), 1))


class Runs(Limited):
    EDGES = [{"measure": "edge-count", "of": f"n{i}", "at-least": 1} for i in range(8)]

    def write_overlarge_sweep(self):
        sweep = {"name": "S", "x": {"of": "K0.duty", "values": ["40%", "50%", "60%"]}, "measures": self.EDGES}
        return self.write("a.platter", clocks(8, duration="1s", sweeps=[sweep]))

    @needs_cap
    def test_a_run_stops_at_the_budget(self):
        self.write("a.platter", clocks(8, duration="1s"))
        report = json.loads(self.capped("run", "a.platter", "--out", "a.vcd", "--to", "1ns", "--json", cap=TIGHT))
        self.assertIn("memory budget", report["diagnostics"][0]["message"])
        self.assertGreater(report["transitions"], TIGHT / 5 / 4)

    def test_edges_inside_a_long_delay_count_towards_the_budget(self):
        slow = clocks(1, duration="1s")
        slow["parts"].append({"id": "DL", "type": "delay-line", "params": {"taps": "100ms"}})
        slow["nets"][0]["pins"].append("DL.IN")
        slow["nets"].append({"name": "late", "pins": ["DL.T1"]})
        self.assertIn("memory budget", self.capped("run", self.write("a.platter", slow), *([] if FULL_SIZE else ["--memory", "10MB"])))

    @needs_cap
    def test_a_sweep_fits_with_any_number_of_jobs(self):
        self.assertIn("memory budget", self.capped("sweep", self.write_overlarge_sweep(), "--jobs", 64, status=1, cap=TIGHT))

    @needs_cap
    def test_threads_and_earlier_runs_leave_the_address_space_to_the_traces(self):
        """A sweep that came close to the cap would fail only now and then."""
        cap, peaks = 300 * MB, []
        call = [CLI, "sweep", self.write_overlarge_sweep()]
        with subprocess.Popen(call, stdout=subprocess.DEVNULL, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap))) as process:
            while process.poll() is None:
                peaks += map(int, re.findall(r"VmPeak:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text()))
                time.sleep(0.01)
        self.assertEqual(process.returncode, 1)
        self.assertLess(peaks[-1] * 1024, 0.85 * cap)

    @needs_cap
    def test_points_that_fit_only_one_at_a_time_are_all_measured(self):
        """Each takes 448 MB, where a run may have 512 and all together 640."""
        sweep = {"name": "S", "x": {"of": "K0.duty", "values": ["40%", "60%"]}, "measures": self.EDGES[:7]}
        self.write("a.platter", clocks(7, duration="1.2ms", sweeps=[sweep]))
        self.assertNotIn("memory budget", self.capped("sweep", "a.platter", "--jobs", 2, cap=1024 * MB))


class FullDisk(Limited):
    def contents(self):
        return {path: path.is_file() and path.read_bytes() for path in self.scratch.rglob("*")}

    def assert_nothing_lost(self, *arguments, room=16):
        before = self.contents()
        self.assertRegex(self.limited({resource.RLIMIT_FSIZE: room}, *arguments, status=2), "File too large|room")
        self.assertEqual(self.contents(), before)

    def test_each_writer_keeps_the_old_file(self):
        self.write("a.platter", clocks(1, "10MHz"))
        self.write("a.vcd", VCD_HEAD + "#0 0!\n#5 1!\n#9\n")
        self.write("a.scp", flux_disk.scp({(0, 0): flux_disk.track(0, 0)}))
        calls = {
            "run a.platter --out": "vcd csv sr",
            "convert a.vcd": "vcd csv sr",
            "render a.platter --out": "svg pdf png",
            "plot a.platter --out": "png",
            "encode A --code mfm --out": "svg platter",
            "sweep a.platter --x K0.duty=40%,50% --measure edge-count,of=n0 --out": "csv svg",
            "read a.scp --image": "img",
            "read a.scp --save-schematic": "platter",
            "read a.scp --save-layout": "layout",
            "acquire --device demo --channels D0 --for 1ms": "sr",
        }
        for call, suffixes in calls.items():
            for suffix in suffixes.split():
                with self.subTest(call, suffix=suffix):
                    self.assert_nothing_lost(*call.split(), self.write(f"old.{suffix}", "good"))

    def test_an_image_stays_with_its_own_status(self):
        self.write("a.scp", flux_disk.scp({(0, 0): flux_disk.track(0, 0)}))
        self.write("a.img", "good")
        (self.scratch / "a.img.status.csv").symlink_to("/dev/full")
        self.assertIn("No space left", self.cli("read", "a.scp", "--image", "a.img", status=2).stderr)
        self.assertEqual((self.scratch / "a.img").read_text(), "good")
        self.assertEqual(len(self.contents()), 3)

    def test_a_whole_disk_keeps_the_old_image(self):
        self.write("a.scp", flux_disk.scp({(0, head): flux_disk.track(0, head) for head in range(2)}))
        for room in (16, 1500):
            with self.subTest(room):
                self.assert_nothing_lost("read", "a.scp", "--image", self.write("a.img", "good"), room=room)

    def test_no_part_of_unverified_bytes_or_a_lesson_is_left(self):
        self.write("a.scp", flux_disk.scp({(0, 0): flux_disk.track(0, 0, bad=[2])}))
        (self.scratch / "bytes").mkdir()
        self.assert_nothing_lost("read", "a.scp", "--save-unverified", "bytes")
        self.assert_nothing_lost("lesson", "1-flux", "--export", "mine")

    def test_standard_output_on_a_full_device_is_an_error(self):
        self.write("a.platter", clocks(1))
        with open("/dev/full", "wb") as full:
            for call in ("--version", "--help", "run --help", "parts --json", "examples round-trip", "run a.platter"):
                with self.subTest(call):
                    self.assertIn("No space left", self.limited({}, *call.split(), status=2, stdout=full))


main()
