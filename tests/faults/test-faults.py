"""Keeps the list of faults in step with the chips' source. Planting them is left to ./run faults."""

import unittest
from collections import Counter

import faults
import harness


class Faults(unittest.TestCase):
    def test_each_old_text_occurs_exactly_once(self):
        for fault in faults.read_faults():
            with self.subTest(fault.what):
                self.assertNotEqual(fault.planted(), (faults.CHIPS / fault.file).read_text())

    def test_each_chip_has_ten_faults(self):
        counts = Counter(fault.chip for fault in faults.read_faults())
        for chip in faults.CHIPS.iterdir():
            if chip.is_dir() or chip.suffix == ".c":
                self.assertGreaterEqual(counts[chip.stem], 10, chip.stem)


harness.main()
