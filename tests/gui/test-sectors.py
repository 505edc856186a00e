"""The Sectors page and the waveforms lead to one another."""

from desktop import App, Desktop
from harness import ROOT, Case, main

# Places on the Sectors page, in a window of 1366x768, with the damaged sample open.
FINDING = (1110, 577)
FIRST_BYTE = (1106, 632)
SECTOR_15_ON_THE_MAP = (1095, 534)
DATA_LOCK = (1285, 520)
SOME_ROW = (1200, 358)

US = 10**6


class Sectors(Case):
    def cursor_after(self, app, place):
        return int(app.expect(r"Cursor at (\d+) ps", lambda: app.click(*place))[1])

    def test_the_page_and_the_waveforms_follow_each_other(self):
        capture = ROOT / "data/captures/damaged-track.sr"
        desktop = self.enterContext(Desktop())
        app = self.enterContext(App(desktop, self.scratch, capture))
        app.expect(r"Chose C20.H1.S11$")
        app.expect("Finding: dropout")
        app.focus("Platterscope$")

        first_byte = self.cursor_after(app, FIRST_BYTE)
        # The sample's dropout lies 3.1 ms after an index at 10 µs, on a disk that turns 0.1% fast.
        self.assertAlmostEqual(self.cursor_after(app, FINDING), 3107 * US, delta=US)
        locking = self.cursor_after(app, DATA_LOCK)
        locked = int(app.expect(r"Second cursor at (\d+) ps")[1])
        self.assertTrue(first_byte - 25 * US < locking < locked < first_byte)

        app.expect(r"Went to C20.H1.S(3|12|4)$", lambda: app.click(*SOME_ROW))
        app.expect(r"Went to C20.H1.S15$", lambda: app.click(*SECTOR_15_ON_THE_MAP))

        app.press("ctrl+t")
        app.expect("Asking for a time")
        app.xdotool("type", f"{first_byte + 100 * 1598400 + 800000}ps")
        app.press("Return")
        app.expect(r"Chose C20.H1.S11$")
        app.expect("Byte 100 is marked")
        self.assertEqual(app.quit(), 0)


main()
