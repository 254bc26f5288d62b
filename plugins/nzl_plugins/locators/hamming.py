"""Binary Hamming locators: length 2^g − 1, with the zeros 1, 2, 4, …"""

from functools import lru_cache

import nzl_framework as nzl

locator_family = nzl.LocatorFamily("hamming", "binary Hamming, distance 3, for even q", rank=2)


@nzl.hookimpl
def locator_candidates(code: nzl.CyclicCode, options: nzl.LocatorOptions) -> list[nzl.Locator]:
    return _members(options.max_length) if code.q % 2 == 0 else []


@lru_cache
def _members(max_length: int) -> list[nzl.Locator]:
    return [
        nzl.Locator("hamming", 2**g - 1, [2**i for i in range(g)], 3)
        for g in range(2, (max_length + 1).bit_length())
    ]
