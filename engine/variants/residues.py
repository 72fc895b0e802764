"""The read's own residues, for drawing them beside the reference's."""

from engine.pairwise.alignment import Alignment, Column
from engine.sequences.annotation import Feature
from engine.sequences.coding import CodingSequence
from engine.sequences.codons import THREE_LETTER_NAMES, translate
from engine.variants.calling import variants_as_aligned
from engine.variants.effects import coding_edit, residue_with, substituted_bases
from engine.variants.variant import Reference


def changed_residues(alignment: Alignment, feature: Feature) -> dict[int, str]:
    """The read's residue, by its number, wherever a CDS of B has another. It follows the columns as aligned.

    A codon that is deleted whole is "-", and one that an indel breaks is "!". The others are read in B's frame.
    """
    if not feature.is_coding or alignment.type != "dna" or alignment.translated:
        return {}
    reference = Reference(alignment)
    coding = CodingSequence(feature, reference.record)
    low, high = min(span.start for span in feature.spans), max(span.end for span in feature.spans)
    first_index, last_index = sorted(map(alignment.b.index, (low, high)))
    if last_index - first_index != high - low:  # the axis starts inside the CDS
        first_index, last_index = 1, len(alignment.b)
    first, stop = alignment.cells[1].searchsorted([first_index - 1, last_index]).tolist()
    changes = variants_as_aligned(alignment, first, stop)
    bases = substituted_bases(coding, [change for change in changes if change.is_substitution], reference)
    residues = {index // 3: residue_with(coding, index // 3, bases) for index in bases}
    lost: set[int] = set()
    for change in changes:
        if not change.new:
            for start, end in reference.intervals(change.start, change.stop):
                lost.update(index for run, _ in coding.indices(start, end) for index in run)
        elif not change.size:
            edit = coding_edit(coding, change, reference)
            if edit and (edit.start % 3 or len(edit.new) % 3):
                residues[edit.start // 3] = "!"
    for codon in {index // 3 for index in lost}:
        residues[codon] = "-" if lost.issuperset(range(3 * codon, 3 * codon + 3)) else "!"
    protein = coding.protein
    return {k + 1: residue for k, residue in sorted(residues.items()) if k < len(protein) and residue != protein[k]}


def codon_residue(alignment: Alignment, column: int) -> str:
    """What the codon in a column of DNA against protein codes for."""
    return translate(alignment.codon(column), alignment.scoring.genetic_code or 1)


def codon_residues(alignment: Alignment, start: int, stop: int, three_letter_names: bool = False) -> str:
    """A line as wide as `alignment.shown(start, stop)`, blank but for the residue of each codon that differs."""
    if not alignment.translated:
        return " " * alignment.width(start, stop)
    line = []
    for column, (pair, characters) in enumerate(alignment.pair_characters(start, stop), start):
        if alignment.kinds[pair] in (Column.SIMILAR, Column.DIFFERENT):
            residue = codon_residue(alignment, pair)
            line.append((THREE_LETTER_NAMES[residue] if three_letter_names else f" {residue} ")[characters])
        else:
            line.append(" " * alignment.width(column, column + 1))
    return "".join(line)
