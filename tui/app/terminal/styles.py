"""Sending the terminal only what changes between one style and the next.

Textual ends each run of text with a reset, and gives the next run's whole style. Over SSH that is slow.
"""

import re
from functools import lru_cache

_RUN = r"\x1b\[([\d;]+)m([^\x1b]*)\x1b\[0m"
_ADJACENT_RUNS = re.compile(f"(?:{_RUN}){{2,}}")
_ONE_RUN = re.compile(_RUN)
# A colour by its three parts or by its number, or else a code that stands alone.
_CODE = re.compile(r"[34]8;2;\d+;\d+;\d+|[34]8;5;\d+|\d+")
_FOREGROUND, _BACKGROUND = re.compile(r"[39]\d"), re.compile(r"4\d|10\d")
# The colours, bold and dim, unlike an underline or reversed colours.
_LEAVE_A_BLANK_EMPTY = {"foreground", "background", "1", "2"}


def with_changes_only(output: str) -> str:
    """Shorten the style codes of output, so that it still looks the same."""
    return _ADJACENT_RUNS.sub(_joined, output)


def _joined(adjacent: re.Match[str]) -> str:
    pieces, current = [], ""
    for style, text in _ONE_RUN.findall(adjacent[0]):
        if not (text.isspace() and _are_blanks_alike(current, style)):
            pieces.append(_change(current, style))
            current = style
        pieces.append(text)
    return "".join(pieces) + "\x1b[0m"


@lru_cache(4096)
def _are_blanks_alike(one: str, other: str) -> bool:
    first, second = _codes(one), _codes(other)
    return first.get("background") == second.get("background") and {*first, *second} <= _LEAVE_A_BLANK_EMPTY


@lru_cache(4096)
def _change(before: str, after: str) -> str:
    old, new = _codes(before), _codes(after)
    codes = ["0", after] if old.keys() - new.keys() else [code for what, code in new.items() if old.get(what) != code]
    return f"\x1b[{';'.join(codes)}m" if codes else ""


@lru_cache(4096)
def _codes(style: str) -> dict[str, str]:
    """Key a style's codes by what they set."""
    return {
        "foreground" if _FOREGROUND.match(code) else "background" if _BACKGROUND.match(code) else code: code
        for code in _CODE.findall(style)
    }
