"""One setting's value, from text or from Python, checked as its kind demands."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, get_args

from engine.base.errors import InputError
from engine.base.messages import named
from engine.base.text import printable
from engine.scoring.matrices import load_matrix
from engine.scoring.numbers import format_number, from_thousandths, parse_number, parse_whole, thousandths, whole
from engine.scoring.options import OPTIONS, Kind, Option

_KINDS = get_args(Kind)


def parse_value(text: str, option: Option) -> object:
    name = option.name
    match option.kind:
        case "score" | "cost":
            return parse_number(text, name)
        case "whole" | "count":
            return parse_whole(text, name)
        case "switch":
            check_choice(text.lower(), ("true", "false"), name)
            return text.lower() == "true"
        case "costs":
            if re.search(r"(^|[,;])\s*[,;]", text):
                raise InputError(named(name) + " has an empty entry; list a cost for each length, such as 4,6,7", name)
            return [parse_number(word, name) for word in re.findall(r"[^\s,;]+", text)]
    return text.lower() if option.kind == "choice" else text


def plain_value(value: Any, option: Option) -> object:
    """The value in Python's own types, which compare, hash and go into JSON."""
    name = option.name
    if option.kind == "switch":
        if value not in (None, False, True):
            raise InputError(named(name) + f" is True or False, not {value!r}", name)
        return bool(value)
    if value is None:
        return None
    match option.kind:
        case "score" | "cost":
            return from_thousandths(thousandths(value, name))
        case "whole" | "count":
            return whole(value, name)
        case "costs":
            if isinstance(value, str | bytes) or not isinstance(value, Iterable):
                raise InputError(named(name) + f" needs a list of numbers such as [4, 6, 7], not {value!r}", name)
            return tuple(from_thousandths(thousandths(cost, name)) for cost in value)
        case "function" if not callable(value):
            raise InputError(named(name) + f" needs a function of the gap's length, not {value!r}", name)
        case "matrix":  # read once, since it may come through a pipe
            return load_matrix(value)
    return value


def check_values(given: Mapping[str, Any]) -> None:
    """Refuse plain values that are out of range, kind by kind."""
    for name in sorted(given, key=lambda name: _KINDS.index(OPTIONS[name].kind)):
        _check_value(given[name], OPTIONS[name], "distance" in given)


def _check_value(value: Any, option: Option, distance: bool) -> None:
    name, kind = option.name, option.kind
    if (kind == "cost" or (kind == "score" and distance)) and value < 0:
        why = " is a cost" if kind == "cost" else " is a cost with " + named("distance")
        raise InputError(named(name) + why + f" and cannot be negative; write {format_number(-value)}", name)
    if kind == "costs" and (not value or any(later < earlier for earlier, later in pairwise((0, *value)))):
        raise InputError(named(name) + " lists costs from 0 up that never fall, such as 4,6,7", name)
    if kind == "count" and value < option.least:
        raise InputError(named(name) + f" needs a whole number, {option.least} or more", name)
    if kind == "choice" and value not in option.choices:
        raise InputError(named(name) + f" is {' or '.join(option.choices)}, not {value!r}", name)


def check_choice(word: str, choices: Sequence[str], name: str) -> None:
    if word not in choices:
        listed = f"{', '.join(choices[:-1])} or {choices[-1]}"
        raise InputError(named(name) + f" takes {listed}, not '{printable(str(word))}'", name)
