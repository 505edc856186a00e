"""Stands in for a test program that this build cannot run. The argument says why."""

import sys

print(f"1..1\nok 1 all # SKIP {sys.argv[1]}")
