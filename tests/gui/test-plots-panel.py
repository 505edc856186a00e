"""The Plots page, worked as a user would."""

from desktop import App, Desktop
from harness import Case, main

# Places in a window of 1366x768.
PLOTS_TAB = (1335, 74)
ENLARGE = (1296, 112)
BETWEEN_CURSORS = (1140, 190)
PLOT = (1320, 420)

CLOCK = {
    "format": 1,
    "duration": "100us",
    "parts": [{"id": "CLK", "type": "clock", "params": {"frequency": "1MHz"}}],
    "nets": [{"name": "tick", "pins": ["CLK.OUT"]}],
}


class PlotsPanel(Case):
    def test_a_plot_leads_to_the_waveforms_and_moves_to_a_window(self):
        app = self.enterContext(App(self.enterContext(Desktop()), self.scratch, self.write("clock.platter", CLOCK)))
        app.focus("Platterscope$")
        app.expect("Run finished")
        app.expect(r"Plotted \w+ edges of tick: (99|100) intervals", lambda: app.click(*PLOTS_TAB))
        app.expect("Plot spot reads .*No pulses", lambda: app.click(*PLOT))
        app.press("Left")
        app.expect(r"Plot spot reads .*\(100.00%\)")
        app.press("Return")
        app.expect(r"Plot leads to \d+ ps of tick")
        app.click(*BETWEEN_CURSORS)
        app.expect("Plotted nothing: Place both cursors")
        app.click(*BETWEEN_CURSORS)
        app.expect("Plotted .* intervals")
        app.click(*ENLARGE)
        app.focus("^Plots$")
        app.expect("Plotted .* intervals")
        app.dismiss("^Plots$", "Escape")
        app.expect("Plotted .* intervals")
        app.focus("Platterscope$")
        app.click(*ENLARGE)
        app.focus("^Plots$")
        app.focus("Platterscope$")
        self.assertEqual(app.quit(), 0)

    def test_a_slider_leaves_a_ghost_until_the_next_plain_run(self):
        path = self.write("clock.platter", {**CLOCK, "sliders": [{"of": "CLK.frequency", "from": "1MHz", "to": "2MHz"}]})
        app = self.enterContext(App(self.enterContext(Desktop()), self.scratch, path))
        app.focus("Platterscope$")
        app.expect("Run finished")
        app.expect(r"Plotted .* intervals\.$", lambda: app.click(*PLOTS_TAB))
        app.expect("Slider CLK.frequency has the focus", lambda: app.press("F6"))
        app.press("End")
        app.expect(r"Plotted .* (199|200) intervals\. The run before is grey")
        app.press("F5")
        app.expect(r"Plotted .* (199|200) intervals\.$")
        app.expect("Saved", lambda: app.press("ctrl+s"))
        self.assertEqual(app.quit(), 0)


main()
