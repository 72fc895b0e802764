"""Names that a module offers, but imports only when they are first asked for."""

import re
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

_INDENTED_IMPORT = re.compile(r"^    from (\S+) import (\([^)]*|.*)", re.MULTILINE)


def on_first_use(namespace: dict[str, Any]) -> Callable[[str], Any]:
    """A `__getattr__` for the module with these globals, which carries out its imports under `TYPE_CHECKING`.

    It reads them from the source, so they are the same that mypy and import-linter check.
    """

    @cache
    def modules() -> dict[str, str]:
        imports = _INDENTED_IMPORT.findall(namespace["__loader__"].get_source(namespace["__name__"]))
        return {name: module for module, names in imports for name in re.findall(r"\w+", names)}

    def find(name: str) -> Any:
        if name not in namespace["__all__"]:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        namespace[name] = getattr(import_module(modules()[name]), name)
        return namespace[name]

    return find
