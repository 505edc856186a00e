"""Choosing, arranging, saving and exporting the rows of the waveforms."""

import json
import re

from desktop import App, Desktop
from harness import Case, main

STIMULUS = "$timescale 1us $end $var wire 1 ! in $end $enddefinitions $end #0 0! #3 1! #10\n"
CIRCUIT = {
    "format": 1,
    "duration": "10us",
    "parts": [
        {"id": "FAST", "type": "clock", "params": {"frequency": "1MHz"}},
        {"id": "SLOW", "type": "clock", "params": {"frequency": "500kHz"}},
        {"id": "IN", "type": "capture", "params": {"file": "in.vcd"}},
    ],
    "nets": [
        {"name": "D0", "pins": ["FAST.OUT"]},
        {"name": "D1", "pins": ["SLOW.OUT"]},
        {"name": "step", "pins": ["IN.in"]},
    ],
    "view": {"rows": ["D0", "gone"], "later": True, "cursor": "2us", "second-cursor": "4us"},
}


class Rows(Case):
    def start(self):
        self.write("in.vcd", STIMULUS)
        self.path = self.write("rows.platter", CIRCUIT)
        app = self.enterContext(App(self.enterContext(Desktop()), self.scratch, self.path))
        app.focus("Platterscope$")
        app.expect("Cursor at 2000000 ps")
        app.expect("Run finished")
        app.expect("Row D0 selected", lambda: app.press("alt+3", "Down"))
        return app

    def enter(self, app, text):
        app.xdotool("type", "--delay", 2, text)
        app.press("Return")

    def choose(self, app, search, row):
        app.press("ctrl+l")
        app.expect("Signal tree has")
        self.enter(app, search)
        app.expect(f"Row {row} selected")

    def type_name(self, app, title, name):
        app.focus(title)
        app.press("ctrl+a")
        app.xdotool("type", "--delay", 2, self.scratch / name)
        app.dismiss(title, "Return")

    def export_signals(self, app, name):
        app.press("ctrl+alt+e")
        app.focus("^Export Signals$")
        app.press("alt+e")
        self.type_name(app, "^Export the Signals$", name)

    def test_rows_are_chosen_arranged_saved_and_exported(self):
        app = self.start()
        self.choose(app, "slow.out", "D1")
        app.press("shift+Up", "b")
        app.expect(r"Row D\[1:0\] selected")
        app.press("g")
        app.expect("Asking for a row's name")
        self.enter(app, "<b>&")
        app.expect("Row <b>& selected")
        self.choose(app, "step", "step")
        app.press("alt+Up", "Delete", "ctrl+z", "ctrl+s")
        app.expect("Saved rows.platter")
        group = {"name": "<b>&", "rows": [{"name": "D[1:0]", "bits": ["D1", "D0"]}]}
        view = json.loads(self.path.read_text())["view"]
        self.assertEqual(view, CIRCUIT["view"] | {"rows": [group | {"rows": [*group["rows"], "step"]}, "gone"]})
        self.assertFalse([line for line in app.lines if "out of date" in line])

        self.export_signals(app, "out.vcd")
        app.expect("Notified: Exported “out.vcd”")
        times = [line for line in (self.scratch / "out.vcd").read_text().split() if re.fullmatch(r"#\d+", line)]
        self.assertEqual((times[0], times[-1]), ("#2000000", "#4000000"))
        app.focus("Platterscope$")
        app.press("ctrl+shift+e")
        self.type_name(app, "^Export the Waveforms$", "out")
        app.expect("Notified: Exported “out.png”")
        self.assertEqual((self.scratch / "out.png").read_bytes()[1:4], b"PNG")

        app.focus("Platterscope$")
        self.export_signals(app, "in")
        app.focus("^Replace the File")
        app.press("alt+r")
        app.expect("Not exported: .*in.vcd")
        self.assertEqual((self.scratch / "in.vcd").read_text(), STIMULUS)
        app.focus("^Cannot Export$")
        app.dismiss("^Cannot Export$", "Escape")

        # Looking around is nothing to ask about.
        app.focus("Platterscope$")
        app.expect("Waveforms show", lambda: app.press("Down", "Return", "plus"))
        self.assertEqual(app.quit(), 0)


main()
