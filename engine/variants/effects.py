"""What a change of bases does to the protein of one CDS."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.base.text import shortened
from engine.sequences.coding import CodingSequence
from engine.sequences.letters import reverse_complement
from engine.variants.effect import Effect, EffectKind
from engine.variants.sliding import Slide
from engine.variants.variant import Reference, Variant, shared_length

# More new residues than this are cut short, so that an effect fits on a line.
_RESIDUES_SHOWN = 15
# Fewer bases are too often each other's reverse complement by chance.
_SHORTEST_INVERSION = 8


class CodingEdit(NamedTuple):
    """The coding bases from `start` up to `stop` become `new`. `overhang` more letters go, outside the CDS."""

    start: int
    stop: int
    new: str
    overhang: int = 0


def is_inversion(old: str, new: str) -> bool:
    """Whether the new bases are the reverse complement of the old ones, and too many for chance."""
    return len(old) == len(new) >= _SHORTEST_INVERSION and _on_coding_strand(old, "-") == _on_coding_strand(new, "+")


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
    """The effect of the substituted `bases` on one codon, or None if either residue is unknown."""
    old, new = coding.protein[codon : codon + 1], residue_with(coding, codon, bases)
    if not old or "X" in (old, new):
        return None
    kind: EffectKind = "missense"
    if old == new:
        kind = "silent"
    elif codon == 0 and coding.has_start:
        # GTG or CTG may still start the protein, but far less well.
        kind = "start lost"
    elif "*" in (old, new):
        kind = "stop lost" if old == "*" else "nonsense"
    return Effect(coding.feature.name, kind, f"{old}{codon + 1}{new}")


def indel_effect(coding: CodingSequence, slide: Slide, reference: Reference, bases: dict[int, str]) -> Effect | None:
    """The effect of an insertion or a deletion. `bases` count where they share a codon with it.

    An indel in a repeat has several places that give the same read. If one of them spares the CDS, it has no effect.
    """
    placed = slide.indel_at(_mildest_shift(coding, slide, reference))
    return _effect(coding, coding_edit(coding, placed, reference), bases, coding.codon_after)


def replacement_effect(
    coding: CodingSequence, change: Variant, reference: Reference, bases: dict[int, str]
) -> Effect | None:
    """The effect of a change that both takes bases away and brings some."""
    return _effect(coding, coding_edit(coding, change, reference), bases, coding.codon_after)


def joint_effects(coding: CodingSequence, parts: Sequence[Variant], reference: Reference) -> list[Effect | None]:
    """The effects of close substitutions and indels, taken together. Only those inside the CDS count."""
    indels, substitutions = _off_the_cds(coding, parts, reference)
    changes = [parts[0]._replace(start=index, size=1, new=base) for index, base in sorted(substitutions.items())]
    bases = substituted_bases(coding, changes, reference)
    edits = [edit for indel in indels for edit in _coding_edits(coding, indel, reference)]
    if not edits:
        return [codon_effect(coding, index // 3, bases) for index in bases]
    edits += [CodingEdit(index, index + 1, base) for index, base in bases.items()]
    return [_effect(coding, _merged(coding, edits), {}, _codon_after(coding, [*indels, *changes], reference))]


def _effect(coding: CodingSequence, edit: CodingEdit | None, bases: dict[int, str], after: str) -> Effect | None:
    """Name what an edit does. `after` is the codon that follows the CDS in the read."""
    if not edit:
        return None
    kind, words = _protein_change(coding, edit, bases, after)
    return Effect(coding.feature.name, kind, words) if words else None


def _off_the_cds(
    coding: CodingSequence, parts: Sequence[Variant], reference: Reference
) -> tuple[list[Variant], dict[int, str]]:
    """The same read as indels and substituted bases, with each indel where it does the CDS least harm."""
    indels, substitutions = [], dict[int, str]()
    for part in parts:
        paired = min(part.size, len(part.new))
        substitutions.update(enumerate(part.new[:paired], part.start))
        if part.growth:
            indels.append(part._replace(start=part.start + paired, size=part.size - paired, new=part.new[paired:]))
    for k, indel in enumerate(indels):
        first = indels[k - 1].stop if k else reference.first
        stop = indels[k + 1].start if k + 1 < len(indels) else reference.stop
        slide = Slide(indel, reference, substitutions, first, stop)
        if shift := _mildest_shift(coding, slide, reference):
            indels[k], substitutions = slide.indel_at(shift), slide.substitutions_at(shift)
    return indels, substitutions


def _mildest_shift(coding: CodingSequence, slide: Slide, reference: Reference) -> int:
    """The shortest move that takes an indel out of the CDS, or else keeps most of it from crossing an edge.

    Only the places at an edge are tried, since a tandem duplication has as many places as bases.
    """
    indel, shifts = slide.indel, slide.shifts
    if len(shifts) == 1:
        return 0
    here, length = reference.position(indel.start), reference.record.whole_length
    edges = [edge for span in coding.feature.spans for edge in (span.start, span.end + 1)]
    edges += [coding.position(0), coding.position(0) + 1]  # it may start with a part of a codon
    at_edges = {(edge - here - end - shifts[0]) % length + shifts[0] for edge in edges for end in (0, indel.size)}

    def harm(shift: int) -> tuple[int, int]:
        edits = _coding_edits(coding, indel._replace(start=indel.start + shift), reference)
        return edits[0].overhang if edits else -1, abs(shift)

    return min(sorted(shift for shift in {0, shifts[0], shifts[-1], *at_edges} if shift in shifts), key=harm)


def _codon_after(coding: CodingSequence, changes: Sequence[Variant], reference: Reference) -> str:
    """The three bases that follow the CDS once the changes beyond its end are made."""
    low, high = min(each.start for each in changes), max(each.stop for each in changes)
    last, strand = coding.position(coding.length - 1), coding.feature.spans[-1].strand
    end = low + (last - reference.position(low)) % reference.record.whole_length
    if end >= high or len(coding.bases) > coding.length:  # or the poly(A) tail follows
        return coding.codon_after
    start, stop = (max(low - 3, reference.first), end) if strand == "-" else (end + 1, min(high + 3, reference.stop))
    read = ""
    for change in sorted(changes, key=lambda each: (each.start, each.size)):
        if start <= change.start and change.stop <= stop:
            read, start = read + reference.letters(start, change.start) + change.new, change.stop
    return _on_coding_strand(read + reference.letters(start, stop), strand)[:3].ljust(3, "N")


def coding_edit(coding: CodingSequence, change: Variant, reference: Reference) -> CodingEdit | None:
    """The change as the CDS reads it, if it touches the CDS."""
    edits = _coding_edits(coding, change, reference)
    return _merged(coding, edits) if edits else None


def _merged(coding: CodingSequence, edits: Sequence[CodingEdit]) -> CodingEdit:
    """One edit that does all that these do."""
    start = stop = min(edit.start for edit in edits)
    pieces = []
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.stop)):
        pieces += [coding.bases[stop : edit.start] if stop < edit.start else "", edit.new]
        stop = max(stop, edit.stop)
    return CodingEdit(start, stop, "".join(pieces), max(edit.overhang for edit in edits))


def _coding_edits(coding: CodingSequence, change: Variant, reference: Reference) -> list[CodingEdit]:
    """An edit for each stretch of the CDS that the change touches.

    A replacement that crosses an edge is paired base by base from its end in the CDS, so that any change of length
    falls outside.
    """
    if not change.size:
        return _insertion_edits(coding, change, reference)
    intervals = reference.intervals(change.start, change.stop)
    runs = sorted((run for each in intervals for run in coding.indices(*each)), key=lambda each: each[0].start)
    overhang = max(change.size - sum(len(run) for run, _ in runs), 0)
    first, last = intervals[0][0], intervals[-1][1]
    starts_inside, ends_inside = (bool(coding.indices(each, each)) for each in (first, last))
    is_paired = overhang and (len(change.new) == change.size or starts_inside != ends_inside)
    edits: list[CodingEdit] = []
    for run, strand in runs:
        if is_paired:
            offset = (min(coding.position(run[0]), coding.position(run[-1])) - first) % reference.record.whole_length
            offset += 0 if starts_inside else len(change.new) - change.size
            new = change.new[max(offset, 0) : max(offset + len(run), 0)]
        else:
            new = change.new if starts_inside and not edits else ""
        edits.append(CodingEdit(run.start, run.stop, _on_coding_strand(new, strand), overhang))
    if is_paired and all(len(edit.new) == edit.stop - edit.start for edit in edits):
        return [edit._replace(overhang=0) for edit in edits]
    return edits


def _insertion_edits(coding: CodingSequence, change: Variant, reference: Reference) -> list[CodingEdit]:
    """The edit of an insertion, if the CDS reads both its neighbours in a row."""
    if not reference.is_circular and not 0 < change.start < reference.stop:
        return []
    left, right = (reference.position(change.start + k) for k in (-1, 0))
    for one, strand in coding.indices(left, left):
        for other, _ in coding.indices(right, right):
            if other.start - one.start == (-1 if strand == "-" else 1):
                index = max(one.start, other.start)
                return [CodingEdit(index, index, _on_coding_strand(change.new, strand))]
    return []


def _protein_change(
    coding: CodingSequence, edit: CodingEdit, bases: dict[int, str], after: str
) -> tuple[EffectKind, str]:
    if edit.overhang and edit.start == 0 and coding.has_start:
        return "start lost", "M1?"
    protein, first, last = coding.protein, edit.start // 3, (edit.stop + 2) // 3
    if first >= len(protein):
        return "silent", ""

    def kept(start: int, stop: int) -> str:
        return "".join(bases.get(index, base) for index, base in enumerate(coding.bases[start:stop], start))

    changed = kept(3 * first, edit.start) + edit.new + kept(edit.stop, 3 * last)
    shifts = (len(edit.new) - (edit.stop - edit.start)) % 3
    runs_out = edit.overhang and edit.stop >= coding.length  # what follows the CDS is gone too
    rest = coding.bases[3 * last :] + ("" if runs_out else after)
    old, new = protein[first:], coding.translated(changed + rest, 3 * first)
    if not shifts:  # a recoded codon that follows has only moved, also one that the change ends in
        moved = max(len(changed) // 3 - 1, 0)
        was_at = 3 * (last - len(changed) // 3 + moved)
        new = new[:moved] + coding.recoded(new[moved:], (changed + rest)[3 * moved :], was_at)
    if first == 0 and coding.has_start and new[:1] != "M":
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
        return ("nonsense", named + "*") if new[same : same + 1] == "*" else ("frameshift", named + "fs")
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
