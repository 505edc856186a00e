"""Getting a capture's sectors out in the window: overriding what was found, retrying, and saving an image."""

import csv
import re
import zipfile

from desktop import App, Desktop
from harness import ROOT, Case, main

# In a window of 1366x768.
OPEN_THAT_BOARD = (1110, 571)

NS_PER_SAMPLE, READ_BIT = 10, 1
SECTOR_SIZE = 512


def ringing_capture():
    """The good sample's first three sectors as a VCD. In the second, some pulses are followed by an echo."""
    with zipfile.ZipFile(ROOT / "data/captures/good-track.sr") as archive:
        samples = archive.read("logic-1-1")[: 2_800_000 // NS_PER_SAMPLE]
    levels = samples.translate(bytes(value >> READ_BIT & 1 for value in range(256)))
    pulses = [match.end() * NS_PER_SAMPLE for match in re.finditer(b"\0\1", levels)]
    echoes = [time + 130 for time in pulses if 1_200_000 < time < 1_600_000][::200]
    changes = " ".join(f"#{time} 1! #{time + 40} 0!" for time in sorted(pulses + echoes))
    return f"$timescale 1ns $end $var wire 1 ! read_data $end $enddefinitions $end #0 0! {changes} #2801000\n"


class Reading(Case):
    def answer(self, title, key):
        self.app.focus(title)
        self.app.dismiss(title, key)
        self.app.focus("Platterscope$")

    def enter(self, key, text):
        self.app.press(key, "ctrl+a", "BackSpace")
        self.app.xdotool("type", "--delay", 2, text)
        self.app.press("Return")

    def save_image(self, path):
        title = "^Save the Sector Image$"
        self.app.press("alt+i")
        self.app.focus(title)
        self.app.press("ctrl+a")
        self.app.xdotool("type", "--delay", 2, path)
        self.app.dismiss(title, "Return")

    def states(self, table):
        return {int(row["s"]): (row["status"], row["setting"]) for row in csv.DictReader(table.open())}

    def check_overriding(self, app):
        app.press("alt+d")
        app.expect("Data rate is “5 Mbit/s”, automatic")
        app.press("alt+1", "ctrl+a", "Right")
        app.expect("Title: • ")
        self.enter("alt+r", "fast")
        self.answer("^Save Changes", "alt+d")
        app.expect("Refused Data rate: .*fast")
        self.assertTrue(app.windows("^• ringing.vcd"))

        self.enter("alt+y", "rqdx3")
        self.answer("^Save Changes", "alt+d")
        app.expect("Layout is “rqdx3”, chosen")
        app.expect("Summary: 0 good sectors")
        self.enter("alt+y", "")
        app.expect("Layout is “wd”, automatic")
        app.expect("Summary: 2 good sectors")
        app.press("alt+d")

    def check_retrying(self, app):
        app.press("alt+t")
        app.expect("Retry started")
        setting = app.expect(r"Read by (\S+)")[1]
        app.expect("Retry finished with 3 sectors")
        return setting

    def check_saving(self, app, setting):
        image = self.scratch / "disk.img"
        table = self.write("disk.img.status.csv", "mine")
        self.save_image(image)
        self.answer("^Replace the Status Table", "Escape")
        self.assertEqual((image.exists(), table.read_text()), (False, "mine"))

        self.save_image(image)
        app.focus("^Replace the Status Table")
        app.dismiss("^Replace the Status Table", "alt+r")
        app.expect("Saved 17 sectors .* 14 hold no verified data.*“disk.img.status.csv”")
        self.answer("^The Image Has Gaps$", "Escape")
        states = self.states(table)
        self.assertEqual([states[1], states[10], states[3]], [("good", ""), ("good", setting), ("missing", "")])
        self.assertTrue(image.read_bytes()[9 * SECTOR_SIZE :].startswith(b"Sector 10 "))

    def test_a_capture_is_overridden_retried_and_saved(self):
        desktop = self.enterContext(Desktop())
        app = self.app = self.enterContext(App(desktop, self.scratch, self.write("ringing.vcd", ringing_capture())))
        app.expect("Summary: 2 good sectors")
        app.focus("Platterscope$")

        self.check_overriding(app)
        self.check_saving(app, self.check_retrying(app))

        app.expect(r"Opened ringing.vcd \(", lambda: app.click(*OPEN_THAT_BOARD))
        app.expect("Summary: 3 good sectors")
        self.assertEqual(app.quit(), 0)


main()
