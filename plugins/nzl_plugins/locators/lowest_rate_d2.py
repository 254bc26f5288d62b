"""Lowest-rate codes of distance 2: length a·g, with every multiple of g a zero."""

from functools import lru_cache

import nzl_framework as nzl

locator_family = nzl.LocatorFamily("lowest-rate-d2", "lowest rate, (g-1)/g, at distance 2", rank=4)


@nzl.hookimpl
def locator_candidates(options: nzl.LocatorOptions) -> list[nzl.Locator]:
    return _members(options.max_length)


@lru_cache
def _members(max_length: int) -> list[nzl.Locator]:
    # a = 1 is included, so that families compare fairly under one max_length.
    return [
        nzl.Locator("lowest-rate-d2", length, range(0, length, g), 2)
        for length in range(2, max_length + 1)
        for g in range(2, length + 1)
        if length % g == 0
    ]
