"""How hot loops are compiled, and the bit operations that numba lacks."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic, overload, register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use, free of the GIL, and keep the result on disk."""
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the install folder nor the user's cache can be written
        return cast(Function, numba.njit(**options)(function))


def subroutine(function: Function) -> Function:
    """A helper for kernels, which stays plain Python when Python calls it.

    It may not allocate arrays; in return, passing them costs no reference counting.
    """
    return cast(Function, register_jitable(_nrt=False, error_model="numpy")(function))


def popcount(word: Any) -> int:
    """The number of set bits: one instruction in a kernel."""
    return int(word).bit_count()


def _population_count(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.uint64), generate


_ctpop = intrinsic(_population_count)
overload(popcount)(lambda word: lambda word: _ctpop(numba.uint64(word)))
