"""What the terminal, if there is one, can do."""

import locale
import os
import sys
from typing import TextIO

# What Python puts into LC_CTYPE when it finds the C locale.
_COERCED_LOCALES = ("C.UTF-8", "C.utf8", "UTF-8")
_KEYS = "/dev/tty"


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def wants_colour(stream: TextIO) -> bool:
    return is_terminal(stream) and not os.environ.get("NO_COLOR")


def shows_unicode() -> bool:
    """By the locale's name where it has an encoding: SSH passes on names that the server has no locale for."""
    if not sys.stdout.encoding.lower().startswith("utf"):
        return False
    character_type = os.environ.get("LC_CTYPE")
    if sys.flags.utf8_mode and character_type in _COERCED_LOCALES:
        character_type = None
    name = os.environ.get("LC_ALL") or character_type or os.environ.get("LANG") or "C"
    if "utf8" in name.lower().replace("-", ""):
        return True
    return name not in ("C", "POSIX") and not sys.flags.utf8_mode and locale.getencoding() == "UTF-8"


def has_terminal() -> bool:
    """Whether the app would have a screen and keys. Standard input may be a pipe."""
    if not is_terminal(sys.stdout):
        return False
    try:
        if not os.isatty(0):
            os.close(os.open(_KEYS, os.O_RDWR))
    except OSError:
        return False
    return True


def take_terminal() -> None:
    """Connect the keys and the screen for the app, once any piped sequence has been read."""
    if not os.isatty(0) and (keys := os.open(_KEYS, os.O_RDWR)) != 0:
        os.dup2(keys, 0)
        os.close(keys)
    if sys.stdin is None:
        sys.stdin = sys.__stdin__ = os.fdopen(0)  # type: ignore[misc]
    if not os.isatty(2):
        os.dup2(1, 2)  # Textual draws on standard error
