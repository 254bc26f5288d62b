"""The four default bounds beside Sage's BCH bound, and the start-up time of `nzl bound`."""

import random
import subprocess
import sys

import nzl_framework as nzl
from common import NZL, require_agreement, sage_bch, seconds, verdict
from nzl_framework.toolkit import cyclotomic_cosets

CODES = 40


def compare_with_sage(n: int) -> None:
    leaders, rng = list(cyclotomic_cosets(2, n).members), random.Random(n)
    samples = [rng.sample(leaders, len(leaders) // 2) for _ in range(CODES)]

    def ours(name: str) -> list[int]:
        results = [nzl.bound(nzl.CyclicCode(2, n, cosets), name) for cosets in samples]
        require_agreement(all(result.complete for result in results), "a search was cut short")
        return [result.value for result in results]

    sage, values = sage_bch([nzl.CyclicCode(2, n, cosets) for cosets in samples])
    require_agreement(values == ours("bch"), "BCH bounds differ from Sage's")
    times = {
        name: seconds(lambda name=name: ours(name), 3) for name in ("bch", "ht", "roos", "nzl")
    }
    shown = ", ".join(
        f"{name} {1e3 * t / CODES:.2f}" for name, t in ({"Sage": sage} | times).items()
    )
    print(f"n = {n}, ms a code: {shown}")
    verdict("Sage / bch", sage / times["bch"], 50 if n == 1023 else 1)
    verdict("Sage / all four", sage / sum(times.values()), 1)


def start_up() -> None:
    def timed(*command: str) -> float:
        return seconds(lambda: subprocess.run(command, check=True, capture_output=True), 10)

    ours = timed(NZL, "bound", "--q", "2", "--n", "21", "--cosets", "1,3,7,9")
    numba = timed(sys.executable, "-c", "import numba")
    print(f"start-up: nzl bound {ours:.2f} s, import numba {numba:.2f} s")
    verdict("nzl bound / import numba", ours / numba, 2.5, at_most=True)


if __name__ == "__main__":
    compare_with_sage(255)
    compare_with_sage(1023)
    start_up()
