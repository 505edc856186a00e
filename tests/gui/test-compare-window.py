"""The compare window, worked as a user would."""

from desktop import App, Desktop
from harness import Case, main

# Places in the compare window.
KIND = (170, 97)
TOLERANCE = (130, 231)
SECOND_PARTNER = (270, 401)
NEXT = (399, 580)

# Much work for little to record, so that it does not run out of memory.
COUNTERS = [f"U{n}" for n in range(200)]
FOREVER = {
    "format": 1,
    "duration": "1000s",
    "parts": [{"id": "CLK", "type": "clock"}, *({"id": name, "type": "counter"} for name in COUNTERS)],
    "nets": [{"name": "tick", "pins": ["CLK.OUT", *(f"{name}.CLK" for name in COUNTERS)]}],
}


def buffer_capture(delay):
    lines = ["$timescale 1ns $end $var wire 1 ! A $end $var wire 1 @ Y $end $enddefinitions $end #0 0! 0@"]
    lines += [f"#{n * n * 100} {n % 2}! #{n * n * 100 + delay} {n % 2}@" for n in range(1, 7)]
    return "\n".join([*lines, "#5000\n"])


class CompareWindow(Case):
    def choose_a(self, app, path):
        app.press("ctrl+shift+o")
        app.focus("^Choose Side A$")
        app.press("ctrl+l")
        app.xdotool("type", "--delay", 2, path)
        app.dismiss("^Choose Side A$", "Return")
        app.focus("^Compare$")

    def enter_tolerance(self, app, text):
        app.click(*TOLERANCE)
        app.press("ctrl+a")
        app.xdotool("type", text)
        app.press("Return")

    def test_a_late_output_is_found_and_stepped_through(self):
        app = self.enterContext(App(self.enterContext(Desktop()), self.scratch, self.write("chip.vcd", buffer_capture(37))))
        app.focus("Platterscope$")
        app.expect("Summary: ")
        app.expect("Compare says Choose Two Sides", lambda: app.press("F10", "m"))
        app.focus("^Compare$")
        self.choose_a(app, self.write("good.vcd", buffer_capture(7)))
        app.expect("Compared: Differences in 1 of 2 signals")
        app.press("F3")
        app.expect("Difference 1 is in Y at 107000 ps")
        app.press("shift+F3")
        app.expect("Difference 6 is in Y at 3607000 ps")
        app.expect("Difference 1 is in Y", lambda: app.click(*NEXT))

        self.enter_tolerance(app, "soon")
        app.expect("Compare refuses a setting")
        self.enter_tolerance(app, "30 ns")
        app.expect("Compared: No difference in 2 signals.*tolerance of 30 ns")
        app.expect("Compared: No difference in 1 signal", lambda: (app.click(*SECOND_PARTNER), app.press("Home", "Return")))

        app.expect("Compared: Nothing was compared", lambda: (app.click(*KIND), app.press("Home", "Down", "Return")))
        app.press("ctrl+s")
        app.focus("^Save the Bench$")
        app.dismiss("^Save the Bench$", "Return")
        app.expect("Saved the bench")
        self.assertIn("hdc1100-01", (self.scratch / "hdc1100-01 bench.platter").read_text())

        app.focus("^Compare$")
        app.expect("Compare says Choose Two Sides", lambda: (app.click(*KIND), app.press("Home", "Return")))
        self.choose_a(app, self.write("forever.platter", FOREVER))
        app.expect("Compare says Comparing")
        app.expect("Compare says Stopped", lambda: app.press("Escape"))
        app.press("F5")
        app.expect("Compare says Comparing")
        app.focus("Platterscope$")
        self.assertEqual(app.quit(), 0)


main()
