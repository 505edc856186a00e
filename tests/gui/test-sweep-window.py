"""The sweep window: a sweep is run, a point opened, and the sweep kept and exported."""

import json

from desktop import App, Desktop
from harness import Case, main

SWEEP, MAIN = "^Sweep$", "Platterscope$"
CHART, FROM_FIELD = (760, 300), (110, 232)
CIRCUIT = {
    "format": 1,
    "duration": "2us",
    "parts": [{"id": "CLK", "type": "clock", "params": {"frequency": "5MHz"}}],
    "nets": [{"name": "tick", "pins": ["CLK.OUT"]}],
    "checks": [{"name": "Slow", "measure": "shortest-interval", "of": "tick", "at-least": "95ns"}],
    "sliders": [{"of": "CLK.frequency", "label": "Rate", "from": "1MHz", "to": "21MHz"}],
}


def bring(app, title):
    app.focus(title)
    app.xdotool("windowraise", app.windows(title)[0])


class SweepWindow(Case):
    def start(self, *arguments):
        return self.enterContext(App(self.enterContext(Desktop()), self.scratch, *arguments))

    def test_a_slider_is_swept_and_a_point_opened(self):
        path = self.write("clock.platter", CIRCUIT)
        app = self.start(path)
        app.expect("Run finished")
        app.focus(MAIN)
        app.wait_for("the window", lambda: app.windows(SWEEP), lambda: app.press("ctrl+shift+r"))
        bring(app, SWEEP)
        app.expect("Swept Checks passed against Rate: 21 runs, 10 passed, 11 missed", lambda: app.press("F5"))
        for text, answer in [("fast", "Sweep says: .*“fast”"), ("1MHz", "Swept .*10 passed")]:
            app.click(*FROM_FIELD)
            app.press("ctrl+a")
            app.xdotool("type", "--delay", 2, text)
            app.press("Return")
            app.expect(answer)

        app.wait_for("the chooser", lambda: app.windows("^Export the Sweep$"), lambda: app.press("ctrl+alt+e"))
        app.focus("^Export the Sweep$")
        app.press("ctrl+l", "ctrl+a")
        app.xdotool("type", "--delay", 2, self.scratch / "rates.csv")
        app.dismiss("^Export the Sweep$", "Return")
        app.expect("has been exported")
        self.assertEqual((self.scratch / "rates.csv").read_text().splitlines()[2], "2000000,1,1,passed,")

        bring(app, SWEEP)
        app.expect("is now in the schematic", lambda: app.press("ctrl+s"))
        app.press("Right", "Right", "Right")
        app.expect("Sweep point reads Rate: 3 MHz;Checks passed: 1;Result: passed")
        app.press("Return")
        app.expect("Notified: CLK.frequency = 3 MHz$")
        app.expect("Run finished")
        bring(app, MAIN)
        app.expect("Title: clock.platter", lambda: app.press("ctrl+s"))
        saved = json.loads(path.read_text())
        self.assertEqual(saved["parts"][0]["params"]["frequency"], "3 MHz")
        self.assertEqual(self.cli_json("sweep", path)["name"], "Checks passed against Rate")
        self.assertEqual(app.quit(), 0)

    def test_a_ready_made_sweep_runs_at_once_and_a_point_is_one_edit(self):
        app = self.start()
        app.expect("Start page shows")
        app.focus(MAIN)
        app.wait_for("the window", lambda: app.windows(SWEEP), lambda: app.press("Escape", "F10", "y", "Down", "Return"), interval=4)
        app.expect("Sweeping ")
        bring(app, SWEEP)
        app.expect("Swept ", lambda: app.press("Escape"))
        app.expect(r"Notified: \S+ = .*, \S+ = ", lambda: app.click(*CHART))
        app.expect("Run finished")
        bring(app, MAIN)
        app.press("ctrl+z")
        app.expect("Title: [^•]")
        bring(app, SWEEP)
        self.assertEqual(app.quit(), 0)


main()
