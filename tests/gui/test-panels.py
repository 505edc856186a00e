"""The palette, the inspector and the list of problems, worked as a user would."""

import json

from desktop import App, Desktop
from harness import Case, main

# Places in a window of 1366x768.
EMPTY_CORNER = (980, 310)
PROBLEMS_TAB = (1265, 74)
FIRST_PROBLEM = (1200, 210)


def clocked_gate():
    return {
        "format": 1,
        "duration": "10us",
        "parts": [
            {"id": "CLK", "type": "clock", "params": {"frequency": "1MHz"}},
            {"id": "GATE", "type": "not"},
        ],
        "nets": [{"name": "tick", "pins": ["CLK.OUT", "GATE.A"]}],
    }


def enter(app, text, *keys):
    app.xdotool("type", "--delay", 2, text)
    if keys:
        app.press(*keys)


class PanelsCase(Case):
    def open(self, document):
        self.path = self.write("circuit.platter", document)
        app = self.enterContext(App(self.enterContext(Desktop()), self.scratch, self.path))
        app.focus("Platterscope$")
        app.wait_for("the sheet", lambda: any("Sheet origin" in line for line in app.lines))
        return app

    def inspect(self, app, name):
        app.press("ctrl+f")
        app.expect("Asking what to find")
        enter(app, name, "Return")
        app.expect("Selected 1 items")
        app.expect("Inspector focuses", lambda: app.press("Return"))

    def saved_parts(self, app):
        app.press("ctrl+s")
        app.expect("Saved circuit.platter")
        return {part["id"]: part for part in json.loads(self.path.read_text())["parts"]}


class Palette(PanelsCase):
    def test_a_part_is_placed_from_a_search_and_its_open_input_is_a_problem_until_it_goes(self):
        app = self.open(clocked_gate())
        app.expect("Run finished")
        app.press("ctrl+k")
        enter(app, "no such part", "Return", "ctrl+a")
        enter(app, "invert", "Return")
        self.assertEqual(app.expect("Palette chose (.*)")[1], "not")
        app.click(*EMPTY_CORNER)
        app.expect(r"Tab reads Problems \(1\)")
        app.expect("Results are out of date")

        app.press("Escape", "Escape")
        app.click(*PROBLEMS_TAB)
        app.expect("Went to Open input", lambda: app.click(*FIRST_PROBLEM))
        self.assertEqual([part["type"] for part in self.saved_parts(app).values()], ["clock", "not", "not"])
        app.press("alt+1", "Delete")
        app.expect("Tab reads Problems$")
        self.assertEqual(list(self.saved_parts(app)), ["CLK", "GATE"])


class Inspector(PanelsCase):
    def test_a_refused_value_is_kept_to_be_mended_and_typing_is_never_lost(self):
        app = self.open(clocked_gate())
        app.expect("Run finished")
        app.press("alt+1")
        self.inspect(app, "CLK")
        enter(app, "2 MHzz", "Return")
        app.expect("Inspector refused frequency: .*2 MHzz")
        self.inspect(app, "GATE")
        self.inspect(app, "CLK")
        app.press("End", "BackSpace", "F5")
        app.expect("Inspector set frequency to 2 MHz$")
        app.expect("Run finished")

        app.press("ctrl+a")
        enter(app, "4M7")
        self.assertEqual(self.saved_parts(app)["CLK"]["params"]["frequency"], "4M7")
        app.press("ctrl+z")
        app.expect("Results are up to date")
        self.assertEqual(self.saved_parts(app)["CLK"]["params"]["frequency"], "2 MHz")

        app.press("shift+Tab", "shift+Tab")
        enter(app, "<b>&x")
        app.click(*EMPTY_CORNER)
        app.expect("Inspector shows Schematic")
        self.assertEqual(list(self.saved_parts(app)), ["<b>&x", "GATE"])
        self.assertEqual(app.quit(), 0)

    def test_a_missing_capture_is_mended_by_naming_another(self):
        self.write("led.vcd", "$timescale 1us $end $var wire 1 ! led $end $enddefinitions $end #0 0! #10 1! #30\n")
        part = {"id": "IN", "type": "capture", "params": {"file": "gone.vcd"}}
        app = self.open({"format": 1, "parts": [part], "nets": [{"name": "lamp", "pins": ["IN.led"]}]})
        app.expect(r"Tab reads Problems \(1\)")
        self.inspect(app, "IN")
        enter(app, "absent.vcd", "Return")
        app.expect("Inspector refused file: .*absent.vcd")
        app.press("ctrl+a")
        enter(app, "led.vcd", "Return")
        app.expect("Tab reads Problems$")
        app.press("F5")
        app.expect("Waveforms show 0 to 30000000 ps")
        app.expect("Waveforms have 1 rows")


main()
