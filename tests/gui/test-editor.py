"""Schematics drawn with the mouse and the keys, and judged by the files that are then saved."""

import json
import re

from desktop import App, Desktop
from harness import Case, main

CELL = 200_000  # picoseconds, at 5 Mbit/s


def mfm_half_cells(bits):
    """The half cells that hold a pulse: a one has it in the middle, and two zeros have it between them."""
    pulses = []
    for number, (before, bit) in enumerate(zip("0" + bits, bits)):
        if bit == "1" or before == "0":
            pulses.append(2 * number + int(bit))
    return pulses


def rising_edges(vcd, name):
    """In picoseconds."""
    count, unit = re.search(r"\$timescale\s+(\d+)\s*(\w+)", vcd).groups()
    tick = int(count) * {"ps": 1, "ns": 1000}[unit]
    code = re.search(rf"\$var wire 1 (\S+) {name} ", vcd)[1]
    time, edges = 0, []
    for word in vcd.split("$enddefinitions")[1].split():
        if word.startswith("#"):
            time = int(word[1:]) * tick
        elif word == "1" + code:
            edges.append(time)
    return edges


def gates_apart():
    return {
        "format": 1,
        "duration": "1us",
        "parts": [
            {"id": "S1", "type": "switch", "at": [0, 0]},
            {"id": "G1", "type": "not", "at": [14, 0]},
            {"id": "G2", "type": "not", "at": [30, 12]},
        ],
        "nets": [{"name": "in", "pins": ["S1.OUT", "G1.A"]}],
    }


class Sheet:
    """Works the sheet in its own steps. The app's messages say where those are on the screen."""

    def __init__(self, app):
        self.app = app
        app.wait_for("the sheet", lambda: self.latest("Sheet origin"))

    def latest(self, pattern):
        return next(filter(None, (re.search(pattern, line) for line in reversed(self.app.lines))), None)

    def pixel(self, place):
        if isinstance(place, str):
            place = map(int, self.latest(rf"Pin {re.escape(place)} at (\S+), (\S+)").groups())
        *origin, step = map(float, self.latest(r"Sheet origin at (\S+), (\S+) with steps of (\S+)").groups())
        return [round(start + steps * step) for start, steps in zip(origin, place)]

    def click(self, place, times=1):
        self.app.xdotool("mousemove", *self.pixel(place), "click", "--repeat", times, "--delay", 20, 1)

    def hold(self, start, end):
        self.app.xdotool("mousemove", *self.pixel(start), "mousedown", 1, "mousemove", *self.pixel(end))

    def drag(self, start, end):
        self.hold(start, end)
        self.app.xdotool("mouseup", 1)

    def type(self, text, key="Return"):
        self.app.xdotool("type", "--delay", 2, text)
        self.app.press(key)

    def edited(self, parts=r"\d+", nets=r"\d+"):
        self.app.expect(f"Sheet has {parts} parts and {nets} nets")
        self.app.expect("Selected")

    def place(self, search, place, value=None):
        self.app.press("ctrl+k")
        self.type(search)
        self.app.expect("Sheet says: R turns")
        self.click(place)
        self.edited()
        if value is not None:
            self.app.press("Return")
            self.app.expect("Inspector focuses")
            self.app.press("ctrl+a")
            self.type(value)
            self.edited()

    def wire(self, start, end):
        self.drag(start, end)
        self.edited()

    def use(self, key, place):
        self.app.press(key)
        self.click(place)

    def label(self, place, name):
        self.use("l", place)
        self.app.expect("Asking for a label")
        self.type(name)
        self.edited()


class EditorCase(Case):
    def setUp(self):
        super().setUp()
        self.desktop = self.enterContext(Desktop())

    def start(self, *arguments):
        app = self.enterContext(App(self.desktop, self.scratch, *arguments))
        app.focus("Platterscope$")
        return app

    def open(self, path):
        app = self.start(path)
        app.expect("Run finished")
        return app, Sheet(app)

    def saved(self, app, path):
        app.press("ctrl+s")
        app.expect("Saved")
        return json.loads(path.read_text())


def places(document):
    return {part["id"]: part["at"] for part in document["parts"]}


def nets(document):
    return sorted(sorted(net["pins"]) for net in document["nets"])


class Building(EditorCase):
    def test_an_mfm_encoder_is_built_from_an_empty_sheet(self):
        bits = "".join(f"{byte:08b}" for byte in bytes.fromhex("00A1FE6DB608"))
        path = self.scratch / "encoder.platter"
        app = self.start()
        app.expect("Sheet has 0 parts", lambda: app.press("ctrl+n"))
        sheet = Sheet(app)
        sheet.place("hdc1100-12", (10, 0))
        sheet.place("clock", (-20, -1), "5MHz")
        sheet.place("clock", (-12, 7))
        sheet.place("pattern", (-7, -7), "0x00A1FE6DB608")
        sheet.wire("S3.OUT", "U1.NRZ")
        sheet.wire("S1.OUT", "U1.WCLK")
        sheet.wire("S1./OUT", "U1./WCLK")
        sheet.wire("S3.CLK", "S1.OUT")
        sheet.click("S2.OUT")
        sheet.click("U1.2XDR")
        sheet.edited(nets=4)
        for pin in "U1.SKPEN", "U1.RWC":
            sheet.use("g", pin)
            sheet.edited()
        sheet.label("U1.MFM", "MFM")
        app.press("F5")
        app.expect("Run finished at 20000000 ps")
        app.expect("Row MFM selected", lambda: sheet.use("p", "U1.MFM"))
        app.press("ctrl+s")
        app.focus("^Save As$")
        app.press("ctrl+a")
        app.xdotool("type", "--delay", 2, path)
        app.dismiss("^Save As$", "Return")
        app.expect("Saved encoder.platter")
        app.focus("Platterscope$")
        self.assertEqual(app.quit(), 0, app.lines[-1:])

        app = self.start(path)
        app.expect("Sheet has 4 parts and 6 nets")
        app.expect("Run finished at 20000000 ps")
        self.cli("run", path, "--out", "run.vcd")
        edges = rising_edges((self.scratch / "run.vcd").read_text(), "MFM")
        # The chip's delay is left open: the first pulse that follows a gap is the first one bit.
        first_one = next(edge for before, edge in zip(edges, edges[1:]) if edge - before > CELL)
        start = first_one - (2 * bits.index("1") + 1) * CELL // 2
        found = [(edge - start) / (CELL / 2) for edge in edges if start <= edge < start + len(bits) * CELL]
        self.assertEqual(found, mfm_half_cells(bits))


class Changing(EditorCase):
    def test_a_move_is_one_step_and_escape_gives_one_up(self):
        path = self.write("gates.platter", gates_apart())
        app, sheet = self.open(path)
        sheet.hold((30, 12), (25, 8))
        app.press("Escape")
        app.xdotool("mouseup", 1)
        sheet.drag((14, 0), (17, 5))
        sheet.edited()
        app.press("Right")
        sheet.edited()
        moved = self.saved(app, path)
        self.assertEqual(places(moved), {"S1": [0, 0], "G1": [18, 5], "G2": [30, 12]})
        self.assertEqual(nets(moved), [["G1.A", "S1.OUT"]])
        app.press("ctrl+z", "ctrl+z")
        self.assertEqual(self.saved(app, path), gates_apart())
        app.press("ctrl+shift+z", "ctrl+shift+z")
        self.assertEqual(self.saved(app, path), moved)

    def test_the_sheet_takes_clicks_where_the_hidden_waveforms_began(self):
        column = [{"id": f"G{y}", "type": "not", "at": [0, y], "caption": "right"} for y in range(0, 60, 3)]
        app, sheet = self.open(self.write("column.platter", {"format": 1, "duration": "1us", "parts": column, "nets": []}))
        app.press("alt+1")
        app.expect("Sheet origin at .* with steps of 1")
        for y in range(24, 39, 3):
            for offset in -0.4, 0.4:
                sheet.click((-0.7, y + offset))
                app.expect("Selected 1 items")
                app.press("Escape")
                app.expect("Selected 0 items")

    def test_a_copy_is_pasted_into_another_window(self):
        app, sheet = self.open(self.write("gates.platter", gates_apart()))
        sheet.drag((20, 5), (-4, -3))
        app.press("ctrl+c")
        app.expect("Copied 2 parts")

        path = self.write("other.platter", gates_apart())
        other, sheet = self.open(path)
        other.focus("^other.platter")
        sheet.click((30, 3))
        other.press("ctrl+v")
        other.expect("Sheet says: R turns")
        sheet.click((8, 9))
        sheet.edited(parts=5)
        self.assertEqual(nets(self.saved(other, path)), [["G1.A", "S1.OUT"], ["G3.A", "S2.OUT"]])

    def test_a_net_selects_its_row_and_a_thrown_switch_clears_the_levels(self):
        path = self.write("gates.platter", gates_apart())
        app, sheet = self.open(path)
        sheet.click((8, 0))
        app.expect("Row in selected")
        sheet.click((0, 0), times=2)
        app.expect("Sheet says:$")
        app.press("F5")
        app.expect("Sheet says: Levels at 1 µs")
        self.assertEqual(self.saved(app, path)["parts"][0]["params"], {"level": "1"})

    def test_a_note_and_a_label_keep_their_text_and_the_label_is_found(self):
        path = self.write("gates.platter", gates_apart())
        app, sheet = self.open(path)
        sheet.click((20, 6))
        sheet.use("n", (2, 8))
        app.expect("Asking for a note")
        sheet.type("<b>&amp", "ctrl+Return")
        sheet.edited()
        # Once a key has reached the sheet, the popover is out of the way.
        app.expect("Selected 0 items", lambda: app.press("Escape"))
        app.expect("Asking for a note", lambda: sheet.click((3, 8.5), times=2))
        sheet.type(";", "ctrl+Return")
        sheet.edited()
        sheet.label((8, 0), "<i>&")
        app.press("Escape", "Escape", "ctrl+f")
        app.expect("Asking what to find")
        sheet.type("<i")
        app.expect("Selected [1-9]")
        document = self.saved(app, path)
        self.assertEqual(document["notes"][0]["text"], "<b>&amp;")
        self.assertEqual(document["nets"][0]["name"], "<i>&")


main()
