"""Both strands, one under the other, and a strand written from 3' to 5'."""

import re
from itertools import islice

from engine.reading.notation.marks import NotationError, split_marks
from engine.reading.notices import Notices
from engine.sequences.letters import NUCLEOTIDES, different_bases, letters_outside, reverse_complement

_SHORTEST_DUPLEX = 8
_NOT_LETTERS = re.compile(r"[^A-Za-z]+")
_HAS_LETTER = re.compile(r"[A-Za-z]")
_PARTNERS = str.maketrans("ACGTUacgtu", "TGCAAtgcaa")


def may_be_duplex(wrapped: str) -> bool:
    """A quick test on lines of bare letters: whether the second starts like the first's complement."""
    second = wrapped.find("\n") + 1
    if second == len(wrapped):
        return False
    return wrapped[second : second + 4].translate(_PARTNERS) == wrapped[:4].replace("U", "T").replace("u", "t")


def is_duplex(lines: list[str]) -> bool:
    """Whether the second of these lines is the first's other strand. Homopolymers and repeats may look so."""
    if len(lines) < 2:
        return False
    if split_marks(lines[0]).start != "3" and split_marks(lines[1]).start == "3":
        return True
    top = _letters(lines[0])
    return len(top) >= _SHORTEST_DUPLEX and different_bases(top) >= 3 and _are_paired(lines[0], lines[1])


def top_strand(text: str, first_line: int, notices: Notices) -> str:
    """The text without the lower strand and the bars between the two. Any other text is returned as it is."""
    found = ((number, line) for number, line in enumerate(text.split("\n"), first_line) if _HAS_LETTER.search(line))
    rows = list(islice(found, 2))
    if not is_duplex([line for _, line in rows]):
        return text
    rows += found
    tops, bottoms, exact = rows[::2], rows[1::2], True
    for index, (number, top) in enumerate(tops):
        bottom = bottoms[index][1] if index < len(bottoms) else ""
        paired = _are_paired(top, bottom)
        if not paired and split_marks(bottom).start != "3":
            raise NotationError(
                f"both strands are given, but line {number} has no complement under it; give one strand"
            )
        exact &= paired
    what = "the complement of" if exact else "the strand opposite"
    more = ", and so on" if len(tops) > 1 else ""
    (first_top, _), (first_bottom, _) = rows[:2]
    notices.say(f"line {first_bottom} is {what} line {first_top}{more}; read the top strand alone")
    kept = {number: split_marks(line).inner for number, line in tops}
    return "\n".join(kept.get(number, "") for number in range(first_line, max(kept) + 1))


def turned_forward(text: str, notices: Notices) -> str:
    """Bases that are marked 3' to 5', in the usual order."""
    start, inner, end = split_marks(text)
    if start != "3" or end == "3":
        return text
    bases = "".join(inner.split())
    if letters_outside(bases.upper(), NUCLEOTIDES):
        return text
    notices.say("the sequence is written from 3' to 5'; read it from its 5' end")
    return bases[::-1]


def _letters(line: str) -> str:
    return _NOT_LETTERS.sub("", line).upper().replace("U", "T")


def _are_paired(top: str, bottom: str) -> bool:
    bases = _letters(top)
    return reverse_complement(bases)[::-1] == _letters(bottom) and not letters_outside(bases, NUCLEOTIDES)
