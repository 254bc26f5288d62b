"""Whole runs of `nzl run`, stored and with the report: beside Sage, by workers, and by size."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

import nzl_framework as nzl
from common import NZL, require_agreement, sage_bch, verdict

LENGTH_127 = Path(__file__).parents[1] / "configs" / "binary-127.toml"


def run(experiment: Path, out: Path, workers: int) -> tuple[float, float]:
    """Seconds, and the peak megabytes of the largest process."""
    command = [NZL, "run", experiment, "--out", out, "--workers", str(workers)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    require_agreement(status == 0, f"nzl run {experiment} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def sample(folder: Path, size: int) -> tuple[float, float]:
    experiment = folder / f"{size}.toml"
    experiment.write_text(f"[[sweeps]]\nq = 2\nn = 127\nclasses = false\nsample = {size}\n")
    return run(experiment, folder / str(size), 2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sample(folder, 10)  # compiles the kernels
        (small, small_memory), (large, large_memory) = (
            sample(folder, 10_000),
            sample(folder, 100_000),
        )
        print(f"10,000 codes: {small:.1f} s, {small_memory:.0f} MB")
        print(f"100,000 codes: {large:.1f} s ({large / small:.1f}×), {large_memory:.0f} MB")

        two, one = run(LENGTH_127, folder / "two", 2)[0], run(LENGTH_127, folder / "one", 1)[0]
        stored = [(folder / part / "results.jsonl").read_bytes() for part in ("one", "two")]
        require_agreement(stored[0] == stored[1], "the rows depend on the number of workers")
        rows = nzl.load_results(folder / "two")
    sage, values = sage_bch([nzl.CyclicCode(2, 127, row["cosets"]) for row in rows])
    require_agreement(values == [row["bounds"]["bch"]["value"] for row in rows], "Sage differs")
    print(f"{len(rows):,} codes: two workers {two:.1f} s, one {one:.1f} s, Sage's BCH {sage:.1f} s")
    verdict("Sage / two workers", sage / two, 1)
    verdict("one worker / two", one / two, 1.7)
