"""`read` with many tracks: merging, the image's geometry, and what is still needed."""

import os
import pty
import subprocess

from flux_disk import SIZE, contents, noise, payload, scp, stream, track
from harness import CLI, ROOT, Case, main

GOOD, DAMAGED = (ROOT / f"data/captures/{name}-track.sr" for name in ("good", "damaged"))


def places(entries):
    return [tuple(entry[key] for key in "chs" if key in entry) for entry in entries]


def disk(cylinders, heads=2):
    return {(c, h): track(c, h) for c in range(cylinders) for h in range(heads)}


class Disk(Case):
    def read(self, *arguments, status=0):
        report = self.cli_json("read", *arguments, "--image", "disk.img", status=status)
        return report, (self.scratch / "disk.img").read_bytes()

    def test_a_file_of_tracks_makes_one_image(self):
        report, image = self.read(self.write("disk", scp(disk(2))))
        self.assertEqual(image, contents(range(2), range(2)))
        self.assertEqual((report["layout"], report["bit_rate"], report["needed"]), ("ibm-mfm", 250000, []))
        self.assertEqual([source["track"] for source in report["sources"]], ["0.0", "0.1", "1.0", "1.1"])
        self.assertEqual([sector["source"] for sector in report["sectors"]], sorted([0, 1, 2, 3] * 3))
        self.assertEqual(places(self.cli_json("read", "disk", "--track", "1.0")["sectors"])[0], (1, 0, 1))

    def test_gaps_keep_their_places_and_a_second_try_fills_them(self):
        tracks = disk(3) | {(0, 1): track(0, 1, bad=[2]), (1, 0): track(1, 0, lost=[3]), (2, 1): noise()}
        del tracks[1, 1]
        report, image = self.read(self.write("first.scp", scp(tracks)), "--save-unverified", "doubts", status=1)
        self.assertEqual(places(report["needed"]), [(0, 1), (1, 0), (1, 1), (2, 1)])
        self.assertEqual(places(report["unread"]), [(0, 1, 2)])
        self.assertEqual(len(report["missing"]), 7)
        self.assertEqual((len(image), image[12 * SIZE : 15 * SIZE]), (18 * SIZE, contents([2], [0])))
        self.assertTrue(image[4 * SIZE :].startswith(b"*** NOT DATA: C0 H1 S2 bad"))
        (saved,) = report["unverified_files"]
        self.assertRegex(saved, r"^doubts/C0-H1-S2-\w{8}\.unverified\.bin$")
        self.assertEqual((self.scratch / saved).read_bytes()[:-1], payload(0, 1, 2)[:-1])
        self.assertIn("Sector 2 has no good copy.", self.cli("read", "first.scp", status=1).stdout)

        for c, h in places(report["needed"]):
            self.write(f"again/track{c:02}.{h}.raw", stream(track(c, h, bad=[1] if (c, h) == (0, 1) else [])))
        self.write("again/notes", "Cleaned the heads.")
        report, image = self.read("first.scp", "again")
        self.assertEqual(image, contents(range(3), range(2)))
        self.assertEqual(report["sources"][5]["status"], "skipped")

    def test_copies_that_disagree_are_no_data_on_any_number_of_threads(self):
        for number, other in enumerate([[], [2], [], [2]]):
            self.write(f"tries/{number}.raw", stream(track(0, 0, count=3 + 4 * (number == 0), other=other)))
        alone, together = (self.read("tries", flag, count, status=1) for flag, count in (("--jobs", 1), ("--threads", 4)))
        self.assertEqual(alone, together)
        self.assertEqual(places(alone[0]["conflicts"]), [(0, 0, 2)])
        self.assertIn(b"NOT DATA: C0 H0 S2 conflict", alone[1])

    def test_a_track_that_fails_is_named_and_the_rest_go_on(self):
        whole = scp(disk(2))
        report, image = self.read(self.write("cut.scp", whole[: whole.rindex(b"TRK\x03")]), status=1)
        self.assertEqual((report["sources"][3]["status"], places(report["needed"])), ("failed", [(1, 1)]))
        self.assertIn("lacks 1 of its 4 tracks", report["warnings"][0])
        self.assertEqual(image[: 9 * SIZE], contents(range(2), range(2))[: 9 * SIZE])
        text = self.cli("read", self.write("cut.scp", whole[: whole.rindex(b"TRK\x02")]), status=1).stdout
        self.assertRegex(text, r"(?s)cut.scp, track 1.0 to 1.1 +The file is cut short.*\n1.0 to 1.1 +The capture is damaged")
        self.write("empty.sr", "")
        self.assertIn("empty.sr", self.cli("read", self.write("whole.scp", whole), "empty.sr", status=1).stdout)

    def test_what_lies_off_the_disk_is_not_needed(self):
        blank = noise()
        wide = {(c, 0): blank if c % 2 else track(c // 2, 0) for c in range(6)}
        one_side = disk(8, 1) | {(c, 1): blank for c in range(8)} | {(1, 0): track(1, 0, stray=True)}
        far = {(39, 0): track(39, 0), (40, 0): blank, (41, 0): track(39, 0)} | {(c, 0): track(c, 0) for c in (37, 38)}
        for tracks, cylinders, warning in [
            (wide, range(3), "two cylinders"),
            (one_side, range(8), "single-sided"),
            (one_side, range(8), "cylinder 200, head 9"),
            (far, range(37, 40), "starts at cylinder 37"),
        ]:
            report, image = self.read(self.write("disk.scp", scp(tracks)))
            self.assertEqual(image, contents(cylinders, [0]))
            self.assertIn(warning, " ".join(report["warnings"]))

    def test_sessions_merge_and_one_keeps_its_bad_bytes(self):
        self.assertEqual(self.read(DAMAGED, GOOD)[1], self.read(GOOD)[1])
        report, image = self.read(DAMAGED, "--save-unverified", "doubts", status=1)
        self.assertIn("doubts/C20-H1-S11-", " ".join(report["unverified_files"]))
        self.assertIn(b"NOT DATA: C20 H1 S11 bad", image)

    def test_captures_of_two_kinds_are_doubted(self):
        report = self.cli_json("read", GOOD, self.write("floppy", stream(track(20, 0))))
        self.assertIn("of one disk", " ".join(report["warnings"]))

    def test_retries_reach_each_capture(self):
        times = track(0, 1)
        for middle in range(len(times) // 2, len(times) // 2 + 20, 2):
            times[middle : middle + 1] = [2e-6, times[middle] - 2e-6]
        path = self.write("disk.scp", scp(disk(1) | {(0, 1): times}))
        self.assertEqual(places(self.read(path, status=1)[0]["unread"]), [(0, 1, 2)])
        self.assertEqual(self.read(path, "--retry")[1], contents([0], range(2)))

    def test_an_unusable_call_is_one_error_and_loses_nothing(self):
        first = self.write("disk/track00.0.raw", stream(track(0, 0)))
        (self.scratch / "nothing").mkdir()
        self.write("texts/notes", "Nothing here.")
        for arguments, part in [
            (["disk", "--image", first], "is an input"),
            (["disk", "--layout", "ibm-mfn"], "ibm-mfm"),
            (["disk", "--set", "U99.rate=1"], "U99"),
            (["disk", "--out", "a.vcd"], "--track"),
            (["disk", "--track", "5.0"], "no track 5.0"),
            (["disk", "--jobs", "0"], "--jobs"),
            (["disk", "--save-unverified", first], "is a file"),
            (["disk", "absent.sr"], "absent.sr"),
            (["nothing"], "no files"),
            (["texts"], "No file there is a capture"),
        ]:
            self.assertIn(part, self.cli("read", *arguments, status=2).stderr)
        for _ in range(2):
            self.cli("read", "disk", "--image", "disk/disk.img")

    def test_only_a_terminal_gets_progress(self):
        path = self.write("disk.scp", scp(disk(1)))
        self.assertEqual(self.cli("read", path).stderr, "")
        ours, theirs = pty.openpty()
        subprocess.run([CLI, "read", path], stdout=subprocess.DEVNULL, stderr=theirs, check=True)
        seen = b""
        while b"1 of 2" not in seen:
            seen += os.read(ours, 1000)
        self.assertIn(b"Reading: 0 of 2", seen)
        os.close(ours)
        os.close(theirs)


main()
