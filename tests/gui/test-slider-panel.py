"""Sliders in the window: moving, typing, undoing, pinning and saving."""

import json
import shutil

from desktop import App, Desktop
from harness import ROOT, Case, main

# In a window of 1366x768, with three sliders.
LAST_SCALE_Y, SCALE_LEFT, SCALE_RIGHT = 749, 1082, 1345


class Sliders(Case):
    def saved(self, app, path):
        app.expect("Saved", lambda: app.press("ctrl+s"))
        document = json.loads(path.read_text())
        return next(part["params"] for part in document["parts"] if part["id"] == "DISK"), document["sliders"]

    def test_a_drag_runs_again_and_is_one_step(self):
        path = shutil.copy(ROOT / "data/examples/rll.platter", self.scratch / "rll.platter")
        with Desktop() as desktop, App(desktop, self.scratch, path) as app:
            app.expect("Summary: 2 good sectors")
            app.focus("Platterscope$")
            app.expect("Slider DISK.jitter has the focus", lambda: app.press("F6"))
            app.press("End")
            app.expect("Sliding DISK.jitter to 15 ns")
            app.expect("Summary: .* checks failed")
            app.wait_for("the ghost", lambda: any("Waveforms have a ghost" in line for line in app.lines))
            app.press("Home")
            app.expect("Summary: 2 good sectors")

            app.drag((SCALE_LEFT + SCALE_RIGHT) // 2 - 60, LAST_SCALE_Y, SCALE_LEFT - 10)
            app.expect("Sliding DISK.speed-error to -10%")
            app.expect("Summary: 1 good sector")
            self.assertFalse([line for line in app.lines if "out of date" in line])
            self.assertEqual(self.saved(app, path)[0]["speed-error"], "-10%")

            app.press("ctrl+z")
            app.expect("Results are out of date")
            params, sliders = self.saved(app, path)
            self.assertEqual((params["speed-error"], params["jitter"], len(sliders)), ("0.5%", "0 s", 3))
            app.expect("Waveforms have no ghost", lambda: app.press("F5"))
            app.expect("Summary: 2 good sectors")
            self.assertEqual(app.quit(), 0)


main()
