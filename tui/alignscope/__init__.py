"""Exact pairwise sequence alignment. These are the objects of `engine`, under the project's own name.

>>> import alignscope
>>> print(alignscope.align("GATTACA", "GATACA"))
A 1 GATTACA 7
    || ||||
B 1 GA-TACA 6
"""

from typing import TYPE_CHECKING

import engine

if TYPE_CHECKING:
    from engine import *  # noqa: F403

    __version__: str
else:
    __all__ = engine.__all__

    def __getattr__(name):
        if name == "__version__":
            from importlib.metadata import version

            return version("alignscope")
        if name not in __all__:
            raise AttributeError(f"module 'alignscope' has no attribute {name!r}")
        globals()[name] = getattr(engine, name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
