"""From an entry's raw text to its letters: dropping what is decoration, refusing what is not."""

import re
import string
import unicodedata

from engine.base.errors import InputError, LimitError
from engine.base.text import counted, shortened
from engine.reading import limits, prose
from engine.reading.notation.marks import GAPS, PRIME, NotationError
from engine.reading.notation.residues import is_residue_names
from engine.reading.notation.rewriting import COMMENT, may_be_notation, rewritten_pieces
from engine.reading.notation.strands import may_be_duplex
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.sequences.annotation import Feature, on_protein
from engine.sequences.letters import NUCLEOTIDES
from engine.sequences.record import Record, unchecked_record

_SKIPPED_NAMED = 3
_LETTERS = string.ascii_letters.encode()
_NOT_LETTERS = bytes(range(128)).translate(None, _LETTERS + b"*")
_NUCLEOTIDES = (NUCLEOTIDES + NUCLEOTIDES.lower()).encode()
_SPACES = b" \t\n"
_WHITE_SPACE = bytes(code for code in range(128) if chr(code).isspace())
_DIGITS = string.digits.encode()
_FIVE_PRIME = re.compile(rf"\s*(5 ?{PRIME} ?[{GAPS}]*)")
_THREE_PRIME = re.compile(rf"[{GAPS}]? ?3 ?{PRIME}\Z")
_BACKWARDS = re.compile(rf"\s*3 ?{PRIME}")
_ENTRY_END = re.compile(r"//(?<!\S//)\s*\Z")
# A number stands alone, or leads a line of letters. A digit among letters is a typing slip.
_NUMBER = re.compile(r"[0-9](?<!\S.)[0-9]*(?:,[0-9]{3})*[.:]?(?!\S)|[0-9](?<![^\n].)[0-9]*(?=[A-Za-z]{10})")
_TENS = re.compile(r"^[ 0-9]*+(?:[A-Z]{10} |[a-z]{10} )++[A-Za-z]{0,10}+[ 0-9]*+$", re.MULTILINE)
_ILLEGAL = re.compile(r"[^A-Za-z*\s-]")


def build_record(entry: RawRecord, notices: Notices, *, as_text: bool, in_file: bool, features: bool = True) -> Record:
    """The entry as a record, which may be empty."""
    if bases := _plain_bases(entry):
        return unchecked_record(entry.id, bases, entry.description, entry.accessions, entry.quality)
    letters = _bare_letters(entry) or Cleaner(entry, notices, as_text=as_text, in_file=in_file).letters()
    if letters.endswith("*") and not as_text:
        kept = letters.rstrip("*")
        notices.count("dropped", "final '*' stop", len(letters) - len(kept))
        letters = kept
    if entry.stated_length is not None or not entry.closed:
        _check_whole(entry, len(letters), notices)
    quality = entry.quality
    if quality is not None and len(quality) != len(letters):
        notices.count("dropped qualities that no longer fit the letters in", "record")
        quality = None
    return Record(
        entry.id,
        letters,
        entry.description,
        entry.accessions,
        quality,
        circular=entry.circular,
        molecule=entry.molecule,
        features=_features(entry, len(letters), notices) if features else (),
        trace=entry.trace if entry.trace and len(entry.trace.peaks) == len(letters) else None,
    )


def _plain_bases(entry: RawRecord) -> str | None:
    """The fastest path: a read of upper-case bases, with nothing else to check or keep but its names and qualities."""
    letters = entry.unwrapped
    if not (letters and letters.isascii()) or letters.encode().translate(None, b"ACGTN"):
        return None
    if entry.features or entry.circular or entry.molecule or entry.trace or entry.stated_length or not entry.closed:
        return None
    if (length := len(letters)) > limits.RECORD_LETTERS or type(entry.body) is not tuple:
        return None
    if entry.quality is not None:
        return letters if len(entry.quality) == length else None
    _, wrapped = entry.body[0]
    return None if len(wrapped) > length and may_be_duplex(wrapped) else letters


def _bare_letters(entry: RawRecord) -> str | None:
    """The fast path: a short record of nothing but letters, and perhaps a final stop, needs no cleaning."""
    letters = entry.unwrapped
    if not (letters and letters.isascii() and len(letters) <= limits.RECORD_LETTERS):
        return None
    bare = letters.encode().rstrip(b"*")
    return letters if bare.isalpha() and not may_be_notation(entry, bare) else None


def _features(entry: RawRecord, length: int, notices: Notices) -> tuple[Feature, ...]:
    if not (entry.features and length):
        return ()
    skipped: list[str] = []
    features = entry.features(length, lambda name, why: skipped.append(f"the feature {shortened(name)}: {why}"))
    for what in skipped[:_SKIPPED_NAMED]:
        notices.say(f"skipped {what}")
    notices.count("skipped", "more feature", len(skipped[_SKIPPED_NAMED:]))
    return on_protein(features) if entry.molecule == "protein" else features


def count_letters(entry: RawRecord) -> int:
    """The length that the entry's record would have, without keeping or checking its letters."""
    if bare := _bare_letters(entry):
        return len(bare.rstrip("*"))
    length = stops = 0
    try:
        pieces = rewritten_pieces(entry, Notices())
    except NotationError:
        return 0
    for _, text in pieces:
        if ";" in text or "#" in text:
            text = COMMENT.sub("", text)
        letters = text.encode("ascii", "ignore").translate(None, _NOT_LETTERS)
        length += len(letters)
        filled = len(letters.rstrip(b"*"))
        stops = len(letters) - filled + (0 if filled else stops)
    return length - stops


def _check_whole(entry: RawRecord, length: int, notices: Notices) -> None:
    name, stated = shortened(entry.id), entry.stated_length
    if stated in (None, length):
        if not entry.closed:
            notices.say(f"{name} has no closing //")
    elif not entry.closed:
        raise InputError(f"{name} is cut off: it has {length:,} of {stated:,} letters and no closing //; get it again")
    elif length:
        notices.say(f"{name} has {counted(length, 'letter')}, though its header says {stated:,}")


class Cleaner:
    """Cleans one entry piece by piece. Each step keeps the line breaks, so that a fault can be placed."""

    def __init__(self, entry: RawRecord, notices: Notices, *, as_text: bool, in_file: bool, keep_gaps: bool = False):
        self._entry = entry
        self._notices = notices
        self._as_text = as_text and not entry.numbered
        self._in_file = in_file
        self._keep_gaps = keep_gaps
        self._length = 0
        self._ended = False

    def letters(self) -> str:
        parts, dropped = [], 0
        is_literal = self._as_text or self._keep_gaps
        for line, text in self._entry.body if is_literal else rewritten_pieces(self._entry, self._notices):
            part = self._clean_text(line, text) if self._as_text else self._clean(line, text)
            parts.append(part)
            self._length += len(part)
            dropped += len(text) - len(part)
            if max(self._length, dropped // 2) > limits.RECORD_LETTERS:
                raise LimitError(
                    f"{shortened(self._entry.id)} is longer than the limit of {limits.RECORD_LETTERS:,} letters; "
                    "cut out the part that you need first, for example with samtools faidx"
                )
        return "".join(parts)

    def _clean_text(self, line: int, text: str) -> str:
        # Composed, an accented letter is one letter whichever system saved it.
        text = self._without_gaps(unicodedata.normalize("NFC", text), "-")
        letters = "".join(text.split())
        if not letters.isprintable():
            position = next(at for at, char in enumerate(text) if not (char.isprintable() or char.isspace()))
            raise self._illegal(line, text, position)
        return letters

    def _clean(self, line: int, text: str) -> str:
        if self._ended and text.strip():
            raise InputError("letters follow the sequence's end mark; give each sequence a >name line")
        others = text.encode("ascii", "replace").translate(None, _LETTERS + _SPACES)
        if b";" in others or b"#" in others:
            text, comments = COMMENT.subn("", text)
            self._notices.count("skipped", "comment line", comments)
        if b"/" in others and (end := _ENTRY_END.search(text)):
            text, self._ended = text[: end.start()], True
            self._notices.say("dropped the closing //")
        if not self._entry.numbered:
            self._refuse_words(line, text)
        if others:
            text = self._without_gaps(self._without_numbers(self._without_ends(text)), GAPS)
            if illegal := _ILLEGAL.search(text):
                raise self._illegal(line, text, illegal.start())
        return text.encode("ascii", "ignore").translate(None, _WHITE_SPACE).decode().upper()

    def _refuse_words(self, line: int, text: str) -> None:
        if self._keep_gaps and not self._length and is_residue_names(text):
            raise InputError("these look like three-letter residue names; write one letter for each, as in MAG")
        if self._in_file and not self._entry.has_header and prose.is_one_word(text.strip()):
            raise InputError(
                f"'{text.strip()}' looks like a word, not a sequence; to align words, set the type to text"
            )
        if text.isascii() and " " not in text and "\t" not in text:
            return
        if not text.encode("ascii", "ignore").translate(None, _NUCLEOTIDES + _SPACES + _DIGITS):
            return
        for number, row in enumerate(_TENS.sub("", text).split("\n"), line):
            if " " not in row and "\t" not in row and row.isascii():
                continue
            where = f"line {number}" if self._in_file or number > 1 else "this"
            if prose.is_named_sequence(row):
                raise InputError(f"{where} has a name beside its letters; put the name on a line above, after a >")
            if prose.is_prose(row):
                raise InputError(
                    f"{where} looks like words, not a sequence ('{shortened(row.strip())}'); "
                    "remove them, or set the type to text"
                )

    def _without_ends(self, text: str) -> str:
        found = False
        if not self._length:
            if _BACKWARDS.match(text):
                raise InputError("the sequence is written from 3' to 5'; write it from 5' to 3'")
            if start := _FIVE_PRIME.match(text):
                text, found = text[: start.start(1)] + text[start.end() :], True
        filled = text.rstrip()
        if end := _THREE_PRIME.search(filled, max(len(filled) - 5, 0)):
            text, found, self._ended = filled[: end.start()], True, True
        if found:
            self._notices.say("dropped the 5' and 3' marks")
        return text

    def _without_numbers(self, text: str) -> str:
        text, numbers = _NUMBER.subn("", text)
        if not self._entry.numbered:
            self._notices.count("dropped", "position number", numbers)
        return text

    def _without_gaps(self, text: str, gaps: str) -> str:
        size = len(text)
        for gap in gaps:
            text = text.replace(gap, "-" if self._keep_gaps else "")
        self._notices.count("dropped", "gap character", size - len(text))
        return text

    def _illegal(self, line: int, text: str, at: int) -> InputError:
        char, before = text[at], text[:at]
        position = self._length + len("".join(before.split())) + 1
        line += before.count("\n")
        shown = f"'{shortened(char)}'" + ("" if char.isascii() else f" (U+{ord(char):04X})")
        where = f" of {shortened(self._entry.id)}" if self._in_file else ""
        where += f" (line {line:,})" if self._in_file or line > 1 else ""
        if char == ">":
            mend = "a >name header must start its own line"
        else:
            mend = "remove it" + (", or set the type to text" if char.isprintable() else "")
        return InputError(f"illegal letter {shown} at position {position:,}{where}; {mend}")
