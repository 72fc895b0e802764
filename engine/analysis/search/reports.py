"""A search's best records as text, TSV or JSON."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from engine.base.text import counted, printable, shortened
from engine.pairwise.alignment import Alignment
from engine.pairwise.significance import Statistics, chance_words
from engine.scoring.numbers import format_number
from engine.writing.blocks import block_lines
from engine.writing.data import (
    Data,
    alignment_data,
    json_pieces,
    parameters_data,
    record_data,
    significance_data,
    statistics_data,
)
from engine.writing.layout import PLAIN, Layout
from engine.writing.phrases import record_words, score_label, settings_facts
from engine.writing.report import alignment_facts, statistics_fact
from engine.writing.tsv import Verbatim, tsv_row

if TYPE_CHECKING:
    from engine.analysis.search.searching import SearchResult

_COLUMNS = ("rank", "id", "score", "length", "strand", "description")
_ALIGNMENT_COLUMNS = ("a_start", "a_end", "b_start", "b_end", "identities", "gaps", "cigar")


def format_search(
    found: "SearchResult",
    format: str = "text",
    alignments: Sequence[Alignment] = (),
    notices: Sequence[str] = (),
    layout: Layout = PLAIN,
    statistics: Statistics | None = None,
) -> str:
    """`alignments`, if given, has one for each hit. The format is "text", "tsv" or "json"."""
    if format == "text":
        return layout.text(_text_lines(found, alignments, layout, statistics))
    rows: list[Data] = [
        {"rank": rank, "id": hit.record.id, "score": hit.score, "length": len(hit.record), "strand": hit.strand}
        | {"description": hit.record.description}
        | significance_data(statistics, hit.score)
        for rank, hit in enumerate(found.hits, 1)
    ]
    for row, alignment in zip(rows, alignments, strict=False):
        row["alignment"] = alignment_data(alignment) if alignment.length else None
    if format == "json":
        head = {"query": record_data(found.query), "parameters": parameters_data(found.settings)}
        head |= statistics_data(statistics)
        return "".join(json_pieces(head | {"searched": found.searched, "notices": list(notices)}, "hits", rows))
    columns = ["query", *_COLUMNS]
    if alignments:
        columns += _ALIGNMENT_COLUMNS
    if statistics:
        columns += ["bits", "evalue"]
    lines = [tsv_row(columns)]
    for row in rows:
        # The hit's own score, length and strand take the place of its alignment's.
        fields = (row.get("alignment") or {}) | row | {"query": found.query.id, "strand": Verbatim(row["strand"])}
        lines.append(tsv_row(map(fields.get, columns)))
    return "".join(lines)


def _text_lines(
    found: "SearchResult", alignments: Sequence[Alignment], layout: Layout, statistics: Statistics | None
) -> Iterator[str]:
    settings = found.settings
    yield layout.fact("Query", record_words(found.query, settings.type))
    yield layout.fact("Searched", counted(found.searched, "record"))
    yield from settings_facts(settings, layout)
    if statistics:
        yield statistics_fact(statistics, layout)
    yield ""
    table = [["Rank", score_label(settings), "Length", "Strand", "Record"]]
    for number, hit in enumerate(found.hits, 1):
        name = printable(hit.record.id)
        table.append([str(number), format_number(hit.score), str(len(hit.record)), hit.strand, name])
    if settings.strand == "forward":
        table = [[rank, score, length, name] for rank, score, length, _, name in table]
    if statistics:
        significances = [statistics.of(hit.score) for hit in found.hits]
        cells = [["Bits", "E-value"], *([each.bits_text, each.evalue_text] for each in significances)]
        table = [[rank, score, *more, *rest] for (rank, score, *rest), more in zip(table, cells, strict=True)]
    widths = [max(map(layout.cells, column)) for column in zip(*table, strict=True)]
    room = max((layout.width or 120) - sum(widths) - 2 * len(widths), 12)
    descriptions = [shortened(hit.record.description, room) for hit in found.hits]
    for number, (row, description) in enumerate(zip(table, ["", *descriptions], strict=True)):
        numbers = map(str.rjust, row[:-1], widths)
        line = "  ".join([*numbers, layout.padded(row[-1], widths[-1]), description]).rstrip()
        yield layout.paint(line, None if number else "label")
    if statistics and (caution := chance_words(significances)):
        yield from ("", caution)
    for rank, (hit, alignment) in enumerate(zip(found.hits, alignments, strict=False), 1):
        if alignment.length:
            yield from ("", layout.paint(f"{rank}. {printable(hit.record.id)}", "strong"))
            yield layout.fact(score_label(settings), format_number(hit.score))
            yield from alignment_facts(alignment, settings, layout)
            yield from block_lines(alignment, layout)
