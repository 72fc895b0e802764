"""What the app can ask the user. The screen shows the open question as a dialog."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from engine.base.text import counted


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
    """With `as_reads`, a folder or several files may be chosen too, as a tuple of paths.

    The first row of a folder's list is the folder itself, so that Enter never takes a file that nobody chose.
    """

    chosen: Callable[[str], None]
    as_reads: Callable[[Sequence[str]], None] | None = None
    typed: str = ""

    def matching(self, text: str) -> Sequence[Choice]:
        before, slash, start = text.rpartition("/")
        folder = before + slash
        listed = [each for each in _listing(folder) if start[:1] == "." or each.label == "../" or each.label[0] != "."]
        found = [each for each in listed if start.casefold() in each.label.casefold()]
        if not found and any(sign in start for sign in "*?["):
            return self._by_pattern(listed, start)
        found.sort(key=lambda each: (each.label.rstrip("/") != start, not each.label.startswith(start)))
        if start in (".", "~") and os.path.isdir(os.path.expanduser(text)):
            return [Choice(f"{start}/", "", f"{text}/"), *found]
        if start or not (folder and found):
            return found
        if self.as_reads:
            return [Choice("this folder", "check all its files as reads", (folder,)), *found]
        return [Choice("this folder", "choose one of its files below", folder), *found]

    def _by_pattern(self, listed: Sequence[Choice], pattern: str) -> list[Choice]:
        files = [each for each in listed if each.label[-1] != "/" and fnmatchcase(each.label.lower(), pattern.lower())]
        if not (files and self.as_reads):
            return files
        paths = tuple(each.value for each in files)
        return [Choice(counted(len(files), "file"), "check them as reads", paths), *files]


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
    """Text to scroll through. `lines` lays it out for a width, as pieces of text with their roles."""

    lines: Callable[[int], list[list[tuple[str, str]]]]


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
