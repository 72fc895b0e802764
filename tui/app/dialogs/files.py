"""Choosing a file: type its path, or walk the folders."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from engine.errors import InputError
from engine.text import printable
from tui.app.dialogs.chooser import Choice, Chooser
from tui.app.editor import Editor
from tui.app.keys import key

if TYPE_CHECKING:
    from tui.app.desk import Desk


class FilePicker(Chooser[str]):
    """It stays open when a file is chosen, so that the path is still there if the file cannot be read."""

    HINTS = "Enter open  Tab complete  Up/Down move  Esc close"
    PLACEHOLDER = "type a path, or choose below"

    def __init__(self, desk: "Desk", title: str, chosen: Callable[[str], None]) -> None:
        super().__init__(desk, title, [], chosen)
        self._folder: str | None = None
        self.narrow()

    def wanted_height(self, width: int) -> int:
        return 16

    def narrow(self) -> None:
        folder, slash, start = self.editor.text.rpartition("/")
        if self._folder != folder + slash:
            self._folder = folder + slash
            self.choices = _listing(self._folder)
        found = (each for each in self.choices if start.casefold() in each.label.casefold())
        shown = (each for each in found if start.startswith(".") or each.label == "../" or each.label[0] != ".")
        self.matches = sorted(shown, key=lambda each: (each.label != start, not each.label.startswith(start)))

    @key("tab", "complete")
    def complete(self) -> None:
        if self.matches:
            self.editor = Editor(self.matches[self.place].value, selected=False)
            self.edited()

    def confirm(self) -> None:
        path = self.matches[self.place].value if self.matches else self.editor.text
        if os.path.isdir(os.path.expanduser(path)):
            self.complete()
        elif os.path.isfile(os.path.expanduser(path)):
            self._chosen(path)
        else:
            raise InputError(f"{printable(path)}: no such regular file; check the name and the folder")


def _listing(folder: str) -> list[Choice[str]]:
    try:
        with os.scandir(os.path.expanduser(folder) or os.curdir) as entries:
            names = [entry.name + "/" * _is_folder(entry) for entry in entries]
    except (OSError, ValueError):
        return []
    names.sort(key=lambda name: (name.endswith("/"), name.casefold()))
    return [Choice(name, "", folder + name) for name in (*names, "../")]


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:
        return False
