"""Lists of oligos as labs keep them: a table with a title, a header and further columns, or one on each line."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby, pairwise
from statistics import median

from engine.base.errors import InputError
from engine.base.text import counted, shortened
from engine.reading import prose
from engine.reading.formats.tables import SEPARATORS, Row, rows_of_text, worksheets
from engine.reading.formats.whole_file import within_limit
from engine.reading.notation.marks import DASHES, split_marks
from engine.reading.notation.rewriting import rewritten
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import TextStream
from engine.sequences.letters import DNA_LETTERS, letters_outside, might_be_dna, mostly_bases, with_n_for_unknown
from engine.sequences.oligos import SHORTEST_OLIGO

# So much of the text says whether it is a list, and which separator it has.
_HEAD_CHARACTERS = 1 << 16
_HEAD_LINES = 60
_SPACE = " "
# Beside a column of primers, one of shorter sequences holds restriction sites or barcodes.
_SHORTEST_USUAL_PRIMER = 12
# A sequence that is spaced out has blocks of up to so many letters.
_LONGEST_BLOCK = 10
# Words of so many bases are two primers, and shorter ones may be a primer and its tail.
_SHORTEST_WHOLE_PRIMER = 15
# Fewer bases in a row may be part of a word.
_RUN_OF_BASES = re.compile(r"[ACGTU]{8}", re.IGNORECASE)
_COMMENT = re.compile(r"[#;](?![0-9])")
_SPACING = re.compile(rf"[{DASHES}\s]")
_NOT_AN_OLIGO = re.compile(r"complement|amplicon|product|tail|overhang", re.IGNORECASE)
# The titles of a column of names, from the surest.
_NAME_TITLES = (r"(?:primer|oligo|seq).*name|^name$", r"name", r"primer|oligo", r"\bid\b|gene|target")
# Under the first so many, even a bare number is a name.
_SURE_TITLES = 3


def read_workbook(chunks: Iterable[bytes], name: str, notices: Notices) -> Iterator[RawRecord]:
    """Read the oligos of every sheet that lists some."""
    sheets = worksheets(b"".join(within_limit("xlsx", chunks)))
    listing = {title: rows for title, rows in sheets.items() if _count_oligos(rows)}
    if not listing:
        raise InputError("this is a spreadsheet with no column of DNA; save the sequences as FASTA")
    for title, rows in listing.items():
        if len(sheets) > 1:
            notices.say(f"read the sheet '{shortened(title)}'")
        yield from _Table(rows).records(name, notices)


def read_list(text: TextStream, name: str, notices: Notices, are_oligos: bool) -> Iterator[RawRecord] | None:
    """Read the text as a list, or leave it unread if it is none.

    Unless the lines `are_oligos`, they need names or a header: bare lines may as well be one sequence.
    """
    head = "\n".join(text.peek(_HEAD_CHARACTERS).split("\n")[:_HEAD_LINES])
    ways = {each: _rows(head, each) for each in SEPARATORS + _SPACE if each in head or each == _SPACE}
    separator = max(ways, key=lambda each: (_count_oligos(ways[each]), _count_cells(ways[each], each)))
    if not _count_oligos(ways[separator]):
        return None
    if not (are_oligos or _Table(ways[separator], separator).is_named()):
        return None
    whole = "".join(within_limit("table", (piece for _, piece in text.pieces())))
    if not (rows := _rows(whole, separator)):
        raise InputError("a cell of this table is too long, or lacks its closing quote")
    return _Table(rows, separator).records(name, notices)


class _Table:
    """The rows from the first that has an oligo, the titles of their columns, and which of those hold oligos."""

    def __init__(self, rows: list[Row], separator: str = "") -> None:
        width = max(len(row.cells) for row in rows)
        rows = [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]
        # A mistyped first oligo must not pass for a header.
        first = next(at for at, row in enumerate(rows) if any(map(_may_be_oligo, row.cells)))
        self._above, self._rows, self._separator = rows[:first], rows[first:], separator
        self._columns = self._with_oligos(width)
        self._titles = [""] * width
        for row in reversed(self._above):
            if sum(map(bool, row.cells)) > 1 and any(row.cells[each] for each in self._columns):
                self._titles = row.cells
                break
        own = [each for each in self._columns if not _NOT_AN_OLIGO.search(self._titles[each])] or self._columns
        self._left_out = [each for each in self._columns if each not in own]

    def _with_oligos(self, width: int) -> list[int]:
        lengths = [[len(_bases(cell) or "") for cell in self._cells(each) if _is_oligo(cell)] for each in range(width)]
        some = [each for each in range(width) if lengths[each]]
        long = [each for each in some if median(lengths[each]) >= _SHORTEST_USUAL_PRIMER]
        return long or [max(some, key=lambda each: len(lengths[each]))]

    def _cells(self, column: int) -> list[str]:
        return [row.cells[column] for row in self._rows]

    def is_named(self) -> bool:
        """Whether it is surely a list, and not one sequence in blocks, or the rows of an alignment."""
        if self._separator != _SPACE:
            cells = [cell for row in (*self._above, *self._rows) for cell in row.cells if prose.letters_of(cell)]
            ((width, count),) = Counter(map(len, cells)).most_common(1)
            is_in_blocks = self._separator == "\t" and width <= _LONGEST_BLOCK and 3 * count > 2 * len(cells)
            named = (row.cells[at] for at in self._name_columns(self._columns[0]) for row in self._rows)
            has_names = any(self._titles) or any(_bases(cell) is None for cell in named)
            return not is_in_blocks and has_names
        names = [name for name, _, *after in (row.cells for row in self._rows) if not any(after)]
        are_words = all(map(prose.letters_of, names)) and all(map(_is_oligo, self._cells(self._columns[0])))
        return are_words and len(set(names)) == len(self._rows) > 1

    def records(self, file_name: str, notices: Notices) -> Iterator[RawRecord]:
        """A cell that is no oligo is passed on too, so that its fault is named."""
        columns = {each: self._name_columns(each) for each in self._columns if each not in self._left_out}
        notices.count("skipped", "title line", len(self._above) - any(self._titles))
        for each in self._left_out:
            notices.say(f"skipped the column '{shortened(self._titles[each])}'")
        oligos, without = [], []
        for line, cells in self._rows:
            filled = [each for each in columns if prose.letters_of(cells[each]) not in ("", "NA")]
            if _COMMENT.match(cells[0]):
                notices.count("skipped", "comment line")
            elif not filled:
                without.append(line)
            elif cells != self._titles:
                oligos += [(line, self._name(cells, each, columns), cells[each]) for each in filled]
        if without:
            notices.say(f"skipped {counted(len(without), 'line')} with no sequence, from line {without[0]:,}")
        if len(oligos) > 1 and not any(columns.values()):
            notices.say(f"took {len(oligos):,} separate sequences; they have no names, and are numbered")
        for number, (line, name, letters) in enumerate(oligos, 1):
            yield RawRecord(name or file_name + (f"_{number}" if oligos[1:] else ""), ((line, letters),))

    def _name(self, cells: list[str], column: int, name_columns: dict[int, list[int]]) -> str:
        """Oligos that share a row's name, as under Forward and Reverse, also get their column's title."""
        words = [cells[each] for each in name_columns[column] if cells[each]]
        if words and list(name_columns.values()).count(name_columns[column]) > 1:
            words.append(self._titles[column] or str(list(name_columns).index(column) + 1))
        return "_".join(" ".join(words).split())

    def _name_columns(self, column: int) -> list[int]:
        """The likeliest column of names for these oligos, with any more that it takes to tell them apart."""
        rows = [row.cells for row in self._rows if _is_oligo(row.cells[column])]
        others = (each for each in range(len(self._titles)) if each not in self._columns)
        worded = [at for at in others if self._title_rank(at) < _SURE_TITLES or any(_is_name(row[at]) for row in rows)]
        # Without a title to go by, a name stands to the left of its oligo.
        worded.sort(key=lambda each: (self._title_rank(each), each > column, abs(each - column)))
        chosen = worded[:1]
        for each in worded[1:]:
            before, after = ({tuple(row[at] for at in some) for row in rows} for some in (chosen, [*chosen, each]))
            if len(after) > len(before) and each < column:
                chosen.append(each)
        return sorted(chosen)

    def _title_rank(self, column: int) -> int:
        title = self._titles[column].lower()
        return next((rank for rank, each in enumerate(_NAME_TITLES) if re.search(each, title)), len(_NAME_TITLES))


def _rows(text: str, separator: str) -> list[Row]:
    if separator != _SPACE:
        return rows_of_text(text, separator)
    return [Row(number, _cells_of_words(line)) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def _cells_of_words(line: str) -> list[str]:
    """Cut a line into words and oligos in turn. One oligo may be spaced out, but two long ones stay two."""
    words = re.sub(r"[:=]", " ", line).split()
    whole = [at for at, word in enumerate(words) if len(_bases(word) or "") >= _SHORTEST_WHOLE_PRIMER]
    if len(whole) < 2:
        return _around_oligo(words)
    cells = []
    for start, stop in pairwise([0, *(at + 1 for at in whole[:-1]), len(words)]):
        *own, after = _around_oligo(words[start:stop])
        cells += own
    return [*cells, after]


def _around_oligo(words: list[str]) -> list[str]:
    """Return the words before the oligo, the oligo, and the words after it."""
    runs = [list(run) for is_dna, run in groupby(range(len(words)), lambda at: _is_dna(words[at])) if is_dna]
    run = max(runs, key=lambda each: sum(len(words[at]) for at in each), default=[])
    # R, CMV and "and" are IUPAC codes too.
    while run[1:] and _is_word(words[run[0]]):
        del run[0]
    while run[1:] and _is_note(words[run[-1]], after=words[run[-2]]):
        del run[-1]
    if not run or not _may_be_oligo(oligo := " ".join(words[run[0] : run[-1] + 1])):
        return [" ".join(words), "", ""]
    return [" ".join(words[: run[0]]), oligo, " ".join(words[run[-1] + 1 :])]


def _is_dna(word: str) -> bool:
    return _bases(word) is not None or bool(_RUN_OF_BASES.search(word))


def _is_word(word: str) -> bool:
    letters = _bases(word) or ""
    return len(letters) == 1 or (len(letters) < SHORTEST_OLIGO and bool(letters_outside(letters, "ACGTUN")))


def _is_note(word: str, after: str) -> bool:
    """Whether the last word is no part of the oligo, which may end in a short or a degenerate block."""
    if word.islower() and after.isupper():
        return len(word) < SHORTEST_OLIGO
    return _is_word(word) and not len(word) <= len(after) <= _LONGEST_BLOCK


def _count_oligos(rows: list[Row]) -> int:
    return sum(any(map(_is_oligo, row.cells)) for row in rows)


def _count_cells(rows: list[Row], separator: str) -> int:
    """A separator that the rows have goes before spaces, which any name may hold."""
    return 1 if separator == _SPACE else 2 * any(row.cells[1:] for row in rows if any(map(_is_oligo, row.cells)))


def _is_name(cell: str) -> bool:
    return bool(prose.letters_of(cell)) and not _is_oligo(cell)


def _is_oligo(cell: str) -> bool:
    letters = _bases(cell) or ""
    if len(letters) < _SHORTEST_USUAL_PRIMER:  # "strand" and "standard" are IUPAC codes too
        return len(letters) >= SHORTEST_OLIGO and mostly_bases(letters)
    return might_be_dna(with_n_for_unknown(letters))


def _may_be_oligo(cell: str) -> bool:
    return _is_oligo(cell) or bool(_RUN_OF_BASES.search(_SPACING.sub("", cell)))


@lru_cache(1024)
def _bases(cell: str) -> str | None:
    """The nucleotide codes that a cell spells in any notation, or None if it has other letters."""
    if not letters_outside(letters := cell.replace(" ", "").upper(), "ACGTUN"):
        return letters
    try:
        letters = _SPACING.sub("", split_marks(rewritten(cell, Notices())).inner).upper()
    except InputError:
        return None
    return None if letters_outside(letters, DNA_LETTERS) else letters
