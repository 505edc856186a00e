"""Plants each fault of faults.txt in a copy of its chip's source, and prints which claim test catches it."""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
CHIPS = ROOT / "src/parts/chips"
CLAIM = r"[A-Z][A-Z\d]+-\d\d"
ENTRY = re.compile(rf"#.*\n|\n|@ (?P<file>\S+)\n|(?P<claim>{CLAIM}) (?P<what>.+)\n  - (?P<old>.+)\n  \+ (?P<new>.+)\n")
LONGEST_TEST_SECONDS = 300


class Fault(NamedTuple):
    file: str
    claim: str
    what: str
    old: str
    new: str

    @property
    def chip(self) -> str:
        return Path(self.file).parts[0].removesuffix(".c")

    def planted(self) -> str:
        source = (CHIPS / self.file).read_text()
        if source.count(self.old) != 1:
            raise ValueError(f"{self.file} must hold “{self.old}” exactly once. Bring faults.txt up to date.")
        return source.replace(self.old, self.new)


class ClaimTest(NamedTuple):
    program: str
    path: str

    @property
    def claims(self) -> list[str]:
        return re.findall(CLAIM, self.path)


def read_faults() -> list[Fault]:
    text = Path(__file__).with_name("faults.txt").read_text()
    faults, file, place = [], "", 0
    while place < len(text):
        entry = ENTRY.match(text, place)
        if not entry:
            raise ValueError(f"faults.txt: line {len(text[:place].splitlines()) + 1} starts no fault.")
        file, place = entry["file"] or file, entry.end()
        if entry["claim"]:
            faults.append(Fault(file, *entry.group("claim", "what", "old", "new")))
    return faults


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=BUILD, check=True, stdout=subprocess.PIPE, text=True).stdout


def programs_of(chip: str) -> list[str]:
    return [f"tests/{source.stem}" for source in sorted(ROOT.glob(f"tests/parts/test-{chip}*.c"))]


@cache
def claim_tests(chip: str) -> list[ClaimTest]:
    tests = [ClaimTest(program, line) for program in programs_of(chip) for line in output_of(BUILD / program, "-l").splitlines()]
    return [test for test in tests if test.path.startswith("/") and test.claims]


@cache
def compile_command(file: str) -> list[str]:
    """Without the names of its files, which come last."""
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    words = next(shlex.split(entry["command"]) for entry in entries if (BUILD / entry["file"]).resolve() == CHIPS / file)
    return words[: words.index("-MD")]


@cache
def link_inputs(program: str) -> tuple[list[str], list[str]]:
    """The words of its link command before and after the output's name."""
    words = shlex.split(output_of("ninja", "-t", "commands", "-s", program))
    return words[: words.index("-o")], words[words.index("-o") + 2 :]


def passes(program: Path, path: str) -> bool:
    environment = os.environ | {"G_DEBUG": "fatal-warnings", "G_TEST_SRCDIR": str(ROOT / "tests"), "LC_ALL": "C.UTF-8"}
    done = subprocess.run([program, "-p", path], cwd=BUILD, env=environment, capture_output=True, timeout=LONGEST_TEST_SECONDS)
    return done.returncode == 0


def find_catcher(fault: Fault) -> ClaimTest | None:
    """The broken object is linked ahead of the library, whose own is then left out."""
    with tempfile.TemporaryDirectory() as folder:
        source, broken = Path(folder, "broken.c"), Path(folder, "broken.o")
        source.write_text(fault.planted())
        output_of(*compile_command(fault.file), "-w", "-g0", "-c", source, "-o", broken)
        for test in sorted(claim_tests(fault.chip), key=lambda test: fault.claim not in test.claims):
            program = Path(folder, Path(test.program).name)
            if not program.exists():
                linker, inputs = link_inputs(test.program)
                output_of(*linker, "-s", "-o", program, broken, *inputs)
            if passes(program, test.path):
                continue
            if not passes(BUILD / test.program, test.path):
                raise ValueError(f"{test.path} fails without any fault. Mend that first.")
            return test
    return None


def main() -> int:
    parser = argparse.ArgumentParser(prog="./run faults", description=__doc__)
    parser.add_argument("words", nargs="*", help="plant only the faults whose file or claim holds one of these")
    words = parser.parse_args().words or [""]
    faults = [fault for fault in read_faults() if any(word in fault.file or word in fault.claim for word in words)]
    if not faults:
        parser.error("no fault's file or claim holds any of those words")
    caught: dict[str, list[bool]] = {fault.chip: [] for fault in faults}
    subprocess.run(["ninja", "-C", BUILD, *(name for chip in caught for name in programs_of(chip))], stdout=sys.stderr, check=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for fault, test in zip(faults, pool.map(find_catcher, faults)):
            verdict = "caught by " + "+".join(test.claims) if test else "SURVIVED"
            print(f"{verdict:22}{fault.file:26}{fault.claim} {fault.what}", flush=True)
            caught[fault.chip].append(test is not None)
    for chip, results in caught.items():
        print(f"{chip}: {sum(results)} of {len(results)} caught")
    return 0 if all(map(all, caught.values())) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (ValueError, subprocess.SubprocessError) as error:
        sys.exit(str(error))
