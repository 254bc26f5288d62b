"""`nzl-bm` beside bchlib, the Linux kernel's BCH decoder in C."""

import random
import tracemalloc

import bchlib
import numpy as np

import nzl_framework as nzl
from common import require_agreement, seconds, verdict

WORDS = 20_000


def noisy_words(code: nzl.CyclicCode, errors: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    sent = code.encode(rng.integers(0, 2, (count, code.k), np.uint8))
    received = sent.copy()
    for row in received:
        row[rng.choice(code.n, errors, replace=False)] ^= 1
    return sent, received


def ours(code: nzl.CyclicCode, errors: int, threads: int = 1) -> float:
    """Microseconds a word, with the input check and the copy that `decode` makes."""
    decoder, (sent, received) = nzl.decoder(code, "nzl-bm"), noisy_words(code, errors, WORDS)
    require_agreement((decoder.decode(received).codewords == sent).all(), f"nzl on {code}")
    return 1e6 * seconds(lambda: decoder.decode(received, threads=threads), 9) / WORDS


def peer(m: int, errors: int) -> float:
    """Microseconds a word to locate the errors, on the whole bytes of data that fit the length."""
    bch, rng = bchlib.BCH(errors, m=m), random.Random(0)
    size, packets = (bch.n - bch.ecc_bits) // 8, []
    for _ in range(WORDS):
        data = bytearray(rng.randbytes(size))
        ecc = bch.encode(data)
        for bit in rng.sample(range(8 * size), errors):
            data[bit // 8] ^= 1 << bit % 8
        packets.append((data, ecc))
    require_agreement(all(bch.decode(*packet) == errors for packet in packets), "bchlib")
    return 1e6 * seconds(lambda: [bch.decode(data, ecc) for data, ecc in packets], 9) / WORDS


def extra_memory(code: nzl.CyclicCode, count: int) -> int:
    decoder, (_, received) = nzl.decoder(code), noisy_words(code, 3, count)
    tracemalloc.start()
    out = decoder.decode(received)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak - out.codewords.nbytes - out.corrected.nbytes


if __name__ == "__main__":
    short, long = nzl.CyclicCode.bch(2, 255, 17), nzl.CyclicCode.bch(2, 1023, 21)
    cases = [(short, 8, 8, 8), (long, 10, 10, 10), (nzl.CyclicCode(2, 65, [1, 5]), 3, 8, 8)]
    for code, errors, m, peer_errors in cases:
        one, two, theirs = ours(code, errors), ours(code, errors, threads=2), peer(m, peer_errors)
        print(
            f"{code}, {errors} errors, µs a word: nzl-bm {one:.2f}, on two threads {two:.2f} "
            f"({one / two:.2f}×), bchlib at length {2**m - 1} {theirs:.2f}"
        )
        verdict("bchlib / nzl-bm", theirs / one, 1)
    for count in (10_000, 100_000):
        print(f"bytes beyond input and output, {count:,} words: {extra_memory(short, count):,}")
