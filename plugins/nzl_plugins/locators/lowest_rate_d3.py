"""Lowest-rate binary codes of distance 3: a Hamming code's zeros, repeated a times."""

from functools import lru_cache

import nzl_framework as nzl
from nzl_framework.toolkit import cyclotomic_cosets, units

locator_family = nzl.LocatorFamily(
    "lowest-rate-d3", "lowest rate, 1 - g/(2^g-1), at distance 3, for even q", rank=5
)


@nzl.hookimpl
def locator_candidates(code: nzl.CyclicCode, options: nzl.LocatorOptions) -> list[nzl.Locator]:
    return _members(options.max_length) if code.q % 2 == 0 else []


@lru_cache
def _members(max_length: int) -> list[nzl.Locator]:
    # The zeros are {j : j mod (2^g − 1) in the coset of r}. The paper's {r·i mod n} loses
    # members when r and n share a factor. a = 1 is included, as for distance 2.
    periods = [2**g - 1 for g in range(2, (max_length + 1).bit_length())]
    return [
        nzl.Locator("lowest-rate-d3", length, [j for j in range(length) if j % period in coset], 3)
        for length in range(3, max_length + 1, 2)
        for period in periods
        if length % period == 0
        for r, coset in cyclotomic_cosets(2, period).members.items()
        if r in units(period)
    ]
