"""What a change of bases does to the protein of one CDS."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.base.text import shortened
from engine.sequences.coding import CodingSequence
from engine.sequences.letters import reverse_complement
from engine.variants.effect import Effect, EffectKind
from engine.variants.variant import Reference, Variant, shared_length

_RESIDUES_SHOWN = 15


class CodingEdit(NamedTuple):
    """The coding bases from `start` up to `stop` become `new`. `overhang` more letters go, outside the CDS."""

    start: int
    stop: int
    new: str
    overhang: int = 0


def substituted_bases(coding: CodingSequence, changes: Iterable[Variant], reference: Reference) -> dict[int, str]:
    """The read's base for each index of the CDS that a substitution hits."""
    bases = {}
    for change in changes:
        position = reference.position(change.start)
        for run, strand in coding.indices(position, position):
            bases[run.start] = _on_coding_strand(change.new, strand)
    return bases


def residue_with(coding: CodingSequence, codon: int, bases: dict[int, str]) -> str:
    """The residue of a codon, counted from 0, with `bases` put in. Nothing for an incomplete one."""
    old = coding.bases[3 * codon : 3 * codon + 3]
    return coding.translated("".join(bases.get(index, base) for index, base in enumerate(old, 3 * codon)), 3 * codon)


def codon_effect(coding: CodingSequence, codon: int, bases: dict[int, str]) -> Effect | None:
    """None if either residue is unknown."""
    old, new = coding.protein[codon : codon + 1], residue_with(coding, codon, bases)
    if not old or "X" in (old, new):
        return None
    kind: EffectKind = "missense"
    if old == new:
        kind = "silent"
    elif codon == 0 and coding.has_start:
        kind = "start lost"
    elif "*" in (old, new):
        kind = "stop lost" if old == "*" else "nonsense"
    return Effect(coding.feature.name, kind, f"{old}{codon + 1}{new}")


def indel_effect(coding: CodingSequence, change: Variant, reference: Reference, bases: dict[int, str]) -> Effect | None:
    """Of an insertion, a deletion or a replacement. `bases` count where they share a codon with it.

    An indel in a repeat has several places that give the same read. If one of them spares the CDS, it has no effect.
    """
    edits = []
    for placed in _equivalent_places(change, reference):
        if (edit := coding_edit(coding, placed, reference)) is None:
            return None
        edits.append(edit)
    edit = min(edits, key=lambda each: each.overhang)
    kind, words = _protein_change(coding, edit, bases)
    return Effect(coding.feature.name, kind, words) if words else None


def _equivalent_places(change: Variant, reference: Reference) -> Iterator[Variant]:
    placed: Variant | None = change
    while placed:
        yield placed
        placed = None if change.is_substitution else reference.moved_right(placed)


def coding_edit(coding: CodingSequence, change: Variant, reference: Reference) -> CodingEdit | None:
    """The change as the CDS reads it, if it touches the CDS."""
    if not change.size:
        if not reference.is_circular and not 0 < change.start < reference.stop:
            return None
        left, right = (reference.position(change.start + k) for k in (-1, 0))
        for one, strand in coding.indices(left, left):
            for other, _ in coding.indices(right, right):
                if other.start - one.start == (-1 if strand == "-" else 1):
                    index = max(one.start, other.start)
                    return CodingEdit(index, index, _on_coding_strand(change.new, strand))
        return None
    runs = [
        run for first, last in reference.intervals(change.start, change.stop) for run in coding.indices(first, last)
    ]
    if not runs:
        return None
    lost = {index for run, _ in runs for index in run}
    start, stop = min(lost), max(lost) + 1
    kept = "".join(coding.bases[index] for index in range(start, stop) if index not in lost)
    _, strand = runs[0]
    return CodingEdit(start, stop, _on_coding_strand(change.new, strand) + kept, max(change.size - len(lost), 0))


def _protein_change(coding: CodingSequence, edit: CodingEdit, bases: dict[int, str]) -> tuple[EffectKind, str]:
    protein, first, last = coding.protein, edit.start // 3, (edit.stop + 2) // 3
    if first >= len(protein):
        return "silent", ""

    def kept(start: int, stop: int) -> str:
        return "".join(bases.get(index, base) for index, base in enumerate(coding.bases[start:stop], start))

    changed = kept(3 * first, edit.start) + edit.new + kept(edit.stop, 3 * last)
    shifts = (len(edit.new) - (edit.stop - edit.start)) % 3
    runs_out = edit.overhang and edit.stop >= coding.length  # what follows the CDS is gone too
    rest = coding.bases[3 * last :] + ("" if runs_out else coding.codon_after)
    old, new = protein[first:], coding.translated(changed + rest, 3 * first)
    if not shifts:  # a recoded codon that follows has only moved, also one that the change ends in
        moved = max(len(changed) // 3 - 1, 0)
        was_at = 3 * (last - len(changed) // 3 + moved)
        new = new[:moved] + coding.recoded(new[moved:], (changed + rest)[3 * moved :], was_at)
    if first == 0 and coding.has_start and (new[:1] != "M" or (edit.overhang and edit.start == 0)):
        return "start lost", "M1?"
    same = shared_length(old, new)
    if same == len(old) and old.endswith("*"):
        return "silent", f"{old[0]}{first + 1}{old[0]}"
    same = min(same, len(old) - 1)
    named = f"{old[same]}{first + same + 1}"
    if old[same] == "X":  # as outside a cut record
        same, named = 0, f"{old[0]}{first + 1}"
    loses_stop = old.endswith("*") and last >= len(protein) and "*" not in new[: (len(changed) + 2) // 3]
    if old[same] == "*" and (shifts or loses_stop):
        return "stop lost", named + (new[same : same + 1] or "?")
    if shifts and not (loses_stop and edit.overhang):
        return "frameshift", named + "fs"
    if loses_stop:
        return "stop lost", f"*{len(protein)}?"
    return _in_frame(protein, protein[:first] + new[: len(changed) // 3] + protein[last:], first)


def _in_frame(old: str, new: str, first: int) -> tuple[EffectKind, str]:
    """Named at the most C-terminal of its equivalent places, as HGVS does."""
    start = first + shared_length(old[first:], new[first:])
    tail = shared_length(old[start:][::-1], new[start:][::-1])
    lost, gained = old[start : len(old) - tail], new[start : len(new) - tail]

    def named(*indices: int) -> str:
        return "_".join(f"{old[index]}{index + 1}" for index in dict.fromkeys(indices) if 0 <= index < len(old))

    if not lost and not gained:
        return "silent", named(first) + old[first]
    if gained.startswith("*"):
        return "nonsense", named(start) + "*"
    if len(lost) == len(gained) == 1:
        return "missense", named(start) + gained
    kind: EffectKind = "nonsense" if "*" in gained else "in-frame"
    gained = shortened("".join(gained.partition("*")[:2]), _RESIDUES_SHOWN)
    if not lost:
        return kind, f"{named(start - 1, start)}ins{gained}"
    return kind, named(start, start + len(lost) - 1) + "del" + (f"ins{gained}" if gained else "")


def _on_coding_strand(bases: str, strand: str) -> str:
    bases = bases.replace("U", "T")
    return reverse_complement(bases) if strand == "-" else bases
