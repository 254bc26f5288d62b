"""The shift bound's witness, a tree of cases on the codeword's zeros, and its checker."""

from collections import Counter

import attrs

import nzl_framework as nzl
from nzl_framework.toolkit import cyclotomic_cosets, require, require_unit


@attrs.frozen
class Split:
    """Two subtrees follow: for words with c(α^coset) ≠ 0, then for those with c(α^coset) = 0."""

    coset: int


@attrs.frozen
class Run:
    """`count` zeros in steps coprime to n: the weight is above `count`."""

    start: int
    step: int
    count: int

    def weight(self, n: int, zeros: frozenset[int], nonzeros: frozenset[int]) -> int:
        require_unit(self.step, n)
        require(0 <= self.count <= n, "the count of a run is out of range")
        exponents = {(self.start + i * self.step) % n for i in range(self.count)}
        require(exponents <= zeros, "a run leaves the zeros of its case")
        return self.count + 1


@attrs.frozen
class Chain:
    """The matrix c(α^(a_i + b_j)) is triangular with no 0 on its diagonal.

    Its rank is at most the weight of c.
    """

    a: tuple[int, ...]
    b: tuple[int, ...]

    def weight(self, n: int, zeros: frozenset[int], nonzeros: frozenset[int]) -> int:
        require(len(self.a) == len(self.b) > 0, "a chain needs as many columns as rows")
        for i, a in enumerate(self.a):
            diagonal, *right = ((a + b) % n for b in self.b[i:])
            require(diagonal in nonzeros, "a chain's diagonal is not known to be non-zero")
            require(zeros.issuperset(right), "a chain's matrix is not triangular")
        return len(self.a)


@attrs.frozen
class CaseTree:
    """Cases in preorder, which between them cover every non-zero codeword.

    The case in which every coset is a zero is the zero word's, and has no entry.
    """

    cases: tuple[Split | Run | Chain, ...]

    def proven_bound(self, code: nzl.CyclicCode) -> int:
        n, cosets = code.n, cyclotomic_cosets(code.q, code.n)
        pending, least = [(code.defining_set, frozenset[int]())], n
        for case in self.cases:
            require(bool(pending), "there are more cases than the tree has places")
            zeros, nonzeros = pending.pop()
            if isinstance(case, Split):
                coset = frozenset(cosets.members[cosets.leader[case.coset % n]])
                if len(zeros | coset) < n:
                    pending.append((zeros | coset, nonzeros))
                pending.append((zeros, nonzeros | coset))
            else:
                least = min(least, case.weight(n, zeros, nonzeros))
        require(not pending, "a case is left open")
        return least

    def explain(self, code: nzl.CyclicCode) -> nzl.Explanation:
        kinds = Counter(type(case) for case in self.cases)
        return nzl.Explanation(
            f"cases on the word's zeros: {kinds[Chain]} closed by a triangular matrix and "
            f"{kinds[Run]} by a progression, so d ≥ {self.proven_bound(code)}"
        )
