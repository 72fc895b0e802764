"""The output for many pairs as one stream."""

import json
from collections.abc import Iterable, Iterator

# A blank line parts these.
_REPORTS = frozenset(("text", "edits", "differences"))


def joined_pieces(format: str, groups: Iterable[list[list[str]]]) -> Iterator[str]:
    """Takes groups of pairs, each as its `alignment_pieces`, and gives one piece a group. SAM gets no header."""
    footer, is_first = "", True
    for pairs in groups:
        kept: list[str] = []
        for pieces in pairs:
            if format == "json":
                kept += json.dumps(json.loads("".join(pieces))), "\n"
            elif format == "sam":
                kept += pieces[1:]
            elif format == "emboss":
                header, *body, footer = pieces
                kept += [header, *body] if is_first else body
            elif format in _REPORTS and not is_first:
                kept += "\n", *pieces
            else:
                kept += pieces
            is_first = False
        yield "".join(kept)
    yield footer
