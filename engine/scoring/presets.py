"""Other tools' modes and default scores."""

from dataclasses import dataclass, replace

from engine.base.errors import InputError
from engine.base.messages import drop, named, use
from engine.scoring.matrices import as_in_blast
from engine.scoring.options import AFFINE_NAMES
from engine.scoring.scoring import PAIR_FIELDS, Scoring
from engine.sequences.letters import SequenceType

# Not a table of values: `engine.pairwise.auto` chooses them from the pair.
AUTO = "auto"


@dataclass(frozen=True)
class Preset:
    mode: str
    dna: dict[str, object] | None
    protein: dict[str, object] | None


def _emboss(matrix: str, gap_open: float, gap_extend: float) -> dict[str, object]:
    return {"matrix": matrix, "gap_open": gap_open, "gap_extend": gap_extend, "gap_convention": "emboss"}


_TEXTBOOK: dict[str, object] = {"match": 1, "mismatch": -1, "gap_open": 0, "gap_extend": 2}
PRESETS = {
    "needle": Preset("overlap", _emboss("EDNAFULL", 10, 0.5), _emboss("BLOSUM62", 10, 0.5)),
    "water": Preset("local", _emboss("EDNAFULL", 10, 0.5), _emboss("BLOSUM62", 10, 0.5)),
    "stretcher": Preset("global", _emboss("EDNAFULL", 16, 4), _emboss("BLOSUM62", 12, 2)),
    "blastn": Preset("local", {"match": 2, "mismatch": -3, "gap_open": 5, "gap_extend": 2}, None),
    "blastp": Preset("local", None, {"matrix": "BLOSUM62", "gap_open": 11, "gap_extend": 1}),
    "edit": Preset("global", {"distance": True, "ambiguity": "literal"}, {"distance": True}),
    "textbook": Preset("global", _TEXTBOOK, _TEXTBOOK),
}


def apply_preset(name: str, scoring: Scoring, type: SequenceType) -> Scoring:
    """The scoring with the preset's values wherever it has none of its own."""
    preset = PRESETS[name]
    values = preset.dna if scoring.pair_type(type) == "dna" else preset.protein
    if values is None:
        wanted, other = ("nucleotides", "blastp") if preset.dna else ("proteins", "blastn")
        raise InputError(
            named("preset", name) + f" is for {wanted}; use {other}, or " + use("type", verb="set"), "preset"
        )
    if scoring.distance and "distance" not in values and not any(map(scoring.given, ("matrix", "mismatch"))):
        mends = "drop it or " + drop("distance", verb="") + ", or " + use("preset", "edit")
        raise InputError(named("preset", name) + " scores similarity; " + mends, "preset")
    overridden = set(filter(scoring.given, values))
    if any(map(scoring.given, PAIR_FIELDS)):
        overridden.add("matrix")
    if scoring.matrix:
        overridden.update(PAIR_FIELDS)
    overridden.update(set(AFFINE_NAMES) - set(scoring.affine_names))
    scoring = replace(scoring, **{field: value for field, value in values.items() if field not in overridden})  # type: ignore[arg-type]
    matrix = scoring.loaded_matrix
    return replace(scoring, matrix=as_in_blast(matrix)) if matrix and name == "blastp" else scoring
