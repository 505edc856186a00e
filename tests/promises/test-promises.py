"""What every later version must keep: stored files open and mean the same, and scripts keep working.

The files beside this one are frozen. Add to them; never change or remove what is there."""

import json
import re
from pathlib import Path

from harness import Case, main

HERE = Path(__file__).parent
DRIVE = {"format": 1, "duration": "1us", "parts": [{"id": "D", "type": "drive", "params": {"rpm": 300, "sectors": 1}}], "nets": []}
KINDS = {"int": (int,), "text": (str,), "bool": (bool,), "number": (int, float), "null": (type(None),), "list": (list,)}


class Promises(Case):
    def assert_has(self, found, promised, where):
        """More keys may appear. A list's items are matched in order, and "?int|null" stands for any such value."""
        if isinstance(promised, dict):
            for key, value in promised.items():
                self.assertIn(key, found, where)
                self.assert_has(found[key], value, f"{where}.{key}")
        elif isinstance(promised, list):
            self.assertEqual(len(found), len(promised), where)
            for index, value in enumerate(promised):
                self.assert_has(found[index], value, f"{where}[{index}]")
        elif isinstance(promised, str) and promised.startswith("?"):
            self.assertIn(type(found), sum((KINDS[kind] for kind in promised[1:].split("|")), ()), where)
        else:
            self.assertEqual(found, promised, where)

    def test_stored_schematics_pass_their_checks(self):
        paths = sorted(HERE.glob("format-*/*.platter"))
        self.assertGreaterEqual(len(paths), 4)
        for path in paths:
            checks = self.cli_json("run", path)["checks"]
            self.assertEqual([check["name"] for check in checks], [check["name"] for check in json.loads(path.read_text())["checks"]])

    def test_calls_keep_their_flags_statuses_and_keys(self):
        for call in json.loads((HERE / "calls.json").read_text()):
            words = [word.replace("HERE", str(HERE)) for word in call["call"]]
            done = self.cli(*words, status=call["status"])
            if "json" in call:
                self.assert_has(json.loads(done.stdout), call["json"], " ".join(call["call"]))

    def test_every_command_and_flag_is_promised(self):
        """Only the scan for hardware is left out, since no test may make one."""
        calls = [call["call"] for call in json.loads((HERE / "calls.json").read_text())]
        commands = re.findall(r"^ *([a-z]+)(?: [A-Z\[].*?)?  ", self.cli("--help").stdout, re.MULTILINE)
        self.assertLessEqual({"run", "lesson"}, set(commands))
        self.assertLessEqual(set(commands), {call[0] for call in calls})
        flags = {flag for command in commands for flag in re.findall(r"^ +(--[a-z0-9-]+)", self.cli(command, "--help-all").stdout, re.MULTILINE)}
        self.assertEqual(flags - {word for call in calls for word in call}, {"--help-all", "--help-import", "--scan"})

    def test_names_and_defaults_of_parts_and_examples_stay(self):
        promised = json.loads((HERE / "names.json").read_text())
        parts = {part["type"]: part for part in self.cli_json("parts")["parts"]}
        for name, old in promised["parts"].items():
            new = parts[name]
            self.assertLessEqual(set(old["pins"].split()), {f"{pin['name']}:{pin['number'] or ''}" for pin in new["pins"]}, name)
            self.assertLessEqual(old["params"].items(), {param["name"]: param["default"] for param in new["params"]}.items(), name)
            self.assertLessEqual(set(old["probes"]), {probe["name"] for probe in new["probes"]}, name)
        examples = {example["name"]: example["title"] for example in self.cli_json("examples")["examples"]}
        self.assertLessEqual(set(promised["examples"]), set(examples))
        for command, key in ("sweep", "sweeps"), ("lesson", "lessons"):
            listed = self.cli_json(command, *["--list"] * (command == "sweep"))[key]
            self.assertLessEqual(set(promised[key]), {each["name"] for each in listed})
        for layout in promised["layouts"]:
            self.cli("run", self.write("drive.platter", DRIVE), "--set", f"D.layout={layout}")


main()
