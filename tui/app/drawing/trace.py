"""A Sanger trace under a row of letters: one plot where there is colour, and else a lane for each channel."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from engine.sequences.annotation import Trace
from engine.sequences.letters import reverse_complement
from tui.app.drawing.traced import Traced
from tui.app.state.view import View
from tui.app.style.colours import ROLES
from tui.app.style.lines import BARS, Line, clipped, padded
from tui.app.style.look import Look

if TYPE_CHECKING:
    from engine.analysis.clones import Mixture

_BASES = "ACGT"
_MIXED = "≈"
# A Braille character has four rows of two dots.
_BRAILLE, _DOTS = 0x2800, np.array([[1, 8], [2, 16], [4, 32], [64, 128]])


def mixture_line(view: View, mixtures: "Sequence[Mixture]", width: int) -> Line:
    """The mixture nearest to the cursor, in words."""
    from engine.analysis.clones import mixture_finding

    axis = view.alignment.a
    here = axis.position(min(max(view.cursor[0], 1), len(axis)))
    nearest = min(mixtures, key=lambda each: max(each.read_start - here, here - each.read_end))
    number = f" {mixtures.index(nearest) + 1}/{len(mixtures)}" if len(mixtures) > 1 else ""
    # Without a strand the place is shorter, and spares the finding.
    full, short, brief = (
        f" {_MIXED}{number} {mixture_finding(nearest, strand, is_brief)}"
        for strand, is_brief in ((axis.strand, False), (None, False), (None, True))
    )
    fitting = (each for each in (full, short, brief) if len(each) < width)
    return [(next(fitting, clipped(short, width - 1)), "warning")]


@lru_cache(16)
def trace_lines(traced: Traced, look: Look) -> tuple[Line, ...]:
    """The marks of mixed calls, and then the signal."""
    is_one_plot = look.depth != "none" and not look.ascii
    signals = _signals(traced, 2 if is_one_plot else 1)
    if not is_one_plot:
        return _marks(traced), *_lanes(signals, traced.height // len(_BASES), traced.margin)
    # On one line: a letter on each would look like the labels of lanes.
    key = [(base, f"{ROLES['dna'][base]} bold") for base in _BASES]
    margins = [[(" ", ""), *key, (" " * (traced.margin - len(key) - 1), "")]]
    margins += [[(" " * traced.margin, "")]] * (traced.height - 1)
    return _marks(traced), *(margin + line for margin, line in zip(margins, _plot(signals, traced.height), strict=True))


def _marks(traced: Traced) -> Line:
    def is_mixed(index: int | None) -> bool:
        return index is not None and any(each.read_start <= index + 1 <= each.read_end for each in traced.mixtures)

    marks = "".join((_MIXED if is_mixed(index) else "").ljust(traced.pitch) for index in traced.indices)
    return [(f" {padded(traced.label, traced.margin - 2)} ", "faint"), (marks, "warning")]


def _signals(traced: Traced, per_character: int) -> NDArray[np.float64]:
    """A row for each base, from 0 to 1. A reverse read's channels are complemented, and a gap has no signal."""
    slot = traced.pitch * per_character
    # Each point's distance from the first letter, in letters.
    along = (np.arange(len(traced.indices) * slot) - (per_character - 1) / 2) / slot
    columns = np.minimum(np.rint(along).astype(int), len(traced.indices) - 1)
    indices = np.array([-1 if index is None else index for index in traced.indices])[columns]
    places = indices + (along - columns) * (-1 if traced.is_reverse else 1)
    signals = np.array([_sampled(traced.trace, base, traced.is_reverse, places) for base in _BASES]) * (indices >= 0)
    scaled: NDArray[np.float64] = signals / signals.max(initial=1)
    return scaled


def _sampled(trace: Trace, base: str, is_reverse: bool, places: NDArray[np.float64]) -> NDArray[np.float64]:
    channel = trace.channels[reverse_complement(base) if is_reverse else base]
    samples = np.interp(places, np.arange(len(trace.peaks)), trace.peaks)
    return np.maximum(np.interp(samples, np.arange(len(channel)), channel), 0)


def _plot(signals: NDArray[np.float64], height: int) -> list[Line]:
    """A character has one colour, so it shows only the strongest of the curves that cross it."""
    levels = signals * 4 * height
    beside = np.pad(levels, ((0, 0), (1, 1)), "edge")
    # Each dot reaches half way to its neighbours, which joins them into a curve.
    reach = np.rint([levels, (levels + beside[:, :-2]) / 2, (levels + beside[:, 2:]) / 2])
    rows = np.arange(4 * height, 0, -1)[None, :, None]
    is_inked = (reach.min(0)[:, None] <= rows) & (rows <= reach.max(0)[:, None])
    dots = (is_inked.reshape(len(_BASES), height, 4, -1, 2) * _DOTS[:, None]).sum((2, 4))
    strength = levels.reshape(len(_BASES), 1, -1, 2).max(3) + 1
    shown = (strength * (dots > 0)).argmax(0)
    patterns = np.take_along_axis(dots, shown[None], 0)[0]
    return [
        [
            (chr(_BRAILLE + each), ROLES["dna"][_BASES[base]]) if each else (" ", "")
            for each, base in zip(*row, strict=True)
        ]
        for row in zip(patterns.tolist(), shown.tolist(), strict=True)
    ]


def _lanes(signals: NDArray[np.float64], lane_height: int, margin: int) -> list[Line]:
    lines = []
    for base, signal in zip(_BASES, signals, strict=True):
        levels, role = np.rint(signal * lane_height * len(BARS)).astype(int).tolist(), ROLES["dna"][base]
        for row in range(lane_height - 1, -1, -1):
            bars = "".join((" " + BARS)[max(0, min(level - row * len(BARS), len(BARS)))] for level in levels)
            lines.append(
                [(("" if row else base).rjust(margin - 2) + " ", f"{role} bold"), ("│", "faint"), (bars, role)]
            )
    return lines
