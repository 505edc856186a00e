"""The encoding workbench, through the encode command. What is expected comes from the codes' published rules."""

import binascii
import csv
import json
import random

from harness import Case, main

CODES = ["nrz", "fm", "mfm", "rll27", "rll17"]
FRANASZEK = {
    "10": "0100",
    "11": "1000",
    "000": "000100",
    "010": "100100",
    "011": "001000",
    "0010": "00100100",
    "0011": "00001000",
}
JACOBY = {
    "00": "101",
    "01": "100",
    "10": "001",
    "11": "010",
    "0000": "101000",
    "0001": "100000",
    "1000": "001000",
    "1001": "010000",
}


def as_hex(bits):
    bits += "1" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big").hex()


def rules(strip):
    return [(each["rule"], each["first_cell"], each["last_cell"]) for each in strip["violations"]]


class Encode(Case):
    def all(self, data, *flags):
        return {strip["code"]: strip for strip in self.cli_json("encode", "--hex", data, *flags)["codes"]}

    def one(self, code, data, *flags):
        return self.all(data, "--code", code, *flags)[code]

    def test_cells_are_the_published_ones(self):
        strips = self.all("A1 4E 00 FF")
        words = {code: [int(word, 2) for word in strips[code]["encoded"].split()[:4]] for code in CODES[:3]}
        self.assertEqual(words["nrz"], [0xA1, 0x4E, 0x00, 0xFF])
        self.assertEqual(words["fm"], [0xEEAB, 0xBAFE, 0xAAAA, 0xFFFF])
        self.assertEqual(words["mfm"], [0x44A9, 0x1254, 0xAAAA, 0x5555])
        for code, table in ("rll27", FRANASZEK), ("rll17", JACOBY):
            groups = self.one(code, as_hex("11".join(table) + "11"))["encoded"].split()
            self.assertEqual(groups[: 2 * len(table) : 2], list(table.values()))

    def test_text_gets_the_standard_check_value(self):
        report = self.cli_json("encode", "123456789")
        self.assertEqual((report["data"], report["crc"]), ("31 32 33 34 35 36 37 38 39", "29B1"))
        self.assertEqual(self.cli_json("encode", "é")["data"], "C3 A9")
        self.assertEqual(self.cli_json("encode", "--hex", " 0xa1,FE00\t0X0b ")["data"], "A1 FE 00 0B")

    def test_any_bytes_come_back(self):
        chance = random.Random(8)
        for data in [bytes(3), b"\xff" * 3, *(chance.randbytes(length) for length in (1, 2, 3, 4, 5, 6, 7, 512))]:
            for flags in [], ["--same-density"]:
                for strip in self.all(data.hex(), *flags).values():
                    self.assertEqual(bytes.fromhex(strip["read_data"]), data)
                    self.assertEqual(int(strip["crc_read"], 16), binascii.crc_hqx(data, 0xFFFF))
                    self.assertEqual((strip["crc_ok"], strip["wrong_bits"], strip["violations"]), (True, [], []))

    def test_density_on_both_axes(self):
        def column(strips, key):
            return [strips[code][key] for code in CODES]

        rate, flux = self.all("00 " * 200), self.all("00", "--same-density")
        self.assertEqual(column(rate, "window_ps"), [200_000, 100_000, 100_000, 100_000, 133_333])
        self.assertEqual(column(rate, "closest_ps"), [200_000, 100_000, 200_000, 300_000, 266_667])
        self.assertEqual(column(rate, "widest_ps"), [None, 200_000, 400_000, 800_000, 1_066_667])
        self.assertEqual(column(flux, "closest_ps"), [200_000] * 5)
        for code, density, changes in zip(CODES, [1, 1 / 2, 1, 3 / 2, 4 / 3], [0, 1, 1, 1 / 3, 1 / 2]):
            self.assertAlmostEqual(flux[code]["density"], density)
            self.assertAlmostEqual(flux[code]["bit_rate"], 5e6 * density, delta=1)
            self.assertAlmostEqual(rate[code]["changes_per_bit"], changes, delta=0.01)

    def test_a_flipped_clock_breaks_a_rule_and_no_bit(self):
        mark = self.one("mfm", "A1", "--flip", "mfm:10")
        self.assertEqual(int(mark["cells"][:16], 2), 0x4489)
        self.assertEqual((mark["read_data"], mark["crc_ok"], rules(mark)), ("A1", True, [("missing-clock", 10, 10)]))
        self.assertEqual(rules(self.one("fm", "00", "--flip", "fm:4")), [("too-far", 2, 6), ("missing-clock", 4, 4)])
        crowded = self.one("mfm", "FF", "--flip", "mfm:2", "--pw50", "50ns")
        self.assertEqual(rules(crowded), [("too-close", 1, 2), ("too-close", 2, 3), ("extra-clock", 2, 2)])

    def test_a_flipped_data_cell_is_one_bit_and_fails_the_crc(self):
        strips = self.all("48 69", "--flip", "nrz:9", "--flip", "fm:19", "--flip", "mfm:19")
        for code in CODES[:3]:
            strip = strips[code]
            self.assertEqual((strip["read_data"], strip["wrong_bits"], strip["wrong_bytes"]), ("48 29", [9], [1]))
            self.assertEqual(int(strip["crc_read"], 16), binascii.crc_hqx(b"Hi", 0xFFFF))
            self.assertEqual(int(strip["crc_computed"], 16), binascii.crc_hqx(b"H)", 0xFFFF))
            self.assertFalse(strip["crc_ok"])
        self.assertTrue(strips["rll27"]["crc_ok"])

    def test_an_rll_error_spreads_but_not_far(self):
        for code, cells_per_bit in ("rll27", 2), ("rll17", 1.5):
            counts = []
            for cell in range(36):
                wrong = self.one(code, "48 69 C3 00 5A", "--flip", f"{code}:{cell}", "--pw50", "30ns")["wrong_bits"]
                self.assertTrue(all(abs(bit - cell / cells_per_bit) < 8 for bit in wrong), (code, cell, wrong))
                counts.append(len(wrong))
            self.assertGreater(max(counts), 1)
        erased = self.one("rll27", "FF", "--flip", "rll27:4")
        self.assertEqual((erased["read_data"], rules(erased)), ("CF", []))  # 0000 1000 is the word for 0011
        erased = self.one("rll27", "FF", "--flip", "rll27:4", "--flip", "rll27:8")
        self.assertEqual(erased["read_data"], "C3")
        self.assertEqual(rules(erased), [("too-far", 0, 12), ("no-word", 4, 5), ("no-word", 6, 7)])

    def test_a_pulse_is_misread_once_it_leaves_its_window(self):
        for shift, read in ("45%", "10"), ("-45%", "10"), ("55%", "00"), ("-55%", "00"):
            self.assertEqual(self.one("mfm", "10", "--shift", f"mfm:7:{shift}")["read_data"], read)
        self.assertEqual(self.one("nrz", "38", "--shift", "nrz:2:60%")["read_data"], "18")
        # 1000 becomes 0100, another legal word: only the CRC notices.
        legal = self.one("rll27", "FF", "--shift", "rll27:4:100%")
        self.assertEqual((legal["read_data"], legal["violations"], legal["crc_ok"]), ("EF", [], False))

    def test_two_close_pulses_push_each_other_apart(self):
        first, second = self.one("nrz", "00 10 00 00", "--pw50", "400ns")["flux_changes"][:2]

        def dibit(ns):
            return 1 / (1 + (2 * ns / 400) ** 2) - 1 / (1 + (2 * (ns - 200) / 400) ** 2)

        peak = max((step / 10 for step in range(-1000, 1000)), key=dibit)
        self.assertLess(peak, -20)
        self.assertAlmostEqual(first["peak_ps"] - first["time_ps"], 1000 * peak, delta=300)
        self.assertAlmostEqual(second["peak_ps"] - second["time_ps"], -1000 * peak, delta=300)
        self.assertAlmostEqual(first["height"], dibit(peak), places=2)

    def test_crowding_fails_the_closest_code_first(self):
        strips = self.all("48 69 6D B6", "--pw50", "300ns")
        self.assertEqual((strips["fm"]["crc_ok"], strips["rll17"]["crc_ok"]), (False, True))

    def test_the_schematic_plays_the_same_signal(self):
        damage = "--flip", "rll27:7", "--shift", "rll27:0:-30%"
        strip = self.one("rll27", "48 69", *damage, "--same-density", "--pw50", "200ns", "--out", "a.platter")
        self.assertEqual(self.cli_json("run", "a.platter")["diagnostics"], [])
        self.cli("run", "a.platter", "--out", "a.csv", "--signal", "HEAD.signal")
        with open(self.scratch / "a.csv") as file:
            samples = [(int(row[0]), float(row[1])) for row in list(csv.reader(file))[1:] if row[1]]
        delay = 8e12 / strip["bit_rate"] + 4 * 200_000
        for change in strip["flux_changes"]:
            volts = min(samples, key=lambda sample: abs(sample[0] - delay - change["peak_ps"]))[1]
            self.assertAlmostEqual(volts / 0.05, change["height"], delta=0.02)

    def test_the_longest_schematic_runs_even_with_pulses_that_meet(self):
        self.one("fm", "FF" * 512, "--shift", "fm:0:100%", "--shift", "fm:4:95%", "--out", "a.platter")
        self.assertEqual(json.loads((self.scratch / "a.platter").read_text())["title"], "FM pattern")
        self.cli("run", "a.platter")

    def test_pictures(self):
        outputs = "--out=a.png", "--out=a.svg", "--out=a.pdf"
        self.cli("encode", "<&>", "--flip", "fm:2", "--shift", "nrz:2:70%", *outputs)
        for end, start in ("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF"):
            self.assertTrue((self.scratch / f"a.{end}").read_bytes().startswith(start))

    def test_bad_input_is_named(self):
        for arguments, message in [
            (["--hex", "A1 G0"], "“G”, character 4, is no hex digit"),
            (["--hex", "A1 é"], "“é”, character 4"),
            (["--hex", "A1 F 00"], "“F”, at character 4, is not whole bytes"),
            (["--hex", "0x"], "not whole bytes"),
            (["--hex", " , "], "nothing to encode"),
            (["x" * 513], "513 bytes"),
            (["a", "--flip", "mfm:48"], "Its cells are 0 to 47"),
            (["a", "--flip", "mfm"], "as in mfm:3"),
            (["a", "--flip", "gcr:1"], "gcr"),
            (["a", "--code", "fm", "--flip", "mfm:1"], "Add --code mfm"),
            (["a", "--shift", "mfm:1:10%"], "no pulse to shift"),
            (["a", "--shift", "fm:0:10"], "as in mfm:3:-60%"),
            (["a", "--shift", "fm:0:400%"], "at most 300%"),
            (["a", "--pw50", "1ms"], "--pw50"),
            (["a", "--out", "a.platter"], "Choose it with --code"),
        ]:
            self.assertIn(message, self.cli("encode", *arguments, status=2).stderr)


main()
