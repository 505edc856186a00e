"""The manual's window: F1 from several places, links, the way back, and search."""

from desktop import App, Desktop
from harness import ROOT, Case, main

MANUAL = "^Manual$"
FIRST_LINK = (335, 262)


class Manual(Case):
    def open_manual(self, app, page):
        app.press("F1")
        app.expect(f"Manual shows {page}")
        app.focus(MANUAL)

    def test_f1_suits_the_window_and_links_and_search_lead_on(self):
        desktop = self.enterContext(Desktop("1366x768"))
        app = self.enterContext(App(desktop, self.scratch, ROOT / "data/captures/good-track.sr"))
        app.expect("Run finished")
        app.focus("Platterscope$")
        app.press("alt+3")
        self.open_manual(app, "waveforms.md")

        app.press("F1")
        app.expect("Manual shows index.md")
        app.click(*FIRST_LINK)
        app.expect("Manual shows install.md")
        app.press("ctrl+f")
        app.xdotool("type", "dp84910 probes unit")
        app.press("Return")
        offset = app.expect(r"Manual shows part-dp84910.md#probes at ([1-9]\d+)")[1]
        app.press("alt+Left")
        app.expect("Manual shows install.md")
        app.press("alt+Right")
        app.expect(f"Manual shows part-dp84910.md#probes at {offset}")
        app.dismiss(MANUAL, "Escape")

        # A modal dialog must not keep the input from the manual.
        app.focus("Platterscope$")
        app.press("ctrl+i")
        app.focus("^Import")
        self.open_manual(app, r"captures.md#import-settings at [1-9]")
        app.press("F1")
        app.expect("Manual shows index.md")
        app.click(*FIRST_LINK)
        app.expect("Manual shows install.md")


main()
