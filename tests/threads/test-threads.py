"""Runs threads.c under ThreadSanitizer, and sees that a race would be caught."""

import os
import subprocess
import unittest

from harness import BUILD, HAS_SIGROK, ROOT, Case, main

PROGRAM = BUILD / "tests/threads/threads"
ENVIRONMENT = os.environ | {
    "G_SLICE": "always-malloc",
    "G_TEST_SRCDIR": str(ROOT / "tests"),
    "TSAN_OPTIONS": "",
    "TZ": "UTC0",  # or the C library renews its copy of the zone's name each time, under a lock that cannot be seen
}


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT)


class Threads(Case):
    def run_program(self, *arguments):
        """ThreadSanitizer cannot start where addresses are too random, and a container may forbid fixing them."""
        if not PROGRAM.exists():
            self.skipTest("the compiler has no ThreadSanitizer")
        fixed = ["setarch", "-R"] if run("sh", "-c", "setarch -R true").returncode == 0 else []
        done = run(*fixed, PROGRAM, *arguments)
        if "FATAL: ThreadSanitizer" in done.stderr and not done.stdout:
            self.skipTest("ThreadSanitizer cannot start here")
        return done

    def test_a_planted_race_is_caught(self):
        done = self.run_program("--plant-race")
        self.assertRegex(done.stderr, r"(?s)ThreadSanitizer: data race.*trace_append_level")
        self.assertNotEqual(done.returncode, 0)

    @unittest.skipUnless(HAS_SIGROK, "built without libsigrok")
    def test_workers_and_readers_do_not_race(self):
        done = self.run_program()
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertRegex(done.stdout, r"\nok 1 ")


main()
