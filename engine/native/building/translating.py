"""From a kernel's Python source to LLVM's code, with numba. Nothing here is fitted to a processor yet."""

import functools
import itertools
import os
from collections.abc import Callable, Iterator
from types import FunctionType
from typing import Any

# numba would optimise for the machine that builds. `emitting.py` does that for each level instead.
os.environ.update(NUMBA_OPT="0", NUMBA_LOOP_VECTORIZE="0", NUMBA_SLP_VECTORIZE="0")
os.environ.update(NUMBA_DISABLE_JIT="0", NUMBA_BOUNDSCHECK="0", NUMBA_DEBUGINFO="0")

import numba
import numpy as np

from engine.native.building import instructions
from engine.native.kernel import Entry
from engine.native.marks import MARKED
from engine.native.parameters import Array, Bytes, Flag, Group, Parameter

# Without numba's runtime there are no reference counts, and a kernel that allocates does not compile.
_OPTIONS = {"error_model": "numpy", "_nrt": False}

# An exception must not reach the C function, which would need Python to report it.
_ENTRY = """
def entry(words):
    arguments = {arguments}
    try:
        returned = kernel(*arguments)
    except Exception:
        return 1
    {stores}
    return 0
"""


def translated(source: Callable[..., Any], entry: Entry) -> tuple[str, str]:
    """LLVM's code for a kernel, and the name of the C function in it that takes the entry's words."""
    names = {"kernel": _for_numba(source), "np": np} | vars(instructions)
    words = (f"words[{index}]" for index in itertools.count())
    arguments = _unpacked(entry.parameters, words, names)
    exec(_ENTRY.format(arguments=arguments, stores=_stores(entry.results)), names)
    signature = numba.types.intc(numba.types.CPointer(numba.types.int64))
    compiled = numba.cfunc(signature, **_OPTIONS)(names["entry"])
    return compiled.inspect_llvm(), compiled.native_name


def _unpacked(parameter: Parameter, words: Iterator[str], names: dict[str, Any]) -> str:
    """The expression that undoes `parameter.pack`. Classes that it needs are added to `names`."""
    if isinstance(parameter, Group):
        members = "".join(_unpacked(member, words, names) + ", " for member in parameter.members)
        if parameter.kind is tuple:
            return f"({members})"
        names[parameter.kind.__name__] = parameter.kind
        return f"{parameter.kind.__name__}({members})"
    if isinstance(parameter, Bytes):
        parameter = Array(parameter.name, np.dtype(np.uint8), 1, True)
    if isinstance(parameter, Array):
        address, shape = next(words), ", ".join(itertools.islice(words, parameter.axes))
        element = "bool_" if parameter.dtype == bool else parameter.dtype.name
        return f"shaped(as_pointer({address}, np.{element}), ({shape},))"
    return next(words) + (" != 0" if isinstance(parameter, Flag) else "")


def _stores(results: Parameter | None) -> str:
    if isinstance(results, Group):
        return "; ".join(f"words[{index}] = returned[{index}]" for index in range(len(results.members)))
    return "words[0] = returned" if results else ""


@functools.cache
def _for_numba(function: Callable[..., Any]) -> Any:
    """What compiled code calls in place of the function: a copy that calls the like of each marked function."""
    mark, names = MARKED.get(function), dict(function.__globals__)
    if mark == "instruction":
        return getattr(instructions, function.__name__)
    for name in function.__code__.co_names:
        if isinstance(called := names.get(name), FunctionType) and called in MARKED:
            names[name] = _for_numba(called)
    copy = FunctionType(function.__code__, names)
    if mark == "pasted":
        return numba.njit(inline="always")(copy)
    return numba.njit(forceinline=mark == "inlined", no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(copy)
