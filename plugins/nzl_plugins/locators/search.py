"""Every maximal zero set of a low-weight word over an extension field.

These are the lowest-rate cyclic codes of small distance over the algebraic closure of GF(p).
A support of size w spans w sequences β^(i·j); w − 1 independent zeros leave one of them, and
with it all its zeros. The search does this for each support, up to shifts and multipliers.
"""

import itertools
import json
import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

import attrs
from platformdirs import user_cache_path

import nzl_framework as nzl
from nzl_framework.toolkit import between, multiplicative_order, powers, standard_field, units

MAX_WEIGHT = 8
MAX_WORK = 2 * 10**8  # field operations, estimated: a few minutes
_WORTH_KEEPING = 10**5

Sequence = list[Any]
Support = tuple[int, ...]


@attrs.frozen
class Options:
    max_weight: int = attrs.field(
        default=4, validator=between(2, MAX_WEIGHT), metadata={"help": "the largest distance"}
    )


def _refuse_long_searches(options: nzl.LocatorOptions) -> None:
    max_length, max_weight = options.max_length, options.own.max_weight
    if sum(_work(length, max_weight) for length in range(2, max_length + 1)) > MAX_WORK:
        raise nzl.InputError(
            f"searching locators to length {max_length} and weight {max_weight} is beyond the "
            f"limit of {MAX_WORK:,} steps; lower max_length or max_weight"
        )


locator_family = nzl.LocatorFamily(
    "search",
    "all maximal zero sets of low-weight words",
    Options,
    max_length=21,
    default=False,
    rank=200,
    check_options=_refuse_long_searches,
)


@nzl.hookimpl
def locator_candidates(code: nzl.CyclicCode, options: nzl.LocatorOptions) -> list[nzl.Locator]:
    return [
        locator
        for length in range(2, options.max_length + 1)
        if math.gcd(length, code.q * code.n) == 1
        for locator in _members(code.characteristic, length, options.own.max_weight)
    ]


@lru_cache(maxsize=1024)
def _work(length: int, weight: int) -> int:
    supports = math.comb(length - 1, weight - 1)
    classes = supports // (weight * len(units(length))) + 1
    return supports * weight + classes * math.comb(length, max(weight - 3, 0)) * length * weight


@lru_cache(maxsize=1024)
def _members(p: int, length: int, max_weight: int) -> list[nzl.Locator]:
    """Long searches are kept on disk. A damaged file cannot falsify a bound: claims are proved."""
    if _work(length, max_weight) < _WORTH_KEEPING:
        return _search(p, length, max_weight)
    path = user_cache_path("nzl") / f"search-1-p{p}-length{length}-weight{max_weight}.json"
    with suppress(OSError, ValueError, TypeError):
        return [nzl.Locator(*fields) for fields in json.loads(path.read_text())]
    members = _search(p, length, max_weight)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_text(json.dumps([attrs.astuple(member) for member in members]))
        draft.replace(path)
    return members


def _search(p: int, length: int, max_weight: int) -> list[nzl.Locator]:
    field = standard_field(p, multiplicative_order(p, length))
    beta = powers(field.root_of_unity(length), length)
    members = []
    # The images of the sets kept so far, by each position in them; 0 is in every set found.
    covering: list[list[int]] = [[] for _ in range(length)]
    for weight in range(2, min(max_weight, length) + 1):
        found: dict[frozenset[int], Support] = {}
        for support in _supports(length, weight):
            basis = [[beta[i * j % length] for j in range(length)] for i in support]
            for zeros in _zero_sets(_vanishing_at(basis, 0), 1):
                found.setdefault(zeros, support)
        for zeros in sorted(found, key=lambda zeros: (-len(zeros), sorted(zeros))):
            mask = sum(1 << zero for zero in zeros)
            if all(mask & ~image for image in covering[max(zeros)]):
                for image in _images(tuple(zeros), length):
                    bits = sum(1 << zero for zero in image)
                    for zero in image:
                        covering[zero].append(bits)
                word = [int(i in found[zeros]) for i in range(length)]
                members.append(nzl.Locator("search", length, zeros, weight, word))
    return members


def _images(positions: Support, length: int) -> set[Support]:
    """The sets that contain 0 and come from `positions` by a shift and a multiplier."""
    return {
        tuple(sorted((i - origin) * step % length for i in positions))
        for origin in positions
        for step in units(length)
    }


def _supports(length: int, weight: int) -> Iterator[Support]:
    seen: set[Support] = set()
    for rest in itertools.combinations(range(1, length), weight - 1):
        if (support := (0, *rest)) not in seen:
            seen |= _images(support, length)
            yield support


def _vanishing_at(basis: list[Sequence], position: int) -> list[Sequence]:
    """A basis of the combinations that are 0 at `position`, where some member is not."""
    pivot = next(sequence for sequence in basis if sequence[position] != 0)
    reduced = []
    for sequence in basis:
        if sequence is not pivot:
            ratio = sequence[position] / pivot[position]
            reduced.append([a - ratio * b for a, b in zip(sequence, pivot, strict=True)])
    return reduced


def _zero_sets(basis: list[Sequence], first: int) -> Iterator[frozenset[int]]:
    """The maximal zero sets in the span of `basis`, adding zeros from position `first` on."""
    columns = list(zip(*basis, strict=True))
    common = frozenset(j for j, column in enumerate(columns) if all(a == 0 for a in column))
    free = [j for j in range(len(columns)) if j not in common]
    if len(basis) == 1:
        yield common
    elif len(basis) == 2:  # u − λv vanishes wherever u/v = λ: all choices in one pass
        by_ratio: dict[Any, list[int]] = {}
        for j in free:
            u, v = columns[j]
            by_ratio.setdefault(u / v if v != 0 else None, []).append(j)
        yield from (common.union(group) for group in by_ratio.values())
    else:
        for j in free:
            if j >= first:
                yield from _zero_sets(_vanishing_at(basis, j), j + 1)
