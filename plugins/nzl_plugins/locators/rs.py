"""Reed–Solomon locators: distance − 1 consecutive zeros in each period."""

from functools import lru_cache

import nzl_framework as nzl

locator_family = nzl.LocatorFamily("rs", "Reed-Solomon, every length and distance", rank=3)


@nzl.hookimpl
def locator_candidates(options: nzl.LocatorOptions) -> list[nzl.Locator]:
    return _members(options.max_length)


@lru_cache
def _members(max_length: int) -> list[nzl.Locator]:
    # 1/f has deg f − 1 consecutive zeros for any f | x^length − 1, repeated roots included.
    return [
        nzl.Locator("rs", length, range(distance - 1), distance)
        for length in range(2, max_length + 1)
        for distance in range(2, length + 1)
    ]
