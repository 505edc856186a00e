"""Find, and the runs that pause at what it finds."""

from desktop import App, Desktop
from harness import Case, main

CLOCKS = {
    "format": 1,
    "duration": "20us",
    "parts": [
        {"id": "F", "type": "clock", "params": {"frequency": "1MHz"}},
        {"id": "S", "type": "clock", "params": {"frequency": "125kHz"}},
    ],
    "nets": [{"name": "<b>&", "pins": ["F.OUT"]}, {"name": "SLOW", "pins": ["S.OUT"]}],
}


class Finding(Case):
    def test_find_moves_the_cursor_and_runs_pause_step_and_go_on(self):
        app = self.enterContext(App(self.enterContext(Desktop()), self.scratch, self.write("clocks.platter", CLOCKS)))
        app.focus("Platterscope$")
        app.expect("Run finished")
        app.expect("Row <b>& selected", lambda: app.press("alt+3", "Down"))

        app.press("F3")
        app.expect("Cursor at 500000 ps")
        app.press("shift+F3")
        app.expect("Find says: At 20 µs, from the end again")

        app.press("F7")
        app.expect("Run paused at 500000 ps")
        app.press("F7")
        app.expect("Run paused at 1000000 ps")
        app.press("F5")
        app.expect("Run finished at 20000000 ps")

        app.press("ctrl+f")
        app.expect("Find is open")
        app.press("alt+Down", "alt+Down", "alt+Down")
        app.xdotool("type", "SLOV=1")
        app.press("Return")
        app.expect("Find says: This run has no signal “SLOV”.*“SLOW”")
        app.press("ctrl+a")
        app.xdotool("type", "SLOW=1 <b>&=1")
        app.press("Return")
        app.expect("Find says: At 4.5 µs")

        app.press("alt+p")
        app.expect("Find says: Runs will pause")
        app.press("F5")
        app.expect("Run paused at 4500000 ps")
        app.press("F5")
        app.expect("Run paused at 5500000 ps")
        app.press("shift+F5")
        app.expect("Run stopped at 5500000 ps")
        self.assertEqual(app.quit(), 0)


main()
