"""Bare letters, perhaps under a title."""

import re
from collections.abc import Iterator

from engine.base.errors import InputError
from engine.base.text import shortened
from engine.reading import prose
from engine.reading.formats import excerpts
from engine.reading.formats.flat import is_annotation
from engine.reading.notation import residues, strands
from engine.reading.notation.modifications import without_modifications
from engine.reading.notices import JoinedLinesNotice, Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import TextStream
from engine.sequences.letters import letters_outside, mostly_bases, reverse_complement

_MOST_TITLE_LINES = 5
_WIDEST_WRAP = 250
_LONGEST_SYMBOL = 8
_NARROWEST_WRAP = 12
# Narrower lines of bases are as likely to be primers of one length.
_NARROWEST_USUAL_WRAP = 50
# Insulin, clone7, NM_000518.5, pUC19 or "Sequence:", but no sequence with a slip in it.
_LABEL = re.compile(r"[A-Z][a-z]{2,}(?: [0-9]+)?|[\w.-]*[^\W\d][\w.-]*[0-9]|\w+_\w+|.+:")
_STRUCTURE_START = re.compile(
    r"(?P<mmcif>\Adata_\S*\s+(?:_\w+\.|loop_))|^SEQRES +[0-9]+ |^HEADER {4}.*[0-9]{2}-[A-Z]{3}-[0-9]{2}"
    r"|^REMARK [ 0-9]{2}[0-9](?: |$)|^(?:ATOM  |HETATM)[ 0-9]{4}[0-9] ",
    re.MULTILINE,
)
_ACCESSION = re.compile(r"[A-Z]{1,2}_?[0-9]{5,9}(?:\.[0-9]+)?")


def read_plain(
    text: TextStream, head: list[str], name: str, notices: Notices, as_text: bool, are_oligos: bool
) -> Iterator[RawRecord]:
    """`head` holds the first lines of `text`, which is still unread."""
    lines = [(number, line.strip()) for number, line in enumerate(head, 1) if line.strip()]
    if as_text:
        return iter([RawRecord(name, text.pieces(), has_header=False)])
    lines = [(number, line) for number, line in lines if line[0] not in ";#"]
    written = [line for _, line in lines]
    if start := _STRUCTURE_START.search("\n".join(written)):
        from engine.reading.formats.structures import read_mmcif, read_pdb

        return (read_mmcif if start["mmcif"] else read_pdb)(text, name, notices)
    if is_annotation(written):
        return excerpts.read_feature_table(text, name, notices)
    are_named = excerpts.are_named(written)
    if are_oligos or not (are_named or "".join(written).isalpha()):
        from engine.reading.formats.lists import read_list

        if listed := read_list(text, name, notices, are_oligos):
            return listed
    if are_named:
        return excerpts.read_named_lines(text, notices)
    _refuse_table(written, least_rows=1 if are_oligos else 2)

    lines = [(number, line) for number, line in lines if prose.letters_of(line)]
    title = ""
    opening = [without_modifications(line, Notices()) for _, line in lines[: 2 * _MOST_TITLE_LINES]]
    if titles := _count_titles(opening):
        (_, title), (last_title_line, _), (first_letters_line, _) = lines[0], lines[titles - 1], lines[titles]
        while text.line <= last_title_line:
            text.read_line()
        notices.say(f"took '{shortened(title)}' for a title and read the letters from line {first_letters_line}")
    written = [line for _, line in lines[titles:]]
    if titles and excerpts.are_named(written):
        return excerpts.read_named_lines(text, notices)
    _refuse_later_titles(lines[titles:])
    if written and not strands.is_duplex(written) and (doubt := _doubt(written)):
        notices.say(doubt)
    return iter([RawRecord(name, text.pieces(), title, has_header=False)])


def _count_titles(lines: list[str]) -> int:
    """How many lines at the top are no part of the sequence. None are, unless a sequence follows."""
    for count, line in enumerate(lines[: _MOST_TITLE_LINES + 1]):
        below = lines[count + 1 : count + 4]
        if not below or not _is_title(line, below):
            return 0 if prose.is_prose(line) else count
    return 0


def _is_title(line: str, below: list[str]) -> bool:
    if prose.is_surely_sequence(line) or prose.is_named_sequence(line) or residues.is_residue_names(line):
        return False
    letters, letters_below = prose.letters_of(line), prose.letters_of("".join(below))
    if _is_gene_symbol(line, below[0]):
        return True
    if prose.is_nucleotides(letters):
        return bool(_ACCESSION.fullmatch(line))
    if prose.is_prose(line) or _LABEL.fullmatch(line):
        return True
    # The lines of a wrapped sequence are equally wide, or the last is shorter.
    if len(letters_below) <= len(letters) or (line.isalpha() and len(line) == len(below[0])):
        return False
    other_case = below[0].isupper() and not line.isupper()
    return other_case or mostly_bases(letters_below) or prose.has_rare_residues(letters)


def _is_gene_symbol(line: str, below: str) -> bool:
    """As HBB or KRAS: too short for a wrapped line, and unlike the bases or above the first methionine that follow."""
    letters, letters_below = prose.letters_of(line), prose.letters_of(below)
    if len(line) > _LONGEST_SYMBOL or not line[0].isalpha() or len(letters_below) < _NARROWEST_WRAP:
        return False
    if mostly_bases(letters_below):
        return bool(letters_outside(letters, "ACGTUN")) or line[-1].isdigit()
    return len(letters) > 1 and letters_below.startswith("M") and len(letters_below) >= 3 * len(letters)


def _refuse_table(lines: list[str], least_rows: int) -> None:
    for separator in ",;\t":
        rows = [[cell for cell in line.split(separator) if prose.letters_of(cell)] for line in lines[:5]]
        if len(rows) < least_rows or len({len(row) for row in rows}) > 1 or len(rows[0]) < 2:
            continue
        # Tabs may also just space out a sequence, in even blocks.
        if separator != "\t" or len({len(cell) for row in rows[:-1] for cell in row}) > 1:
            raise InputError(
                "this looks like a table (CSV or TSV), with no named column of DNA; save the sequences as FASTA"
            )


def _refuse_later_titles(lines: list[tuple[int, str]]) -> None:
    first = prose.letters_of(lines[0][1]) if lines else ""
    of_bases = len(first) >= 8 and prose.is_nucleotides(first) and mostly_bases(first)
    for number, line in lines[1:]:
        if not line.isalpha() or prose.is_surely_sequence(line) or prose.is_nucleotides(line.upper()):
            continue
        if (len(line) > 2 and line.istitle()) or (of_bases and not mostly_bases(line.upper().replace("X", "N"))):
            raise InputError(
                f"line {number} looks like a name, not a sequence ('{line}'); start it with > or remove it"
            )


def _doubt(lines: list[str]) -> str:
    """What else these lines may be than one sequence. A wrapped one has short, even lines."""
    words = " ".join(lines[:2]).split()
    first, second = words[0], "".join(words[1:2])
    if first.isalpha() and len(first) <= _LONGEST_SYMBOL and len(second) >= _NARROWEST_WRAP:
        is_odd = not mostly_bases(first.upper()) and mostly_bases(second.upper())
        if is_odd or (first == lines[0] and len(second) > 2 * len(first)):
            return f"read '{first}' as letters; if it is a name, put it on a line of its own after a >"
    if len(words) == 1 and residues.could_be_names(first.upper()) and (first.isupper() or first.islower()):
        return "read each letter as a residue; if these are three-letter names, put spaces between them"
    if len(lines) == 2 and len(first) >= _NARROWEST_WRAP and lines[1].upper() == reverse_complement(first.upper()):
        return JoinedLinesNotice(
            "joined two lines that are each other's reverse complement; if they are two strands, give one"
        )
    widths = [len(line) if line.isalpha() else len(prose.letters_of(line)) for line in lines[:20] if "-" not in line]
    if len(widths) < 2:
        return ""
    is_narrow = _NARROWEST_WRAP <= widths[0] < _NARROWEST_USUAL_WRAP and mostly_bases(prose.letters_of(lines[0]))
    if is_narrow or len(set(widths[:-1])) > 1 or widths[-1] > widths[0] or widths[0] > _WIDEST_WRAP:
        return JoinedLinesNotice("joined the lines into one sequence; if they are several, give each a >name line")
    return ""
