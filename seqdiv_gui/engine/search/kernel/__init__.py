"""The compiled part of the search. Only `search/compiler.py` imports it, since it loads numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F, **options: bool) -> F:
    """Compile a function that only compiled code calls, and that allocates nothing."""
    # Counting the references to a chain's arrays would take longer than the moves themselves.
    usual = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    njit: Any = numba.njit  # its annotations lack these options
    return cast(F, njit(function, error_model="numpy", **usual | options))


def inlined(function: F) -> F:
    """Compile a function into its callers, because passing a chain copies all its fields."""
    return compiled(function, forceinline=True)


def entry_point(function: F, *, cache: bool) -> F:
    """Compile a function for Python to call without the GIL."""
    return compiled(function, no_cpython_wrapper=False, nogil=True, cache=cache)
