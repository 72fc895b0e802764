"""The coloured alignment as one self-contained SVG or HTML file."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from itertools import groupby, islice, pairwise

import numpy as np

from engine.base.errors import LimitError
from engine.base.messages import named, use
from engine.base.text import printable, shortened
from engine.pairwise.alignment import Alignment, Column
from engine.pairwise.confidence.columns import DOUBTFUL, RELIABLE, Confidence
from engine.sequences.annotation import Feature
from engine.writing.layout import PLAIN
from engine.writing.listing import Listing
from engine.writing.phrases import coverage_words
from engine.writing.report import (
    alignment_facts,
    empty_words,
    result_facts,
    shows_coverage,
    significance_facts,
    title_lines,
)

MOST_COLUMNS = {"svg": 20_000, "html": 500_000}
_COLUMNS, _MOST_FEATURE_LINES = 60, 6
_PITCH, _LINE, _MARGIN = 8.4, 17, 16
# For each role: its ink, its background, and its words in the legend. Colour-blind readers can tell these apart.
_STYLES = {
    "same": ("#222222", "#e6eef5", "identical"),
    "similar": ("#222222", "#f5e79e", "similar"),
    "different": ("#ffffff", "#c44e00", "different"),
    "gap": ("#222222", "#9fd3f2", "gap"),
    "intron": ("#666666", "#f3f3f3", "intron, folded"),
    "reliable": ("#666666", "", ""),
    "unsure": ("#222222", "#dccbe8", f"chance under {RELIABLE}"),
    "doubtful": ("#ffffff", "#6a3d8f", f"under {DOUBTFUL}"),
    "feature": ("#ffffff", "#00795a", "feature of B"),
    "label": ("#666666", "", ""),
    "": ("#222222", "", ""),
}
_CHANCE_ROLES = "doubtful", "unsure", "reliable"
_ROLES: dict[int, str] = {
    Column.IDENTICAL: "same",
    Column.SIMILAR: "similar",
    Column.DIFFERENT: "different",
    Column.A_ONLY: "gap",
    Column.B_ONLY: "gap",
    Column.FRAMESHIFT: "different",
}

# Pieces of text, each with its role.
Line = list[tuple[str, str]]


def write_html(listing: Listing) -> Iterator[str]:
    lines = _lines(listing, "html")
    unused = {"", *_CHANCE_ROLES} - {role for line in lines for _, role in line if role}
    rules = "".join(
        f".{role}{{color:{ink};background:{paper or 'none'}}}"
        for role, (ink, paper, _) in _STYLES.items()
        if role not in unused
    )
    yield (
        f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{_title(listing)}</title>\n'
        f"<style>body{{color:#222;background:#fff;margin:1.5em;print-color-adjust:exact}}"
        f"pre{{font:14px/1.2 monospace}}{rules}</style>\n<pre>\n"
    )
    for line in lines:
        spans = (
            f'<span class="{role}">{markup_text(text)}</span>' if role else markup_text(text) for text, role in line
        )
        yield "".join(spans) + "\n"
    yield "</pre>\n</html>\n"


def notebook_html(listing: Listing, most_blocks: int | None, of_the_rest: str) -> str:
    """With its styles inline, where they touch nothing else of the page."""

    def span(text: str, role: str) -> str:
        ink, paper, _ = _STYLES[role]
        style = f"color:{ink}" + (f";background:{paper}" if paper else "")
        return f'<span style="{style}">{markup_text(text)}</span>' if role else markup_text(text)

    lines = _lines(listing, "html", most_blocks)
    notes = [of_the_rest] if of_the_rest else []
    notes += [line for notice in listing.notices for line in textwrap.wrap(f"Notice: {notice}", 100)]
    lines += [[], *([(note, "label")] for note in notes)] if notes else []
    body = "\n".join("".join(span(*piece) for piece in line) for line in lines)
    return preformatted(body)


def preformatted(html: str) -> str:
    """A notebook gives `pre` a proportional font, and wraps its lines."""
    font = "font:13px/1.25 DejaVu Sans Mono,Menlo,Consolas,monospace"
    return f'<pre style="{font};color:#222;background:#fff;padding:.6em;white-space:pre;overflow-x:auto">{html}</pre>'


def write_svg(listing: Listing) -> Iterator[str]:
    lines = _lines(listing, "svg")
    width = round(max(sum(PLAIN.cells(text) for text, _ in line) for line in lines) * _PITCH) + 2 * _MARGIN
    yield svg_start(width, len(lines) * _LINE + 2 * _MARGIN, _title(listing)) + '<g xml:space="preserve">\n'
    for number, line in enumerate(lines):
        x, y = float(_MARGIN), _MARGIN + number * _LINE
        for text, role in line:
            (ink, paper, _), length = _STYLES[role], PLAIN.cells(text) * _PITCH
            if paper:
                yield f'<rect x="{x:.1f}" y="{y}" width="{length:.1f}" height="{_LINE - 1}" fill="{paper}"/>'
            if text.strip():
                place = f'x="{x:.1f}" y="{y + 13}" textLength="{length:.1f}"'
                yield f'<text {place} fill="{ink}" xml:space="preserve">{markup_text(text)}</text>\n'
            x += length
    yield "</g>\n</svg>\n"


def svg_start(width: int, height: int, escaped_title: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">\n<title>{escaped_title}</title>\n'
        '<rect width="100%" height="100%" fill="#ffffff"/>\n'
    )


def markup_text(text: str) -> str:
    """The user's text for SVG or HTML, in ASCII so that no encoding can spoil it."""
    return escape(printable(text)).encode("ascii", "xmlcharrefreplace").decode()


def too_large(size: str, format: str, most: str, spans: Sequence[tuple[int, int]]) -> LimitError:
    """The refusal of a figure, with a range of A and one of B that would fit."""
    a, b = ("{}-{}".format(*span) for span in spans)
    ranges = use("a_range", a, verb="give") + " and " + use("b_range", b, verb="")
    cause = f"{size} and " + named("format", format) + f" takes {most}; "
    return LimitError(cause + ranges + ", for instance", "format")


def _title(listing: Listing) -> str:
    return markup_text(f"{listing.best.a.record.id} against {listing.best.b.record.id}")


def _lines(listing: Listing, format: str, most_blocks: int | None = None) -> list[Line]:
    """All at once, so that a figure that is too large is refused before any of it is written."""
    listing, settings = replace(listing, layout=PLAIN), listing.best.settings
    lines, columns = _facts(result_facts(listing)), 0
    for title, alignment in listing.titled():
        columns += alignment.width(0, alignment.column_count)
        if columns > MOST_COLUMNS[format] and not most_blocks:
            most = MOST_COLUMNS[format]
            raise too_large(f"this has {columns:,} columns", format, f"{most:,}", _first_spans(alignment, most // 2))
        facts = title_lines(title, alignment, listing) + significance_facts(listing.statistics, alignment.score, PLAIN)
        facts += alignment_facts(alignment, settings, PLAIN)
        if not shows_coverage(settings):
            facts.append(PLAIN.fact("Coverage", coverage_words(alignment)))
        lines += [*_facts(facts), *_blocks(alignment, most_blocks)]
    if not columns:
        return [*lines, [], [(empty_words(settings), "")]]
    used = {role for line in lines for _, role in line}
    legend = [(f" {words} ", role) for role, (_, _, words) in _STYLES.items() if words and role in used]
    return [*lines, [], [piece for each in legend for piece in (each, ("  ", ""))]]


def _first_spans(alignment: Alignment, columns: int) -> list[tuple[int, int]]:
    """The ranges that hold the alignment's first columns."""
    spans = []
    for axis, cells in zip((alignment.a, alignment.b), alignment.cells, strict=True):
        first = min(int(cells[0]), max(len(axis) - 1, 0))
        last = max(int(cells[min(columns, len(cells) - 1)]), first + 1)
        spans.append(axis.span(first, last))
    return spans


def _facts(facts: list[str]) -> list[Line]:
    wrapped = (line for fact in facts for line in textwrap.wrap(fact, 100, subsequent_indent=" " * 12) or [""])
    return [[(line[:12], "label"), (line[12:], "")] for line in wrapped]


def _blocks(alignment: Alignment, most: int | None) -> Iterator[Line]:
    a_name, b_name = (shortened(axis.record.id, 20) for axis in (alignment.a, alignment.b))
    name_width = max(PLAIN.cells(a_name), PLAIN.cells(b_name))
    digits = len(str(max(axis.record.highest_position for axis in (alignment.a, alignment.b))))
    margin = " " * (name_width + digits + 2), ""
    for start, stop in islice(pairwise([*alignment.line_starts(_COLUMNS), alignment.column_count]), most):
        part = alignment.shown(start, stop)
        roles = [_ROLES.get(kind, "intron") for kind in part.kinds]
        a_row, b_row = [
            [
                (f"{PLAIN.padded(name, name_width)} {first:>{digits}} ", "label"),
                *_runs(row, roles),
                (f" {last}", "label"),
            ]
            for name, row, first, last in (
                (a_name, part.a, part.a_first, part.a_last),
                (b_name, part.b, part.b_first, part.b_last),
            )
        ]
        yield from ([], a_row, [margin, (part.marks, "label")], b_row)
        if alignment.weighed:
            yield [margin, *_chance_line(alignment.weighed, start, stop)]
        yield from ([margin, *line] for line in _feature_lines(alignment, start, stop))


def _runs(row: str, roles: list[str]) -> Line:
    runs = groupby(zip(row, roles, strict=True), key=lambda column: column[1])
    return [("".join(letter for letter, _ in run), role) for role, run in runs]


def _chance_line(confidence: Confidence, start: int, stop: int) -> Line:
    grades = np.digitize(confidence.columns[start:stop], (DOUBTFUL, RELIABLE)).tolist()
    return _runs(confidence.digits(start, stop), [_CHANCE_ROLES[grade] for grade in grades])


def _feature_lines(alignment: Alignment, start: int, stop: int) -> list[Line]:
    """A bar for each feature of B under these columns, with its name and its direction."""
    if not alignment.b.record.features:
        return []
    indices = alignment.cells[1][alignment.shown_columns(start, stop) + 1]
    positions = alignment.b.position(np.maximum(indices, 1))
    low, high, lines = positions.min(), positions.max(), []
    for feature in alignment.b.record.features:
        if spans := [span for span in feature.spans if span.start <= high and span.end >= low]:
            inside = np.any([(positions >= span.start) & (positions <= span.end) for span in spans], axis=0)
            runs = [(is_inside, len(list(run))) for is_inside, run in groupby(inside.tolist())]
            bars = [(_bar(feature, size), "feature") if is_inside else (" " * size, "") for is_inside, size in runs]
            if inside.any():
                lines.append([*bars, (f" {shortened(feature.name, 30)}", "label")])
    if (left_out := len(lines) - _MOST_FEATURE_LINES) > 0:
        lines[_MOST_FEATURE_LINES:] = [[(f"and {left_out} more features", "label")]]
    return lines


def _bar(feature: Feature, size: int) -> str:
    return ("<" if feature.spans[0].strand == "-" else ">") * size
