"""Counts the cases in Meson's test logs, names those skipped, and prints the closing line."""

import json
import sys
from pathlib import Path


def summarise(logs: list[Path]) -> int:
    passed = failed = skipped = 0
    for program in (json.loads(line) for log in logs for line in log.read_text().splitlines()):
        lines = program["stdout"].splitlines()
        skips = [line for line in lines if line.startswith("ok ") and "# SKIP" in line]
        for line in skips:
            print("skipped:", program["name"], line.split(" ", 2)[2])
        skipped += len(skips)
        passed += sum(line.startswith("ok ") for line in lines) - len(skips)
        # A program that crashes prints no "not ok".
        failed += max(sum(line.startswith("not ok ") for line in lines), program["result"] not in ("OK", "SKIP"))
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(summarise([Path(folder, "meson-logs/testlog.json") for folder in sys.argv[1:]]))
