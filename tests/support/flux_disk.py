"""Writes small IBM MFM floppies as flux files."""

import binascii
import random
import struct

CELL = 2e-6
SIZE = 128


def payload(cylinder, head, number, salt=0):
    return random.Random(f"{cylinder} {head} {number} {salt}").randbytes(SIZE)


def contents(cylinders, heads, count=3):
    return b"".join(payload(c, h, s) for c in cylinders for h in heads for s in range(1, count + 1))


def track(cylinder, head, count=3, bad=(), lost=(), other=(), stray=False):
    """Seconds between transitions. `bad` sectors have a flipped bit, `lost` ones no header, `other` ones other data."""
    cells = ["0"]

    def put(data):
        for bit in "".join(f"{byte:08b}" for byte in data):
            cells.append("01" if bit == "1" else "10" if cells[-1][-1] == "0" else "00")

    def field(data, flip=False):
        check = binascii.crc_hqx(b"\xa1\xa1\xa1" + data, 0xFFFF).to_bytes(2, "big")
        put(bytes(12))
        cells.append(f"{0x4489:016b}" * 3)
        put(data[:-1] + bytes([data[-1] ^ flip]) + check + b"\x4e" * 22)

    put(b"\x4e" * 40)
    for number in range(1, count + 1):
        if number in lost:
            put(b"\x4e" * (SIZE + 84))
            continue
        field(bytes([0xFE, cylinder, head, number, 0]))
        field(b"\xfb" + payload(cylinder, head, number, number in other or 0), number in bad)
    if stray:
        field(bytes([0xFE, 200, 9, 1, 0]))
        field(b"\xfb" + bytes(SIZE))
    return [(len(run) + 1) * CELL for run in "".join(cells).split("1")]


def noise():
    generator = random.Random(1)
    return [generator.uniform(2e-6, 9e-6) for _ in range(3000)]


def stream(times):
    codes = b"".join(struct.pack(">BH", 12, round(time * 24027428)) for time in times)
    return b"\x0d\x01\x08\x00" + bytes(8) + codes + struct.pack("<BBHII", 13, 3, 8, len(codes), 0) + b"\x0d" * 4


def scp(tracks):
    """`tracks` has the times for each (cylinder, head)."""
    table, body = [0] * 168, b""
    for (cylinder, head), times in sorted(tracks.items()):
        ticks = [round(time * 40e6) for time in times]
        table[2 * cylinder + head] = 688 + len(body)
        body += struct.pack("<3sBIII", b"TRK", 2 * cylinder + head, sum(ticks), len(ticks), 16)
        body += struct.pack(f">{len(ticks)}H", *ticks)
    body = struct.pack("<168I", *table) + body
    return struct.pack("<3s9BI", b"SCP", 0, 0x80, 1, 0, 167, 1, 0, 0, 0, sum(body)) + body
