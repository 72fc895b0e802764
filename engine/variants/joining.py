"""The one rule that joins close differences, so that a new guide or tag reads as one replacement.

Every list and count for people goes through `join_differences`. JSON, TSV and VCF hold the unjoined differences.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from engine.pairwise.alignment import Alignment
from engine.variants.annotating import Annotator
from engine.variants.calling import is_dna_pair
from engine.variants.effects import is_inversion
from engine.variants.listing import LETTERS_SHOWN, Change, Difference, shown
from engine.variants.variant import Reference, Variant, shared_length

# Unrelated bases seldom align with a longer run of matches between two differences.
MOST_BASES_BETWEEN = 8
# Between an insertion and a deletion the bases have only shifted.
MOST_BASES_SHIFTED = 20


def join_differences(differences: Iterable[Difference], along: Alignment | Reference) -> list[Difference]:
    """The differences of an alignment, or from a DNA reference, in order, with each cluster as one "replacement".

    In DNA a cluster has at most 8 bases between neighbours, or 20 between an insertion and a deletion. Two confident
    clusters are one if their changes of length cancel within 24 bases. In proteins and text only differences that
    touch are joined, and codons against a protein never are. A doubtful difference joins confident ones only from
    between them. An indel just outside a CDS stays apart from the differences inside.
    """
    differences = list(differences)
    if len(differences) < 2 or (isinstance(along, Alignment) and along.translated):
        return differences
    reference, is_dna = (along, True) if isinstance(along, Reference) else (Reference(along), is_dna_pair(along))
    annotator = Annotator(reference) if is_dna else None
    joined: list[Difference] = []
    for cluster in _clusters(differences, is_dna):
        for parts in (each for run in _split_off_doubtful_ends(cluster) for each in _split_at_cds(run, annotator)):
            difference = _as_one(parts, reference, annotator)
            if annotator and joined and _lengths_cancel(joined[-1], difference):
                difference = _as_one([*joined.pop().differences, *parts], reference, annotator)
            # In an alignment that is not optimal, indels may undo each other.
            if not difference.parts or difference.ref != difference.alt:
                joined.append(difference)
    if annotator:
        for k, difference in enumerate(joined):
            neighbours = joined[max(k - 1, 0) : k] + joined[k + 1 : k + 2]
            joined[k] = _widened_to_feature(difference, neighbours, reference, annotator)
    return joined


def _clusters(differences: Iterable[Difference], is_dna: bool) -> Iterator[list[Difference]]:
    cluster: list[Difference] = []
    for difference in differences:
        if cluster and not _are_close(cluster[-1], difference, is_dna):
            yield cluster
            cluster = []
        cluster.append(difference)
    if cluster:
        yield cluster


def _are_close(first: Difference, second: Difference, is_dna: bool) -> bool:
    letters_between = second.variant.start - first.variant.stop
    if not is_dna:
        return letters_between <= 0
    if {first.kind, second.kind} == {"insertion", "deletion"}:
        return letters_between <= MOST_BASES_SHIFTED
    return letters_between <= MOST_BASES_BETWEEN


def _split_off_doubtful_ends(cluster: list[Difference]) -> list[list[Difference]]:
    trusted = [k for k, difference in enumerate(cluster) if difference.confident and difference.in_good_part]
    if not trusted:
        return [cluster]
    start, stop = trusted[0], trusted[-1] + 1
    return [parts for parts in (cluster[:start], cluster[start:stop], cluster[stop:]) if parts]


def _split_at_cds(cluster: list[Difference], annotator: Annotator | None) -> list[list[Difference]]:
    """Set apart a lone indel just outside a CDS, or the CDS would seem to change its length."""
    coding = [k for k, difference in enumerate(cluster) if difference.effects]
    if not (annotator and coding and _bases_gained(cluster)) or len(cluster) == 1:
        return [cluster]

    def stands_apart(indel: Difference, left: Difference, right: Difference) -> bool:
        """In a replaced stretch, the differences at a CDS's edge lie closer than a codon."""
        return bool(indel.variant.growth) and right.variant.start - left.variant.stop >= 3

    start = int(coding[0] == 1 and stands_apart(cluster[0], *cluster[:2]))
    stop = len(cluster) - (coding[-1] == len(cluster) - 2 and stands_apart(cluster[-1], *cluster[-2:]))
    changes = [difference.variant for difference in cluster]
    if stop - start == len(cluster) or _bases_gained(cluster[start:stop]):
        return [cluster]
    if annotator.joint_effects(changes) != annotator.joint_effects(changes[start:stop]):
        return [cluster]
    return [parts for parts in (cluster[:start], cluster[start:stop], cluster[stop:]) if parts]


def _bases_gained(differences: Iterable[Difference]) -> int:
    """How much longer they make the read."""
    return sum(each.variant.growth for each in differences)


def _lengths_cancel(first: Difference, second: Difference) -> bool:
    """Whether the second restores the length so soon that the replacement can be shown whole."""
    if not all(each.confident and each.in_good_part for each in (first, second)):
        return False
    gained, lost = len(first.alt) - len(first.ref), len(second.ref) - len(second.alt)
    return gained != 0 and gained == lost and 0 <= second.end - first.position <= LETTERS_SHOWN


def _as_one(parts: Sequence[Difference], reference: Reference, annotator: Annotator | None) -> Difference:
    if len(parts) == 1:
        return parts[0]
    change = _spanning_change(parts, reference)
    ref, alt = reference.letters(change.start, change.stop), change.new
    position, end = reference.position(change.start), reference.position(change.stop - 1)
    place = str(position) if end == position else f"{position}-{end}"
    words = f"{place} {shown(ref)}>{shown(alt)}"
    if annotator and is_inversion(ref, alt):
        words += f" ({len(ref):,} inverted)"
    elif len(ref) != len(alt) or len(ref) > LETTERS_SHOWN:
        words += f" ({len(ref):,} replaced by {len(alt):,})"
    effects = tuple(dict.fromkeys(effect for each in parts for effect in each.effects))
    if annotator and any(each.kind != "substitution" for each in parts):
        effects = annotator.joint_effects([each.variant for each in parts])
    return Difference(
        position=position,
        ref=ref,
        alt=alt,
        quality=min((each.quality for each in parts if each.quality is not None), default=None),
        confident=any(each.confident for each in parts),
        features=tuple(dict.fromkeys(name for each in parts for name in each.features)),
        effects=effects,
        kind="replacement",
        length=len(ref),
        column=min(each.column for each in parts),
        in_good_part=any(each.in_good_part for each in parts),
        words=words,
        change=Change.of(change),
        end=end,
        parts=tuple(parts),
    )


def _spanning_change(parts: Sequence[Difference], reference: Reference) -> Variant:
    start = stop = parts[0].variant.start
    new = ""
    for change in (difference.variant for difference in parts):
        new, stop = new + reference.letters(stop, change.start) + change.new, change.stop
    # Left-aligned indels may have brought in letters that do not change. One letter stays on each side.
    old = reference.letters(start, stop)
    tail = shared_length(old[1:][::-1], new[1:][::-1])
    old, new = old[: len(old) - tail], new[: len(new) - tail]
    head = shared_length(old[:-1], new[:-1])
    return parts[0].variant._replace(start=start + head, size=len(old) - head, new=new[head:])


def _widened_to_feature(
    difference: Difference, neighbours: list[Difference], reference: Reference, annotator: Annotator
) -> Difference:
    """A short feature that is mostly replaced, such as a guide, is shown whole: its outer bases agree by chance."""
    if (
        not difference.parts
        or len(difference.ref) != len(difference.alt)
        or is_inversion(difference.ref, difference.alt)
    ):
        return difference
    if not (span := annotator.index.shortest_span_around(difference.position, difference.end)):
        return difference
    start, end = span
    if end - start >= min(LETTERS_SHOWN, len(difference.ref) * 3 // 2):
        return difference
    indices = [reference.axis.index(position) for position in range(start, end + 1)]
    is_in_range = all(1 <= index <= len(reference.axis) for index in indices)
    if not is_in_range or any(other.position <= end and start <= other.end for other in neighbours):
        return difference
    ref = "".join(reference.letter(index - 1) for index in indices)
    alt = ref[: difference.position - start] + difference.alt + ref[difference.end + 1 - start :]
    words = f"{start}-{end} {ref}>{alt}"
    return replace(difference, position=start, end=end, ref=ref, alt=alt, length=len(ref), words=words)
