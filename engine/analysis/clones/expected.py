"""Changes that were wanted, such as I20C, BglB:I20C or 163A>T, and whether some differences make them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.text import counted, printable, shortened
from engine.reading.many import first_names
from engine.sequences.annotation import Feature
from engine.sequences.circular import letters_round
from engine.sequences.coding import CodingSequence
from engine.sequences.feature_types import MATURE_PEPTIDES
from engine.sequences.record import Record
from engine.variants.listing import Difference, as_in_vcf
from engine.variants.normalising import normalised
from engine.variants.peptides import numbers_in, peptides_of, renumbered
from engine.variants.variant import Reference, Variant

_OF_BASES = re.compile(r"(?:g\.)?([0-9]+)(?:-[0-9]+)? ?([ACGT]+)>([ACGT]+)", re.IGNORECASE)
# A substitution, or an indel as an effect spells it: K7del, K7fs or K7_L8insA.
_OF_A_PROTEIN = re.compile(
    r"(?:(?P<gene>.+)[: ])?(?:p\.)?(?P<change>(?P<old>[A-Z*])(?P<first>[0-9]+)"
    r"(?:[A-Z*]|fs|(?:_[A-Z*](?P<last>[0-9]+))?(?:del|(?:del)?ins[A-Z*]+)))"
)


class Expected(NamedTuple):
    """A wanted change on one reference: either an `effect`, as its CDS and change, or `alleles` as VCF spells them."""

    words: str
    indices: tuple[int, ...]  # of the bases that tell whether a clone has it
    effect: tuple[str, str] | None = None
    alleles: frozenset[tuple[int, str, str]] = frozenset()

    def part_of(self, difference: Difference) -> bool:
        """Whether the difference makes this change, or a part of it."""
        if self.effect:
            return any((each.feature, each.change) == self.effect for each in difference.effects)
        return (difference.position, difference.ref, difference.alt) in self.alleles

    def is_made_by(self, differences: Sequence[Difference]) -> bool:
        return sum(map(self.part_of, differences)) >= (len(self.alleles) or 1)


def expected_on(words: str, reference: Record) -> Expected:
    """Reads one change. Raises `InputError` if it is none, or if the reference does not have what it replaces."""
    words = words.strip()
    if found := _OF_BASES.fullmatch(words):
        return _of_bases(words, int(found[1]), found[2].upper(), found[3].upper(), reference)
    gene, _, change = words.rpartition(":")
    if found := _OF_A_PROTEIN.fullmatch(words) or _OF_A_PROTEIN.fullmatch(f"{gene}{_}{change.upper()}"):
        return _of_a_protein(words, found, reference)
    raise _refusal(words, "write a change as I20C, BglB:I20C or 163A>T")


def _of_bases(words: str, position: int, ref: str, alt: str, record: Record) -> Expected:
    start, reference = record.index(position) - 1, Reference(record, range(position - 1, position - 1 + len(ref)))
    if not 0 <= start <= len(record) - (1 if reference.is_circular else len(ref)):
        raise _refusal(words, f"{shortened(record.id)} has only {counted(len(record), 'base')}")
    if (there := letters_round(record.letters, start, start + len(ref))).replace("U", "T") != ref:
        raise _refusal(words, f"{shortened(record.id)} has {shortened(there)} at {position}")
    if ref == alt:
        raise _refusal(words, "it changes nothing")
    variants = [Variant(start, len(ref), alt)]
    if len(ref) == len(alt):  # a read lists each substituted base by itself
        variants = [Variant(start + k, 1, new) for k, new in enumerate(alt) if new != ref[k]]
    alleles = frozenset(as_in_vcf(each, reference)[:3] for each in normalised(variants, reference))
    return Expected(words, tuple(index % len(record) for index in range(start, start + len(ref))), alleles=alleles)


def _of_a_protein(words: str, found: re.Match[str], record: Record) -> Expected:
    if found["gene"] and (in_precursor := _in_precursor(found["gene"], found["change"], record)):
        found = _OF_A_PROTEIN.fullmatch(in_precursor) or found
    first, last = int(found["first"]), int(found["last"] or found["first"])
    genes = [CodingSequence(each, record) for each in _genes_called(found["gene"], words, record)]
    having = [each for each in genes if first and each.protein[first - 1 : first] == found["old"]]
    if not having:
        there = [f"{each.feature.name} has {each.protein[first - 1 : first] or 'no residue '}{first}" for each in genes]
        raise _refusal(words, first_names(there))
    if len({each.feature.name for each in having}) > 1:
        names = [each.feature.name for each in having]
        raise _refusal(words, f"it fits {first_names(names)}; name one, as in {printable(names[0])}:{found['change']}")
    gene = having[0]
    indices = tuple(record.index(gene.position(index)) - 1 for index in range(3 * (first - 1), 3 * last))
    return Expected(words, indices, (gene.feature.name, found["change"]))


def _in_precursor(name: str, change: str, record: Record) -> str | None:
    """Spell a change of the mature peptide with this name, if there is one, as that of its CDS."""
    called = [
        each for each in record.features if each.type in MATURE_PEPTIDES and each.name.casefold() == name.casefold()
    ]
    for gene in (each for each in record.features if called and each.is_coding):
        for peptide in peptides_of(CodingSequence(gene, record), called):
            if all(1 <= number <= len(peptide.residues) for number in numbers_in(change)):
                return f"{gene.name}:{renumbered(change, peptide.residues.start - 1)}"
    return None


def _genes_called(name: str | None, words: str, record: Record) -> list[Feature]:
    genes = [each for each in record.features if each.is_coding]
    if not genes:
        raise _refusal(words, f"{shortened(record.id)} has no CDS; give an annotated reference, or bases as in 163A>T")
    if name and not (called := [each for each in genes if each.name.casefold() == name.casefold()]):
        raise _refusal(
            words, f"{shortened(record.id)} has no such CDS, only {first_names([each.name for each in genes])}"
        )
    return called if name else genes


def _refusal(words: str, cause: str) -> InputError:
    return InputError(f"cannot expect '{shortened(words)}': {cause}", "expect")
