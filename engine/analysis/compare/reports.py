"""Modes and matrices side by side, as text, TSV or JSON."""

from collections.abc import Callable, Iterator, Sequence

from engine.analysis.compare.comparing import Compared
from engine.pairwise.alignment import Alignment
from engine.scoring.numbers import format_number
from engine.sequences.record import Record
from engine.writing.data import Data, json_pieces, record_data
from engine.writing.layout import PLAIN, Layout
from engine.writing.phrases import fraction, gap_words, pair_facts, pair_words, percentage, score_label
from engine.writing.tsv import Verbatim, tsv_row

_COUNTS = ("a_start", "a_end", "b_start", "b_end", "strand", "length", "identities", "gaps")


def format_comparison(
    a: Record, b: Record, rows: Sequence[Compared], format: str, notices: Sequence[str] = (), layout: Layout = PLAIN
) -> str:
    """At least one of `rows` must have an alignment; the others are left out."""
    found = [(row, row.outcome) for row in rows if isinstance(row.outcome, Alignment)]
    if format == "text":
        return layout.text(_text_lines(found, layout))
    data = [_data(*each) for each in found]
    if format == "json":
        return "".join(json_pieces({"a": record_data(a), "b": record_data(b), "notices": list(notices)}, "rows", data))
    header = list(data[0])
    body = (row | {"strand": Verbatim(row["strand"])} for row in data)
    return tsv_row(header) + "".join(tsv_row(row.values()) for row in body)


def _data(row: Compared, alignment: Alignment) -> Data:
    head = {"mode": row.settings.mode, "pairs": pair_words(row.settings.scoring), "score": alignment.score}
    numbers = {
        "score_in_bits": None if row.score_in_bits is None else round(row.score_in_bits, 2),
        "bits": round(row.significance.bits, 2) if row.significance else None,
        "evalue": row.significance.evalue if row.significance else None,
    }
    return head | numbers | {name: getattr(alignment, name) for name in _COUNTS}


def _text_lines(found: list[tuple[Compared, Alignment]], layout: Layout) -> Iterator[str]:
    first_row, first = found[0]
    settings = first_row.settings
    a_line, b_line, type_line, *_ = pair_facts(first.a.record, first.b.record, settings, layout)
    yield from (a_line, b_line, type_line)
    pairs = {pair_words(row.settings.scoring) for row, _ in found}
    if len(pairs) == 1:
        yield layout.fact("Pairs", *pairs)
    yield from (layout.fact("Gap cost", gap_words(settings.scoring)), "")
    columns: dict[str, Callable[[Compared, Alignment], str]] = {
        "Mode": lambda row, _: str(row.settings.mode),
        "Matrix": lambda row, _: pair_words(row.settings.scoring) if len(pairs) > 1 else "",
        score_label(settings): lambda _, each: format_number(each.score),
        "In bits": lambda row, _: "" if row.score_in_bits is None else f"{row.score_in_bits:.1f}",
        "Bit score": lambda row, _: row.significance.bits_text if row.significance else "",
        "E-value": lambda row, _: row.significance.evalue_text if row.significance else "",
        "Identity": lambda _, each: fraction(each.identities, each.length),
        "Of A": lambda _, each: percentage(each.letters_aligned[0], len(each.a)),
        "Of B": lambda _, each: percentage(each.letters_aligned[1], len(each.b)),
        "": lambda row, _: row.significance.verdict if row.significance else "",
    }
    table = [[title, *(cell(*each) for each in found)] for title, cell in columns.items()]
    table = [column for column in table if any(column[1:])]
    widths = [max(map(layout.cells, column)) for column in table]
    for number, line in enumerate(zip(*table, strict=True)):
        cells = (
            layout.padded(text, width, left=column[0] not in ("Mode", "Matrix", ""))
            for text, width, column in zip(line, widths, table, strict=True)
        )
        yield layout.paint("  ".join(cells), None if number else "label")
    if any(row.score_in_bits is not None for row, _ in found):
        yield from ("", "In bits: the score on one scale for all matrices.")
        if any(row.significance for row, _ in found):
            yield "Bit score: as BLAST gives it, which also allows for gaps and for chance."
