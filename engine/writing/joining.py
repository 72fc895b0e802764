"""The output for many pairs as one stream."""

import json
from collections.abc import Iterable, Iterator

from engine.sequences.record import Record
from engine.writing.mapping import sam_header


def joined_pieces(format: str, pairs: Iterable[list[str]]) -> Iterator[str]:
    """Takes each pair's `alignment_pieces`, and gives one piece a pair. SAM is left without its header."""
    footer = ""
    for number, pieces in enumerate(pairs):
        if format == "json":
            yield json.dumps(json.loads("".join(pieces))) + "\n"
        elif format == "sam":
            yield "".join(pieces[1:])
        elif format == "emboss":
            header, *body, footer = pieces
            yield "".join([header, *body] if number == 0 else body)
        else:
            is_report = format in ("text", "edits", "differences")
            separator = "\n" if is_report and number > 0 else ""
            yield separator + "".join(pieces)
    yield footer


def sam_header_lines(references: Iterable[tuple[Record, bool]]) -> Iterator[str]:
    """One header for several references, each with whether it is circular."""
    format_line, program_line = sam_header(Record("", ""), False).splitlines(keepends=True)
    yield format_line
    for reference, circular in references:
        yield sam_header(reference, circular).removeprefix(format_line).removesuffix(program_line)
    yield program_line
