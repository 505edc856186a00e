"""The encoding workbench: typing, damaging, exporting, and sending a pattern to the main window."""

from desktop import App, Desktop
from harness import Case, main

BENCH = "^Encoding Workbench$"
EXPORT = "^Export as PNG, SVG or PDF$"
HEX_BUTTON = (108, 75)
ENTRY = (400, 75)
FIRST_MFM_CELL = (293, 383)
FIRST_MFM_PULSE = (293, 432)


class Workbench(Case):
    def test_a_pattern_is_typed_damaged_exported_and_sent(self):
        desktop = self.enterContext(Desktop("1366x768"))
        app = self.enterContext(App(desktop, self.scratch))
        app.focus("Platterscope$")
        app.expect("Workbench: 2 bytes, 0 bits wrong", lambda: app.press("ctrl+shift+b"))
        app.focus(BENCH)

        app.expect("Workbench refused: “x”, character 1, is no hex digit", lambda: self.type_hex(app, "x"))
        app.press("ctrl+a")
        app.xdotool("type", "48 6A")
        app.expect("Workbench: 2 bytes")

        app.click(*FIRST_MFM_CELL)
        app.expect("0 bits wrong. MFM, clock cell 0: 0. Flipped. Cell 0 lacks its clock pulse.")
        app.press("ctrl+z")
        app.expect("0 bits wrong. MFM, clock cell 0: 1. It peaks")
        x, y = FIRST_MFM_PULSE
        app.drag(x, y, x + 14)
        app.expect(r"1 bits wrong. MFM, clock cell 0: 1. Shifted by \+\d+% of a cell.* It reads as 0")
        app.press("ctrl+z", "Right", "Right", "Right", *["shift+Right"] * 7)
        app.expect(r"1 bits wrong. MFM, data cell 3: 1. Shifted by \+70%")
        app.press("ctrl+z", "Down", "space")
        app.expect(r"RLL \(2,7\), cell 3: 0. Flipped")

        app.press("ctrl+e")
        app.focus(EXPORT)
        app.press("ctrl+l", "ctrl+a")
        app.xdotool("type", "--delay", 2, self.scratch / "codes.pdf")
        app.dismiss(EXPORT, "Return")
        app.expect("Exported “codes.pdf”")
        self.assertTrue((self.scratch / "codes.pdf").read_bytes().startswith(b"%PDF"))

        app.focus(BENCH)
        app.press("ctrl+Return")
        app.expect("Run finished")
        app.focus(r"RLL \(2,7\) pattern")
        self.assertEqual(app.quit(), 0)

    def type_hex(self, app, text):
        app.click(*HEX_BUTTON)
        app.click(*ENTRY)
        app.press("ctrl+a", text)


main()
