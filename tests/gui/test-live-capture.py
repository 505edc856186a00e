"""The Live Capture dialog, with libsigrok's demo device. Scan must never be pressed here: it probes hardware."""

from desktop import App, Desktop
from harness import Case, main

TITLE = "^Live Capture$"


class LiveCapture(Case):
    def open_dialog(self, app):
        app.focus("Platterscope$")
        app.expect("Live capture says: .*samples of each", lambda: app.press("ctrl+shift+l"))
        app.focus(TITLE)

    def set_length(self, app, text, answer):
        app.press("alt+l", "ctrl+a")
        app.xdotool("type", "--delay", 2, text)
        app.expect(answer)

    def test_captures_are_cancelled_stopped_and_opened(self):
        app = self.enterContext(App(self.enterContext(Desktop()), self.scratch))
        self.open_dialog(app)
        n_windows = len(app.windows(".*"))
        # From 1 Hz in steps of 1, 2 and 5. A low rate keeps the capture small however late it is stopped.
        app.press("alt+r")
        app.wait_for("the list of rates", lambda: len(app.windows(".*")) > n_windows)
        app.press("Home", *["Down"] * 9, "Return")
        app.expect("says: 250 samples")
        self.set_length(app, "soon", "Length: .*soon")
        self.set_length(app, "500s", "says: 500000 samples")
        app.press("alt+s")
        app.expect("says: Recorded")
        app.press("alt+c")
        app.expect("says: 500000 samples")
        self.assertEqual(list(self.scratch.glob("*.sr")), [])

        app.press("alt+s")
        app.expect("says: Recorded")
        app.press("alt+s")
        app.expect("Opened capture-1.sr")
        self.assertLess(self.cli_json("info", "capture-1.sr")["duration_ps"], 500e12)

        self.open_dialog(app)
        self.set_length(app, "40ms", "says: 40 samples")
        app.press("alt+s")
        app.expect("Opened capture-2.sr")
        info = self.cli_json("info", "capture-2.sr")
        self.assertEqual((info["samplerate"], info["duration_ps"], len(info["channels"])), (1000, 40_000_000_000, 8))


if __name__ == "__main__":
    main()
