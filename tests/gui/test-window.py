"""The window, worked with the mouse and the keys as a user would."""

from desktop import App, Desktop
from harness import SHARED, Case, main, needs_shared

# Places in a window of 1366x768.
FIRST_EXAMPLE = (200, 260)
SOME_SECTOR = (1200, 300)
FIRST_PROBLEM = (1200, 155)
PLOT_LEFT, PLOT_RIGHT, PLOT_Y = 201, 1060, 600
TOP_OF_ZOOM_IN = (131, 421)
WHEEL_UP = 4

SHOWN = r"Waveforms show (\d+) to (\d+) ps"


def clock_for(duration):
    return {
        "format": 1,
        "duration": duration,
        "parts": [{"id": "CLK", "type": "clock", "params": {"frequency": "1MHz"}}],
        "nets": [{"name": "<b>&µ", "pins": ["CLK.OUT"]}],
    }


def endless_run():
    """The second clock has no net, so it keeps the simulator busy without filling memory."""
    document = clock_for("1000s")
    document["parts"].append({"id": "BUSY", "type": "clock", "params": {"frequency": "100MHz"}})
    return document


def numbers(match):
    return tuple(map(int, match.groups()))


class WindowCase(Case):
    def start(self, *arguments):
        app = self.enterContext(App(self.enterContext(Desktop()), self.scratch, *arguments))
        app.focus("Platterscope$")
        return app

    def start_with_clock(self):
        app = self.start(self.write("clock.platter", clock_for("100us")))
        app.expect("Run finished at 100000000 ps")
        app.wait_for("the waveforms", lambda: any("Waveforms are" in line for line in app.lines))
        return app


class Running(WindowCase):
    def test_an_example_opens_from_the_start_page_runs_and_stops(self):
        app = self.start()
        app.expect("Start page shows")
        title = app.expect("Opened (.*)", lambda: app.click(*FIRST_EXAMPLE))[1]
        self.assertIn(title, [example["title"] for example in self.cli_json("examples")["examples"]])

        def stop_or_run_again():
            app.expect("Run started")
            app.press("Escape")
            outcome, reached = app.expect(r"Run (\w+) at (\d+) ps").groups()
            app.press("F5")
            return outcome == "stopped" and reached

        stopped_at = app.wait_for("a run stop", stop_or_run_again)
        self.assertLess(int(stopped_at), int(app.expect(r"Run finished at (\d+) ps")[1]))
        self.assertEqual(app.quit(), 0)

    def test_the_shortcuts_show_each_time_they_are_asked_for(self):
        app = self.start()
        for _ in range(2):
            app.focus("^Platterscope$")
            app.wait_for("them", lambda: app.windows("Shortcuts$"), lambda: app.press("ctrl+question"))
            app.focus("Shortcuts$")
            app.dismiss("Shortcuts$", "Escape")
        app.focus("^Platterscope$")
        self.assertEqual(app.quit(), 0)

    def test_opening_closing_and_quitting_are_safe_during_a_run(self):
        endless = self.write("endless.platter", endless_run())
        app = self.start(endless)
        app.expect("Run started")
        app.choose_file(self.write("other.platter", endless_run()))
        app.expect("Opened other.platter")
        app.focus("^other.platter – Platterscope$")
        app.press("ctrl+w")
        app.expect("Start page lists 2 recent files")
        app.choose_file(endless)
        app.focus("^endless.platter – Platterscope$")
        self.assertEqual(app.quit(), 0)
        self.assertFalse([line for line in app.lines if "Run finished" in line])


class Captures(WindowCase):
    def click_a_sector(self, app):
        """Gives its number and its time."""
        start, end = numbers(app.expect(SHOWN, lambda: app.click(*SOME_SECTOR)))
        time = int(app.expect(r"Cursor at (\d+) ps")[1])
        self.assertTrue(start < time < end)
        self.assertLess(end - start, 1.5e9)
        return int(app.expect(r"Went to .*S(\d+)")[1]), time

    def test_a_sample_opens_from_the_start_page(self):
        app = self.start()
        app.expect("Start page shows")
        app.expect("Start page is at samples", lambda: app.press("alt+r"))
        app.press("Return")
        app.expect("Summary: 17 good sectors")
        self.click_a_sector(app)

    @needs_shared
    def test_a_click_goes_to_a_sector_of_a_real_track(self):
        app = self.start(SHARED / "captures/open/hdd_mfm_WD1003V-MM2.sr")
        app.expect("Summary: 17 good sectors")
        number, time = self.click_a_sector(app)
        # This track has no interleave, and a sector with its gaps is 570 bytes of 1.6 µs.
        self.assertAlmostEqual(time, (number - 1) * 912e6, delta=100e6)

    def test_a_capture_of_something_else_opens_as_waveforms_whatever_its_name(self):
        vcd = "$timescale 1us $end $var wire 1 ! led $end $enddefinitions $end #0 0! #10 1! #30\n"
        app = self.start(self.write("<b>&µ.platter", vcd))
        app.expect("Waveforms show 0 to 30000000 ps")
        app.expect("Summary: No board reads this")
        app.expect("Row led selected", lambda: app.press("Down"))
        app.press("ctrl+w")
        app.expect("Start page lists 1 recent files")
        self.assertEqual(app.quit(), 0)


class Waveforms(WindowCase):
    def test_wheel_drag_and_click_act_at_the_pointer(self):
        app = self.start_with_clock()
        x = PLOT_LEFT + (PLOT_RIGHT - PLOT_LEFT) // 4
        app.click(x, PLOT_Y, WHEEL_UP)
        start, end = numbers(app.expect(SHOWN))
        self.assertLess(end - start, 80e6)
        self.assertAlmostEqual(start + (end - start) / 4, 25e6, delta=1e6)

        app.drag(x + 200, PLOT_Y, x)
        app.click(x, PLOT_Y)
        moved = (end - start) * 200 / (PLOT_RIGHT - PLOT_LEFT)
        self.assertAlmostEqual(int(app.expect(r"Cursor at (\d+) ps")[1]), 25e6 + moved, delta=1e6)
        app.press("End")
        app.expect(f"Waveforms show {100000000 - (end - start)} to 100000000 ps")
        app.press("0")
        app.expect("Waveforms show 0 to 100000000 ps")

    def test_the_handle_above_the_tools_leaves_them_their_clicks(self):
        app = self.start_with_clock()
        start, end = numbers(app.expect(SHOWN, lambda: app.click(*TOP_OF_ZOOM_IN)))
        self.assertLess(end - start, 100e6)

    def test_a_removed_row_comes_back_from_the_list_of_signals(self):
        app = self.start_with_clock()
        app.press("Down")
        app.expect("Row <b>&µ selected")
        app.press("Delete", "ctrl+l")
        app.expect("Row <b>&µ selected", lambda: app.press("Return"))


class Problems(WindowCase):
    def test_a_click_on_a_diagnostic_goes_to_its_time(self):
        fight = clock_for("100us")
        fight["parts"].append({"id": "SLOW", "type": "clock", "params": {"frequency": "10kHz"}})
        fight["nets"][0]["pins"].append("SLOW.OUT")
        path = self.write("fight.platter", fight)
        (diagnostic,) = self.cli_json("run", path)["diagnostics"]
        app = self.start(path)
        app.expect("Run finished")
        app.expect(f"Cursor at {diagnostic['time_ps']} ps", lambda: app.click(*FIRST_PROBLEM))
        app.expect("Went to Contention")


class BadFiles(WindowCase):
    def test_a_bad_file_gives_a_message_and_loses_nothing(self):
        app = self.start_with_clock()
        app.press("plus")
        app.expect("Waveforms show 25000000 to 75000000 ps")
        no_type = {"format": 1, "parts": [{"id": "<b>U1"}], "nets": []}
        for name, content, message in [
            ("empty.sr", "", "empty"),
            ("cut.sr", b"PK\3\4\0\0", ""),
            ("untyped.platter", no_type, "<b>U1"),
        ]:
            app.choose_file(self.write(name, content))
            app.expect(f"Failed: .*{name}.*{message}")
            app.focus("^Cannot Open the File$")
            app.dismiss("^Cannot Open the File$", "Escape")
            app.focus("^clock.platter – Platterscope$")
        app.press("plus")
        self.assertEqual(numbers(app.expect(SHOWN)), (37500000, 62500000))
        app.press("F5")
        app.expect("Run finished at 100000000 ps")
        self.assertEqual(sum("Failed" in line for line in app.lines), 3)

    def test_a_missing_file_on_the_command_line_leaves_the_start_page(self):
        app = self.start("absent.sr")
        app.expect("Failed: .*absent.sr")
        app.focus("^Cannot Open the File$")
        self.assertTrue(app.windows("^Platterscope$"))


main()
