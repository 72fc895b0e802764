"""The genetic code that a record's own CDS states."""

from dataclasses import replace

from engine.scoring.settings import Settings
from engine.sequences.annotation import Feature
from engine.sequences.coding import CodingSequence
from engine.sequences.record import Record

_STANDARD_CODE = 1
# Unrelated proteins share few runs of so many residues.
_PEPTIDE = 4


def with_stated_code(dna: Record, protein: Record, settings: Settings) -> tuple[Settings, tuple[str, ...]]:
    """The settings with the code of the DNA's CDS, unless they give one, and a notice of where it came from."""
    scoring = settings.scoring
    if not scoring.translate or scoring.given("genetic_code"):
        return settings, ()
    cds = _deciding_cds(dna, protein)
    if not cds or cds.genetic_code == _STANDARD_CODE:
        return settings, ()
    notice = f"genetic code {cds.genetic_code} is taken from the /transl_table of the DNA's CDS"
    return replace(settings, scoring=replace(scoring, genetic_code=cds.genetic_code)), (notice,)


def _deciding_cds(dna: Record, protein: Record) -> Feature | None:
    """Any, if all have one code. Otherwise the one that is most like the protein."""
    coding = [feature for feature in dna.features if feature.is_coding]
    if len({feature.genetic_code for feature in coding}) <= 1:
        return next(iter(coding), None)
    wanted = _peptides(protein.letters)
    return max(coding, key=lambda feature: len(wanted & _peptides(CodingSequence(feature, dna).protein)))


def _peptides(residues: str) -> set[str]:
    return {residues[start : start + _PEPTIDE] for start in range(len(residues) - _PEPTIDE + 1)}
