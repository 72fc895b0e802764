"""Marks for the functions that only kernels call. They change nothing until the build reads them."""

from collections.abc import Callable
from typing import Any, Literal, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])
Mark = Literal["subroutine", "inlined", "pasted", "instruction"]

MARKED: dict[Callable[..., Any], Mark] = {}


def subroutine(function: _Function) -> _Function:
    """A function that compiled code calls."""
    MARKED[function] = "subroutine"
    return function


def inlined(function: _Function) -> _Function:
    """A subroutine in a hot loop: each caller gets a copy, fitted to its constant arguments."""
    MARKED[function] = "inlined"
    return function


def pasted(function: _Function) -> _Function:
    """A named part of a larger function, pasted into it before compiling. With one caller, that builds quickest."""
    MARKED[function] = "pasted"
    return function


def instruction(function: _Function) -> _Function:
    """A function without a body. `building/instructions.py` has its machine code, under the same name."""
    MARKED[function] = "instruction"
    return function
