"""Compiling with numba, with a disk cache wherever one can be kept."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from engine.dp.kernels.cache import make_dependable, private_temporary_folder, source_checksum

Function = TypeVar("Function", bound=Callable[..., Any])

_NUMBA_WITH_KNOWN_INTERNALS = (0, 68)
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}
# Code that only compiled code calls allocates nothing, so it can do without numba's reference counts.
_INNER_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True, "_nrt": False}


@functools.cache
def _compile(function: Callable[..., Any], from_python: bool = True) -> Any:
    import numba

    options = _OPTIONS if from_python else _INNER_OPTIONS
    # numba notices a change to a function's own file, but not to the files of those that it calls.
    function.__qualname__ = f"{function.__name__}_{source_checksum(Path(function.__code__.co_filename).parent)}"
    try:
        dispatcher = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # neither the install nor the home folder is writable
        if not (folder := private_temporary_folder()):
            return numba.njit(**options)(function)
        numba.config.CACHE_DIR = str(folder)
        dispatcher = numba.njit(cache=True, **options)(function)
    if numba.config.DISABLE_JIT:
        return dispatcher
    try:
        make_dependable(dispatcher._cache, numba.__version__, numba.version_info.short == _NUMBA_WITH_KNOWN_INTERNALS)
    except AttributeError:  # a numba whose cache is built in another way
        return numba.njit(**options)(function)
    return dispatcher


def compiled(function: Function) -> Function:
    """The function as machine code that releases the GIL. The first call of this imports numba."""
    return cast(Function, _compile(function))


def shared_subroutine(function: Function) -> Function:
    """A large function that several kernels call, and Python never. It has a cache of its own, so is compiled once."""
    return cast(Function, _compile(function, from_python=False))


def subroutine(function: Function, inline: bool = False) -> Function:
    """A function that only compiled code calls. It is cached with its callers, and quicker to compile."""
    from numba.extending import register_jitable

    return cast(Function, register_jitable(forceinline=inline, **_INNER_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A `subroutine` in a hot loop: each caller gets a copy, fitted to its constant arguments."""
    return subroutine(function, inline=True)


def pasted(function: Function) -> Function:
    """A named part of a larger function, pasted into it before compiling. With one caller, that is the quickest."""
    import numba

    return cast(Function, numba.njit(inline="always")(function))
