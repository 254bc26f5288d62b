"""Timing, verdicts and the Sage peer, for all benchmarks."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import nzl_framework as nzl

NZL = str(Path(sys.executable).with_name("nzl"))


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of several timings, after one call that warms caches."""
    work()
    timings = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        timings.append(time.perf_counter() - start)
    return min(timings)


def verdict(what: str, ratio: float, target: float, *, at_most: bool = False) -> None:
    met = ratio <= target if at_most else ratio >= target
    bound = "at most" if at_most else "at least"
    print(f"  {what}: {ratio:,.2f} (target: {bound} {target}) {'met' if met else 'MISSED'}")


def sage_bch(codes: Sequence[nzl.CyclicCode]) -> tuple[float, list[int]]:
    """Sage's time for these codes, without its start-up, and its values."""
    python = os.environ.get("SAGE_PYTHON", sys.executable)
    request = json.dumps([(code.n, sorted(code.defining_set)) for code in codes])
    script = Path(__file__).with_name("sage_bch.py")
    answer = subprocess.run(
        [python, script], input=request, text=True, stdout=subprocess.PIPE, check=True
    )
    elapsed, values = json.loads(answer.stdout)
    return elapsed, values


def require_agreement(agrees: object, what: str) -> None:
    if not agrees:
        sys.exit(f"wrong result: {what}")
