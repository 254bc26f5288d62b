"""A `[[sweeps]]` table as a counted, lazy sequence of codes."""

import bisect
import itertools
import math
import random
from collections.abc import Iterator
from functools import cached_property

from nzl_framework.algebra.alphabet import checked_sizes, prime_power
from nzl_framework.algebra.cosets import prime_factors
from nzl_framework.algebra.notation import read_cosets
from nzl_framework.errors import InputError
from nzl_framework.limits import MAX_FIELD_SIZE, MAX_LENGTH
from nzl_framework.study.population import Leaders, Population
from nzl_framework.study.settings import Sweep

Zeros = tuple[int, int, Leaders]  # q, n, cosets

_ROUGH_ABOVE = 10**15  # subsets of one length; counting more exactly helps nobody


class TooManyCodesError(Exception):
    def __init__(self, size: int, *, exact: bool) -> None:
        amount = f"{size:,}" if size < 10**18 else f"10^{int(math.log10(size))}"
        super().__init__(amount if exact and size < 10**18 else f"at least {amount}")


class SweepCodes:
    """The same codes in the same order whenever the sweep and the seed are the same."""

    def __init__(self, sweep: Sweep, seed: str) -> None:
        if sweep.sample and sweep.sample_per_length:
            raise InputError("give sample or sample_per_length, not both")
        read_cosets(sweep.require), read_cosets(sweep.forbid)
        self._sweep, self._seed = sweep, seed
        self._fields = sweep.q.integers("q", 2, MAX_FIELD_SIZE)
        self._lengths = sweep.n.integers("n", 1, MAX_LENGTH)
        if sweep.q.listed is None:
            self._fields = [q for q in self._fields if len(prime_factors(q)) == 1]
        for q in self._fields:
            prime_power(q)
        for n in sweep.n.listed or ():  # a length named outright must fit some field
            if self._fields and all(math.gcd(q, int(n)) > 1 for q in self._fields):
                checked_sizes(self._fields[0], int(n))

    def __iter__(self) -> Iterator[Zeros]:
        if self._sweep.sample or self._sweep.sample_per_length:
            return iter(self._sample)
        return ((p.q, p.n, leaders) for p in self._populations() for leaders in p)

    def size(self, limit: int) -> int:
        """The number of codes, or TooManyCodesError as soon as it is sure to be above `limit`."""
        sweep = self._sweep
        if wanted := sweep.sample or sweep.sample_per_length:
            lengths = 1 if sweep.sample else sum(1 for _ in itertools.islice(self._sizes(), limit))
            if wanted * lengths > limit:
                raise TooManyCodesError(wanted * lengths, exact=True)
            return len(self._sample)
        total = 0
        populations = self._populations()
        for done, population in enumerate(populations):
            rough = population.subsets.at_least()
            subsets = rough if rough > _ROUGH_ABOVE else population.subsets.count
            least = total + subsets // population.multiplier_count
            if least > limit and (rough > _ROUGH_ABOVE or population.must_walk):
                raise TooManyCodesError(least, exact=False)
            total += population.size
            if total > limit and done >= 200:
                raise TooManyCodesError(total, exact=False)
        if total > limit:
            raise TooManyCodesError(total, exact=True)
        return total

    def _sizes(self) -> Iterator[tuple[int, int]]:
        return ((q, n) for q in self._fields for n in self._lengths if math.gcd(q, n) == 1)

    def _populations(self) -> Iterator[Population]:
        return (Population(self._sweep, q, n) for q, n in self._sizes())

    @cached_property
    def _sample(self) -> list[Zeros]:
        rng = random.Random(self._seed)
        if self._sweep.sample:
            return _sample(list(self._populations()), self._sweep.sample, rng)
        wanted = self._sweep.sample_per_length or 0
        return [zeros for one in self._populations() for zeros in _sample([one], wanted, rng)]


def _sample(populations: list[Population], wanted: int, rng: random.Random) -> list[Zeros]:
    """`wanted` codes, each as likely; all of them if there are no more."""
    counts = [population.subsets.count for population in populations]
    classes = sum(c // p.multiplier_count for c, p in zip(counts, populations, strict=True))
    if classes <= 4 * wanted + 1000:  # few enough to list, and drawing might never end
        every = [(p.q, p.n, leaders) for p in populations for leaders in p]
        return sorted(rng.sample(every, min(wanted, len(every))))
    ends = list(itertools.accumulate(counts))
    drawn: set[Zeros] = set()
    while len(drawn) < wanted:
        population = populations[bisect.bisect(ends, rng.randrange(ends[-1]))]
        if leaders := population.draw(rng):
            drawn.add((population.q, population.n, leaders))
    return sorted(drawn)
