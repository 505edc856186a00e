"""Moving about and measuring in the waveforms, with the pointer and with the keys."""

from desktop import App, Desktop
from harness import Case, main

US = 1_000_000
NAMES_WIDTH, RULER_Y, FIRST_ROW_Y, OVERVIEW_DEPTH = 196, 15, 40, 12
WHEEL_UP, WHEEL_RIGHT = 4, 7
WHOLE = (0, 100 * US)

# High for 2 µs from 10 µs, 20 µs and so on.
PULSES = "".join(f"#{time} 1! #{time + 2} 0! " for time in range(10, 100, 10))
CAPTURE = f"$timescale 1us $end $var wire 1 ! tick $end $enddefinitions $end #0 0! {PULSES}#100\n"


class Waves(Case):
    def start(self):
        self.app = self.enterContext(App(self.enterContext(Desktop()), self.scratch, self.write("a.vcd", CAPTURE)))
        self.app.focus("^a.vcd – Platterscope$")
        place = self.app.expect(r"Waveforms are (\d+) by (\d+) pixels at (\d+), (\d+)")
        width, height, left, top = map(int, place.groups())
        self.left, self.width = left + NAMES_WIDTH, width - NAMES_WIDTH
        self.ruler, self.row, self.overview = top + RULER_Y, top + FIRST_ROW_Y, top + height - OVERVIEW_DEPTH
        return self.app

    def x_of(self, microseconds):
        """While the whole run is in view."""
        return round(self.left + self.width * microseconds / 100)

    def shown(self):
        return tuple(map(int, self.app.expect(r"Waveforms show (\d+) to (\d+) ps").groups()))

    def assert_shows(self, start, end):
        for found, expected in zip(self.shown(), (start, end), strict=True):
            self.assertAlmostEqual(found, expected * US, delta=0.3 * US)

    def enter(self, text):
        self.app.xdotool("type", "--", text)
        self.app.press("Return")

    def test_moving_about(self):
        app = self.start()
        app.drag(self.x_of(60), self.ruler, self.x_of(40))
        app.expect(r"Waveforms show [1-9]")
        app.press("minus")
        self.assert_shows(30, 70)
        app.press("BackSpace")
        self.assert_shows(40, 60)

        app.click(self.x_of(80), self.overview)
        self.assert_shows(70, 90)
        app.drag(self.x_of(75), self.overview, self.x_of(25))
        app.expect(r"Waveforms show (19|20)\d{6} ")
        app.click(self.x_of(50), self.row, WHEEL_RIGHT)
        self.assert_shows(22, 42)

        app.press("ctrl+t")
        app.expect("Asking for a time")
        self.enter("1 ms")
        app.expect("Time refused: .*outside the run.*100 µs")
        app.press("ctrl+a")
        self.enter("0,05 ms")
        self.assert_shows(40, 60)
        app.expect(f"Cursor at {50 * US} ps")
        app.press("End")
        self.assert_shows(80, 100)

        app.press("0")
        self.assertEqual(self.shown(), WHOLE)
        app.click(self.x_of(30), self.row, WHEEL_UP)
        self.assert_shows(30 - 30 / 1.5, 30 + 70 / 1.5)
        app.press("BackSpace")
        self.assertEqual(self.shown(), WHOLE)

        # The key C reaches the waveforms only while they have the focus.
        app.press("shift+c")
        app.expect("Read-out: Click for cursor A")
        for away, back in (("Tab", "shift+Tab"), ("shift+Tab", "Tab")):
            app.press(away, "c", back, "Home")
            self.assertEqual(self.shown(), WHOLE)
        self.assertFalse([line for line in app.lines if "Second cursor" in line])

    def test_measuring(self):
        app = self.start()
        app.click(self.x_of(20) - 3, self.row)
        app.expect(f"Cursor at {20 * US} ps")
        app.xdotool("mousemove", self.x_of(40) + 3, self.row, "keydown", "shift", "click", 1, "keyup", "shift")
        app.expect("Read-out: Δ 20 µs +50 kHz")
        app.drag(self.x_of(40), self.row, self.x_of(50) + 3)
        app.expect(f"Second cursor at {50 * US} ps")
        app.drag(self.x_of(50) + 25, self.ruler, self.x_of(60) + 28)
        app.expect(f"Second cursor at {60 * US} ps")

        app.press("s")
        app.expect("Statistics of High: 4, 2 µs, 2 µs, 2 µs, 0 s")
        app.expect("Statistics of Period: 4, 10 µs")
        app.press("ctrl+Right", "ctrl+shift+Left")
        app.expect("Read-out: Δ 30 µs")
        app.expect("Statistics of High: 3, ")
        app.press("z")
        app.expect("Waveforms show 19500000 to 54500000 ps")

        app.press("0", "m", "shift+m")
        app.expect(f"Marker M1 at {22 * US} ps")
        app.expect("Listing 1 markers")
        app.xdotool("type", "<b>&\t")
        self.enter("70us")
        app.expect(f"Marker <b>& at {70 * US} ps")
        app.press("Tab", "Return")
        app.expect(f"Cursor at {70 * US} ps")
        app.drag(self.x_of(70) + 12, self.ruler, self.x_of(80) + 14)
        app.expect(f"Marker <b>& at {80 * US} ps")
        app.press("period")
        app.expect(f"Cursor at {80 * US} ps")

        app.xdotool("mousemove", self.x_of(36), self.row, "click", "--repeat", 2, "--delay", 1, 1)
        app.expect("Read-out: Δ 8 µs +125 kHz +A 32.000 µs")
        app.press("c")
        app.expect("Read-out: Click for cursor A")
        app.press("shift+m")
        app.expect("Listing 1 markers")
        app.press("Tab", "Tab", "Tab", "Return")
        app.expect("Marker <b>& removed")
        app.expect("Waveforms show", lambda: app.press("Escape", "Home"))
        self.assertEqual(app.quit(), 0)


main()
