"""Preferences and the window's size: kept between starts, really used, and not needed."""

import shutil
from unittest import mock

import desktop as desktop_module
from desktop import App, Desktop
from harness import APP, ROOT, Case, main

# A second of this would take gigabytes.
FAST_CLOCK = {
    "format": 1,
    "duration": "1s",
    "parts": [{"id": "CLK", "type": "clock", "params": {"frequency": "100MHz"}}],
    "nets": [{"name": "OUT", "pins": ["CLK.OUT"]}],
}


def size_of(app):
    window = app.wait_for("the window", lambda: app.windows("Platterscope$"))[0]
    return app.xdotool("getwindowgeometry", window)[-1]


class Preferences(Case):
    def test_choices_hold_at_the_next_start(self):
        with Desktop() as desktop:
            with App(desktop, self.scratch, GSETTINGS_BACKEND="keyfile") as app:
                app.expect("First frame")
                self.assertEqual(size_of(app), "1366x768")
                app.xdotool("windowsize", "--sync", app.windows("Platterscope$")[0], 1200, 700)
                app.focus("Platterscope$")
                app.expect("Preferences are open", lambda: app.press("ctrl+comma"))
                app.focus("^Preferences$")
                app.expect("Traces may take 16 MiB", lambda: app.press("alt+m", "ctrl+a", "1", "6", "Return"))
                app.expect("Style is dark", lambda: app.press("alt+s", "End", "Return"))
                app.dismiss("^Preferences$", "Escape")
                app.focus("Platterscope$")
                self.assertEqual(app.quit(), 0)

            with App(desktop, self.scratch, self.write("clock.platter", FAST_CLOCK), GSETTINGS_BACKEND="keyfile") as app:
                app.expect("Style is dark")
                reached = int(app.expect(r"Run \w+ at (\d+) ps")[1])
                # An edge comes every 5 ns, and takes at least a byte.
                self.assertLess(reached / 5000, 16 << 20)
                self.assertEqual(size_of(app), "1200x700")

    def test_the_promised_settings_are_read_whole(self):
        shutil.copytree(ROOT / "tests/promises/settings-1", self.scratch / ".config")
        with Desktop() as desktop, App(desktop, self.scratch, GSETTINGS_BACKEND="keyfile") as app:
            app.expect("First frame")
            self.assertEqual(size_of(app), "1280x720")
            self.assertRegex("\n".join(app.lines), "Style is dark")
            self.assertRegex("\n".join(app.lines), "Traces may take 512 MiB")

    def test_the_app_does_without_its_schema(self):
        with mock.patch.object(desktop_module, "APP", shutil.copy(APP, self.scratch)), Desktop() as desktop:
            # GTK's own schemas and icons stay in sight, so an installed Platterscope's schema would too.
            with App(desktop, self.scratch) as app:
                app.expect("First frame")
                if any("Style is" in line for line in app.lines):
                    self.skipTest("Platterscope is installed here")
                self.assertEqual(size_of(app), "1366x768")
                app.focus("Platterscope$")
                app.expect("settings schema is missing", lambda: app.press("ctrl+comma"))


main()
