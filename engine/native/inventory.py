"""Every kernel of the engine, for the build and for checking the library against the source."""

import importlib
from pathlib import Path
from typing import Any

from engine.native import library
from engine.native.kernel import Kernel
from engine.native.levels import Level

_ENGINE = Path(__file__).parent.parent


def all_kernels() -> list[Kernel[..., Any]]:
    """Imports each module that marks a function with `@kernel`."""
    kernels: dict[str, Kernel[..., Any]] = {}
    for path in sorted(_ENGINE.rglob("*.py")):
        if b"\n@kernel(" in path.read_bytes():
            module = importlib.import_module(".".join(path.relative_to(_ENGINE.parent).with_suffix("").parts))
            kernels |= {each.name: each for each in vars(module).values() if isinstance(each, Kernel)}
    return list(kernels.values())


def check_library() -> tuple[Path, Level]:
    """Gives the library and the level in use. Raises `LibraryError` unless it has every kernel, up to date."""
    for kernel in all_kernels():
        for lane in kernel.lanes:
            library.function(kernel.entry(lane).symbol)
    return library.PATH, library.levels()[0]
