"""Differences that lie close together, as one replaced stretch for people to read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from engine.analysis.variants.annotating import Annotator
from engine.analysis.variants.changes import Change, Reference, shared_length
from engine.analysis.variants.effects import Effect
from engine.analysis.variants.listing import LETTERS_SHOWN, Difference, is_dna_pair, shown
from engine.pairwise.alignment import Alignment

# Unrelated bases seldom align with a longer run of matches between two differences.
MOST_BASES_BETWEEN = 8
# An insertion and a deletion make up for each other: what lies between them has only moved.
MOST_BASES_MOVED = 20


@dataclass(frozen=True)
class ReplacedStretch:
    """The reference has `ref` from `position` to `end`, and the read has `alt`. A lone difference keeps its wording.

    `quality` is the lowest. It is `confident`, or `in_good_part`, if any of its differences is.
    """

    position: int
    end: int
    ref: str
    alt: str
    quality: int | None
    confident: bool
    features: tuple[str, ...]
    effects: tuple[Effect, ...]
    column: int
    in_good_part: bool
    words: str
    differences: tuple[Difference, ...]

    def __str__(self) -> str:
        return ", ".join([self.words, *map(str, self.effects)])


def replaced_stretches(
    differences: Iterable[Difference], alignment: Alignment, within: int | None = None
) -> list[ReplacedStretch]:
    """Join differences of this alignment, in its order, that have at most `within` letters between them.

    By default that is 8 in DNA, or 20 between an insertion and a deletion, and otherwise none. A doubtful difference
    joins confident ones only from between them. Against a protein, codons are never joined.
    """
    reference = Reference(alignment)
    annotator = Annotator(reference) if is_dna_pair(alignment) else None
    moved = MOST_BASES_MOVED if annotator and within is None else -1
    if within is None:
        within = MOST_BASES_BETWEEN if annotator else 0
    runs = _runs(differences, -1 if alignment.translated else within, moved)
    joined = (_joined(group, reference, annotator) for run in runs for group in _without_doubtful_ends(run))
    # In an alignment that is not optimal, gaps may cancel out.
    stretches = [stretch for stretch in joined if len(stretch.differences) == 1 or stretch.ref != stretch.alt]
    if annotator:
        for k, stretch in enumerate(stretches):
            neighbours = stretches[max(k - 1, 0) : k] + stretches[k + 1 : k + 2]
            stretches[k] = _widened(stretch, neighbours, reference, annotator)
    return stretches


def _widened(
    stretch: ReplacedStretch, neighbours: list[ReplacedStretch], reference: Reference, annotator: Annotator
) -> ReplacedStretch:
    """To a short feature, such as a guide, that is mostly replaced: its outer bases may agree by chance."""
    if len(stretch.differences) == 1 or len(stretch.ref) != len(stretch.alt):
        return stretch
    start, end = annotator.shortest_span_around(stretch.position, stretch.end) or (0, LETTERS_SHOWN)
    if end - start >= min(LETTERS_SHOWN, len(stretch.ref) * 3 // 2):
        return stretch
    indices = [reference.axis.index(position) for position in range(start, end + 1)]
    is_held = all(1 <= index <= len(reference.axis) for index in indices)
    if not is_held or any(other.position <= end and start <= other.end for other in neighbours):
        return stretch
    ref = "".join(reference.letter(index - 1) for index in indices)
    alt = ref[: stretch.position - start] + stretch.alt + ref[stretch.end + 1 - start :]
    return replace(stretch, position=start, end=end, ref=ref, alt=alt, words=f"{start}-{end} {ref}>{alt}")


def _runs(differences: Iterable[Difference], within: int, moved: int) -> Iterator[list[Difference]]:
    run: list[Difference] = []
    for difference in differences:
        if run:
            is_return = {difference.kind, run[-1].kind} == {"insertion", "deletion"}
            if difference.change.start - run[-1].change.stop > (max(within, moved) if is_return else within):
                yield run
                run = []
        run.append(difference)
    if run:
        yield run


def _without_doubtful_ends(run: list[Difference]) -> Iterator[list[Difference]]:
    sure = [k for k, difference in enumerate(run) if difference.confident and difference.in_good_part] or [len(run)]
    return filter(None, (run[: sure[0]], run[sure[0] : sure[-1] + 1], run[sure[-1] + 1 :]))


def _joined(group: list[Difference], reference: Reference, annotator: Annotator | None) -> ReplacedStretch:
    first = group[0]
    position, ref, alt, words, effects = first.position, first.ref, first.alt, first.words, first.effects
    end = reference.position(first.change.stop - 1) if first.change.size else position
    if len(group) > 1:
        change = _as_one(group, reference)
        ref, alt = reference.letters(change.start, change.stop), change.new
        position, end = reference.position(change.start), reference.position(change.stop - 1)
        sizes = f" ({len(ref):,} replaced by {len(alt):,})" * (len(ref) != len(alt) or shown(ref) != ref)
        words = f"{position}{f'-{end}' * (end != position)} {shown(ref)}>{shown(alt)}{sizes}"
        effects = tuple(dict.fromkeys(effect for each in group for effect in each.effects))
        if annotator and effects and any(each.kind != "substitution" for each in group):
            effects = annotator.effects([change], [True])[0]  # two gaps may make up for each other
    return ReplacedStretch(
        position,
        end,
        ref,
        alt,
        min((each.quality for each in group if each.quality is not None), default=None),
        any(each.confident for each in group),
        tuple(dict.fromkeys(name for each in group for name in each.features)),
        effects,
        min(each.column for each in group),
        any(each.in_good_part for each in group),
        words,
        tuple(group),
    )


def _as_one(group: list[Difference], reference: Reference) -> Change:
    start = stop = group[0].change.start
    new = ""
    for change in (difference.change for difference in group):
        new, stop = new + reference.letters(stop, change.start) + change.new, change.stop
    # Left-aligned gaps may have brought in letters that do not change. One letter stays on each side.
    old = reference.letters(start, stop)
    tail = shared_length(old[:0:-1], new[:0:-1])
    old, new = old[: len(old) - tail], new[: len(new) - tail]
    head = shared_length(old[:-1], new[:-1])
    return group[0].change._replace(start=start + head, size=len(old) - head, new=new[head:])
