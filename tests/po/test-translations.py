"""The catalogues are complete and keep the facts, and the German changes nothing that a script or a file relies on."""

import gettext
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, CLI, ROOT, Case, main

LANGUAGES = re.sub("#.*", "", (ROOT / "po/LINGUAS").read_text()).split()
SHIPPED_TEXT = BUILD / "po/shipped-text.h"


def output(*command: object, **options: object) -> str:
    done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def facts_of(text: str) -> dict[str, object]:
    """All that a translation must keep. A bit's 0 or 1 may be spelt out, and a decimal point may become a comma."""
    numbers = {number.replace(",", ".") for number in re.findall(r"[A-Z]*\d+(?:[.,]\d+)*", text)}
    return {
        "numbers": numbers - {"0", "1"},
        "units": set(re.findall(r"\d ?(%|[kMmµnp]?(?:Hz|bit/s|Ω)|[mµnp][sF]\b|m?V\b)", text)),
        "ties": sorted((re.findall(r"-?\d+", shown), tie) for shown, tie in re.findall(r"\{(.*?)\|(.*?)\}", text)),
        "marks": [text.count(mark) for mark in "*{}|\n"],
        "start": re.match(r"(- |[@#]|//)?", text)[0],
    }


class Catalogues(Case):
    def test_every_message_is_translated(self) -> None:
        template = self.scratch / "platterscope.pot"
        desktop_files = ROOT.glob("data/org.platterscope.*.[ix][nm]*")
        complaints = output("xgettext", "--from-code=UTF-8", "-k_", "-kN_", "-kC_:1c,2", "-kNC_:1c,2", "-o", template,
                            "-f", "po/POTFILES", SHIPPED_TEXT, *desktop_files, cwd=ROOT)
        self.assertEqual(complaints, "")
        for language in LANGUAGES:
            output("msgcmp", "--no-fuzzy-matching", ROOT / f"po/{language}.po", template)

    def test_the_shipped_words_keep_their_numbers_and_markup(self) -> None:
        messages = [json.loads(text) for text in re.findall(r'^NC_ \("shipped", (.*)\)$', SHIPPED_TEXT.read_text(), re.M)]
        self.assertGreater(len(messages), 800)
        for language in LANGUAGES:
            catalogue = gettext.translation("platterscope", BUILD / "po", [language])
            for english in messages:
                translated = catalogue.pgettext("shipped", english)
                with self.subTest(translated):
                    self.assertEqual(facts_of(translated), facts_of(english))


class German(Case):
    locales = tempfile.TemporaryDirectory()

    def setUp(self) -> None:
        super().setUp()
        if not Path("/usr/share/i18n/locales/de_DE").exists():
            self.skipTest("the locales' sources are absent")
        locale = Path(self.locales.name) / "de_DE.UTF-8"
        if not locale.exists():
            output("localedef", "-i", "de_DE", "-f", "UTF-8", locale)
        self.environment = os.environ | {
            "LOCPATH": self.locales.name,
            "LC_ALL": locale.name,
            "LANGUAGE": "de",
            "XDG_DATA_HOME": str(self.scratch),
            "PLATTERSCOPE_CATALOGUES": str(BUILD / "po"),
        }

    def german(self, *arguments: object) -> str:
        return output(CLI, *arguments, env=self.environment)

    def test_what_is_shipped_is_german(self) -> None:
        self.assertIn("Widerstand", self.german("parts"))
        self.assertIn("Die Leseplatine", self.german("examples"))
        self.assertIn("Ein Mittelweg", self.export("7-rll").read_text())
        self.assertIn("Badewannenkurve", self.german("sweep", "bathtub", "--list"))

    def test_a_users_file_is_shown_as_written(self) -> None:
        self.assertIn("A low threshold lets shoulders through", self.german("run", ROOT / "data/examples/qualifier.platter"))
        self.assertIn("Bathtub curve", self.german("sweep", ROOT / "data/sweeps/bathtub.platter", "--list"))
        self.assertIn("FM and MFM: ", self.german("lesson", ROOT / "data/lessons/2-fm-and-mfm"))

    def test_what_scripts_read_is_english(self) -> None:
        for call in (
            ["parts", "--json"],
            ["examples", "--json"],
            ["examples", "read-board"],
            ["run", ROOT / "data/examples/qualifier.platter", "--json"],
            ["lesson", "--json"],
            ["lesson", "2-fm-and-mfm", "--json"],
            ["sweep", "--json"],
            ["sweep", "capture-range", "--list", "--json"],
        ):
            self.assertEqual(self.german(*call), self.cli(*call).stdout)

    def test_a_ready_sweep_takes_either_name_and_writes_english_headings(self) -> None:
        brief = ["sweep", "capture-range", "--x", "DISK.speed-error=0%,1%", "--y", "R2.value=5k,6k"]
        table = self.scratch / "table.csv"
        for name in "Lock time", "Einrastzeit":
            self.assertRegex(self.german(*brief, "--name", name), "^Einrastzeit: ")
            self.german(*brief, "--name", name, "--out", table)
            self.assertIn("Lock time (s)", table.read_text())

    def export(self, name: str) -> Path:
        folder = self.scratch / name
        self.german("lesson", name, "--export", folder)
        return folder / f"{name}.lesson"

    def test_an_exported_lesson_has_no_english_left(self) -> None:
        wordless = r"@(lesson|schematic|set|measure|rows|time|cursors|show|part|net|panel|sliders|workbench|fact|answer|allow|solution) "
        for lesson in (ROOT / "data/lessons").glob("*/*.lesson"):
            kept = set(lesson.read_text().splitlines()) & set(self.export(lesson.stem).read_text().splitlines())
            for line in kept:
                if not re.match(wordless, line):
                    self.assertNotRegex(re.sub(r"^@\w+|\|.*", "", line), "[a-z]{2}")

    def test_a_german_export_works_in_english(self) -> None:
        lesson = self.export("3-sync-and-marks")
        self.assertRegex(self.cli("lesson", lesson).stdout, "fehlende Takt: .* 0 not tied, 0 wrong")
        self.assertIn("Hälften tauschen", (lesson.parent / "cells.platter").read_text())

    def test_the_lessons_play_and_keep_their_progress(self) -> None:
        played = output(BUILD / "tests/test-lessons", "-p", "/lessons/shipped", env=self.environment)
        self.assertRegex(played, r"\nok \d+ /lessons/shipped/test_progress")

    def test_the_words_fit_on_the_sheets(self) -> None:
        output(BUILD / "tests/test-drawing-shipped", env=self.environment)


main()
