#!/usr/bin/env python3
"""Prints the wording of the shipped examples and sweeps as C, for xgettext, which cannot read schematics.

usage: shipped-text.py data.gresource.xml DEPFILE
"""

import json
import sys
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree


def wording(schematic: dict) -> Iterator[tuple[str, str | None]]:
    yield "The title", schematic.get("title")
    yield "The description", schematic.get("description")
    for slider in schematic.get("sliders", []):
        yield "A slider's label", slider.get("label")
    for sweep in schematic.get("sweeps", []):
        yield "A sweep's description", sweep.get("description")
        for axis in "xy":
            yield "An axis", sweep.get(axis, {}).get("label")


def main(listing: Path, depfile: Path) -> None:
    names = [entry.text for entry in ElementTree.parse(listing).iter("file")]
    paths = [listing.parent / name for name in names if name.startswith(("examples/", "sweeps/"))]
    for path in paths:
        for role, text in wording(json.loads(path.read_bytes())):
            if text:
                line = f'/* {role} in {path.name} */\n/* xgettext:no-c-format */\nNC_ ("schematic", {json.dumps(text, ensure_ascii=False)})\n'
                sys.stdout.buffer.write(line.encode())
    depfile.write_text("shipped-text.h: " + " ".join(str(path).replace(" ", "\\ ") for path in paths) + "\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
