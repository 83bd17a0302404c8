"""Writes one of the sample disk's Koala pictures to standard output: sample_picture.py sunset|rings|board"""
import math
import sys
from collections import Counter
from typing import Callable

Painter = Callable[[float, float], float]
RAMPS = {"sunset": [0, 6, 4, 2, 8, 10, 7, 1], "rings": [0, 6, 14, 3, 13, 1], "board": [0, 11, 5, 13, 7, 1]}
DITHER = [[0.125, 0.625], [0.875, 0.375]]


def sunset(x: float, y: float) -> float:
    if y > 0.25:
        return 0.15 + 0.7 * math.exp(-6 * (x + 0.08 * math.sin(70 * y)) ** 2) * (1.1 - y)
    if y > 0.25 - 0.3 * (abs(x) - 0.55) - 0.06 * math.sin(9 * x) and abs(x) > 0.5:
        return 0
    return 1 if math.hypot(x, y - 0.05) < 0.35 else 0.85 - 0.5 * math.hypot(x / 2, y - 0.25)


def rings(x: float, y: float) -> float:
    return 0.5 + (math.sin(9 * math.hypot(x - 0.6, y)) + math.sin(9 * math.hypot(x + 0.6, y - 0.3))) / 4


def board(x: float, y: float) -> float:
    if math.hypot(x, y + 0.1) < 0.5:
        return 1 - 1.1 * math.hypot(x + 0.2, y + 0.3)
    return 0.6 * y * (math.floor(2 * x / y) + math.floor(3 / y) & 1) + 0.1 if y > 0.15 else 0


def koala(paint: Painter, ramp: list[int]) -> bytes:
    """A cell of 4 by 8 pixels has the background, which is black, and its three most common other colours."""
    def shade(column: int, row: int) -> int:
        light = paint((column - 80) / 50, (row - 100) / 100)
        return min(max(int(light * (len(ramp) - 1) + DITHER[row % 2][column % 2]), 0), len(ramp) - 1)

    bitmap, screen, colours = bytearray(), bytearray(), bytearray()
    for cell in range(1000):
        shades = [shade(cell % 40 * 4 + i % 4, cell // 40 * 8 + i // 4) for i in range(32)]
        kept = ([0] + [common for common, _ in Counter(filter(None, shades)).most_common()] + [0] * 3)[:4]
        pairs = [min(range(4), key=lambda pair: abs(kept[pair] - wanted)) for wanted in shades]
        bitmap += bytes(sum(pair << 6 - 2 * i for i, pair in enumerate(pairs[at:at + 4])) for at in range(0, 32, 4))
        screen.append(ramp[kept[1]] << 4 | ramp[kept[2]])
        colours.append(ramp[kept[3]])
    return b"\x00\x60" + bitmap + screen + colours + b"\x00"


if __name__ == "__main__":
    painters: dict[str, Painter] = {"sunset": sunset, "rings": rings, "board": board}
    sys.stdout.buffer.write(koala(painters[sys.argv[1]], RAMPS[sys.argv[1]]))
