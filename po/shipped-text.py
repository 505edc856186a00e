#!/usr/bin/env python3
"""Prints the words of the shipped schematics, layouts and lessons as C, for xgettext, which cannot read those files.

usage: shipped-text.py data.gresource.xml DEPFILE
"""

import json
import re
import sys
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree

# As in examples_translate().
WORDED_KEYS = ("title", "description", "text", "name", "label")

Wording = Iterator[tuple[str, str]]


def json_wording(node: object, place: str) -> Wording:
    for item in node if isinstance(node, list) else []:
        yield from json_wording(item, place)
    for key, value in node.items() if isinstance(node, dict) else []:
        if key in WORDED_KEYS and isinstance(value, str):
            yield place + key, value
        elif key not in ("parts", "nets"):
            yield from json_wording(value, f"{place}{key}.")


def lesson_wording(text: str) -> Wording:
    """As lesson_translate() looks them up: each on one line, without its instruction or what follows its “|”."""
    for block in re.findall(r"^(?:#.*|@.*(?:\n +\S.*)*|(?!//).+(?:\n(?!- |[#@]).+)*)", text, re.MULTILINE):
        line = re.sub(r"\n *", " ", block)
        kind, _, rest = line.partition(" ") if line[0] in "#@" else ("text", "", line)
        if kind in ("@check", "@choice"):
            yield kind, re.match(r"(?:\{.*?\}|[^|])*", rest)[0].rstrip()
        elif kind in ("#", "text", "@title", "@summary", "@hint", "@explain"):
            yield kind, rest


def wording(path: Path) -> Wording:
    if path.suffix == ".lesson":
        yield from lesson_wording(path.read_text(encoding="utf-8"))
    elif path.suffix == ".platter":
        yield from json_wording(json.loads(path.read_bytes()), "")
    elif path.parent.name == "layouts":
        yield "title", json.loads(path.read_bytes())["title"]


def has_words(text: str) -> bool:
    """A number or a name such as Am9581 has none."""
    return re.search("[a-z]{2}", re.sub(r"\|.*?\}", "", text)) is not None


def main(listing: Path, depfile: Path) -> None:
    paths = [listing.parent / entry.text for entry in ElementTree.parse(listing).iter("file")]
    for path in paths:
        for role, text in wording(path):
            if has_words(text):
                note = f"/* {path.name}: {role} */\n/* xgettext:no-c-format */\n"
                sys.stdout.buffer.write(f'{note}NC_ ("shipped", {json.dumps(text, ensure_ascii=False)})\n'.encode())
    depfile.write_text("shipped-text.h: " + " ".join(str(path).replace(" ", "\\ ") for path in paths) + "\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
