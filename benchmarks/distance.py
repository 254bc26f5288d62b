"""`minimum_distance` beside GUAVA's `minimum-weight --cyclic`."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import nzl_framework as nzl
from common import require_agreement, seconds, verdict

TARGETS = [(2, 89, [1, 5, 9, 11]), (2, 89, [0, 1, 5, 9, 11]), (2, 91, [0, 1, 3, 9, 13])]
OTHERS = [(2, 103), (2, 113), (3, 59)]  # quadratic-residue codes


def guava_program() -> str:
    found = os.environ.get("GUAVA_MINIMUM_WEIGHT") or shutil.which("minimum-weight")
    found = found or next(Path("/usr/libexec").glob("*/gap/pkg/guava/bin/minimum-weight"), None)
    return str(found or sys.exit("install gap-guava-bin, or set GUAVA_MINIMUM_WEIGHT"))


def compare(code: nzl.CyclicCode) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        matrix = Path(folder) / "matrix"
        rows = code.encode(np.eye(code.k, dtype=int), systematic=False)
        np.savetxt(matrix, rows, "%d", header=f"{code.k} {code.n} {code.q}", comments="")
        start = time.perf_counter()
        output = subprocess.check_output([guava_program(), "--cyclic", matrix], text=True)
        guava = time.perf_counter() - start
    d = int(re.findall(r"Minimum weight: (\d+)", output)[-1])
    found = nzl.minimum_distance(code)
    require_agreement(found.lower == found.upper == d, f"the distance of {code}")
    ours = seconds(lambda: nzl.minimum_distance(nzl.CyclicCode(code.q, code.n, code.cosets)))
    print(f"{code}, d = {d}: GUAVA {guava:.2f} s, nzl {ours:.4f} s ({guava / ours:,.0f}×)")
    return guava, ours


if __name__ == "__main__":
    guava, ours = np.sum([compare(nzl.CyclicCode(*target)) for target in TARGETS], axis=0)
    verdict("GUAVA / nzl, these three together", guava / ours, 10)
    for q, n in OTHERS:
        compare(nzl.CyclicCode.quadratic_residue(q, n))
