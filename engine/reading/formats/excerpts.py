"""Sequences inside other text: a PDB file's SEQRES lines, a CDS's /translation, and lines of a name and its letters."""

import re
from collections import deque
from collections.abc import Iterator

from engine.base.errors import InputError, LimitError
from engine.base.text import shortened
from engine.reading import limits, prose
from engine.reading.formats.flat import HEADLESS_ENTRY, LETTERS_START, read_flat
from engine.reading.notation import residues
from engine.reading.notation.marks import split_marks
from engine.reading.notation.rewriting import rewritten
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import TextStream
from engine.sequences.letters import Look, SequenceType, letters_outside, look_of_letters

TRANSLATION = '/translation="'

_PDB_START = re.compile(r"SEQRES +[0-9]+ |HEADER {4}.*[0-9]{2}-[A-Z]{3}-[0-9]{2}")
_SEQRES = re.compile(r"SEQRES +[0-9]+ +(?:(\S) +)?([0-9]{1,9}) +(.*)")
_SEQRES_COLUMNS = 70
_BASE_NAME = re.compile(r"D?([ACGTUIN])")
_CAPS = ("ACE", "NH2")
_QUALIFIER = re.compile(r'/(gene|locus_tag|protein_id)="([^"]+)"')
_NAMED = re.compile(r"([^:=\t]{1,40}?) *[:=\t]\s*([^\t]+)|(\S{1,40}) +([^\t]+)")
_BLOCK = re.compile(r"[0-9]*[A-Za-z]{10}")
_SHORTEST_NAMED = 10


def is_pdb(lines: list[str]) -> bool:
    return any(map(_PDB_START.match, lines))


def read_seqres(text: TextStream, name: str, notices: Notices) -> Iterator[RawRecord]:
    """A record for each chain."""
    chains: dict[str, tuple[int, int, list[str]]] = {}
    size = 0
    while line := text.read_filled_line():
        if found := _SEQRES.match(line[:_SEQRES_COLUMNS]):
            size = _within_limit(size + len(line))
            chain, length, listed = found.groups("")
            _, _, names = chains.setdefault(chain, (text.line - 1, int(length), []))
            names.extend(listed.upper().split())
        else:
            notices.say("read the SEQRES lines alone")
    if not chains:
        raise InputError("this PDB file has no SEQRES lines; download its sequence as FASTA")
    for chain, (number, stated, names) in chains.items():
        id = f"{name}_{chain}" if chain else name
        if len(names) != stated:
            notices.say(f"{shortened(id)} has {len(names):,} residues, though SEQRES says {stated:,}")
        is_dna = 2 * sum(bool(_BASE_NAME.fullmatch(each)) for each in names) > len(names)
        letters = "".join(_letter_of(each, is_dna, notices) for each in names)
        aliases = (chain,) if chain else ()
        molecule: SequenceType = "dna" if is_dna else "protein"
        yield RawRecord(id, ((number, letters),), accessions=aliases, numbered=True, molecule=molecule)


def _letter_of(name: str, is_dna: bool, notices: Notices) -> str:
    if is_dna and (base := _BASE_NAME.fullmatch(name)):
        return base[1]
    if not is_dna and name in residues.STANDARD:
        return residues.STANDARD[name]
    if name in _CAPS:
        notices.say(f"dropped the end group {name}")
        return ""
    letter = "N" if is_dna else residues.MODIFIED.get(name, "X")
    notices.say(f"read {shortened(name)} as {letter}")
    return letter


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
