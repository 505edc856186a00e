"""Saving, drafts and changes on disk: no way of leaving or failing loses work."""

import json
import resource
import shutil
from xml.etree import ElementTree

from desktop import App, Desktop
from harness import ROOT, Case, main

NAME = "<b>&µ.platter"


def clock_at(x):
    return {"format": 1, "duration": "1us", "parts": [{"id": "CLK", "type": "clock", "at": [x, 0]}], "nets": []}


def place_in(document):
    return document["parts"][0]["at"][0]


class FilesCase(Case):
    def setUp(self):
        super().setUp()
        self.desktop = self.enterContext(Desktop())
        self.path = self.write(f"work/{NAME}", clock_at(0))

    def start(self, *arguments):
        app = self.enterContext(App(self.desktop, self.scratch, *arguments))
        app.focus("Platterscope$")
        return app

    def start_editing(self, path):
        app = self.start(path)
        app.expect("Opened")
        app.expect("Title: • ", lambda: app.press("alt+1", "ctrl+a", "Right"))
        return app

    def answer(self, app, title, key):
        app.focus(title)
        app.dismiss(title, key)
        app.focus("Platterscope$")

    def type_name(self, app, title, path):
        app.focus(title)
        app.press("ctrl+a")
        app.xdotool("type", "--delay", 2, path)
        app.dismiss(title, "Return")

    def saved_place(self):
        return place_in(json.loads(self.path.read_text()))

    def drafts(self):
        return list(self.scratch.glob(".local/state/platterscope/drafts/*.draft"))

    def drafted_place(self):
        return max((place_in(json.loads(path.read_text())["schematic"]) for path in self.drafts()), default=0)


class Drafts(FilesCase):
    def test_work_outlives_a_kill_in_the_midst_of_editing(self):
        app = self.start_editing(self.path)
        # The edits never pause, so a draft that waited for a pause would never come.
        app.wait_for("a draft", lambda: app.press("Right") or self.drafted_place() > 1)
        with App(self.desktop, self.scratch) as other:
            other.expect("Start page offers 0 drafts")
        app.process.kill()
        app.process.wait()
        place = self.drafted_place()
        self.assertEqual(self.saved_place(), 0)

        with App(self.desktop, self.scratch) as other:
            other.expect("Start page offers 1 drafts")
        app = self.start(self.path)
        app.expect(f"Bar: “{NAME}” has unsaved work")
        app.expect(f"Title: • {NAME}", lambda: app.press("alt+r"))
        app.press("ctrl+s")
        app.expect("Saved")
        self.assertEqual(self.saved_place(), place)
        self.assertEqual(self.drafts(), [])

    def test_a_draft_that_cannot_be_written_is_told_once(self):
        self.write(".local/state/platterscope", "not a folder")
        app = self.start_editing(self.path)
        app.expect("Notified: Save often")
        app.expect("Draft not written")
        app.press("ctrl+s")
        app.expect("Saved")
        self.assertEqual(sum("Notified" in line for line in app.lines), 1)


class Saving(FilesCase):
    def test_every_way_out_asks_first(self):
        app = self.start_editing(self.path)
        for key in "ctrl+w", "ctrl+n", "ctrl+q":
            app.press(key)
            app.expect(f"Asked: “{NAME}” has unsaved changes")
            self.answer(app, "^Save Changes", "Escape")
        app.expect("Draft written", lambda: app.press("Right"))
        app.choose_file(self.write("other.platter", clock_at(0)))
        self.answer(app, "^Save Changes", "alt+d")
        app.expect("Opened other.platter")
        self.assertEqual((self.saved_place(), self.drafts()), (0, []))

    def test_a_full_disk_leaves_the_file_whole_and_the_edits_in_the_window(self):
        self.write(f"work/{NAME}", clock_at(0) | {"padding": "x" * 200_000})
        before = self.path.read_bytes()
        app = self.start_editing(self.path)
        limits = resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE, (100_000, limits[1]))
        app.press("ctrl+q")
        app.focus("^Save Changes")
        app.dismiss("^Save Changes", "alt+s")
        app.expect(f"Failed: Cannot write .*{NAME}")
        self.answer(app, "^Cannot Save$", "Escape")
        self.assertEqual([path.read_bytes() for path in self.path.parent.iterdir()], [before])

        resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE, limits)
        app.press("ctrl+s")
        app.expect("Saved")
        self.assertGreater(self.saved_place(), 0)
        self.assertEqual(app.quit(), 0)

    def test_changes_on_disk_are_noticed_unless_they_are_ours(self):
        app = self.start_editing(self.path)
        app.press("ctrl+s", "Right")
        app.expect("Saved")
        app.expect("Draft written")
        self.assertFalse([line for line in app.lines if "Bar:" in line])

        self.write(f"work/{NAME}", clock_at(-50))
        app.expect(f"Bar: “{NAME}” has been changed")
        app.press("ctrl+s")
        self.answer(app, "^Overwrite the File", "Escape")
        self.assertEqual(self.saved_place(), -50)
        app.expect("Asked: .* unsaved changes", lambda: app.press("alt+l"))
        self.answer(app, "^Save Changes", "alt+d")
        app.expect("Opened")

        self.path.unlink()
        app.expect("Bar: .* deleted")
        app.expect("Title: • ")
        app.press("ctrl+s")
        app.expect("Saved")
        self.assertEqual(self.saved_place(), -50)

    def test_a_board_is_saved_apart_from_its_capture_and_still_reads_it(self):
        capture = shutil.copy(ROOT / "data/captures/good-track.sr", self.scratch / "work/track.platter")
        before = capture.read_bytes()
        board = self.write("boards/old.platter", clock_at(0))
        app = self.start_editing(capture)
        for name in "work/track", "boards/old":
            app.press("ctrl+s")
            self.type_name(app, "^Save As$", self.scratch / name)
            app.focus("^Replace the File")
            app.dismiss("^Replace the File", "alt+r")
            if name == "work/track":
                app.expect("Failed: .* is not a schematic")
                self.answer(app, "^Cannot Save$", "Escape")
        app.expect("Saved old.platter")
        app.focus("Platterscope$")
        app.press("ctrl+z", "ctrl+s")
        app.expect("Saved old.platter")
        self.assertEqual(capture.read_bytes(), before)
        self.assertEqual(json.loads(board.read_text())["parts"][0]["params"]["file"], "../work/track.platter")
        self.assertEqual([sector["status"] for sector in self.cli_json("run", board)["sectors"]], ["good"] * 17)

    def test_a_schematic_with_a_fault_opens_and_exports_but_does_not_run(self):
        app = self.start(self.write("fault.platter", {"format": 1, "parts": [{"id": "<b>&µ", "type": "clok"}]}))
        app.expect("Notified: Not run: .*<b>&µ.*clok")
        app.press("F5")
        app.expect("Failed: .*clok")
        self.answer(app, "^Cannot Run$", "Escape")
        app.press("ctrl+e")
        self.type_name(app, "^Export as", self.scratch / "picture")
        app.expect("Notified: Exported “picture.svg”")
        self.assertIn("<b>&µ", "".join(ElementTree.parse(self.scratch / "picture.svg").getroot().itertext()))


main()
