"""What the app can ask the user. The screen shows the open question as a dialog."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tui.app.style.lines import Line


class Choice(NamedTuple):
    label: str
    detail: str
    value: Any


@dataclass(eq=False)
class Question:
    """It stays open, with all that was typed, until an action closes it. `error` says why an answer was refused."""

    title: str
    error: str = field(default="", kw_only=True)


@dataclass(eq=False)
class Pick(Question):
    """One of a list that narrows as the user types. It closes once a value is `chosen`."""

    choices: Sequence[Choice]
    chosen: Callable[[Any], None]
    place: int = 0
    typed: str = ""

    def matching(self, text: str) -> Sequence[Choice]:
        words, start = text.casefold().split(), text.casefold()
        if not words:
            return self.choices
        found = (
            each for each in self.choices if all(map(f"{each.label} {each.detail}".casefold().__contains__, words))
        )
        return sorted(found, key=lambda each: not each.label.casefold().startswith(start))


@dataclass(eq=False)
class PickFile(Question):
    chosen: Callable[[str], None]

    def matching(self, text: str) -> Sequence[Choice]:
        folder, slash, start = text.rpartition("/")
        found = (each for each in _listing(folder + slash) if start.casefold() in each.label.casefold())
        shown = (each for each in found if start.startswith(".") or each.label == "../" or each.label[0] != ".")
        return sorted(shown, key=lambda each: (each.label != start, not each.label.startswith(start)))


@dataclass(eq=False)
class Ask(Question):
    """`submit` gets one text for each field. `split` shares a paste of several lines among the fields."""

    note: str
    texts: Sequence[str]
    submit: Callable[..., None]
    split: Callable[[str], Sequence[str]] | None = None


@dataclass(eq=False)
class AskBriefly(Question):
    """Asked in the bottom line. It covers nothing, so a slow link need not send the screen again."""

    note: str
    text: str
    submit: Callable[[str], None]


@dataclass(eq=False)
class Confirm(Question):
    text: str
    answered: Callable[[bool], None]


@dataclass(eq=False)
class Read(Question):
    """Text to scroll through. `lines` lays it out for a width."""

    lines: Callable[[int], list[Line]]


def _listing(folder: str) -> list[Choice]:
    try:
        with os.scandir(os.path.expanduser(folder) or os.curdir) as entries:
            names = [f"{entry.name}/" if _is_folder(entry) else entry.name for entry in entries]
    except (OSError, ValueError):
        return []
    names.sort(key=lambda name: (name.endswith("/"), name.casefold()))
    return [Choice(name, "", folder + name) for name in (*names, "../")]


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:
        return False
