"""Single-parity-check locators: one zero in each period."""

from functools import lru_cache

import nzl_framework as nzl

locator_family = nzl.LocatorFamily("spc", "single parity check, distance 2, every length", rank=1)


@nzl.hookimpl
def locator_candidates(options: nzl.LocatorOptions) -> list[nzl.Locator]:
    return _members(options.max_length)


@lru_cache
def _members(max_length: int) -> list[nzl.Locator]:
    # Where the characteristic divides the length, f = (1 − x)² stands in for two distinct roots.
    return [nzl.Locator("spc", length, [0], 2) for length in range(2, max_length + 1)]
