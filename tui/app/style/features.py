"""A reference's features as arrows: above a block of the alignment, or along a map of the whole."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import Record
from engine.sequences.annotation import Feature
from engine.sequences.coding import codons_of
from engine.sequences.feature_types import rank_of
from tui.app.style.lines import Line, clipped, one_cell_each


class Lane(NamedTuple):
    """Features that do not overlap on screen. `residues` is the line under them, if any is translated."""

    arrows: Line
    residues: Line


def feature_lines(
    record: Record,
    positions: NDArray[np.int64],
    rows: int,
    changed: Mapping[Feature, Mapping[int, str]] | None = None,
    pitch: int = 1,
) -> tuple[list[Line], int]:
    """Exactly `rows` lines, and how many features found no room.

    `positions` has the reference's position under each character. With `changed`, there is a character for each
    base, and a CDS gets its translation. Each position then takes `pitch` characters.
    """
    positions = positions.repeat(pitch)
    lanes: list[Lane] = []
    left_out, blank = 0, [(" ", "")] * len(positions)
    for feature, inside in _in_view(record.features, positions, is_map=changed is None):
        places = np.flatnonzero(inside).tolist()
        is_translated = changed is not None and feature.is_coding
        free = (lane for lane in lanes if all(lane.arrows[x] == (" ", "") for x in places))
        lane = next((each for each in free if each.residues or not is_translated), None)
        if not lane and _height(lanes) + (2 if is_translated else 1) <= rows:
            lanes.append(lane := Lane(blank.copy(), blank.copy() if is_translated else []))
        if not lane:
            left_out += 1
            continue
        _draw_arrow(lane.arrows, feature, places)
        if changed is not None and is_translated:
            _draw_residues(lane.residues, feature, record, positions, changed.get(feature, {}), pitch)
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


def _draw_arrow(line: Line, feature: Feature, places: list[int]) -> None:
    role, strand = "accent" if feature.type == "CDS" else "pink", feature.spans[0].strand
    for x in places:
        line[x] = "━", role
    if strand == "-":
        line[places[0]] = "◀", role
    elif strand:
        line[places[-1]] = "▶", role
    longest = max(np.split(places, np.flatnonzero(np.diff(places) > 1) + 1), key=len).tolist()
    room = longest[1:] if strand == "-" else longest[:-1] if strand else longest
    if len(room) >= 3:
        name = clipped(feature.name, len(room))
        name = one_cell_each(f" {name} " if len(name) + 4 <= len(room) else name)
        for x, letter in zip(room[(len(room) - len(name)) // 2 :], name, strict=False):
            line[x] = letter, f"{role} bold"


def _draw_residues(
    line: Line, feature: Feature, record: Record, positions: NDArray[np.int64], changed: Mapping[int, str], pitch: int
) -> None:
    """A residue stands under its codon's middle base. A changed one reads `P>L` across the codon."""
    place_of = {position: x for x, position in reversed(list(enumerate(positions.tolist())))}
    for codon in codons_of(feature, record, int(positions[0]), int(positions[-1])):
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
