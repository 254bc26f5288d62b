"""Runs in the peer's environment: reads [n, defining set] pairs, prints [seconds, values]."""

import json
import sys
import time

import sage.all__sagemath_modules  # noqa: F401 (sets Sage up)
from sage.coding.cyclic_code import bch_bound

codes = json.load(sys.stdin)
bch_bound(*codes[0], arithmetic=True)
start = time.perf_counter()
values = [int(bch_bound(n, zeros, arithmetic=True)[0]) for n, zeros in codes]
print(json.dumps([time.perf_counter() - start, values]))
