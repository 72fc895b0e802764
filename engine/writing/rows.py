"""Formats that hold the two gapped rows: EMBOSS pair, FASTA and Clustal."""

import functools
import re
from collections.abc import Iterator

from engine.pairwise.alignment import Alignment, Stretch
from engine.scoring.numbers import format_number
from engine.scoring.settings import Settings
from engine.sequences.record import Record
from engine.writing.layout import PLAIN
from engine.writing.listing import Listing
from engine.writing.phrases import fraction, gap_words, pair_words

_EMBOSS_COLUMNS, _EMBOSS_MARGIN = 50, 21
_COLUMNS = 60
_RULE = "#" + "=" * 39
# Clustal's groups of residues that count as strongly and as weakly conserved.
_STRONG = ("STA", "NEQK", "NHQK", "NDEQ", "QHRK", "MILV", "MILF", "HY", "FYW")
_WEAK = ("CSA", "ATV", "SAG", "STNK", "STPA", "SGND", "SNDEQK", "NDEQHK", "NEQHRK", "FVLIM", "HFY")
_CONSERVATION = {
    (x, y): mark for mark, groups in ((".", _WEAK), (":", _STRONG)) for group in groups for x in group for y in group
}
# Quicker than the cache in `re`, which counts where a line names two reads.
_compiled = functools.cache(re.compile)


def one_word(record: Record, illegal: str = r"[^!-~]") -> str:
    """The record's name as one word that other tools can read."""
    return _compiled(illegal).sub("_", record.id) or "unnamed"


def write_fasta(listing: Listing) -> Iterator[str]:
    for alignment in listing.alignments:
        a_header = f">{one_word(alignment.a.record)} {alignment.a_start}-{alignment.a_end}"
        b_header = f">{one_word(alignment.b.record)} {alignment.b_start}-{alignment.b_end}"
        if alignment.a.reverse:
            a_header += " reverse-complement"
        yield PLAIN.text([a_header, *_wrapped(alignment.a_aligned), b_header, *_wrapped(alignment.b_aligned)])


def write_clustal(listing: Listing) -> Iterator[str]:
    a_name, b_name = one_word(listing.best.a.record), one_word(listing.best.b.record)
    if a_name == b_name:  # readers identify a row by its name
        b_name += "_2"
    margin = max(len(a_name), len(b_name), 10) + 6
    conservation = _CONSERVATION if listing.best.settings.type == "protein" else {}
    for alignment in listing.alignments:
        lines = ["CLUSTAL format multiple sequence alignment by alignscope", "", ""]
        for part in _stretches(alignment, _COLUMNS):
            columns = zip(part.a, part.b, part.marks, strict=True)
            marks = "".join("*" if mark == "|" else conservation.get((x, y), " ") for x, y, mark in columns)
            # Readers need the trailing spaces of the conservation line.
            lines += [a_name.ljust(margin) + part.a, b_name.ljust(margin) + part.b, " " * margin + marks, ""]
        yield "\n".join(lines) + "\n"


def write_emboss(listing: Listing) -> Iterator[str]:
    """Write needle's pair layout, in which `Gap_penalty` is the cost of a one-letter gap.

    Positions fall on the reverse strand, which `Bio.Align` reads and `Bio.AlignIO` does not. `Bio.Align` cannot follow
    positions over an origin, nor a line of gaps only in a range, on which it fails in needle's own output too.
    """
    best = listing.best
    # Readers split the header's lines at colons.
    names = [one_word(record, r"[^!-9;-~]") for record in (best.a.record, best.b.record)]
    yield PLAIN.text(["#" * 40, "# Program: alignscope", "# Align_format: srspair", "#" * 40])
    for alignment in listing.alignments:
        lines = ["", _RULE, "#", "# Aligned_sequences: 2", f"# 1: {names[0]}", f"# 2: {names[1]}"]
        lines += [*_emboss_scoring(best.settings), "#", f"# Length: {alignment.length}"]
        counts = {"Identity": alignment.identities, "Similarity": alignment.similarities, "Gaps": alignment.gaps}
        for label, count in counts.items():
            ratio, percent = fraction(count, alignment.length).split()
            lines.append(f"# {label + ':':<11} {ratio:>{6 + len(str(alignment.length))}} ({percent[1:]:>6}")
        lines += [f"# Score: {_decimal(alignment.score)}", "#", "#", _RULE, ""]
        for part in _stretches(alignment, _EMBOSS_COLUMNS):
            lines += [
                _emboss_row(names[0], part.a_first, part.a, part.a_last),
                " " * _EMBOSS_MARGIN + part.marks,
                _emboss_row(names[1], part.b_first, part.b, part.b_last),
                "",
            ]
        yield "\n".join(lines) + "\n"
    yield PLAIN.text(["", *["#" + "-" * 39] * 2])


def _emboss_scoring(settings: Settings) -> list[str]:
    """The layout has fields for affine gap penalties only, so any others go on the matrix line."""
    scoring = settings.scoring
    matrix = f"# Matrix: {pair_words(scoring)}"
    if scoring.distance:
        matrix += ", as costs"
    if not scoring.is_affine or scoring.gap_model == "per-letter":
        return [f"{matrix}; gap cost {gap_words(scoring, examples=False)}"]
    return [
        matrix,
        f"# Gap_penalty: {_decimal(scoring.gap_cost(1))}",
        f"# Extend_penalty: {_decimal(scoring.gap_extend or 0)}",
    ]


def _emboss_row(name: str, first: int, row: str, last: int) -> str:
    position = f"{first:>6}"
    room = _EMBOSS_MARGIN - len(position) - 2
    return f"{name[:room]:<{room}} {position} {row} {last:>6}"


def _decimal(number: float) -> str:
    text = format_number(number)
    return text if "." in text else f"{text}.0"


def _stretches(alignment: Alignment, columns: int) -> Iterator[Stretch]:
    return (alignment.stretch(start, start + columns) for start in range(0, alignment.length, columns))


def _wrapped(row: str) -> list[str]:
    return [row[start : start + _COLUMNS] for start in range(0, len(row), _COLUMNS)]
