"""Choosing the writer for a format."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from engine.base.errors import InputError
from engine.base.messages import named
from engine.base.text import printable
from engine.dp.models.choose import model_class
from engine.pairwise.alignment import Alignment
from engine.pairwise.auto.choosing import checked_model
from engine.pairwise.result import Result, as_alignment
from engine.pairwise.significance import Statistics
from engine.scoring.settings import Settings
from engine.sequences.letters import AMINO_ACIDS, distinct_letters
from engine.sequences.record import Record
from engine.variants.fate import FeatureFate
from engine.writing import data, differences, edit_script, figures, mapping, report, rows
from engine.writing.features import check_features_format, features_text
from engine.writing.layout import PLAIN, Layout
from engine.writing.listing import Listing

_WRITERS: dict[str, Callable[[Listing], Iterator[str]]] = {
    "text": report.write_text,
    "json": data.write_json,
    "emboss": rows.write_emboss,
    "fasta": rows.write_fasta,
    "clustal": rows.write_clustal,
    "sam": mapping.write_sam,
    "paf": mapping.write_paf,
    "edits": edit_script.write_edits,
    "differences": differences.write_differences,
    "svg": figures.write_svg,
    "html": figures.write_html,
}
FORMATS = tuple(_WRITERS)


def format_alignments(
    result: Result | Alignment,
    format: str = "text",
    alignments: Iterable[Alignment] | None = None,
    *,
    count: int | None = None,
    are_hits: bool = False,
    notices: Sequence[str] | None = None,
    layout: Layout = PLAIN,
    statistics: Statistics | None = None,
    features: Sequence[FeatureFate] | None = None,
) -> str:
    """What `alignscope align` prints.

    Args:
        result: what `align` or `solve` returns.
        format: text, json, emboss, fasta, clustal, sam, paf, edits, differences, svg or html.
        alignments: others of the same pair, to print in place of the best.
        count: the number of optimal alignments, to be reported.
        are_hits: title the `alignments` as hits.
        notices: those that JSON lists, by default the result's own.
        layout: the width and the colours of text, as `engine.writing.Layout` has them.
        statistics: what `statistics` returns. Each alignment then gets its bits and E-value.
        features: what `map_features` returns, to be added to text, json or differences.

    >>> format_alignments(align("GATTACA", "GATACA"), "paf").split()[:9]
    ['A', '7', '0', '7', '+', 'B', '6', '0', '6']
    """
    return "".join(
        alignment_pieces(
            result,
            format,
            alignments,
            count=count,
            are_hits=are_hits,
            notices=notices,
            layout=layout,
            statistics=statistics,
            features=features,
        )
    )


def alignment_pieces(
    result: Result | Alignment,
    format: str,
    alignments: Iterable[Alignment] | None,
    *,
    count: int | None,
    are_hits: bool,
    notices: Sequence[str] | None,
    layout: Layout,
    statistics: Statistics | None = None,
    features: Sequence[FeatureFate] | None = None,
) -> Iterator[str]:
    """As `format_alignments`, lazily, so that a long list takes no memory."""
    best = as_alignment(result)
    _check(format, best.a.record, best.b.record, best.settings)
    shown = (each for each in ([best] if alignments is None else alignments) if each.length)
    if features is not None:
        check_features_format(format)
    notices = best.notices if notices is None else notices
    pieces = _WRITERS[format](Listing(best, shown, count, are_hits, notices, layout, statistics, features))
    return chain(pieces, [features_text(features, layout)]) if features and format != "json" else pieces


def check_format(format: str, a: Record, b: Record, settings: Settings) -> None:
    """Refuse a format that cannot hold this pair, before the work of aligning it."""
    if format not in ("text", "json"):
        _check(format, a, b, checked_model(a, b, settings).settings)


def _check(format: str, a: Record, b: Record, in_force: Settings) -> None:
    if format not in FORMATS:
        raise InputError(named("format") + f" takes {', '.join(FORMATS)}, not '{printable(format)}'", "format")
    model = model_class(in_force.scoring)
    if model.formats and format not in model.formats:
        cause = f" cannot {model.other_formats_cannot}; use {' or '.join(model.formats)}"
        raise InputError(named("format", format) + cause, "format")
    if format == "sam" and in_force.type != "dna":
        raise InputError(
            named("format", format)
            + f" is for nucleotides, and these are read as {in_force.type}; use paf, fasta or json",
            "format",
        )
    if format in ("emboss", "fasta", "clustal") and in_force.type == "text":
        for letter in distinct_letters(a.letters) + distinct_letters(b.letters):
            if letter not in AMINO_ACIDS:
                raise InputError(
                    named("format", format) + f" holds the letters A to Z, not '{printable(letter)}'; use text or json",
                    "format",
                )
