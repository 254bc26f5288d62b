"""Polynomials and coset lists as people write them."""

import re
from collections.abc import Iterable
from typing import Any

from nzl_framework.algebra.alphabet import as_integer


def read_cosets(cosets: Iterable[int] | str) -> list[int]:
    if isinstance(cosets, str):
        return [int(part) for part in re.findall(r"-?\d+", cosets)]
    return [as_integer(member, "a coset") for member in cosets]


def read_polynomial(polynomial: Any, q: int) -> list[int]:
    if not isinstance(polynomial, str):
        return [as_integer(symbol, "a coefficient") for symbol in polynomial]
    powers = {
        int(term.partition("^")[2] or "x" in term) for term in polynomial.split("+")
    }
    return [int(power in powers) for power in range(max(powers) + 1)]
