"""Variants as the positions and alleles of VCF 4.3, which has no circular sequences and no empty alleles."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from engine.sequences.record import Record
from engine.variants.structural import OUT_OF_ORDER, Breakend, StructuralVariant
from engine.variants.variant import Evidence, Variant
from engine.writing.mapping import reference_name
from engine.writing.vcf import Info, alt_bases, annotation_info, encoded, ref_bases

STRUCTURAL_DEFINITIONS = (
    '##ALT=<ID=DEL,Description="Deletion that is not spelled out">',
    '##ALT=<ID=INS,Description="Insertion that is not spelled out">',
    '##ALT=<ID=INV,Description="Inversion">',
    '##ALT=<ID=DUP,Description="Duplication; the copy follows TO">',
    '##ALT=<ID=DUP:TANDEM,Description="Tandem duplication">',
    '##INFO=<ID=SVTYPE,Number=1,Type=String,Description="DEL, INS, INV, DUP or BND">',
    '##INFO=<ID=END,Number=1,Type=Integer,Description="The last reference base of this line">',
    '##INFO=<ID=SVLEN,Number=.,Type=Integer,Description="Change of length; for <INV>, the length">',
    '##INFO=<ID=EVENT,Number=1,Type=String,Description="Shared by the lines of one structural variant">',
    '##INFO=<ID=KIND,Number=1,Type=String,Description="For a replacement or a translocation, which it is">',
    '##INFO=<ID=MATEID,Number=.,Type=String,Description="The breakend that this one is joined to">',
    '##INFO=<ID=SPAN,Number=2,Type=Integer,Description="First and last reference base of the whole event">',
    '##INFO=<ID=OVER_ORIGIN,Number=0,Type=Flag,Description="One side of an event that runs over the origin">',
    '##INFO=<ID=TO,Number=1,Type=String,Description="contig:position that a moved or copied block follows">',
    '##INFO=<ID=INVERTED,Number=0,Type=Flag,Description="The moved or copied block lies on the other strand">',
)
_TYPES = {"deletion": "DEL", "insertion": "INS", "inversion": "INV", "duplication": "DUP"}


class Line(NamedTuple):
    """A line's first fields, and the part of a variant that it stands for."""

    reference: Record
    position: int
    ref: str
    alt: str
    info: Info
    variant: Variant
    is_spelled: bool = True
    id: str = "."


class Lines:
    """Makes the lines of one file, in which the same structural variant always has the same name."""

    def __init__(self, references: Iterable[Record]) -> None:
        self._references: Mapping[str, Record] = {each.id: each for each in references}
        self._names: dict[object, str] = {}

    @property
    def has_events(self) -> bool:
        return bool(self._names)

    def name_of(self, event: StructuralVariant) -> str:
        return self._names.setdefault(event.on_reference, f"sv{len(self._names) + 1}")

    def spelled(self, variants: Iterable[Variant], reference: Record) -> list[Line]:
        """For variants of one molecule. A tool that applies the file skips lines that overlap, so those become one."""
        parts = [part for variant in variants for part in _cut_at_origin(variant, reference)]
        joined: list[Variant] = []
        for part in sorted(parts, key=lambda each: (each.start, each.stop)):
            shares_a_base = joined and _padded(part, reference)[0] < _padded(joined[-1], reference)[1]
            if shares_a_base and joined[-1].stop <= part.start:
                part = joined.pop().followed_by(part, reference.letters)
            joined.append(part)
        lines = (self._spelled_line(each, reference) for each in joined)
        return [line for line in lines if line.ref != line.alt]  # as where an IUPAC code has become a base

    def _spelled_line(self, variant: Variant, reference: Record) -> Line:
        (first, stop), letters = _padded(variant, reference), reference.letters
        position, ref = reference.position(first + 1), ref_bases(letters[first:stop])
        alt = ref[: variant.start - first] + alt_bases(variant.new) + ref[variant.stop - first :]
        info = annotation_info(variant.features, variant.effects)
        if event := variant.event:
            type = _TYPES.get(event.kind, "INS" if len(alt) > len(ref) else "DEL")
            sizes: Info = {"SVTYPE": type, "END": position + len(ref) - 1, "SVLEN": len(alt) - len(ref)}
            info = {**sizes, **self._event_info(event), **{key: value for key, value in info.items() if value}}
        return Line(reference, position, ref, alt, info, variant)

    def symbolic(self, event: StructuralVariant, evidence: Evidence) -> Iterator[Line]:
        """For a structural variant whose letters are not given."""
        if event.kind == "translocation":
            yield from self._breakends(event, evidence)
            return
        reference = self._references[event.b_id]
        start = reference.index(event.b_start) - (event.kind != "insertion")
        size = 0 if event.kind == "insertion" else event.length
        if size:
            type = _TYPES.get(event.kind, "DEL")
            for part in _cut_at_origin(Variant(start, size, "", evidence=evidence, event=event), reference):
                yield self._symbolic_line(part, event, type, -part.size if type == "DEL" else part.size)
        if event.kind not in (*OUT_OF_ORDER, "deletion"):
            (part,) = _cut_at_origin(Variant(start + size, 0, "", evidence=evidence, event=event), reference)
            yield self._symbolic_line(part, event, "INS", event.a_length if size else event.length)

    def _symbolic_line(self, part: Variant, event: StructuralVariant, type: str, length: int) -> Line:
        reference = self._references[event.b_id]
        first, _ = _padded(part, reference)
        position, ref = reference.position(first + 1), ref_bases(reference.letters[first])
        sizes: Info = {"SVTYPE": type, "END": max(reference.position(part.stop), position), "SVLEN": length}
        alt = "<DUP:TANDEM>" if event.is_tandem else f"<{type}>"
        return Line(reference, position, ref, alt, {**sizes, **self._event_info(event)}, part, is_spelled=False)

    def _breakends(self, event: StructuralVariant, evidence: Evidence) -> Iterator[Line]:
        for number, pair in enumerate(event.adjacencies, 1):
            ids = [f"{self.name_of(event)}_{number}{side}" for side in "ab"]
            for own, mate in (0, 1), (1, 0):
                line = self.breakend(pair[own], pair[mate], evidence)
                yield line._replace(id=ids[own], info={**line.info, "MATEID": ids[mate], **self._event_info(event)})

    def breakend(self, end: Breakend, mate: Breakend | None, evidence: Evidence) -> Line:
        """One side of a junction. Without a `mate`, what lies on the other side is not known."""
        reference, beyond = self._references[end.id], "."
        if mate:
            bracket = "]" if mate.is_high else "["
            beyond = f"{bracket}{reference_name(self._references[mate.id])}:{mate.position}{bracket}"
        index = reference.index(end.position) - 1
        ref, variant = ref_bases(reference.letters[index]), Variant(index + end.is_high, 0, "", evidence=evidence)
        alt = ref + beyond if end.is_high else beyond + ref
        return Line(reference, end.position, ref, alt, {"SVTYPE": "BND"}, variant, is_spelled=False)

    def _event_info(self, event: StructuralVariant) -> Info:
        return {
            "EVENT": self.name_of(event),
            "KIND": "" if event.kind in _TYPES else event.kind,
            "SPAN": f"{event.b_start},{event.b_end}",
            "OVER_ORIGIN": event.b_start > event.b_end,
            "TO": "" if event.b_before_id is None else f"{encoded(event.b_before_id, '|')}:{event.b_before}",
            "INVERTED": event.b_before_id is not None and event.strand == "-",
            **annotation_info(event.features, event.effects),
        }


def _cut_at_origin(variant: Variant, reference: Record) -> Iterator[Variant]:
    """The variant, or its parts on each side of the origin. New bases go with the first."""
    length, origin = len(reference), reference.whole_length - reference.offset
    if reference.circular and length == reference.whole_length:
        # An insertion at the origin follows the last base, and anything else there starts at the first.
        variant = variant._replace(start=variant.start % length if variant.size else (variant.start - 1) % length + 1)
    if variant.start < origin < variant.stop:
        yield variant._replace(size=origin - variant.start)
        yield variant._replace(start=origin % length, size=variant.stop - origin, new="")
    else:
        yield variant


def _padded(variant: Variant, reference: Record) -> tuple[int, int]:
    """The indices that a line spells. An indel takes in the base before it, or at the very start the base after it."""
    start, stop = variant.start, variant.stop
    if variant.new and variant.size:
        return start, stop
    has_base_before = start > 0 and (start == stop or reference.position(start + 1) > 1)
    return (start - 1, stop) if has_base_before else (start, min(stop + 1, len(reference)))
