"""Errors and notices that mention a setting, and leave its spelling to whoever shows them.

    named("band") + " needs affine gaps; " + drop("gap_log")

reads "band needs affine gaps; drop gap_log" in Python. The command line writes flags instead, and the form its labels.
Join the pieces with `+`: an f-string would keep the Python spelling only.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple


class Mention(NamedTuple):
    """A setting by its keyword, with any values that are meant, as alternatives.

    `advice` says whether the reader is told to use it or to drop it. `verb` says so in the sentence, unless an
    earlier verb serves.
    """

    setting: str
    values: tuple[str, ...] = ()
    advice: Literal["use", "drop"] | None = None
    verb: str = ""

    def sentence(self, name: str, with_value: Callable[[str], str]) -> str:
        """The verb and the setting, which is spelled `name` where it has no value."""
        return f"{self.verb} {' or '.join(map(with_value, self.values)) or name}".lstrip()


class Message(str):
    """Text in the words of the Python API, which remembers where it mentions settings."""

    parts: tuple[str | Mention, ...]

    def __new__(cls, *parts: str | Mention) -> "Message":
        flat = tuple(each for part in parts for each in (part.parts if isinstance(part, Message) else (part,)))
        message = super().__new__(cls, _joined(flat, _as_keyword))
        message.parts = flat
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> "Message":
        return Message(other, self) if isinstance(other, str) else NotImplemented


def named(setting: str, *values: object) -> Message:
    """A setting that the sentence speaks of."""
    return Message(Mention(setting, tuple(map(str, values))))


def use(setting: str, *values: object, verb: str = "use") -> Message:
    """The advice to switch a setting on, or to give it a value."""
    return Message(Mention(setting, tuple(map(str, values)), "use", verb))


def drop(setting: str, *values: object, verb: str = "drop") -> Message:
    """The advice to do without a setting."""
    return Message(Mention(setting, tuple(map(str, values)), "drop", verb))


class _WithGist(Message):
    gist: str


def with_gist(message: str, gist: str) -> Message:
    """A message that has a shorter form, for where there is no room for all of it."""
    whole = _WithGist(message)
    whole.gist = gist
    return whole


def gist(message: str) -> str:
    """The shorter form of a message, if it has one."""
    return message.gist if isinstance(message, _WithGist) else message


def spelled(message: str, spell: Callable[[Mention], str]) -> str:
    """A message with its settings in other words. Any other text is returned as it is."""
    return _joined(message.parts, spell) if isinstance(message, Message) else message


def _joined(parts: tuple[str | Mention, ...], spell: Callable[[Mention], str]) -> str:
    return "".join(part if isinstance(part, str) else spell(part) for part in parts)


def _as_keyword(mention: Mention) -> str:
    name = mention.setting
    return mention.sentence(name, lambda value: f'{name}="{value}"' if value[:1].islower() else f"{name}={value}")


RANGES = named("a_range") + " and " + named("b_range")
