"""A caller's words: checked, copied, and handed back in the form in which they came."""

from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nzl_framework.algebra.alphabet import prime_power
from nzl_framework.algebra.conway import conway_polynomial
from nzl_framework.errors import InputError

Symbols: TypeAlias = NDArray[Any]  # uint8 for q ≤ 256, else uint16


def symbol_type(q: int) -> type[np.unsignedinteger[Any]]:
    return np.uint8 if q <= 256 else np.uint16


@attrs.frozen
class Batch:
    """A private copy of one word or many, one a row."""

    rows: Symbols
    single: bool
    galois_field: Any

    @classmethod
    def read(cls, words: ArrayLike, q: int, length: int, what: str) -> "Batch":
        galois_field = type(words) if hasattr(type(words), "irreducible_poly") else None
        if galois_field is not None:
            require_standard_field(galois_field, q)
        try:
            array = np.asarray(words)
        except ValueError:
            raise InputError(f"every {what} must have {length} symbols") from None
        if array.ndim not in (1, 2) or array.shape[-1] != length:
            raise InputError(
                f"a {what} has {length} symbols, so the shape must be ({length},) or "
                f"(count, {length}), not {array.shape}"
            )
        if array.dtype.kind not in "biu":
            raise InputError(f"the symbols of a {what} must be integers, not {array.dtype}")
        rows = np.atleast_2d(array)
        if rows.size and (int(rows.max()) >= q or (rows.dtype.kind == "i" and rows.min() < 0)):
            row, position = np.argwhere((rows >= q) | (rows < 0))[0]
            raise InputError(
                f"{what} {row}, position {position}: {rows[row, position]} is not a symbol of "
                f"GF({q}), whose symbols are 0 to {q - 1}"
            )
        return cls(rows.astype(symbol_type(q), order="C"), array.ndim == 1, galois_field)

    def like_input(self, rows: Symbols) -> Symbols:
        """`rows` as one word or a batch, and as a numpy or a galois array, as the input was."""
        shaped: Symbols = rows[0] if self.single else rows
        return shaped if self.galois_field is None else shaped.view(self.galois_field)


def require_standard_field(galois_field: Any, q: int) -> None:
    """Refuse a galois field whose integers would mean other elements than ours do."""
    if galois_field.order != q:
        raise InputError(f"the code is over GF({q}), not {galois_field.name}")
    p, m = prime_power(q)
    modulus = tuple(int(c) for c in galois_field.irreducible_poly.coefficients(order="asc"))
    if m > 1 and modulus != conway_polynomial(p, m):
        raise InputError(
            f"symbols of GF({q}) refer to its Conway polynomial, as in galois.GF({q}), "
            f"but this field is built on {galois_field.irreducible_poly}"
        )
