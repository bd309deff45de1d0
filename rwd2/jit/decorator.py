"""The decorators that compile a function with numba."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

from rwd2.jit.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def _compile_lazily(function: Function, allocates: bool) -> Function:
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    options["_nrt"] = allocates
    dispatcher: Any = numba.njit(**options)(function)
    if dispatcher is function:  # NUMBA_DISABLE_JIT is set
        return function
    dispatcher._cache = KernelCache(function)

    # Left alone, numba compiles a callee once more for each constant that a caller passes to it.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: template(tuple(map(numba.types.unliteral, args)), kws)
    return dispatcher


def kernel(function: Function) -> Function:
    """Compile `function` on first use and cache it. It may neither create nor return an array."""
    return _compile_lazily(function, allocates=False)


def allocating_kernel(function: Function) -> Function:
    """Like `kernel`, for an outer loop that has to create arrays or lists."""
    return _compile_lazily(function, allocates=True)
