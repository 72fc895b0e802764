"""Changes to a reference, and structural variants above all, as VCF's positions and alleles."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.analysis.split.outcome import OUT_OF_ORDER, StructuralVariant
from engine.analysis.split.reports.phrases import is_tandem
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record
from engine.writing.vcf_fields import Info, annotation_info, encoded, vcf_bases

STRUCTURAL_DEFINITIONS = (
    '##ALT=<ID=DEL,Description="Deletion that is too long to spell out">',
    '##ALT=<ID=INS,Description="Insertion that is too long to spell out">',
    '##ALT=<ID=INV,Description="Inversion">',
    '##ALT=<ID=DUP,Description="Duplication; the copy follows TO">',
    '##ALT=<ID=DUP:TANDEM,Description="Tandem duplication">',
    '##ALT=<ID=TRA,Description="Translocation; the bases now follow TO">',
    '##INFO=<ID=SVTYPE,Number=1,Type=String,Description="DEL, INS, INV, DUP, TRA, or RPL for a replacement">',
    '##INFO=<ID=END,Number=1,Type=Integer,Description="The last reference base of this line">',
    '##INFO=<ID=SVLEN,Number=.,Type=Integer,Description="Change of length; for <INV> and <TRA>, the length">',
    '##INFO=<ID=EVENT,Number=1,Type=String,Description="Shared by the lines of one structural variant">',
    '##INFO=<ID=SPAN,Number=2,Type=Integer,Description="First and last reference base of the whole event">',
    '##INFO=<ID=OVER_ORIGIN,Number=0,Type=Flag,Description="One side of an event that runs over the origin">',
    '##INFO=<ID=TO,Number=1,Type=String,Description="contig:position that a moved or copied block follows">',
    '##INFO=<ID=INVERTED,Number=0,Type=Flag,Description="The moved or copied block lies on the other strand">',
)
# Enough for a prophage, so that most genomes can be rebuilt from their VCF.
MOST_BASES_SPELLED = 100_000
_TYPES = {
    "deletion": "DEL",
    "insertion": "INS",
    "replacement": "RPL",
    "inversion": "INV",
    "duplication": "DUP",
    "translocation": "TRA",
}


class Patch(NamedTuple):
    """The reference's letters from index `start` up to `stop` become `new`, or are marked by `symbol`."""

    start: int
    stop: int
    new: str
    info: Info
    symbol: str = ""


class Site(NamedTuple):
    position: int
    ref: str
    alt: str
    info: Info


def structural_patches(variant: StructuralVariant, reference: Record, query: Record, event: str) -> list[Patch]:
    """`query` is the record that has the variant, and `event` a name for it."""
    if variant.kind in OUT_OF_ORDER or variant.size > MOST_BASES_SPELLED:
        return symbolic_patches(variant, reference, event)
    new = "" if variant.kind == "deletion" else _new_bases(variant, query)
    return list(cut_at_origin(Patch(*_span(variant, reference), new, structural_info(variant, event)), reference))


def symbolic_patches(variant: StructuralVariant, reference: Record, event: str) -> list[Patch]:
    (start, stop), info = _span(variant, reference), structural_info(variant, event)
    if variant.kind in OUT_OF_ORDER:
        patches = [Patch(start, stop, "", info, "DUP:TANDEM" if is_tandem(variant) else _TYPES[variant.kind])]
    else:
        deleted = Patch(start, stop, "", {**info, "SVTYPE": "DEL"}, "DEL")
        place = stop - len(reference) if stop > len(reference) else stop
        unspelled = "N" * {"deletion": 0, "insertion": variant.length}.get(variant.kind, variant.a_length)
        inserted = Patch(place, place, unspelled, {**info, "SVTYPE": "INS"}, "INS")
        patches = [patch for patch in (deleted, inserted) if patch.new or patch.start < patch.stop]
    return [part for patch in patches for part in cut_at_origin(patch, reference)]


def structural_info(variant: StructuralVariant, event: str) -> Info:
    is_copied_or_moved = variant.kind in ("duplication", "translocation")
    return {
        "SVTYPE": _TYPES[variant.kind],
        "EVENT": event,
        "SPAN": f"{variant.b_start},{variant.b_end}",
        "OVER_ORIGIN": variant.b_start > variant.b_end,
        "TO": _destination(variant) if is_copied_or_moved else "",
        "INVERTED": is_copied_or_moved and variant.strand == "-",
        **annotation_info(variant.features),
    }


def _span(variant: StructuralVariant, reference: Record) -> tuple[int, int]:
    start = reference.index(variant.b_start)
    return (start, start) if variant.kind == "insertion" else (start - 1, start - 1 + variant.length)


def _new_bases(variant: StructuralVariant, query: Record) -> str:
    start = query.index(variant.a_start) - 1
    bases = letters_round(query, start, start + variant.a_length)
    return reverse_complement(bases) if variant.strand == "-" else bases


def _destination(variant: StructuralVariant) -> str:
    return "" if variant.b_before_id is None else f"{encoded(variant.b_before_id, '|')}:{variant.b_before}"


def letters_round(record: Record, start: int, stop: int) -> str:
    """Past the record's end they go on from its start."""
    return record.letters[start:stop] + record.letters[: max(stop - len(record), 0)]


def cut_at_origin(patch: Patch, reference: Record) -> Iterator[Patch]:
    """VCF has no circular sequences. New bases go with the first part."""
    origin = reference.whole_length - reference.offset
    if not patch.start < origin < patch.stop:
        yield patch
        return
    yield patch._replace(stop=origin)
    start = origin % len(reference)
    yield patch._replace(start=start, stop=start + patch.stop - origin, new="")


def padded_span(patch: Patch, reference: Record) -> tuple[int, int]:
    """No allele may be empty, so an indel takes in the base before it, or at the very start the base after it."""
    start, stop = patch.start, patch.stop
    if patch.new and start < stop:
        return start, stop
    has_base_before = start > 0 and (start == stop or reference.position(start + 1) > 1)
    return (start - 1, stop) if has_base_before else (start, min(stop + 1, len(reference)))


def site_of(patch: Patch, reference: Record) -> Site:
    (first, last), letters, info = padded_span(patch, reference), reference.letters, patch.info
    position, size = reference.position(first + 1), patch.stop - patch.start
    if patch.symbol:
        ref, alt = vcf_bases(letters[first]), f"<{patch.symbol}>"
        end = max(reference.position(patch.stop), position)
        length = {"DEL": -size, "INS": len(patch.new)}.get(patch.symbol, size)
    else:
        ref = vcf_bases(letters[first:last])
        alt = vcf_bases(letters[first : patch.start] + patch.new + letters[patch.stop : last])
        end, length = position + len(ref) - 1, len(alt) - len(ref)
    if "SVTYPE" in info:
        info = {"SVTYPE": info["SVTYPE"], "END": end, "SVLEN": length, **info}
    return Site(position, ref, alt, info)
