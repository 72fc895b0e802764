"""The parameter form's fields, and which of them the chosen model uses.

A form is its texts by option name. It keeps what was typed for other models, and passes on only what is used.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations, permutations

from engine.scoring.matrices import matrix_names
from engine.scoring.scoring import GAP_FIELDS, PAIR_FIELDS, TRANSLATION_FIELDS
from engine.scoring.settings import CHOICES, ENDS, MOVES, Settings

Form = Mapping[str, str]

_AFFINE, _TABLE, _LOG, _COUNTED = "affine", "table", "logarithmic", "at most K"
_NUMBERS, _MATRIX = "match/mismatch", "matrix"
_SWITCH = ("", "true")


@dataclass(frozen=True)
class Field:
    """Without `typed`, the value is one of the `choices`. `blank` is shown when there is no value or default."""

    name: str
    label: str
    group: str
    choices: Callable[[], tuple[str, ...] | list[str]] | None = None
    typed: bool = False
    blank: str = ""


def _free_ends() -> list[str]:
    return [",".join(ends) for count in range(len(ENDS) + 1) for ends in combinations(ENDS, count)]


FIELDS = (
    Field("preset", "Preset", "Model", lambda: ("", *CHOICES["preset"]), blank="none"),
    Field("mode", "Mode", "Model", lambda: CHOICES["mode"], blank="global"),
    Field("free_ends", "Free ends", "Model", _free_ends, typed=True, blank="none"),
    Field("type", "Letters", "Model", lambda: ("", *CHOICES["type"]), blank="guessed"),
    Field("strand", "Strand of A", "Model", lambda: CHOICES["strand"], blank="forward"),
    Field("translate", "Translate", "Model", lambda: _SWITCH, blank="no"),
    Field("genetic_code", "Genetic code", "Model", typed=True),
    Field("distance", "Distance", "Model", lambda: _SWITCH, blank="no"),
    Field("pairs", "Scored by", "Pairs", lambda: (_NUMBERS, _MATRIX)),
    Field("matrix", "Matrix", "Pairs", matrix_names, typed=True),
    Field("match", "Match", "Pairs", typed=True),
    Field("mismatch", "Mismatch", "Pairs", typed=True),
    Field("transition", "Transition", "Pairs", typed=True, blank="as mismatch"),
    Field("gaps", "Priced", "Gaps", lambda: (_AFFINE, _TABLE, _LOG, _COUNTED)),
    Field("gap_open", "Open", "Gaps", typed=True),
    Field("gap_extend", "Extend", "Gaps", typed=True),
    Field("gap_extend_dna", "Each base", "Gaps", typed=True),
    Field("frameshift", "Frameshift", "Gaps", typed=True),
    Field("gap_costs", "Costs", "Gaps", typed=True, blank="such as 4,6,7"),
    Field("max_gaps", "K", "Gaps", typed=True, blank="such as 3"),
    Field("gap_convention", "Convention", "Gaps", lambda: CHOICES["gap_convention"], blank="blast"),
    Field("joined_gaps", "Joined", "Gaps", lambda: _SWITCH, blank="no"),
    Field("band", "Band", "Path", lambda: ("", "auto", "8", "32", "128", "1024"), typed=True, blank="off"),
    Field("prefer", "Ties prefer", "Path", lambda: list(map(",".join, permutations(MOVES))), blank=",".join(MOVES)),
)
# Shown beside the choices of a field.
MEANINGS = {
    "mode": {
        "global": "all of A against all of B",
        "local": "the best-matching part of each",
        "overlap": "overhangs at either end are free",
        "fit": "all of A inside B, such as a read in a plasmid",
    },
    "strand": {"forward": "A as given", "reverse": "A's reverse complement", "both": "whichever scores better"},
    "gaps": {
        _AFFINE: "a cost to open and one a letter; Open 0 makes it linear",
        _TABLE: "a cost for each length",
        _LOG: "a gap of k letters costs open + extend * ln k",
        _COUNTED: "gaps are free, but limited in number",
    },
    "gap_convention": {
        "blast": "a gap of k letters costs open + extend * k",
        "emboss": "a gap of k letters costs open + extend * (k - 1)",
    },
}
SCORING_NAMES = (*(each.name for each in FIELDS if each.group in ("Pairs", "Gaps")), "gap_log", "distance")


def is_on(form: Form, name: str) -> bool:
    return form.get(name, "").lower() == "true"


def value_of(form: Form, name: str, in_force: Settings | None) -> str:
    """What was typed; for the two fields that choose a model, the model that is in use."""
    if name == "pairs":
        return _pair_model(form) or (_MATRIX if in_force and in_force.scoring.matrix else _NUMBERS)
    return _gap_model(form) if name == "gaps" else form.get(name, "")


def options_of(form: Form) -> dict[str, str]:
    """For `Settings.from_options` and the command line."""
    unused = _unused(form) | {"pairs", "gaps", "gap_log"}
    options = {name: text for name, text in form.items() if text.strip() and name not in unused}
    return options | ({"gap_log": "true"} if _gap_model(form) == _LOG else {})


def fields_of(form: Form, in_force: Settings | None) -> list[Field]:
    """A field that does not suit these sequences stays while it has a value, so that it can be cleared."""
    idle = set(PAIR_FIELDS) if value_of(form, "pairs", in_force) == _MATRIX else {"matrix"}
    if in_force and in_force.type != "dna":
        idle |= {"strand", "transition", "translate"}
    if in_force and in_force.scoring.gap_model == "per-letter":
        idle |= {"gaps", "joined_gaps", *GAP_FIELDS}
    if in_force and in_force.mode != "global":
        idle.add("free_ends")
    hidden = _unused(form) | {name for name in idle if not form.get(name)}
    return [each for each in FIELDS if each.name not in hidden]


def with_value(form: Form, name: str, text: str, in_force: Settings | None) -> dict[str, str]:
    """The form after one edit. A newly chosen model starts with values that work, and a preset with its own."""
    changed = {**form, name: text}
    if name == "preset" and text:
        return {each: value for each, value in changed.items() if each not in (*SCORING_NAMES, "mode", "free_ends")}
    if name in ("gap_costs", "max_gaps"):
        changed["gaps"] = _gap_model(form)
    is_dna = bool(in_force and in_force.type == "dna" and not is_on(form, "translate"))
    starts = {
        ("pairs", _MATRIX): {"matrix": "NUC.4.4" if is_dna else "BLOSUM62"},
        ("pairs", _NUMBERS): {"match": "0" if is_on(form, "distance") else "2"},
        ("gaps", _TABLE): {"gap_costs": "4,6,7"},
        ("gaps", _COUNTED): {"max_gaps": "3"},
    }.get((name, text), {})
    return changed | {each: value for each, value in starts.items() if not changed.get(each)}


def with_options(form: Form, options: Mapping[str, str]) -> dict[str, str]:
    """The form with another scoring in the place of its own."""
    return {name: text for name, text in form.items() if name not in (*SCORING_NAMES, "preset")} | dict(options)


def _pair_model(form: Form) -> str:
    return form.get("pairs") or (_MATRIX if form.get("matrix") else _NUMBERS * any(map(form.get, PAIR_FIELDS)))


def _gap_model(form: Form) -> str:
    if is_on(form, "translate"):
        return _AFFINE
    implied = _COUNTED if form.get("max_gaps") else _TABLE if form.get("gap_costs") else _AFFINE
    return form.get("gaps") or (_LOG if is_on(form, "gap_log") else implied)


def _unused(form: Form) -> set[str]:
    gaps = _gap_model(form)
    unused = {"gap_open", "gap_extend", "gap_convention", "gap_costs", "max_gaps", "joined_gaps"} - {
        _AFFINE: {"gap_open", "gap_extend", "gap_convention", "joined_gaps"},
        _TABLE: {"gap_costs", "joined_gaps"},
        _LOG: {"gap_open", "gap_extend", "joined_gaps"},
        _COUNTED: {"max_gaps"},
    }[gaps]
    unused |= {_MATRIX: set(PAIR_FIELDS), _NUMBERS: {"matrix"}}.get(_pair_model(form), set())
    if is_on(form, "translate"):
        unused |= {"gaps", "gap_convention", "joined_gaps", "distance", "transition", "band"}
    else:
        unused |= set(TRANSLATION_FIELDS)
    if gaps != _AFFINE or is_on(form, "joined_gaps"):
        unused.add("band")
    if gaps == _COUNTED or form.get("mode", "") not in ("", "global"):
        unused.add("free_ends")
    return unused
