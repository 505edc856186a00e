"""What the script tests share: the built programs, scratch folders, and unittest results printed as TAP."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
BUILD = Path(os.environ.get("PLATTERSCOPE_BUILD", ROOT / "build")).resolve()
CLI = BUILD / "src/cli/platterscope-cli"
APP = BUILD / "src/app/platterscope"
HAS_SIGROK = os.environ.get("PLATTERSCOPE_SIGROK") != "false"

needs_shared = unittest.skipUnless(SHARED.is_dir(), "../shared is absent")


class Case(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, content):
        path = self.scratch / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            content = json.dumps(content)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def cli(self, *arguments, status=0):
        done = subprocess.run([CLI, *map(str, arguments)], capture_output=True, text=True, cwd=self.scratch)
        self.assertNotIn("Sanitizer", done.stderr)
        self.assertEqual(done.returncode, status, done.stderr + done.stdout[-1500:])
        return done

    def cli_json(self, *arguments, status=0):
        return json.loads(self.cli(*arguments, "--json", status=status).stdout)


def main():
    tests = [test for suite in unittest.defaultTestLoader.loadTestsFromModule(sys.modules["__main__"]) for test in suite]
    tests = [test for test in tests if all(word in test.id() for word in sys.argv[1:])]
    print(f"1..{len(tests)}", flush=True)
    for number, test in enumerate(tests, 1):
        result = unittest.TestResult()
        unittest.TestSuite([test]).run(result)
        skip = f" # SKIP {result.skipped[0][1]}" if result.skipped else ""
        print("ok" if result.wasSuccessful() else "not ok", number, test.id().split(".", 1)[1] + skip, flush=True)
        for failed, trace in result.failures + result.errors:
            print(failed, trace, sep="\n", file=sys.stderr)
