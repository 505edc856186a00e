"""A teacher's lesson is worked through, taken up again after a restart, and handed in."""

import json

from desktop import App, Desktop
from harness import Case, main

SCHEMATIC = {
    "format": 1,
    "duration": "2us",
    "parts": [{"id": "CLK", "type": "clock"}, {"id": "F1", "type": "dff"}],
    "nets": [{"name": "clock", "pins": ["CLK.OUT", "F1.CLK"]}, {"name": "half", "pins": ["F1./Q", "F1.D"]}],
    "sliders": [{"of": "CLK.frequency", "from": "4MHz", "to": "10MHz"}],
}
LESSON = """@lesson 1
@title <b>Halving & more
@schematic half.platter
# Slow it <i>down
@sliders CLK.frequency
Take <twice> as long & see.
@check Slow | shortest-interval of=half at-least=400ns
@hint Go left.
@solution CLK.frequency = 5MHz
# Measure it
@sliders none
@measure period = shortest-interval of=half
@answer period
# The end
@show schematic
@sliders none
"""
HINT_BUTTON = (285, 178)


class LessonPane(Case):
    def enter(self, app, text):
        app.xdotool("type", "--delay", 2, text)
        app.press("Return")

    def choose(self, app, title, path):
        app.focus(title)
        app.press("ctrl+l", "ctrl+a")
        app.xdotool("type", "--delay", 2, path)
        app.dismiss(title, "Return")
        app.focus("Platterscope$")

    def test_the_first_task_shown_lies_right_below_its_text(self):
        self.write("half.platter", json.dumps(SCHEMATIC))
        with Desktop("1366x768") as desktop, App(desktop, self.scratch, self.write("half.lesson", LESSON)) as app:
            app.expect("Task not solved")
            app.expect("Showed a hint", lambda: app.click(*HINT_BUTTON))

    def test_a_lesson_is_worked_through(self):
        self.write("half.platter", json.dumps(SCHEMATIC))
        lesson = self.write("half.lesson", LESSON)
        desktop = self.enterContext(Desktop("1366x768"))
        with App(desktop, self.scratch, lesson) as app:
            app.expect("Task not solved")
            app.focus("Platterscope$")
            app.expect("Showed a hint", lambda: app.press("alt+h"))
            app.expect("Task solved", lambda: app.press("Home"))

            # A slider's move is no unsaved work.
            app.press("alt+n")
            app.expect("Step 2 of 3")
            app.expect("Task not solved")
            self.enter(app, "100 ns")
            app.expect("Task not solved")
            app.press("ctrl+a")
            self.enter(app, "0.2us")
            app.expect("Task solved")
            app.press("alt+n")
            app.expect("Step 3 of 3")

            # An edit is.
            app.expect("Title: • ", lambda: app.press("ctrl+a", "Delete"))
            app.press("alt+b")
            app.focus(r"^Save Changes\?$")
            app.dismiss(r"^Save Changes\?$", "alt+d")
            app.expect("Step 2 of 3")
            app.focus("Platterscope$")
            self.assertEqual(app.quit(), 0)

        with App(desktop, self.scratch, self.scratch) as app:
            app.expect("Step 2 of 3")
            app.expect("Task solved")
            app.focus("Platterscope$")
            app.press("alt+n")
            app.expect("Step 3 of 3")
            app.wait_for("the question", lambda: app.windows("^Hand In Your Work$"), lambda: app.press("alt+i"))
            app.focus("^Hand In Your Work$")
            self.enter(app, "A. Student")
            self.choose(app, "^Save the File to Hand In$", self.scratch / "work")
            app.wait_for("the file", (self.scratch / "work.txt").exists)
            report = (self.scratch / "work.txt").read_text()
            for line in ("Student: A. Student", "2 of 2", "= 4 MHz", "Hints used: 1", "0.2us", "Wrong answers: 1"):
                self.assertIn(line, report)

            app.press("ctrl+w")
            app.expect(r"Start page lists 1-flux: \d+ steps")
            self.assertEqual(app.quit(), 0)


main()
