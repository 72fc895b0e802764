"""A search's best records as text, TSV or JSON."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from engine.alignment import Alignment
from engine.reading.notices import counted, shortened
from engine.scoring.numbers import format_number
from engine.text import printable
from engine.writing.blocks import block_lines
from engine.writing.data import Data, alignment_data, json_pieces, parameters_data, record_data, tsv_text
from engine.writing.layout import PLAIN, Layout
from engine.writing.report import alignment_facts
from engine.writing.words import record_words, score_label, settings_facts

if TYPE_CHECKING:
    from engine.searching import SearchResult

_COLUMNS = ("rank", "id", "score", "length", "strand", "description")
_ALIGNMENT_COLUMNS = ("a_start", "a_end", "b_start", "b_end", "identities", "gaps", "cigar")


def format_search(
    found: "SearchResult",
    format: str = "text",
    alignments: Sequence[Alignment] = (),
    notices: Sequence[str] = (),
    layout: Layout = PLAIN,
) -> str:
    """`alignments`, if given, has one for each hit. The format is "text", "tsv" or "json"."""
    if format == "text":
        return layout.text(_text_lines(found, alignments, layout))
    rows: list[Data] = [
        {"rank": rank, "id": hit.record.id, "score": hit.score, "length": len(hit.record), "strand": hit.strand}
        | {"description": hit.record.description}
        for rank, hit in enumerate(found.hits, 1)
    ]
    for row, alignment in zip(rows, alignments, strict=False):
        row["alignment"] = alignment_data(alignment) if alignment.length else None
    if format == "json":
        head = {"query": record_data(found.query), "parameters": parameters_data(found.settings)}
        return "".join(json_pieces(head | {"searched": found.searched, "notices": list(notices)}, "hits", rows))
    extra = _ALIGNMENT_COLUMNS if alignments else ()
    lines = [["query", *_COLUMNS, *extra]]
    for row in rows:
        row.update(id=tsv_text(row["id"]), description=tsv_text(row["description"]))
        aligned = [row["alignment"][name] if row["alignment"] else "" for name in extra]
        lines.append([tsv_text(found.query.id), *(row[name] for name in _COLUMNS), *aligned])
    return "".join("\t".join(map(str, line)) + "\n" for line in lines)


def _text_lines(found: "SearchResult", alignments: Sequence[Alignment], layout: Layout) -> Iterator[str]:
    settings = found.settings
    yield layout.fact("Query", record_words(found.query, settings.type))
    yield layout.fact("Searched", counted(found.searched, "record"))
    yield from settings_facts(settings, layout)
    yield ""
    table = [["Rank", score_label(settings), "Length", "Strand", "Record"]]
    for rank, hit in enumerate(found.hits, 1):
        table.append([str(rank), format_number(hit.score), str(len(hit.record)), hit.strand, printable(hit.record.id)])
    if settings.strand == "forward":
        table = [row[:3] + row[4:] for row in table]
    widths = [max(map(layout.cells, column)) for column in zip(*table, strict=True)]
    room = max((layout.width or 120) - sum(widths) - 2 * len(widths), 12)
    descriptions = [shortened(hit.record.description, room) for hit in found.hits]
    for number, (row, description) in enumerate(zip(table, ["", *descriptions], strict=True)):
        numbers = map(str.rjust, row[:-1], widths)
        line = "  ".join([*numbers, layout.padded(row[-1], widths[-1]), description]).rstrip()
        yield layout.paint(line, None if number else "label")
    for rank, (hit, alignment) in enumerate(zip(found.hits, alignments, strict=False), 1):
        if alignment.length:
            yield from ("", layout.paint(f"{rank}. {printable(hit.record.id)}", "strong"))
            yield layout.fact(score_label(settings), format_number(hit.score))
            yield from alignment_facts(alignment, settings, layout)
            yield from block_lines(alignment, layout)
