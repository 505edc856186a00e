"""Opening captures in the window: a question with its preview, changes on request, and giving up a slow load."""

import json
import os
import zipfile

from desktop import App, Desktop
from harness import ROOT, Case, main

DIALOG = "^Import Settings$"


class Import(Case):
    def without_rate(self):
        path = self.scratch / "no-rate.sr"
        with zipfile.ZipFile(ROOT / "data/captures/good-track.sr") as source, zipfile.ZipFile(path, "w") as archive:
            lines = source.read("metadata").decode().splitlines()
            archive.writestr("version", "2")
            archive.writestr("metadata", "".join(f"{line}\n" for line in lines if not line.startswith("samplerate")))
            archive.writestr("logic-1-1", source.read("logic-1-1")[:280_000])
        return path

    def enter(self, app, text):
        app.xdotool("type", "--delay", 2, text)

    def accept(self, app):
        app.dismiss(DIALOG, "Return")
        app.focus("Platterscope$")

    def check_question(self, app):
        app.expect("Import preview: .*sample rate")
        app.focus(DIALOG)
        self.enter(app, "100 MHz")
        app.expect("Import preview: 2.8 ms long")
        self.accept(app)
        app.expect("Summary: 3 good sectors")

    def save(self, app, path):
        app.press("ctrl+s")
        app.focus("^Save")
        app.press("ctrl+a")
        self.enter(app, path)
        app.dismiss("^Save", "Return")
        app.expect("Saved")
        app.focus("Platterscope$")

    def set_glitch(self, app, text):
        app.press("alt+p", "ctrl+a")
        self.enter(app, text)

    def check_change_is_saved(self, app, path):
        app.expect("Import preview: 2.8 ms long", lambda: app.press("ctrl+i"))
        app.focus(DIALOG)
        app.expect(r"Import preview: .* has \d edges?", lambda: self.set_glitch(app, "1us"))
        self.accept(app)
        app.expect("Summary: 0 good sectors")
        app.expect("Saved", lambda: app.press("ctrl+s"))
        params = next(part["params"] for part in json.loads(path.read_text())["parts"] if part["type"] == "capture")
        self.assertEqual(params, {"file": "no-rate.sr", "sample-rate": "100 MHz", "glitch": "1us"})

    def check_giving_up(self, app):
        """A pipe that stays open is a file that takes as long as the test likes."""
        pipe = self.scratch / "slow.vcd"
        os.mkfifo(pipe)
        writer = os.open(pipe, os.O_RDWR)
        app.choose_file(pipe)
        app.expect("Load bar shows")
        app.focus("Platterscope$")
        app.expect("Loading given up", lambda: app.press("Escape"))
        pipe.unlink()
        os.close(writer)
        self.assertTrue(app.windows("^board.platter"))

    def test_question_changes_and_cancelling(self):
        with Desktop() as desktop, App(desktop, self.scratch, self.without_rate()) as app:
            self.check_question(app)
            self.save(app, self.scratch / "board.platter")
            self.check_change_is_saved(app, self.scratch / "board.platter")
            self.check_giving_up(app)
            self.assertEqual(app.quit(), 0)


main()
