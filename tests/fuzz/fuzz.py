"""Runs each libFuzzer target for so many seconds of CPU time, from seeds that are made here."""

import argparse
import io
import os
import re
import struct
import subprocess
import sys
import wave
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build-fuzz"
DIALECTS = ROOT / "tests/capture/dialects"
LONGEST_INPUT = 8192
INTERVALS = [80, 120, 160, 80, 300, 70000, 80]


def files(folder: Path, pattern: str, length: int = LONGEST_INPUT) -> Iterator[bytes]:
    for path in sorted(folder.glob(pattern)):
        content = path.read_bytes()
        yield content if len(content) <= length else content[: content.rfind(b"\n", 0, length) + 1]


def archives(pattern: str) -> Iterator[bytes]:
    """Each as it is, and unpacked in the way that targets.c packs again."""
    for path in sorted(DIALECTS.glob(pattern)):
        yield path.read_bytes()
        with zipfile.ZipFile(path) as archive:
            yield b"\n~~~~".join(name.encode() + b"\n" + archive.read(name)[:400] for name in archive.namelist())


def sessions() -> Iterator[bytes]:
    yield from archives("*.sr")
    settings = b"[device 1]\ncapturefile=logic-1\ntotal probes=1\nsamplerate=1 MHz\ntotal analog=1\nprobe1=a\nanalog2=b\nunitsize=1\n"
    members = [b"version\n2", b"metadata\n" + settings, b"logic-1-1\n\0\1", b"analog-1-2-1\n" + struct.pack("<2f", 0, 1)]
    yield b"\n~~~~".join(members)


def sounds() -> Iterator[bytes]:
    for width in 1, 2, 3, 4:
        content = io.BytesIO()
        with wave.open(content, "wb") as sound:
            sound.setparams((2, width, 48000, 0, "NONE", ""))
            sound.writeframes(bytes(range(0, 240, 5)))
        yield content.getvalue()


def streams() -> Iterator[bytes]:
    def block(kind: int, content: bytes) -> bytes:
        return struct.pack("<BBH", 13, kind, len(content)) + content

    codes = bytes([80, 120, 1, 44, 8, 11, 12, 17, 112, 80])
    index = block(2, struct.pack("<3I", 1, 10, 0))
    yield block(4, b"sck=24027428.57, ick=3003428.57\0") + codes + index + block(3, struct.pack("<2I", len(codes), 0)) + b"\r" * 7


def supercards() -> Iterator[bytes]:
    words = b"".join(struct.pack(">H", ticks % 65536) for ticks in [*INTERVALS, 0, 5])
    track = struct.pack("<3I", sum(INTERVALS), len(words) // 2, 16) + words
    first = 16 + 168 * 4
    body = struct.pack("<168I", first, first + 4 + len(track), *[0] * 166) + b"TRK\0" + track + b"TRK\1" + track
    yield b"SCP" + bytes([0, 0x80, 1, 0, 1, 1, 0, 0, 0]) + struct.pack("<I", sum(body)) + body


def transitions() -> Iterator[bytes]:
    def checked(content: bytes) -> bytes:
        remainder = 0xFFFFFFFF
        for byte in content:
            remainder ^= byte << 24
            for _ in range(8):
                remainder = (remainder << 1 ^ (0x140A0445 if remainder >> 31 else 0)) & 0xFFFFFFFF
        return content + struct.pack("<I", remainder)

    times = bytes([40, 60, 254, 44, 1, 255, 0, 0, 1, 40])
    header = checked(b"\xeeMFM\r\n\x1a\0" + struct.pack("<9I", 0x01020200, 48, 12, 1, 2, 200_000_000, 0, 0, 0))
    tracks = [checked(struct.pack("<3I", 0, head, len(times)) + times) for head in (0, 1)]
    yield header + b"".join(tracks) + checked(struct.pack("<3i", -1, -1, 0))


def schematics() -> Iterator[bytes]:
    for folder in "data/examples", "data/blocks", "tests/promises":
        yield from (path.read_bytes() for path in sorted((ROOT / folder).rglob("*.platter")) if path.stat().st_size < LONGEST_INPUT)


SEEDS: dict[str, Callable[[], Iterator[bytes]]] = {
    "vcd": lambda: files(DIALECTS, "*.vcd", 1500),
    "csv": lambda: files(ROOT / "tests/capture", "**/*.csv", 1000),
    "dsl": lambda: archives("*.dsl"),
    "sr": sessions,
    "wav": sounds,
    "kryoflux": streams,
    "scp": supercards,
    "tr": transitions,
    "layout": lambda: files(ROOT / "data/layouts", "*.layout"),
    "lesson": lambda: files(ROOT / "data/lessons", "*/*.lesson"),
    "schematic": schematics,
}


def fuzz(target: str, seconds: int) -> bool:
    corpus, log = BUILD / "corpus" / target, BUILD / f"{target}.log"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[target]()):
        (corpus / f"seed-{number}").write_bytes(seed)
    environment = os.environ | {
        "FUZZ_TARGET": target,
        "G_SLICE": "always-malloc",
        "LSAN_OPTIONS": f"suppressions={ROOT}/tests/support/leaks.supp",
        "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1",
    }
    spent, n_inputs = 0.0, 0
    while spent < seconds:  # libFuzzer goes by the clock, which on a busy machine is not enough
        limits = [f"-max_total_time={max(int(seconds - spent), seconds // 4, 1)}", f"-max_len={LONGEST_INPUT}", "-timeout=120"]
        command = [BUILD / "tests/fuzz/fuzzer", *limits, f"-artifact_prefix={BUILD}/{target}-", corpus]
        with log.open("w") as output:
            _, status, usage = os.wait4(subprocess.Popen(command, env=environment, stderr=output).pid, 0)
        if status != 0:
            print(f"{target}: FAILED after {spent:.0f} s; see {log}", flush=True)
            return False
        spent += usage.ru_utime + usage.ru_stime
        n_inputs += int(re.findall(r"Done (\d+) runs", log.read_text(errors="replace"))[-1])
    print(f"{target}: clean after {n_inputs} inputs in {spent:.0f} s", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(prog="./run fuzz", description=__doc__)
    parser.add_argument("--seconds", type=int, default=600)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(SEEDS))
    arguments = parser.parse_args()
    if unknown := set(arguments.targets) - set(SEEDS):
        parser.error(f"there is no target {min(unknown)}")
    with ThreadPoolExecutor(arguments.jobs) as pool:
        return 0 if all(list(pool.map(lambda target: fuzz(target, arguments.seconds), arguments.targets or SEEDS))) else 1


if __name__ == "__main__":
    sys.exit(main())
