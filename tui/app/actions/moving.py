"""Keys that move the shared cursor from any view."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from engine import InputError
from engine.sequences.annotation import Feature, Span
from engine.sequences.axis import Axis
from engine.sequences.letters import upper_case
from engine.sequences.motifs import find_motif
from tui.app.state.questions import AskBriefly, Choice, Pick
from tui.app.state.session import Session
from tui.app.state.view import View
from tui.app.style.lines import clipped

_GO_TO_NOTE = "in A: 120 or 500k   in B: b 95   a cell: 120 95   50%   a feature's name"
_NUMBER = r"(\d+(?:,\d{3})*(?:\.\d+)?(?: ?[km]b?)?)"
_PLACE = re.compile(rf"(?:([ab])\s*:?\s*)?{_NUMBER}(?:[\s,;]+{_NUMBER})?")
_SHARE = re.compile(r"(\d{1,3}(?:\.\d+)?) ?%")


def walk(session: Session, step: int) -> None:
    if view := session.study.view:
        # From off the path, the first step only returns to it.
        view.go_to_place(view.place + step if view.is_on_path else view.place)


def ask_place(session: Session) -> None:
    session.ask(AskBriefly("Go to", _GO_TO_NOTE, "", partial(_go_to, session)))


def ask_motif(session: Session) -> None:
    session.ask(
        AskBriefly(
            "Find",
            "letters to look for in A and B; in DNA, IUPAC codes and both strands",
            session.motif,
            partial(_find, session),
        )
    )


def find_again(session: Session, step: int = 1) -> None:
    """The sites in A come first, and then those in B."""
    motif, view = session.motif, session.solved.view
    settings, axes = view.result.settings, {"A": view.grid.a, "B": view.grid.b}
    types = {"A": settings.type, "B": view.alignment.type}

    sites: dict[str, Sequence[Span]] = {}
    for name, axis in axes.items():
        is_circular = axis.record.circular or (name == "B" and bool(settings.circular))
        try:
            sites[name] = find_motif(motif, axis.record, types[name], is_circular and settings.circular is not False)
        except InputError:
            if types["A"] == types["B"]:
                raise
            sites[name] = []  # a peptide is no motif of the DNA
    if not (count := len(sites["A"]) + len(sites["B"])):
        strands = ", on either strand" if settings.type == "dna" else ""
        raise InputError(f"{clipped(motif, 30)} is not in A or B{strands}")
    place = session.motif_place = (session.motif_place + step) % count
    name, site = ("A", sites["A"][place]) if place < len(sites["A"]) else ("B", sites["B"][place - len(sites["A"])])
    _go_to_letter(view, name, axes[name].index(site.end if axes[name].reverse else site.start))
    where = f"{name} {site.start}-{site.end}"
    if site.strand == "-":
        where += ", reverse strand"
    session.study.say(f"{clipped(motif, 30)} at {where} ({place + 1:,} of {count:,}). Press n for the next.")
    _arrive(session)
    session.motif_found_in = session.study.inputs


def pick_feature(session: Session) -> None:
    choices = [
        Choice(feature.name, f"{feature.type:<14} {_extent(feature)}  of {name}", (name, feature))
        for name, feature in _features(session.solved.view)
    ]
    if not choices:
        raise InputError("neither sequence has features; UniProt, GenBank, EMBL, SnapGene and GFF3 files may")
    session.ask(Pick("Go to a feature", choices, lambda chosen: _go_to_feature(session, *chosen)))


class _SideFeature(NamedTuple):
    side: str
    feature: Feature


def _features(view: View) -> list[_SideFeature]:
    axes = {"B": view.grid.b, "A": view.grid.a}
    return [_SideFeature(side, feature) for side, axis in axes.items() for feature in axis.record.features]


def _extent(feature: Feature) -> str:
    first, last = feature.spans[0], feature.spans[-1]
    return f"{last.start}-{first.end} (-)" if first.strand == "-" else f"{first.start}-{last.end}"


def _go_to_feature(session: Session, side: str, feature: Feature) -> None:
    """To its first letter that is aligned, if there is one."""
    view = session.solved.view
    rows, columns = view.alignment.cells
    axis, cells = (view.grid.a, rows) if side == "A" else (view.grid.b, columns)
    ends = [axis.index(position) for span in feature.spans for position in (span.start, span.end)]
    if not (inside := [index for index in ends if 1 <= index <= len(axis)]):
        raise InputError(f"{feature.name} is at {_extent(feature)}, outside the range in use")
    first, last = int(cells[0]) + 1, int(cells[-1])
    spans = (sorted(pair) for pair in zip(ends[::2], ends[1::2], strict=True))
    aligned = [max(low, first) for low, high in spans if low <= last and high >= first]
    _go_to_letter(view, side, min(aligned or inside))
    session.study.say(f"{feature.name}, {_extent(feature)}{'' if aligned else ', lies outside the alignment'}.")
    _arrive(session)


def _find(session: Session, text: str) -> None:
    session.motif, session.motif_place = upper_case("".join(text.split())), -1
    if not session.motif:
        raise InputError("type some letters")
    find_again(session)


def _go_to(session: Session, text: str) -> None:
    view, typed = session.solved.view, text.strip().strip("()").lower()
    grid = view.grid
    if share := _SHARE.fullmatch(typed):
        view.go_to_column(round(float(share[1]) / 100 * view.alignment.column_count))
    elif found := _PLACE.fullmatch(typed):
        side, first, second = found.groups()
        # 120,950 is a position if A is that long, and otherwise a cell.
        if not (side or second) and first.count(",") == 1 and _number(first) > grid.a.record.whole_length:
            first, second = first.split(",")
        if second:
            view.go_to(_index(grid.a, "A", first), _index(grid.b, "B", second))
            session.grid.show_numbers()
        else:
            name = (side or "a").upper()
            _go_to_letter(view, name, _index(grid.a if name == "A" else grid.b, name, first))
    elif named := [each for each in _features(view) if typed and typed in each.feature.name.lower()]:
        _go_to_feature(session, *min(named, key=lambda each: len(each.feature.name)))
        return
    else:
        raise InputError("write a position such as 120, 500k or b 95, a cell such as 120 95, 50%, or a feature's name")
    _arrive(session)


def _arrive(session: Session) -> None:
    session.close()
    session.grid.centre()
    if session.focus != "alignment" and session.tab is not session.differences:
        session.show(session.grid)


def _number(text: str) -> int:
    digits, unit = text.replace(",", "").rstrip("kmb "), text.rstrip("b")[-1]
    number = Decimal(digits[:20]) * {"k": 10**3, "m": 10**6}.get(unit, 1)
    if number != int(number):
        raise InputError(f"{text} is not a whole position")
    return int(number)


def _index(axis: Axis, name: str, text: str) -> int:
    position = _number(text)
    if position and not 1 <= axis.index(position) <= len(axis):
        raise InputError("{} spans {}-{}, so it has no position {}".format(name, *axis.record.span, position))
    return axis.index(position) if position else 0


def _go_to_letter(view: View, side: str, index: int) -> None:
    """To where the path takes this letter; if it does not, to the nearest cell of the letter's row or column."""
    if view.grid.direction == "suffix":
        index -= 1
    index = max(index, 0)
    rows, columns = view.alignment.cells
    view.go_to_place(int((rows if side == "A" else columns).searchsorted(index)))
    i, j = view.cursor
    if side == "A":
        view.go_to(index, j)
    else:
        view.go_to(i, index)
