"""The footer: as many of the offered keys as fit, each of which can be clicked."""

from textual.app import ComposeResult
from textual.keys import _character_to_key
from textual.screen import Screen
from textual.widgets import Footer
from textual.widgets._footer import FooterKey

_KEY_NAMES = {"esc": "escape"}
_GAP = 2


class KeyBar(Footer):
    """Textual's footer would list every binding in the order declared, and cut the last in two."""

    def __init__(self, hints: str = "") -> None:
        super().__init__(compact=True)
        self._offered = hints, 0

    def show(self, hints: str, width: int) -> None:
        if self._offered != (hints, width):
            self._offered = hints, width
            self.refresh(recompose=True)

    def compose(self) -> ComposeResult:
        hints, _ = self._offered
        room = self.app.size.width
        for hint in filter(None, hints.split("  ")):
            if (room := room - len(hint) - _GAP) < 0:
                break
            keys, _, meaning = hint.partition(" ")
            yield FooterKey(key_of(keys), keys, meaning, "")

    def bindings_changed(self, screen: Screen[object]) -> None:
        """The keys on offer come through `show`."""


def key_of(shown: str) -> str:
    """The name of the key that a click presses: of several, the first. A command's name opens the palette."""
    first = ":" if shown.startswith(":") else "ctrl+p" if shown == "a-z" else shown.split("/")[0] or "/"
    if len(first) > 1:
        return _KEY_NAMES.get(first.lower(), first.lower())
    return _character_to_key(first)
