"""From differences to patches, and from patches that touch to ones that a tool can apply one after the other."""

from engine.analysis.split.reports.vcf_sites import Patch, letters_round, padded_span
from engine.pairwise.alignment import Alignment
from engine.sequences.record import Record
from engine.variants.listing import Difference
from engine.variants.variant import shared_length
from engine.writing.vcf_fields import Info, annotation_info


def difference_patch(difference: Difference, segment: Alignment) -> Patch:
    change, length = difference.change, len(segment.b)
    start = change.start + segment.b.rotation
    if not 0 <= start < length + (0 if change.size else 1):
        start %= length
    return Patch(start, start + change.size, change.new, _annotation(difference))


def allele_patch(difference: Difference, reference: Record) -> Patch:
    """For a difference without its alignment."""
    start, ref, alt = reference.index(difference.position) - 1, difference.ref, difference.alt
    if difference.kind in ("insertion", "deletion"):
        starts_reference = start == 0 or difference.position == 1
        has_base_after = ref[0] != alt[0] or (starts_reference and len(ref) > 1 and ref[-1] == alt)
        if has_base_after:
            ref, alt = ref[:-1], alt[:-1]
        else:
            start, ref, alt = start + 1, ref[1:], alt[1:]
    return Patch(start, start + len(ref), alt, _annotation(difference))


def _annotation(difference: Difference) -> Info:
    is_annotated = difference.features or difference.effects
    return annotation_info(difference.features, difference.effects) if is_annotated else {}


def share_a_base(left: Patch, right: Patch, reference: Record) -> bool:
    """Whether both lines would spell it. A tool that applies the file skips lines that overlap."""
    if not 0 <= right.start - left.stop <= 1:
        return False
    return padded_span(right, reference)[0] < padded_span(left, reference)[1]


def as_one(left: Patch, right: Patch, reference: Record) -> Patch:
    """With the letters between them, which may run over the origin."""
    info = {**right.info, **left.info}
    for key in ("FEATURES", "EFFECTS"):
        values = (value for patch in (left, right) for value in str(patch.info.get(key, "")).split(","))
        info[key] = ",".join(dict.fromkeys(filter(None, values)))
    start = left.stop % len(reference)
    between = letters_round(reference, start, start + (right.start - left.stop) % len(reference))
    stop = left.stop + len(between) + right.stop - right.start
    return Patch(left.start, stop, left.new + between + right.new, info)


def trimmed(patch: Patch, reference: Record) -> Patch:
    """Without the letters at either end that it leaves as they are."""
    old = letters_round(reference, patch.start, patch.stop)
    tail = shared_length(old[::-1], patch.new[::-1])
    old, new = old[: len(old) - tail], patch.new[: len(patch.new) - tail]
    head = shared_length(old, new)
    return patch._replace(start=patch.start + head, stop=patch.stop - tail, new=new[head:])


def moved_left(patch: Patch, reference: Record, limit: int) -> Patch:
    """An indel at its first equivalent place from index `limit` on."""
    start, stop, new, letters = patch.start, patch.stop, patch.new, reference.letters
    if new and start < stop:
        return patch
    gap, shift = new or letters[start:stop], 0
    while start - shift > limit and letters[start - shift - 1] == gap[(-shift - 1) % len(gap)]:
        shift += 1
    turn = -shift % len(gap)
    return patch._replace(start=start - shift, stop=stop - shift, new=new[turn:] + new[:turn])


def slack(patch: Patch, reference: Record) -> int:
    """By how many letters an indel could move right and give the same sequence."""
    if patch.new and patch.start < patch.stop:
        return 0
    gap, letters, shift = patch.new or letters_round(reference, patch.start, patch.stop), reference.letters, 0
    most = len(letters) - (patch.stop - patch.start if reference.circular else patch.stop)
    while shift < most and letters[(patch.stop + shift) % len(letters)] == gap[shift % len(gap)]:
        shift += 1
    return shift
