"""Loading the native library, and finding the code for this processor in it."""

import ctypes
import functools
from collections.abc import Callable
from pathlib import Path

from engine.base.errors import LibraryError
from engine.native.levels import Level, runnable_levels

PATH = Path(__file__).with_name("libkernels.so")

_MEND = "run `make kernels` in a checkout, or else install alignscope again on this kind of machine"


def levels() -> list[Level]:
    """Those that this processor runs. The first is used."""
    return runnable_levels(_loaded())


@functools.cache
def function(entry: str) -> Callable[[int], int]:
    """The machine code of a kernel's entry. It takes the address of its words, and returns 0 unless it failed."""
    try:
        found = _loaded()[_fastest_level().symbol(entry)]
    except AttributeError:
        raise LibraryError(f"the kernels have changed since {PATH} was built; {_MEND}") from None
    found.argtypes = [ctypes.c_void_p]
    return found


@functools.cache
def _fastest_level() -> Level:
    return levels()[0]


@functools.cache
def _loaded() -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(PATH))
    except OSError as error:
        cause = f"it cannot be loaded here ({error})" if PATH.exists() else f"{PATH} is missing"
        raise LibraryError(f"alignscope needs its library of kernels, and {cause}; {_MEND}") from None
