"""What each role looks like, for every depth of colour, on dark and light.

Each colour has one meaning. Amber is the path, magenta a difference, red a doubt or an error, and blue the keys and
what they act on. The answer is the brightest. A colour never stands alone: a sign or a weight says the same.
"""

from collections.abc import Mapping
from functools import cache

import numpy as np
from rich.cells import cell_len
from rich.style import Style
from rich.text import Text

from engine.base.text import printable
from tui.app.state.appearance import CLOUD_LEVELS, HEAT_LEVELS, Appearance, Depth
from tui.app.style.lines import Line

# Role: dark, light, 16 colours, no colour. Numbered colours take half the bytes of true ones.
_ROLES = {
    "base": ("253 on 233", "235 on 231", "", ""),
    "panel": ("253 on 234", "235 on 255", "", ""),
    "bar": ("250 on 236", "238 on 253", "", ""),
    "box": ("253 on 235", "235 on 254", "", ""),
    "field": ("on 236", "on 253", "", ""),
    "strong": ("bold 231", "bold 16", "bold", "bold"),
    "bold": ("bold", "bold", "bold", "bold"),
    "dim": ("246", "241", "", ""),
    "faint": ("240", "248", "dim", "dim"),
    "stale": ("242", "246", "dim", "dim"),
    "accent": ("75", "25", "cyan", ""),
    "key": ("bold 117", "bold 25", "bold cyan", "bold"),
    "brand": ("bold 250", "bold 238", "bold", "bold"),
    "hint": ("117", "25", "cyan", ""),
    "chosen": ("bold 231 on 25", "bold 231 on 25", "bold bright_white on blue", "reverse"),
    "caret": ("reverse", "reverse", "reverse", "reverse"),
    "change": ("bold 213", "bold 127", "bold magenta", "bold"),
    "route": ("bold 221", "bold 130", "bold yellow", "bold"),
    "warning": ("210", "160", "red", "bold"),
    "error": ("bold 203", "bold 160", "bold red", "bold"),
    "path": ("bold 16 on 221", "bold 16 on 214", "black on bright_yellow", "reverse"),
    "moved": ("bold underline 221", "bold underline 130", "underline yellow", "underline"),
    "tie": ("230 on 94", "16 on 223", "bold yellow on black", "bold"),
    "cursor": ("bold 16 on 231", "bold 231 on 16", "bold reverse", "bold reverse underline"),
    "missed": ("bold 231 on 160", "bold 231 on 160", "bold bright_white on red", "bold"),
    # A candidate's cell and its term of the recurrence. A `source` is one that wins.
    "from_diagonal": ("231 on 28", "16 on 157", "black on green", ""),
    "from_above": ("231 on 97", "16 on 183", "bright_white on magenta", ""),
    "from_left": ("231 on 31", "16 on 123", "black on cyan", ""),
    "source": ("bold underline", "bold underline", "underline", "underline"),
    "outside": ("238 on 232", "250 on 254", "dim", "dim"),
    "blank": ("240 on 233", "248 on 231", "dim", "dim"),
    "conserved": ("bold 231 on 240", "bold 16 on 250", "bold reverse", "bold reverse"),
    "window": ("on 239", "on 250", "reverse", "reverse"),
    "differs": ("bold 231 on 127", "bold 16 on 219", "bold bright_white on magenta", "bold reverse"),
    "forward": ("117", "25", "cyan", ""),
    "reverse": ("214", "166", "magenta", "bold"),
    "both": ("231", "16", "", "bold"),
    "chain": ("bold 213", "bold 127", "bold red", "bold"),
    "trail": ("bold 229", "bold 16", "bold", "bold"),
    # The residues' own colours, for a trace and for those who ask for them.
    "green": ("79", "29", "green", ""),
    "blue": ("75", "26", "cyan", ""),
    "grey": ("252", "238", "", ""),
    "red": ("209", "160", "red", ""),
    "pink": ("176", "127", "magenta", ""),
}
# The shades stay close to the paper, so that the numbers and the path stand out. Of 256 colours, only greys do.
_TRUE_HEAT = {
    True: ((18, 18, 20), (30, 33, 44), (43, 52, 72), (58, 76, 106)),
    False: ((255, 255, 255), (238, 242, 249), (216, 226, 241), (186, 204, 230)),
}
_NUMBERED_HEAT = {True: (233, 234, 235, 236, 238, 240), False: (231, 255, 254, 253, 252, 250)}
_NAMED_HEAT = ("", "", "bright_white on blue")
# The rival paths, from an unlikely cell to a sure one.
_CLOUD = {True: (236, 238, 60, 103, 146, 189, 231), False: (255, 253, 189, 146, 103, 60, 17)}
_PLAIN = str.maketrans(
    "─━│┃╭╮╰╯┬┤·…×‹›▸▴↖↑←↘↓→░▒▓█▏▁▂▃▄▅▆▇╲╱╳•◀▶◆▀≈═╷",
    "-=|#++++++.~x<>>^\\^<\\v>.:+#|_.,-=+*\\/X*<>o=~=|",
)


class Look:
    """A role is some words of the table above, later ones on top. `ink:x` draws in the background colour of x."""

    def __init__(self, depth: Depth, dark: bool, ascii: bool) -> None:
        self.depth, self.dark, self.ascii = depth, dark, ascii
        column = {"16": 2, "none": 3}.get(depth, 0 if dark else 1)
        definitions = {role: styles[column] for role, styles in _ROLES.items()}
        definitions |= {f"heat{level}": self._heat(level / (HEAT_LEVELS - 1)) for level in range(HEAT_LEVELS)}
        papers = [f"on {each}" for each in _CLOUD[dark]] if self.has_pixels else [""] * CLOUD_LEVELS
        definitions |= {f"cloud{level}": paper for level, paper in enumerate(papers)}
        self._definitions = definitions
        self._styles: dict[str, Style] = {}

    @classmethod
    def detected(cls, color_system: str | None, environment: Mapping[str, str], ascii: bool) -> "Look":
        depths: dict[str | None, Depth] = {"truecolor": "true", "256": "256"}
        depth: Depth = "none" if environment.get("NO_COLOR") else depths.get(color_system, "16")
        light = environment.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15")
        return cls(depth, not light, ascii)

    @property
    def has_pixels(self) -> bool:
        """Whether half blocks in two colours can stand for two cells."""
        return self.depth in ("true", "256") and not self.ascii

    def style(self, role: str) -> Style:
        if role not in self._styles:
            self._styles[role] = sum(map(self._word, role.split()), Style())
        return self._styles[role]

    def text(self, text: str) -> str:
        """The last guard before the terminal: nothing that could steer it, and only ASCII if that was asked for."""
        text = printable(text)
        if not self.ascii or text.isascii():
            return text
        return "".join(char if char.isascii() else "?" * cell_len(char) for char in text.translate(_PLAIN))

    def rich(self, line: Line) -> Text:
        """For Textual's own widgets, which would take a plain `str` for markup."""
        return Text.assemble(*((self.text(text), self.style(role)) for text, role in line), no_wrap=True, end="")

    def _word(self, word: str) -> Style:
        if word.startswith("ink:"):
            return Style(color=self._word(word.removeprefix("ink:")).bgcolor)
        words = [f"color({each})" if each.isdigit() else each for each in self._definitions[word].split()]
        if self.depth == "16" and not self.dark:
            words = [{"cyan": "blue"}.get(each, each) if "on" not in words else each for each in words]
        return Style.parse(" ".join(words) or "none")

    def _heat(self, fraction: float) -> str:
        ink = 253 if self.dark else 235
        if self.depth == "true":
            stops = np.array(_TRUE_HEAT[self.dark])
            channels = (round(np.interp(fraction * 3, range(4), channel)) for channel in stops.T)
            return "{} on #{:02x}{:02x}{:02x}".format(ink, *channels)
        if self.depth == "256":
            return f"{ink} on {_NUMBERED_HEAT[self.dark][round(fraction * 5)]}"
        return _NAMED_HEAT[int(fraction * 2.4)] if self.depth == "16" else ""


@cache
def look_of(appearance: Appearance) -> Look:
    """The one `Look` for an appearance, so that widgets can tell a change by identity."""
    return Look(*appearance)
