"""Key bindings, declared on the methods that they call. The help is built from them.

Textual hands a key to a widget's own queue, so one typed just after a change of focus can reach the wrong widget.
These are dispatched in the order typed instead, which matters when a slow link delivers several at once.
"""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

_Method = TypeVar("_Method", bound=Callable[..., None])


class Binding(NamedTuple):
    """Keys that do the same, each a character or one of Textual's names. A family has one for each argument."""

    keys: dict[str, tuple[Any, ...]]
    shown: str
    help: str
    method: str


def key(keys: str | dict[str, Any], help: str, shown: str = "") -> Callable[[_Method], _Method]:
    """Bind space-separated keys; or several groups of them, each with the argument or arguments to pass."""
    groups = {keys: ()} if isinstance(keys, str) else keys
    arguments = {
        name: value if isinstance(value, tuple) else (value,)
        for names, value in groups.items()
        for name in names.split()
    }

    def bind(method: _Method) -> _Method:
        binding = Binding(arguments, shown or " ".join(arguments), help, method.__name__)
        vars(method).setdefault("bindings", []).insert(0, binding)
        return method

    return bind


ARROWS = {"up k": (-1, 0), "down j": (1, 0), "left h": (0, -1), "right l": (0, 1)}


@functools.cache
def bindings_of(owner: type) -> list[Binding]:
    members = (member for base in owner.__mro__ for member in vars(base).values() if callable(member))
    return [binding for member in members for binding in getattr(member, "__dict__", {}).get("bindings", ())]


def dispatch(target: object, name: str) -> bool:
    owner: type = type(target)
    for binding in bindings_of(owner):
        if name in binding.keys:
            getattr(target, binding.method)(*binding.keys[name])
            return True
    return False
