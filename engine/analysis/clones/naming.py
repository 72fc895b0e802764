"""Which reads are of one clone, going by their names alone. Their letters never decide."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

_WAY = r"(?:forward|reverse|fwd|rev|for|fw|rv|f|r)"
_PRIMERS = (
    rf"(?:T7|T3|SP6)(?:[-_ ]?(?:terminator|promoter|term|prom|ter|pro|t|p))?(?:[-_ ]?{_WAY})?",
    rf"M13(?:[-_ ]?(?:pUC|uni|\(?-?[0-9]{{2}}\)?|{_WAY}))*",
    rf"(?:BGH|CMV|h?U6|SV40|EF-?1a|pBAD|pET|pJET(?:1\.2)?|WPRE)[-_ ]?{_WAY}",
    r"BGH|VF2|VR",
    rf"(?:seq|primer)[-_ ]?(?:{_WAY}[0-9]?|[0-9]{{1,2}})",
    rf"{_WAY}[1-9]?",
)


def _token(pattern: str, flags: int = 0) -> re.Pattern[str]:
    return re.compile(rf"(?<![A-Za-z0-9])(?:{pattern})(?![A-Za-z0-9])", flags)


_PRIMER = _token("|".join(_PRIMERS), re.IGNORECASE)
# Providers pad a well's column to two digits. Without that, C3 is as likely to be the third colony.
_WELL = _token(r"[A-P](?:0[1-9]|1[0-9]|2[0-4])")
_SHORT_WELL = _token(r"[A-EGH](?:[1-9]|1[0-2])")
# Seven digits or more, perhaps among capitals, and perhaps followed by the number of the reaction.
_ORDER_NUMBER = _token(r"[A-Z]*(?:[0-9][A-Z]*){7,}(?:-[0-9]+)?")
_SEPARATORS = "_-. "


class Grouping(NamedTuple):
    """The numbers of some reads, and their clone's name."""

    name: str
    members: tuple[int, ...]


def grouped_by_name(names: Sequence[str], folders: Sequence[str]) -> list[Grouping]:
    """Reads are one clone if their names differ only in the primer, and in the provider's well or order number.

    A primer that comes twice shows that the rest of the name does not tell clones apart, so those reads stay alone.
    """
    are_wells = any(map(_SHORT_WELL.search, names))  # then F1 is a well too
    primers = {number: found for number, name in enumerate(names) if (found := _primer(name, are_wells))}
    groups: list[Grouping] = []

    def group(name_of: Callable[[int], str], place_of: Callable[[int], Hashable]) -> None:
        alike: defaultdict[tuple[str, Hashable], list[int]] = defaultdict(list)
        for number in primers:
            alike[name_of(number), place_of(number)].append(number)
        for (name, _), members in alike.items():
            if name and len({primers[each][0].casefold() for each in members}) == len(members) > 1:
                groups.append(Grouping(name, tuple(members)))
                for number in members:
                    del primers[number]

    def without_primer(number: int) -> str:
        return _without(names[number], primers[number])

    # A well can also be all that names a clone, so it is left in at first.
    group(without_primer, folders.__getitem__)
    group(lambda number: _without_provider(without_primer(number)), folders.__getitem__)
    grouped = {number for each in groups for number in each.members}
    alone = (Grouping(name, (number,)) for number, name in enumerate(names) if number not in grouped)
    return sorted([*groups, *alone], key=lambda each: each.members)


def _primer(name: str, are_wells: bool) -> re.Match[str] | None:
    """The last thing in the name that is a primer's name, as a construct may be named after its promoter."""
    found = [each for each in _PRIMER.finditer(name) if not (are_wells and re.fullmatch("F[1-9]", each[0]))]
    return found[-1] if found else None


def _without_provider(name: str) -> str:
    while found := _ORDER_NUMBER.search(name):
        name = _without(name, found)
    # Only at either end, where providers put it: in the middle it is more likely the user's own label.
    wells = [each for each in _WELL.finditer(name) if each.start() == 0 or each.end() == len(name)]
    return _without(name, wells[-1]) if wells else name


def _without(name: str, part: re.Match[str]) -> str:
    return (name[: part.start()].rstrip(_SEPARATORS) + name[part.end() :]).strip(_SEPARATORS)
