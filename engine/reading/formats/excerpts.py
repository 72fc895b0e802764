"""Sequences inside other text: a CDS's /translation, and lines of a name and its letters."""

import re
from collections import deque
from collections.abc import Iterator

from engine.base.errors import InputError, LimitError
from engine.reading import limits, prose
from engine.reading.formats.flat import HEADLESS_ENTRY, LETTERS_START, read_flat
from engine.reading.notation.marks import split_marks
from engine.reading.notation.rewriting import rewritten
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import TextStream
from engine.sequences.letters import Look, letters_outside, look_of_letters

TRANSLATION = '/translation="'

_QUALIFIER = re.compile(r'/(gene|locus_tag|protein_id)="([^"]+)"')
_NAMED = re.compile(r"([^:=\t]{1,40}?) *[:=\t]\s*([^\t]+)|(\S{1,40}) +([^\t]+)")
_BLOCK = re.compile(r"[0-9]*[A-Za-z]{10}")
_SHORTEST_NAMED = 10


def read_feature_table(text: TextStream, name: str, notices: Notices) -> Iterator[RawRecord]:
    """The letters below a part of a feature table. Failing those, each /translation, named by the qualifiers above."""
    proteins: list[RawRecord] = []
    names: list[str] = []
    size = 0
    while line := _read_table_line(text):
        size = _within_limit(size + len(line))
        if re.match(LETTERS_START, line):
            notices.say(HEADLESS_ENTRY)
            letters = RawRecord(name, text.pieces(until="//"), numbered=True)
            yield letters
            deque(letters.body, maxlen=0)
            text.read_line()
            yield from read_flat(text, name, notices)
            return
        if line.startswith("CDS "):
            names = []
        elif qualifier := _QUALIFIER.match(line):
            names.insert(0, "_".join(qualifier[2].split()))
        elif line.startswith(TRANSLATION):
            number, rows = text.line - 1, [line.removeprefix(TRANSLATION)]
            while not rows[-1].endswith('"'):
                if not (line := _read_table_line(text)):
                    raise InputError("the /translation has no closing quote, so it may be cut off; copy all of it")
                rows.append(line)
                size = _within_limit(size + len(line))
            id, *aliases = names or [name]
            body = ((number, "\n".join(rows)[:-1]),)
            proteins.append(RawRecord(id, body, "", tuple(aliases), numbered=True, molecule="protein"))
            names = []
    if not proteins:
        raise InputError("this part of an entry has neither letters nor a /translation; copy the whole entry")
    notices.say("read the /translation alone")
    yield from proteins


def _read_table_line(text: TextStream) -> str:
    return text.read_filled_line().removeprefix("FT ").lstrip()


def are_named(lines: list[str]) -> bool:
    """Whether each line is a name and a sequence. Names that repeat are those of an alignment's rows."""
    names = set()
    for line in lines:
        if not (named := _split_name(line)):
            return False
        name, _ = named
        if name in names:
            return False
        names.add(name)
    return bool(names)


def read_named_lines(text: TextStream, notices: Notices) -> Iterator[RawRecord]:
    while line := text.read_filled_line():
        number = text.line - 1
        if line[0] in ";#":
            notices.count("skipped", "comment line")
        elif named := _split_name(line):
            notices.say("took the words before the letters for a name")
            name, letters = named
            yield RawRecord("_".join(name.split()), ((number, letters),))
        else:
            raise InputError(f"line {number} is not a name and a sequence like those above it; correct or remove it")


def _split_name(line: str) -> tuple[str, str] | None:
    if not (found := _NAMED.fullmatch(line)) or split_marks(line).start:
        return None
    name, rest = filter(None, found.groups())  # of whichever alternative matched
    in_name = prose.letters_of(name)
    if not in_name or (len(in_name) > 2 and not letters_outside(in_name, "ACGTUN")) or prose.is_surely_sequence(name):
        return None
    # Without a colon, a first block of letters must not pass for a name.
    may_be_letters = not line[len(name) :].lstrip().startswith((":", "=")) and not re.search(r"[_.]|\D[0-9]", name)
    if may_be_letters and (_BLOCK.fullmatch(name) or (name.isalpha() and prose.is_nucleotides(in_name))):
        return None
    try:
        if may_be_letters and rewritten(line, Notices()) != line:
            return None
        letters = "".join(split_marks(rewritten(rest, Notices())).inner.split())
    except InputError:
        return None
    if len(letters) < _SHORTEST_NAMED or not letters.isalpha():
        return None
    if look_of_letters(letters.upper()) >= Look.DEGENERATE:
        return name, rest
    is_protein = letters.isupper() and " " not in rest and not prose.has_rare_residues(letters)
    is_block = may_be_letters and (name.isupper() or not prose.is_surely_sequence(letters))
    return (name, rest) if is_protein and not is_block else None


def _within_limit(size: int) -> int:
    if size > limits.WHOLE_FILE_BYTES:
        raise LimitError(f"these lines may have at most {limits.WHOLE_FILE_BYTES:,} characters; save them as FASTA")
    return size
