"""`read` on tracks made here, by a separate encoder, and on the real ones in ../shared."""

import hashlib
import json
import random

from harness import ROOT, SHARED, Case, main, needs_shared


def crc(data, width, polynomial):
    remainder = (1 << width) - 1
    for byte in data:
        remainder ^= byte << width - 8
        for _ in range(8):
            remainder = remainder << 1 ^ (polynomial | 1 << width) * (remainder >> width - 1)
    return data + remainder.to_bytes(width // 8, "big")


def payload(number, size=512):
    return random.Random(number).randbytes(size)


def header(number, flags=0x21):
    return crc(bytes([0xA1, 0xFF, 7, flags, number]), 16, 0x1021)


def data(number, size=512):
    return crc(b"\xa1\xf8" + payload(number, size), 32, 0x140A0445)


def flip(field, index):
    return field[:index] + bytes([field[index] ^ 0x10]) + field[index + 1 :]


def pulses(fields, splices=None):
    """Times in ns. With `splices`, each field is a write of its own, at a random phase."""
    times, start = [], 1000
    for field in fields:
        bits = "".join(f"{byte:08b}" for byte in bytes(12) + field + bytes(3) + b"\x4e" * 8 * (len(field) > 20))
        for index, bit in enumerate(bits):
            if bit == "1":
                times.append(start + index * 200 + 100)
            elif index == 0 or bits[index - 1] == "0" and index != 12 * 8 + 5:
                times.append(start + index * 200)
        start += len(bits) * 200 + (splices.randint(-70, 120) if splices else 0)
    return times


def vcd(times, width=5, active=1, end=None):
    """The data is the middle one of three channels, beside a clock at its own rate."""
    end = end or times[-1] + 4000
    changes = [(time + delay, f"{active ^ bool(delay)}b") for time in times for delay in (0, width)]
    changes += [(time, f"{time // 100 % 2}a") for time in range(100, 50_000, 100)]
    head = "$timescale 1ns $end $var wire 1 a clock $end $var wire 1 b data $end $var wire 1 c idle $end $enddefinitions $end\n"
    body = "".join(f"#{time} {change}\n" for time, change in sorted(changes) if time < end)
    return f"{head}#0 0a {active ^ 1}b 1c\n{body}#{end}\n"


def sound(*numbers):
    return [field for number in numbers for field in (header(number), data(number))]


def statuses(result):
    return [(sector["s"], sector["status"]) for sector in result["sectors"]]


class MadeTracks(Case):
    def read(self, text, *flags, status=0):
        return self.cli_json("read", self.write("track.vcd", text), *flags, status=status)

    def test_finds_channel_edge_and_layout(self):
        for active, width in ((1, 5), (0, 5), (0, 120)):
            result = self.read(vcd(pulses(sound(3, 4)), width, active))
            self.assertEqual([result[key] for key in ("channel", "layout", "encoding", "bit_rate")], ["data", "wd", "MFM", 5_000_000])
            self.assertEqual(
                [(sector["c"], sector["h"], sector["s"], sector["sha256"]) for sector in result["sectors"]],
                [(263, 1, number, hashlib.sha256(payload(number)).hexdigest()) for number in (3, 4)],
            )
            self.assertAlmostEqual(result["sectors"][0]["time_ps"], 20_200_000, delta=200_000)
            self.assertEqual(result["diagnostics"], [])

    def test_reads_across_splices_with_jitter_and_speed_error(self):
        noise = random.Random(1)
        fields = [field for number in range(1, 13) for field in (header(number, 0x60), data(number, 128))]
        for speed in (0.98, 1.02):
            times = [round(time / speed + noise.gauss(0, 6)) for time in pulses(fields, noise)]
            self.assertEqual(statuses(self.read(vcd(times))), [(number, "good") for number in range(1, 13)])

    def test_reads_an_oscilloscopes_channel(self):
        steps = "".join(f"#{time} r3.1 a\n#{time + 40} r0.2 a\n" for time in pulses(sound(1)))
        text = f"$timescale 1ns $end $var real 1 a probe $end $enddefinitions $end #0 r0.2 a\n{steps}#999999\n"
        self.assertEqual(statuses(self.read(text)), [(1, "good")])

    def test_each_kind_of_damage_has_its_status(self):
        fields = [header(1, 0xA1), data(1), header(2), flip(flip(data(2), 100), 300), flip(header(3), 2), data(3)]
        fields += [header(4), b"\x4e" * 518, data(5), *sound(6, 7)]
        times = pulses(fields)
        result = self.read(vcd(times, end=times[-1] - 100_000), status=1)
        self.assertEqual(statuses(result), [(1, "good"), (2, "bad"), (3, "bad"), (4, "no-data"), (6, "good"), (7, "cut")])
        self.assertEqual([sector["header_ok"] for sector in result["sectors"]], [True, True, False, True, True, True])
        self.assertEqual([sector["sha256"] is not None for sector in result["sectors"]], [True, False, False, False, True, False])
        self.assertEqual(result["sectors"][0]["flags"], ["bad-block"])
        self.assertEqual([address["s"] for address in result["missing"]], [3, 5])
        self.assertEqual([address["s"] for address in result["unread"]], [2, 4])

    def test_a_bad_sector_gives_its_checks_and_a_finding(self):
        field = data(2)
        spoilt = flip(flip(field, 9), 90)
        good, bad = self.read(vcd(pulses([header(1), data(1), header(2), spoilt])), status=1)["sectors"]
        self.assertIsNone(good["finding"])
        self.assertEqual(set(bad["header_check"].values()), {header(2)[-2:].hex().upper()})
        computed = crc(spoilt[:-4], 32, 0x140A0445)[-4:]
        self.assertEqual(bad["data_check"], {"read": field[-4:].hex().upper(), "computed": computed.hex().upper()})
        self.assertEqual(bad["finding"]["kind"], "bad-check")

    def test_a_short_burst_is_corrected_and_marked(self):
        text = vcd(pulses([header(1), flip(data(1), 100)]))
        (sector,) = self.read(text)["sectors"]
        self.assertEqual((sector["status"], sector["corrected_bits"]), ("corrected", 1))
        self.assertEqual(sector["sha256"], hashlib.sha256(payload(1)).hexdigest())
        self.assertEqual(statuses(self.read(text, "--set", "CTL.ecc=no", status=1)), [(1, "bad")])

    def test_damaged_pulses_never_give_a_wrong_good_sector(self):
        noise = random.Random(2)
        times = pulses([field for number in range(1, 31) for field in (header(number, 0x60), data(number, 128))])
        for _ in range(12):
            times.pop(noise.randrange(len(times)))
            times.append(noise.choice(times) + noise.randint(50, 150))
        sectors = self.read(vcd(sorted(set(times))), status=1)["sectors"]
        good = [sector for sector in sectors if sector["data_ok"]]
        self.assertTrue(5 < len(good) < 30)
        for sector in good:
            self.assertEqual(sector["sha256"], hashlib.sha256(payload(sector["s"], 128)).hexdigest())

    def test_a_retry_replaces_only_the_passes_that_it_reads_better(self):
        times = pulses([field for number in (1, 2, 3, 1) for field in (header(number, 0x60), data(number, 128))])
        # Each of some pulses in sector 2 has an echo, too soon to be a flux change.
        spoilt = sorted(times + [time + 110 for time in times[1500:1900:40]])
        first = self.read(vcd(spoilt), status=1)
        again = self.read(vcd(spoilt), "--retry", "--image", "disk.img", status=0)
        self.assertEqual(statuses(first), [(1, "good"), (2, "bad"), (3, "good"), (1, "good")])
        self.assertEqual(statuses(again), [(1, "good"), (2, "good"), (3, "good"), (1, "good")])
        self.assertEqual([sector["setting"] for sector in again["sectors"]], [None, "am9581-mask", None, None])
        self.assertEqual((self.scratch / "disk.img").read_bytes(), b"".join(payload(number, 128) for number in (1, 2, 3)))
        self.assertIn("\n128,128,263,0,2,good,,0,am9581-mask,", (self.scratch / "disk.img.status.csv").read_text())

    def test_good_copies_that_differ_are_named(self):
        result = self.read(vcd(pulses([*sound(*range(1, 18), 1, 2), header(3), data(9)])))
        self.assertEqual(result["conflicts"], [{"c": 263, "h": 1, "s": 3}])
        self.assertIn("Good copies disagree: cylinder 263, head 1, sector 3.", self.cli("read", "track.vcd").stdout)

    def test_an_image_never_replaces_the_capture(self):
        text = vcd(pulses(sound(1)))
        self.cli("read", self.write("track.vcd", text), "--image", "./track.vcd", status=2)
        self.assertEqual((self.scratch / "track.vcd").read_text(), text)

    def test_two_outputs_cannot_share_a_file(self):
        track = self.write("track.vcd", vcd(pulses(sound(1))))
        for other in "--save-schematic", "--save-layout", "--out":
            self.assertIn("two outputs", self.cli("read", track, "--image", "a.csv", other, "./a.csv", status=2).stderr)
        self.assertFalse((self.scratch / "a.csv").exists())

    def test_an_unknown_controllers_layout_is_worked_out_saved_and_used_again(self):
        def fields(number):
            return crc(bytes([0xA1, 0xFE, 0, 9, 2, number]), 16, 0x8005), crc(b"\xa1\xf8" + payload(number, 256), 32, 0x1EDC6F41)

        text = vcd(pulses([field for number in range(12) for field in fields(number)]))
        result = self.read(text, "--save-layout", "own.layout", "--save-schematic", "board.platter")
        hashes = [hashlib.sha256(payload(number, 256)).hexdigest() for number in range(12)]
        self.assertEqual([sector["sha256"] for sector in result["sectors"]], hashes)
        self.assertEqual(self.read(text, "--layout", "own.layout")["sectors"], result["sectors"])
        self.assertEqual(self.cli_json("run", "board.platter")["sectors"], result["sectors"])

    def test_choices_can_be_forced(self):
        text = vcd(pulses(sound(1)))
        self.assertEqual(self.read(text, "--channel", "clock", status=1)["sectors"], [])
        self.assertEqual(self.read(text, "--layout", "rqdx3", status=1)["layout"], "rqdx3")

    def test_no_disk_signal_says_so(self):
        result = self.read(vcd(list(range(1000, 900_000, 1234))), status=1)
        self.assertEqual((result["layout"], result["sectors"]), (None, []))
        self.assertIn("no disk signal found", result["finding"])

    def test_sectors_come_from_the_pins(self):
        (self.scratch / "boards").mkdir()
        sectors = self.read(vcd(pulses(sound(1, 2))), "--save-schematic", "boards/a.platter")["sectors"]
        self.assertEqual(self.cli_json("run", "boards/a.platter")["sectors"], sectors)
        saved = (self.scratch / "boards/a.platter").read_text()
        cuts = {"wd10c20": ("RCLK", "DLYDR", "VCOIN"), "hdc1100-03": ("DCLK",), "hdc1100-01": ("D03",), "hdc1100-04": ("CRCOK",)}
        for part in json.loads(saved)["parts"]:
            for pin in cuts.pop(part["type"], ()):
                board = json.loads(saved)
                (net,) = [net for net in board["nets"] if f"{part['id']}.{pin}" in net["pins"]]
                net["pins"].remove(f"{part['id']}.{pin}")
                result = self.cli_json("run", self.write("boards/cut.platter", board))
                self.assertEqual([sector for sector in result["sectors"] if sector["data_ok"]], [], pin)
        self.assertEqual(cuts, {})

    def test_sample_captures(self):
        good = self.cli_json("read", ROOT / "data/captures/good-track.sr")
        self.assertEqual(sorted(statuses(good)), [(number, "good") for number in range(1, 18)])
        damaged = self.cli("read", ROOT / "data/captures/damaged-track.sr", status=1).stdout
        self.assertIn("14 good sectors.\nMissing: cylinder 20, head 1, sector 6.", damaged)

    def test_a_1_7_track_goes_to_the_dp84910_at_any_of_its_rates(self):
        for rate in 7.5, 20, 33.3, 50:
            disk = {"layout": "rll17", "rate": f"{rate}M", "sectors": "2", "rpm": "40000", "pw50": "0", "jitter": "0.3ns", "pulse-width": "10ns"}
            sheet = {"format": 1, "parts": [{"id": "D", "type": "drive", "params": disk}], "nets": [{"name": "READ", "pins": ["D.RDATA"]}]}
            self.cli("run", self.write("disk.platter", json.dumps(sheet)), "--for", f"{10_000 / rate + 20:.0f}us", "--out", "disk.vcd")
            result = self.cli_json("read", "disk.vcd")
            self.assertEqual((result["layout"], result["separator"]), ("rll17", "dp84910"))
            self.assertEqual([sector["status"] for sector in result["sectors"]], ["good", "good"])


@needs_shared
class RealTracks(Case):
    def assert_reads(self, name, layout, *flags, status=0):
        (track,) = [track for track in json.loads((SHARED / "captures/open/manifest.json").read_text()) if track["file"] == name]
        result = self.cli_json("read", SHARED / "captures/open" / name, *flags, status=status)

        def good(sectors):
            hashed = [(sector, sector["sha256"] or sector.get("sha256_after_correction")) for sector in sectors]
            return [(sector["c"], sector["h"], sector["s"], digest) for sector, digest in hashed if digest]

        self.assertEqual((result["layout"], result["missing"]), (layout, []))
        self.assertEqual(good(result["sectors"]), good(track["sectors"]))

    def test_wd(self):
        self.assert_reads("hdd_mfm_WD1003V-MM2.sr", "wd")

    def test_wd_layout_from_another_maker_with_a_media_error(self):
        self.assert_reads("hdd_mfm_AMS1100M4.sr", "wd")

    def test_rqdx3_at_the_slowest_corner(self):
        self.assert_reads("hdd_mfm_RQDX3.sr", "rqdx3", "--corner", "max")

    def test_one_sector(self):
        self.assert_reads("hdd_mfm_RQDX3_sector.sr", "rqdx3", "--corner", "min")

    def test_every_other_controller_and_code_with_no_options(self):
        tracks = {
            "hdd_mfm_OMTI8240": "omti8240", "hdd_mfm_ST21M": "st21m", "hdd_rll_WD1003V-SR1": "wd-rll",
            "hdd_rll_ST21R": "st21r", "hdd_rll_ACB2370A": "acb2370", "hdd_rll_OMTI8247": "omti8247",
            "hdd_rll_DTC7287_track1": "dtc7287", "fdd_fm": "ibm-fm", "fdd_mfm_hd_warped": "ibm-mfm",
        }
        for name, layout in tracks.items():
            self.assert_reads(f"{name}.sr", layout)

    def test_the_am9581_crosses_the_media_error(self):
        self.assert_reads("hdd_mfm_AMS1100M4.sr", "wd", "--separator", "am9581")

    def test_the_dp84910_reads_rll_and_mfm_from_a_synthesised_waveform(self):
        self.assert_reads("hdd_rll_OMTI8247.sr", "omti8247", "--separator", "dp84910")
        self.assert_reads("hdd_mfm_RQDX3_sector.sr", "rqdx3", "--separator", "dp84910")
        path = SHARED / "captures/open/hdd_mfm_RQDX3_sector.sr"
        self.assertIn("waveform is synthesised", self.cli_json("read", path, "--separator", "dp84910")["warnings"][-1])

    def test_a_retry_reads_what_the_wd10c20_loses_on_a_warped_floppy(self):
        self.assert_reads("fdd_mfm_hd_warped.sr", "ibm-mfm", "--separator", "wd10c20", "--retry")


main()
