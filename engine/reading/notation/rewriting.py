"""From any notation to one letter for each base or residue."""

import re
import string
from collections.abc import Iterator
from itertools import chain

from engine.reading.notation import residues, strands
from engine.reading.notation.marks import PRIME, NotationError
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import Piece

COMMENT = re.compile(r"^[^\S\n]*[;#].*", re.MULTILINE)

_MOST_CHARACTERS = 1_000_000
_LONGEST_WITH_SUGARS = 300
# Any other letter may mark a sugar or a phosphate.
_NO_PREFIXES = string.ascii_letters.encode().translate(None, b"dfmpr")
_OPENING = 4096
_FIVE_PRIME_LINE = re.compile(rf"^[^\S\n]*5 ?{PRIME}", re.MULTILINE)


def may_be_notation(entry: RawRecord, letters: bytes) -> bool:
    """A quick test on a record of bare letters, which may still be MetAla, dTdT or both strands."""
    if entry.quality is not None:
        return False
    if not (letters.isupper() or letters.islower()):
        is_short = len(letters) <= _LONGEST_WITH_SUGARS
        if letters[:3].istitle() or (is_short and letters.translate(None, _NO_PREFIXES)):
            return True
    if not isinstance(entry.body, tuple):
        return False
    _, first_text = entry.body[0]
    return strands.may_be_duplex(first_text)


def rewritten_pieces(entry: RawRecord, notices: Notices) -> Iterator[Piece]:
    """The entry's body, with any notation turned into letters."""
    pieces = iter(entry.body)
    if entry.numbered or entry.quality is not None:
        return pieces
    held, size = [], 0
    for line, text in pieces:
        held.append((line, text))
        size += len(text)
        if size > _MOST_CHARACTERS:
            _, first_text = held[0]
            _refuse_long_notation(first_text[:_OPENING])
            return chain(held, pieces)
    if not held:
        return pieces
    line, _ = held[0]
    return iter([(line, rewritten("".join(text for _, text in held), notices, line))])


def rewritten(text: str, notices: Notices, first_line: int = 1) -> str:
    """Text in no notation is returned as it is, less its comments."""
    if ";" in text or "#" in text:
        text, comments = COMMENT.subn("", text)
        notices.count("skipped", "comment line", comments)
    text = strands.turned_forward(strands.top_strand(text, first_line, notices), notices)
    if "5" in text and len(starts := _FIVE_PRIME_LINE.findall(text)) > 1:
        raise NotationError(f"{len(starts):,} lines start at a 5' end; give each sequence a >name line")
    if text.strip("ACGT\n"):  # plain bases are spared the compiling of its many patterns
        from engine.reading.notation.modifications import without_modifications

        text = without_modifications(text, notices)
    return residues.one_letter_codes(text, notices) if residues.is_residue_names(text) else text


def is_notation(word: str) -> bool:
    """Whether the word's slashes and dots are all part of a notation, as in /5Phos/ACGT."""
    try:
        letters = rewritten(word, Notices())
    except NotationError:
        return False
    return not any(sign in letters for sign in "/\\.")


def _refuse_long_notation(opening: str) -> None:
    lines = [line for line in COMMENT.sub("", opening).split("\n") if any(map(str.isalpha, line))]
    if residues.is_residue_names("\n".join(lines)) or strands.is_duplex(lines):
        raise NotationError(
            f"three-letter names or both strands are read up to {_MOST_CHARACTERS:,} characters; "
            "give one strand, in one-letter codes"
        )
