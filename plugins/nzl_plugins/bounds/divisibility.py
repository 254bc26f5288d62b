"""The best other bound, rounded up to a weight that the defining set allows.

One theorem covers even-like binary codes, doubly-even codes, and self-orthogonal codes over
GF(3) and GF(4): McEliece's, in Delsarte's form. Let q = p^m, and call p^j·(i, 1) in
Z_n × Z_(q−1) a term for each non-zero i of the code. If no fewer than (p − 1)(m + e) terms
sum to 0, then p^e divides every weight.
"""

import attrs
import numpy as np

import nzl_framework as nzl
from nzl_framework.toolkit import require, weight_rule


@attrs.frozen
class Rounding:
    """Every weight is a multiple of repeats · p^exponent, or with `split`, n minus one.

    With `split` the rule is proved for the subcode that has the zero 0 as well. Over GF(2) the
    other words are the complements of its words. Over GF(3) a weight is c·c mod 3, and adding
    ±1 to every symbol of a self-orthogonal word makes that n.
    """

    base: nzl.Cited
    repeats: int
    exponent: int
    split: bool
    subcode: nzl.Cited | None = None
    """For a binary code with `split`, a better bound that holds for its even weights."""

    def proven_bound(self, code: nzl.CyclicCode) -> int:
        n, p = code.n, code.characteristic
        require(self.repeats >= 1 and n % self.repeats == 0, "repeats must divide n")
        require(0 <= self.exponent <= n.bit_length(), "the exponent is out of range")
        divisor: int = self.repeats * p**self.exponent
        nonzeros = set(range(n)) - code.defining_set
        if self.split:
            require(code.q == 2 or code.q == divisor == 3, "no split rule holds for this field")
            nonzeros.discard(0)
        # If the non-zeros agree mod r, a shift by n/r only scales a word.
        require(len({i % self.repeats for i in nonzeros}) <= 1, "the supports do not repeat")
        if self.exponent:
            _require_no_short_zero_sum(code, nonzeros, self.exponent)
        base = inside = self.base.proven_bound(code)
        if self.subcode is not None:
            require(self.split and code.q == 2, "only a binary split rule has a subcode")
            inside = self.subcode.proven_bound(_even_subcode(code))
        multiple = inside + -inside % divisor
        return min(multiple, base + (n - base) % divisor) if self.split else multiple

    def explain(self, code: nzl.CyclicCode) -> nzl.Explanation:
        divisor = self.repeats * code.characteristic**self.exponent
        residues = sorted({0, code.n % divisor if self.split else 0})
        rule = f"every weight is {' or '.join(map(str, residues))} mod {divisor}"
        if len(residues) == divisor:
            rule = "the other weights are odd" if self.subcode else "no weight is ruled out"
        base = f"{self.base.strategy} gives {self.base.proven_bound(code)}"
        if self.subcode is not None:
            even = self.subcode.proven_bound(_even_subcode(code))
            base += f", {self.subcode.strategy} gives {even} for the even weights,"
        return nzl.Explanation(f"{base} and {rule}, so d ≥ {self.proven_bound(code)}")


def _even_subcode(code: nzl.CyclicCode) -> nzl.CyclicCode:
    return nzl.CyclicCode(code.q, code.n, (0, *code.cosets))


def _require_no_short_zero_sum(code: nzl.CyclicCode, nonzeros: set[int], exponent: int) -> None:
    n, q, p = code.n, code.q, code.characteristic
    scales = [p**j for j in range(q.bit_length()) if p**j < q]
    least = (p - 1) * (len(scales) + exponent)
    require(least <= 256 and n * (q - 1) <= 2**20, "the rule is too large to check")
    terms = {(i * scale % n, scale % (q - 1)) for i in nonzeros for scale in scales}
    sums = np.zeros((n, q - 1), bool)  # of count − 1 terms
    sums[0, 0] = True
    for count in range(1, least):
        require(not any(sums[-a, -b] for a, b in terms), f"{count} terms sum to 0")
        tiled, sums = np.asfortranarray(np.tile(sums, (2, 2))), np.zeros_like(sums, order="F")
        for a, b in terms if count + 1 < least else ():
            sums |= tiled[n - a : 2 * n - a, q - 1 - b : 2 * (q - 1) - b]


def search(code: nzl.CyclicCode, context: nzl.Context) -> nzl.Found:
    base, complete = context.best_other()
    rule = weight_rule(code)
    best = Rounding(base, rule.repeats, rule.exponent, rule.split)
    if code.q == 2 and rule.split and best.proven_bound(code) % 2 == 0:
        subcode, subcode_complete = context.best_other(_even_subcode(code))
        complete &= subcode_complete
        refined = attrs.evolve(best, subcode=subcode)
        best = max(best, refined, key=lambda rounding: rounding.proven_bound(code))
    return nzl.Found(best, complete)


@nzl.hookimpl
def bound_strategy() -> nzl.BoundStrategy:
    summary = "the best other bound, rounded up by McEliece's theorem"
    return nzl.BoundStrategy(
        "divisibility", search, Rounding, summary, builds_on_others=True, rank=1000
    )
