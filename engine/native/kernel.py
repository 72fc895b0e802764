"""Calling a compiled function. A foreign call checks nothing, so types, layout and sizes are all checked here."""

import functools
from array import array
from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any, Generic, NamedTuple, ParamSpec, TypeVar, get_type_hints

import numpy as np

from engine.native import library
from engine.native.fingerprint import fingerprint
from engine.native.parameters import Group, Lane, Parameter, parameter_for, path_to_lanes

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")

# Stands in for the lanes' type while looking for the argument that tells it.
_ANY_LANE = np.dtype(np.void)


class Entry(NamedTuple):
    """A kernel's machine code for one type of lane. It takes an array of words, and writes its results over them."""

    symbol: str
    parameters: Group
    results: Parameter | None


class Kernel(Generic[_Arguments, _Returned]):
    """Runs the compiled form of `source`, without the GIL."""

    def __init__(self, source: Callable[_Arguments, _Returned], fits: Callable[..., object], lanes: list[Lane]) -> None:
        self.source, self.lanes, self._fits = source, lanes, fits
        self.name, self.__doc__ = f"{source.__module__}.{source.__name__}", source.__doc__
        self._entries: dict[Lane, Entry] = {}
        names = _parameter_names(source)
        self._to_measure = itemgetter(*(names.index(name) for name in _parameter_names(fits)))

    def __call__(self, *arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Returned:
        return self.prepared(*arguments, **keywords)()

    def prepared(self, *arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Callable[[], _Returned]:
        """Checks the arguments, and gives a call that can be repeated as the contents of their arrays change.

        The checks take some microseconds, and the call itself less than one.
        """
        if keywords:
            raise TypeError(f"{self.name} takes its arguments by position")
        lane = self._lane_of(arguments)
        symbol, parameters, results = self._entries.get(lane) or self.entry(lane)
        words: list[int] = []
        held: list[object] = []
        parameters.pack(arguments, words, held)
        if not self._fits(*self._to_measure(arguments)):
            raise ValueError(f"the sizes of the arguments of {self.name} do not fit together")
        if type(results) is Group:
            words += [0] * (len(results.members) - len(words))  # they are written over the arguments
        return functools.partial(self._run, library.function(symbol), array("q", words), results, held)

    def _run(self, function: Callable[[int], int], words: "array[int]", results: Parameter | None, _: object) -> Any:
        """The last argument keeps alive the memory that `words` point to."""
        block = words[:]
        if function(block.buffer_info()[0]):
            raise RuntimeError(f"{self.name} failed an assertion, or raised another exception")
        if type(results) is Group:
            return tuple.__new__(results.kind, block[: len(results.members)])
        return block[0] if results else None

    def entry(self, lane: Lane) -> Entry:
        """The symbol holds the source's fingerprint, so a library that was built from other source lacks it."""
        if lane not in self.lanes:
            raise TypeError(f"{self.name} is not compiled for lanes of {lane}")
        parameters, returned = self._parameters(lane), self._annotations["return"]
        results = None if returned is type(None) else parameter_for("the result", returned, lane)
        name = "_".join([*self.name.split(".")[-2:], *([lane.name] if lane else [])])
        self._entries[lane] = Entry(f"{name}_{fingerprint(self.source, (parameters, results))}", parameters, results)
        return self._entries[lane]

    def _lane_of(self, arguments: Any) -> Lane:
        for index in self._path_to_lanes:
            arguments = arguments[index]
        return getattr(arguments, "dtype", None)

    @functools.cached_property
    def _path_to_lanes(self) -> tuple[int, ...]:
        return path_to_lanes(self._parameters(_ANY_LANE), _ANY_LANE) or ()

    @functools.cached_property
    def _annotations(self) -> dict[str, Any]:
        return get_type_hints(self.source, include_extras=True)

    def _parameters(self, lane: Lane) -> Group:
        members = (parameter_for(name, self._annotations[name], lane) for name in _parameter_names(self.source))
        return Group(f"the arguments of {self.name}", tuple, tuple(members))


def kernel(
    fits: Callable[..., object], lanes: Iterable[type[np.signedinteger]] = ()
) -> Callable[[Callable[_Arguments, _Returned]], Kernel[_Arguments, _Returned]]:
    """Marks a function for the build to compile. It may not allocate, so its caller gives it any room that it needs.

    Args:
        fits: takes two or more of the function's arguments, by their names, and says whether their sizes agree.
        lanes: the integer types that `LaneArray` may stand for.
    """
    dtypes: list[Lane] = [np.dtype(lane) for lane in lanes]
    return lambda source: Kernel(source, fits, dtypes or [None])


def _parameter_names(function: Callable[..., object]) -> tuple[str, ...]:
    return function.__code__.co_varnames[: function.__code__.co_argcount]
