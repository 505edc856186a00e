"""Short forms of soak.py and cycles.py, and a check of the fence that they rely on."""

import re
import subprocess
import unittest

import cycles
import soak
from desktop import Desktop
from harness import APP, BUILD, HAS_SIGROK, ROOT, Case, main
from probe import ProbedApp

SCENES = ["sliders", "lesson", "disk", "import", "compare", "live capture", "sweep", "workbench"]


@unittest.skipUnless(HAS_SIGROK, "built without libsigrok")
class Soak(Case):
    def check_the_fence(self):
        """Asks the loader where the app's calls would go, without making any."""
        environment = {
            "LD_PRELOAD": str(BUILD / "tests/gui/probe.so"),
            "LD_BIND_NOW": "1",
            "LD_DEBUG": "bindings",
            "ASAN_OPTIONS": "detect_leaks=0:verify_asan_link_order=0",
        }
        said = subprocess.run([APP, "--version"], env=environment, capture_output=True, text=True).stderr
        calls = re.findall(r"/platterscope \[0\] to (\S+) .*`(?:sr_driver_(?:list|scan)|gtk_native_dialog_show)'", said)
        self.assertEqual(set(calls), {environment["LD_PRELOAD"]})

    def test_random_input_does_no_harm(self):
        self.check_the_fence()
        path = BUILD / "meson-logs/soak-1.log"
        with Desktop() as screen, open(path, "w") as log, self.subTest(f"The steps are in {path}"):
            reached = soak.soak(screen, 1, log, 5, SCENES)
            self.assertLessEqual({"AppWindow", "Run started", "steps"}, set(reached))

    def test_cycles_do_not_grow_the_heap(self):
        with Desktop() as screen:
            heaps = cycles.measure(screen, [cycles.cycle_capture, cycles.cycle_slider, cycles.cycle_lesson], 3)
        # Few rounds can show only a leak the size of a run, since the buffers of a frame come and go.
        self.assertLess(cycles.growth(heaps, warm_up=1), 2_000_000, heaps)

    def test_closed_windows_leave_little_behind(self):
        with Desktop() as screen:
            heaps = cycles.measure(screen, [cycles.cycle_windows], 18)
        # Menus that each window built for itself would take three times this.
        self.assertLess(cycles.growth(heaps, warm_up=4), 50_000, heaps)

    def open_menus_twice(self, app, window):
        """Those of the window's menu buttons and canvases. Gives how many there were."""
        surface = app.order("look").surfaces[window]
        count = 0

        def has_popover():
            return any(surface.kind == "popover" for surface in app.order("look").surfaces)

        for target in surface.targets:
            if target.type not in ("GtkMenuButton", "GtkDrawingArea"):
                continue
            middle = "mousemove", "--window", surface.xid, target.x + target.width // 2, target.y + target.height // 2
            button = 1 if target.type == "GtkMenuButton" else 3
            for _ in range(2):
                app.wait_for(f"the menu of {target}", has_popover, lambda: app.xdotool("windowraise", surface.xid, *middle, "click", button))
                app.wait_for("it close", lambda: not has_popover(), lambda: app.xdotool("mousemove", 5000, 5000, "click", 1))
            count += 1
        return count

    def test_each_menu_may_be_opened_again_and_then_go_with_its_window(self):
        with Desktop() as screen, ProbedApp(screen, self.scratch, animates=False) as app:
            cycles.act(app, f"win.open-uri::file://{ROOT}/data/captures/good-track.sr", "Run finished")
            self.assertGreaterEqual(self.open_menus_twice(app, 0), 8)
            app.order("activate 0 win.sweep::")
            app.wait_for("the sweep's window", lambda: len(app.order("look").surfaces) == 2)
            self.assertGreaterEqual(self.open_menus_twice(app, 1), 2)
            cycles.close_window(app)
            cycles.close_document(app)
            self.assertEqual(len(app.order("look").surfaces), 1)

    def test_a_pane_that_appears_does_not_push_a_popover_off_the_screen(self):
        with Desktop() as screen, ProbedApp(screen, self.scratch, animates=False) as app:
            cycles.act(app, "win.open-example::rll", "Run finished")
            cycles.act(app, "win.side-panel", "Waveforms are 13")
            app.wait_for("the menu", lambda: app.order("look").surfaces[1:], lambda: app.click(1340, 700, 3))
            cycles.act(app, "win.palette", "Waveforms are 1[01]")
            self.assertEqual([surface.kind for surface in app.order("look").surfaces], ["window"])

    def test_a_closed_window_does_not_follow_the_settings(self):
        with Desktop() as screen, ProbedApp(screen, self.scratch) as app:
            cycles.act(app, "win.compare", "Compare says")
            cycles.close_window(app)
            app.order("notify gtk-overlay-scrolling")
            self.assertEqual(len(app.order("look").surfaces), 1)

    def test_a_question_may_outlive_its_window(self):
        """A button that is pressed by its key holds on to its dialog for a moment."""
        with Desktop() as screen, ProbedApp(screen, self.scratch) as app:
            cycles.act(app, "app.new-window", "First frame")
            cycles.act(app, "win.open-example::rll", "Run finished", window=1)
            app.focus("– Platterscope$")
            cycles.act(app, "win.focus-slider::", "has the focus", window=1)
            app.expect("Title: •", lambda: app.press("Page_Up"))
            cycles.act(app, "window.close", "Asked: ", window=1)
            dialog = app.wait_for("the question", lambda: app.order("look").surfaces[2:])[0]
            app.wait_for(
                "one window",
                lambda: len(app.order("look").surfaces) == 1,
                lambda: app.xdotool("windowfocus", dialog.xid, "key", "alt+d"),
            )
            app.wait_for("the others freed", lambda: not app.order("list closed").surfaces)


main()
