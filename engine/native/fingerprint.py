"""A checksum of all the source that a kernel's machine code is made from."""

import functools
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FunctionType
from typing import Any

from engine.native.marks import MARKED

# These turn source into machine code, so a change to one changes every kernel.
_COMPILER = [
    str(Path(__file__).with_name("building") / name) for name in ("instructions.py", "translating.py", "emitting.py")
]


def fingerprint(source: Callable[..., Any], signature: object) -> str:
    """Covers the files of the function and of those that it calls, the constants that they read, and `signature`."""
    facts = {*map(_checksum, _COMPILER), repr(signature)}
    for function in functions_reached(source):
        facts.add(_checksum(function.__code__.co_filename))
        for name, value in _globals_read(function):
            if isinstance(value, int | float | str | bytes | tuple):
                facts.add(f"{function.__module__}.{name} = {value!r}")
            elif fields := getattr(value, "_fields", None):
                facts.add(f"{name}{fields}")
    return f"{zlib.crc32(repr(sorted(facts)).encode()):08x}"


def functions_reached(source: Callable[..., Any]) -> list[Callable[..., Any]]:
    """The function, and each marked one that it calls, directly or not."""
    reached = [source]
    for function in reached:
        for _, value in _globals_read(function):
            if isinstance(value, FunctionType) and value in MARKED and value not in reached:
                reached.append(value)
    return reached


def _globals_read(function: Callable[..., Any]) -> Iterator[tuple[str, Any]]:
    names = function.__globals__
    return ((name, names[name]) for name in function.__code__.co_names if name in names)


@functools.cache
def _checksum(file: str) -> str:
    with open(file, "rb") as source:
        return str(zlib.crc32(source.read()))
