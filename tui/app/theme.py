"""The look as a Textual theme, so that its own widgets match what is drawn by hand."""

from collections.abc import Iterator

from rich.cells import cell_len
from rich.color import ANSI_COLOR_NAMES
from rich.color import Color as RichColor
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from tui.app.style.look import Look

# Each becomes $role-ink, $role-paper and $role-style in the .tcss files.
_ROLES = ("base", "panel", "bar", "box", "field", "chosen", "dim", "faint", "strong", "key", "accent", "error")
_ANSI_NAMES = {number: name for name, number in ANSI_COLOR_NAMES.items() if number < 16}


def theme_of(look: Look) -> Theme:
    variables = dict(_variables(look))
    # An OptionList cannot draw in reverse.
    variables["option-style"] = "bold underline" if look.depth == "none" else variables["chosen-style"]
    return Theme(
        name=f"alignscope-{'dark' if look.dark else 'light'}",
        primary="ansi_blue",
        foreground="ansi_default",
        background="ansi_default",
        dark=look.dark,
        ansi=True,
        variables=variables | {"ansi-background": "ansi_default", "ansi-foreground": "ansi_default"},
    )


class PlainText(LineFilter):
    """What `Look.text` does for drawn lines, for Textual's widgets. Every character keeps its width."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(self._harmless(text), style) for text, style, _ in segments]

    def _harmless(self, text: str) -> str:
        if not text.isprintable():
            text = "".join(char if char.isprintable() else "?" * cell_len(char) for char in text)
        return self._look.text(text)


def _variables(look: Look) -> Iterator[tuple[str, str]]:
    for role in _ROLES:
        style = look.style(f"base {role}")
        yield f"{role}-ink", _css_colour(style.color)
        yield f"{role}-paper", _css_colour(style.bgcolor)
        yield f"{role}-style", " ".join(name for name in ("bold", "dim", "reverse") if getattr(style, name)) or "none"


def _css_colour(colour: RichColor | None) -> str:
    if colour is None:
        return "ansi_default"
    return f"ansi_{_ANSI_NAMES[colour.number]}" if colour.number in _ANSI_NAMES else colour.get_truecolor().hex
