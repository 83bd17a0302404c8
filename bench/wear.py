"""Makes a clean SCP into three turns of a worn disk."""
import random
import struct

TURNS = 3
SLOTS = 168


def worn_turn(clean: list[int], jitter: float, dropouts: int, chance: random.Random) -> list[int]:
    """`jitter` is how far pulses move, in ticks. A dropout takes a few pulses away."""
    moves = [chance.gauss(0, jitter) for _ in range(len(clean) + 1)]
    turn = [max(1, round(ticks + after - before)) for ticks, before, after in zip(clean, moves, moves[1:])]
    for _ in range(dropouts):
        at = chance.randrange(len(turn) - 8)
        turn[at : at + 6] = [sum(turn[at : at + 6])]
    return turn


def worn(scp: bytes, jitter: float, dropouts: int) -> bytes:
    chance = random.Random(1541)
    table, body = [0] * SLOTS, b""
    for slot, at in enumerate(struct.unpack_from(f"<{SLOTS}I", scp, 16)):
        if not at:
            continue
        count, offset = struct.unpack_from("<2I", scp, at + 8)
        clean = list(struct.unpack_from(f">{count}H", scp, at + offset))
        entries, words = b"", b""
        for _ in range(TURNS):
            turn = worn_turn(clean, jitter, dropouts, chance)
            entries += struct.pack("<3I", sum(turn), len(turn), 4 + 12 * TURNS + len(words))
            words += struct.pack(f">{len(turn)}H", *turn)
        table[slot] = 16 + 4 * SLOTS + len(body)
        body += b"TRK" + bytes([slot]) + entries + words
    rest = struct.pack(f"<{SLOTS}I", *table) + body
    return scp[:5] + bytes([TURNS]) + scp[6:12] + struct.pack("<I", sum(rest) % 2**32) + rest
