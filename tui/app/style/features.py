"""A reference's features as arrows and marks: above a block of the alignment, or along a map of the whole."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import Alignment, Record
from engine.sequences.annotation import Feature
from engine.sequences.axis import Axis
from engine.sequences.coding import codons_of
from engine.sequences.feature_types import Rank, rank_of
from engine.variants.residues import changed_residues
from tui.app.style.lines import Line, clipped, one_cell_each

_BLANK = " ", ""
_DOT = "·", "faint"
_ROLES = {Rank.GENE: "accent", Rank.SITE: "accent", Rank.DOMAIN: "accent", Rank.SECONDARY_STRUCTURE: "faint"}
# A site's name leaves the rest of its line to domains.
_WIDEST_SITE_NAME = 24
# Fewer letters of a name say nothing.
_NARROWEST_NAME = 3


class Lane(NamedTuple):
    """Features that do not overlap on screen. `residues` is the line under them, if any is translated."""

    arrows: Line
    residues: Line


def annotated_axis(alignment: Alignment) -> Axis:
    """The side whose features are shown: B, unless only A has any."""
    return alignment.a if alignment.a.record.features and not alignment.b.record.features else alignment.b


def block_feature_lines(
    alignment: Alignment, columns: NDArray[np.int64], rows: int, pitch: int = 1
) -> tuple[list[Line], int]:
    """`feature_lines` for the annotated side of a block. `columns` has the column under each character."""
    axis = annotated_axis(alignment)
    is_b = axis is alignment.b
    # A gap has the position before it.
    indices = np.maximum(alignment.cells[int(is_b)][columns + 1], 1)
    if alignment.translated and not is_b:  # a codon's three characters are its three bases
        indices = np.maximum(indices - (columns.searchsorted(columns, "right") - 1 - np.arange(len(columns))), 1)
    positions = axis.position(indices)
    changed = {each: changed_residues(alignment, each) for each in overlapping(axis.record.features, positions) if is_b}
    return feature_lines(axis.record, positions, rows, changed, pitch, axis.reverse)


def feature_lines(
    record: Record,
    positions: NDArray[np.int64],
    rows: int,
    changed: Mapping[Feature, Mapping[int, str]] | None = None,
    pitch: int = 1,
    is_reversed: bool = False,
) -> tuple[list[Line], int]:
    """Exactly `rows` lines, and how many features found no room.

    `positions` has the reference's position under each character. With `changed`, there is a character for each
    base, and a CDS gets its translation. Each position then takes `pitch` characters. If `is_reversed`, they fall.
    """
    positions = positions.repeat(pitch)
    lanes: list[Lane] = []
    left_out, blank = 0, [_BLANK] * len(positions)
    shown = (each for each in record.features if not _is_whole_chain(each, record))
    in_view = _in_view(shown, positions, is_map=changed is None)
    if sites := [each for each in in_view if rows and _is_site(each[0])]:
        lanes.append(Lane(_site_line(sites, positions), []))
    for feature, inside in in_view:
        if rows and _is_site(feature):
            continue
        places = np.flatnonzero(inside).tolist()
        if rank_of(feature.type) == Rank.VARIANT:
            _dot_variant(lanes, places, blank, rows)
            continue
        is_translated = changed is not None and feature.is_coding
        free = (lane for lane in lanes if all(lane.arrows[x] == _BLANK for x in places))
        lane = next((each for each in free if each.residues or not is_translated), None)
        if not lane and _height(lanes) + (2 if is_translated else 1) <= rows:
            lanes.append(lane := Lane(blank.copy(), blank.copy() if is_translated else []))
        if not lane:
            left_out += 1
            continue
        _draw_arrow(lane.arrows, feature, places, is_reversed)
        if changed is not None and is_translated:
            _draw_residues(lane.residues, feature, record, positions, changed.get(feature, {}), pitch, is_reversed)
    lines = [line for lane in reversed(lanes) for line in lane if line]
    return [*[[]] * (rows - len(lines)), *lines], left_out


def overlapping(features: Iterable[Feature], positions: NDArray[np.int64]) -> list[Feature]:
    return [feature for feature, _ in _in_view(features, positions, is_map=False)]


def _height(lanes: Sequence[Lane]) -> int:
    return sum(2 if lane.residues else 1 for lane in lanes)


def _in_view(
    features: Iterable[Feature], positions: NDArray[np.int64], is_map: bool
) -> list[tuple[Feature, NDArray[np.bool_]]]:
    """Each with its characters, in the order that they get room: by rank; then long on a map, and else short."""
    low, high = int(positions.min()), int(positions.max())
    # On a map a character stands for the bases up to the next one's.
    reach = int(np.diff(positions).max(initial=1)) - 1 if is_map else 0
    found = []
    for feature in features:
        if spans := [span for span in feature.spans if span.start <= high + reach and span.end >= low]:
            inside = np.any([(positions + reach >= span.start) & (positions <= span.end) for span in spans], axis=0)
            if inside.any():
                size = sum(span.end - span.start + 1 for span in feature.spans)
                found.append(((rank_of(feature.type), -size if is_map else size), feature, inside))
    return [(feature, inside) for _, feature, inside in sorted(found, key=lambda each: each[0])]


def _is_whole_chain(feature: Feature, record: Record) -> bool:
    """Whether it only names the protein, with or without its first methionine."""
    return feature.type == "CHAIN" and feature.spans[0].start <= 2 and feature.spans[-1].end == record.whole_length


def _is_site(feature: Feature) -> bool:
    is_single = all(span.start == span.end for span in feature.spans)
    return is_single and Rank.ACTIVE_SITE <= rank_of(feature.type) <= Rank.MODIFICATION


def _site_line(sites: Sequence[tuple[Feature, NDArray[np.bool_]]], positions: NDArray[np.int64]) -> Line:
    """A mark for each residue, and after it as much of its name as there is room for before the next."""
    line, named = [_BLANK] * len(positions), dict[int, Feature]()
    is_first = np.diff(positions, prepend=-1) != 0  # a gap repeats the position before it
    for feature, inside in sites:
        for x in np.flatnonzero(inside & is_first).tolist():
            named.setdefault(x, feature)
    for x, stop in pairwise([*sorted(named), len(line) + 1]):
        line[x], room = ("◆", "strong"), min(stop - x - 2, _WIDEST_SITE_NAME)
        name = one_cell_each(clipped(named[x].name, room)) if room > _NARROWEST_NAME else ""
        line[x + 1 : x + 1 + len(name)] = [(letter, "bold") for letter in name]
    return line


def _dot_variant(lanes: list[Lane], places: list[int], blank: Line, rows: int) -> None:
    """Known variants may be hundreds. They share one line of dots, and only if a line is left over."""
    if not (lanes and _DOT in lanes[-1].arrows):
        if _height(lanes) >= rows:
            return
        lanes.append(Lane(blank.copy(), []))
    for x in places:
        lanes[-1].arrows[x] = _DOT


def _draw_arrow(line: Line, feature: Feature, places: list[int], is_reversed: bool) -> None:
    role, strand = _ROLES.get(rank_of(feature.type), "dim"), feature.spans[0].strand
    if is_reversed and strand:
        strand = "-" if strand == "+" else "+"
    for x in places:
        line[x] = "━", role
    if strand == "-":
        line[places[0]] = "◀", role
    elif strand:
        line[places[-1]] = "▶", role
    longest = max(np.split(places, np.flatnonzero(np.diff(places) > 1) + 1), key=len).tolist()
    room = longest[1:] if strand == "-" else longest[:-1] if strand else longest
    if len(room) >= _NARROWEST_NAME:
        name = clipped(feature.name, len(room))
        name = one_cell_each(f" {name} " if len(name) + 4 <= len(room) else name)
        for x, letter in zip(room[(len(room) - len(name)) // 2 :], name, strict=False):
            line[x] = letter, f"{role} bold"


def _draw_residues(
    line: Line,
    feature: Feature,
    record: Record,
    positions: NDArray[np.int64],
    changed: Mapping[int, str],
    pitch: int,
    is_reversed: bool,
) -> None:
    """A residue stands under its codon's middle base. A changed one reads `P>L` across the codon."""
    place_of = {position: x for x, position in reversed(list(enumerate(positions.tolist())))}
    first, last = positions[[-1, 0] if is_reversed else [0, -1]].tolist()
    for codon in codons_of(feature, record, first, last):
        places = sorted(place_of[position] for position in codon.positions if position in place_of)
        new = changed.get(codon.number, codon.residue)
        if new != codon.residue and len(places) == 3:
            places = [places[1] + step for step in (-1, 0, 1)] if pitch > 1 else places
            for x, letter in zip(places, f"{codon.residue}>{new[:1] or '-'}", strict=True):
                line[x] = letter, "differs"
        elif new != codon.residue and places:
            line[places[0]] = new[:1] or "-", "differs"
        elif (middle := codon.positions[1]) in place_of:
            line[place_of[middle]] = codon.residue, "dim"
