"""The manual names every command and flag that the command line's own help gives."""

import re

from harness import ROOT, Case, main

MANUAL = ROOT / "data/manual"
LENDER = re.compile(r"(?:all of )?`(\w+)`'s")


def section(page, anchor):
    """The text under a heading, with its subsections."""
    for text in re.split(r"^## ", (MANUAL / (page or "command-line.md")).read_text(), flags=re.M):
        if re.sub(r"[^\w -]", "", text.split("\n")[0]).lower().replace(" ", "-") == anchor:
            return text
    raise AssertionError(f"{page} has no section {anchor}")


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z0-9-]*", text))


class Commands(Case):
    def setUp(self):
        super().setUp()
        rows = re.findall(r"^\| \[`(\w+)`\]\(([\w.-]*)#([\w-]+)\)", (MANUAL / "command-line.md").read_text(), re.M)
        self.sections = {command: section(page, anchor) for command, page, anchor in rows}

    def documented_flags(self, command):
        """With those of a command that the text refers to, as in “all of `run`'s flags”."""
        text = self.sections[command]
        return flags_in(text).union(*(flags_in(self.sections.get(other, "")) for other in LENDER.findall(text)))

    def test_every_command_has_a_section(self):
        table = self.cli("--help").stdout.split("\nCommand ")[1].split("\n\n")[0].splitlines()[1:]
        self.assertEqual(sorted(self.sections), sorted(row.split()[0] for row in table))

    def test_every_flag_is_in_its_commands_section(self):
        general = flags_in((MANUAL / "command-line.md").read_text().split("\n## ")[0])
        settings = {f"--{name}" for name in re.findall(r"`([a-z-]+)`", section("captures.md", "import-settings"))}
        for command in self.sections:
            with self.subTest(command):
                own = set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.cli(command, "--help").stdout, re.M))
                every = set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.cli(command, "--help-all").stdout, re.M))
                self.assertIn("--json", own)
                self.assertEqual(own - general - self.documented_flags(command), set())
                self.assertEqual(every - own - settings, set())


main()
