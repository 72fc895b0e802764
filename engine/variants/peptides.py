"""The mature peptides that are cut from a protein, and an effect in their own numbering."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.sequences.annotation import Feature
from engine.sequences.coding import CodingSequence
from engine.variants.effect import Effect

_NUMBER = re.compile(r"[0-9]+")


class Peptide(NamedTuple):
    """`residues` are its numbers in the whole protein, from 1."""

    name: str
    residues: range


def peptides_of(coding: CodingSequence, candidates: Iterable[Feature]) -> list[Peptide]:
    """Find those that the CDS reads from end to end, and in its own frame."""
    found = []
    for feature in candidates:
        first, last = feature.spans[0], feature.spans[-1]
        start = first.end if first.strand == "-" else first.start
        end = last.start if last.strand == "-" else last.end
        length = sum(span.end - span.start + 1 for span in feature.spans)
        for run, strand in coding.indices(start, start):
            is_read = any(other.start == run.start + length - 1 for other, _ in coding.indices(end, end))
            # Two numberings under one name could not be told apart.
            if is_read and strand == first.strand and run.start % 3 == 0 and feature.name != coding.feature.name:
                found.append(Peptide(feature.name, range(run.start // 3 + 1, (run.start + length) // 3 + 1)))
    return found


def with_peptides(effects: Iterable[Effect | None], peptides: Sequence[Peptide]) -> list[Effect]:
    """Follow each effect on a CDS with the same for each peptide that holds all the residues which it names."""
    found = []
    for effect in filter(None, effects):
        found.append(effect)
        for name, residues in peptides:
            if all(number in residues for number in numbers_in(effect.change)):
                found.append(Effect(name, effect.kind, renumbered(effect.change, 1 - residues.start), effect.feature))
    return found


def numbers_in(change: str) -> list[int]:
    return list(map(int, _NUMBER.findall(change)))


def renumbered(change: str, shift: int) -> str:
    """Move the positions in a change such as K7_L8insA."""
    return _NUMBER.sub(lambda number: str(int(number[0]) + shift), change)
