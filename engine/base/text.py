"""Users' text made safe to show, and counts in words."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile


def printable(text: str) -> str:
    """The text with control and invisible characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def shortened(text: str, width: int = 40) -> str:
    """The user's text, safe and short enough for a one-line message."""
    return printable(text if len(text) <= width else text[: width - 3] + "...")


def shortened_apart(names: Sequence[str], width: int, dots: str = "...") -> list[str]:
    """The names made safe and at most `width` long. Those that differ still do, if a number fits in the width.

    A name loses its end, unless another would then look the same. Such names keep the place where they part.
    """
    safe = list(map(printable, names))
    alike = defaultdict(list)
    for name in dict.fromkeys(safe):
        alike[_cut(name, width, dots)].append(name)
    short: dict[str, str] = {}
    taken = {cut for cut, group in alike.items() if len(group) == 1} | {name for name in safe if len(name) <= width}
    for cut, group in alike.items():
        shared = len(list(takewhile(lambda each: len(set(each)) == 1, zip(*group, strict=False))))
        number = 0
        for name in group:
            if len(group) == 1 or len(name) <= width:
                short[name] = cut
                continue
            own = _parting(name, shared, width, dots)
            while own in taken:
                number += 1
                own = _cut(name, width - len(f"#{number}"), dots) + f"#{number}"
            short[name] = own
            taken.add(own)
    return [short[name] for name in safe]


def _cut(text: str, width: int, dots: str) -> str:
    return text if len(text) <= width else (text[: max(width - len(dots), 0)] + dots)[: max(width, 0)]


def _parting(name: str, shared: int, width: int, dots: str) -> str:
    """Show a name from the word that follows its first `shared` characters, after as much of its start as fits."""
    room = width - len(dots)
    word = shared
    while word and name[word - 1].isalnum() and shared - word < room // 2:
        word -= 1
    end = _cut(name[word:], room, dots)
    return name[: max(room - len(end), 0)] + dots + end


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
