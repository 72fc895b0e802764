"""The parameter form's fields, and which of them the chosen model uses.

A form is its texts by option name. It keeps what was typed for other models, and passes on only what is used.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations, permutations

from engine import InputError, Scoring, Settings
from engine.base.messages import Mention, Message, spelled
from engine.base.text import shortened
from engine.dp.models.choose import model_class
from engine.scoring.matrices import matrix_names
from engine.scoring.numbers import format_number
from engine.scoring.options import (
    AFFINE_NAMES,
    AFFINE_OPTIONS,
    CIRCULAR,
    DECLARED,
    DISTANCE,
    OPTIONS,
    Declaration,
    Option,
    switches_needed_by,
)
from engine.scoring.settings import CHOICES, ENDS, MOVES
from tui.app.state.meanings import COMMON_MATRICES

Form = Mapping[str, str]

_LINEAR, _AFFINE = "linear", "affine"
_NUMBERS, _MATRIX = "match/mismatch", "matrix"
_PAIR_NUMBERS = ("match", "mismatch", "transition")
_SWITCH = ("", "true")

# A model is either picked from the list of gap penalties, or switched on by a field of its own.
_GAP_MODELS = {model.gap_choice: model for model in DECLARED if model.gap_choice}
_SWITCHED_MODELS = [model for model in DECLARED if not model.gap_choice]
# The switches of models that can modify another, as joined gaps do.
_MODIFIERS = {name for model in DECLARED for name in model.combines_with}
# Settings that messages mention, and that have no field here.
_ONLY_IN_THE_SHELL = {
    "together": "`alignscope check --no-together`",
    "sheet": "launching with --sheet",
    "annotation": "--annotation, or with :annotation",
}
_OTHER_LABELS = {"sheet": "--sheet", "a_range": "Range of A", "b_range": "Range of B"}
_OTHER_LABELS |= {"window": "Window", "threshold": "Threshold"} | {model.switch.name: model.name for model in DECLARED}
# What Extend is called where gaps are linear, and nothing is opened.
_EACH_LETTER = "Each letter"


@dataclass(frozen=True)
class Field:
    """Without `typed`, the value is one of the `choices`. `blank` is shown when there is no value or default."""

    name: str
    label: str
    group: str
    choices: Callable[[], tuple[str, ...] | list[str]] | None = None
    typed: bool = False
    blank: str = ""

    @property
    def leads_by_name(self) -> bool:
        """Whether a letter starts a search for a field or a choice, since no text of this field starts with one."""
        return not self.typed or bool(self.label and not self.choices)


def _field(option: Option, blank: str = "") -> Field:
    names = option.name, option.label, option.group
    if option.kind == "switch":
        return Field(*names, lambda: _SWITCH, blank="no")
    if option.kind == "choice":
        return Field(*names, lambda: option.choices, blank=str(option.default or ""))
    choices = _matrices if option.kind == "matrix" else None
    return Field(*names, choices, typed=True, blank=f"such as {option.example}" if option.example else blank)


def _matrices() -> list[str]:
    return [*COMMON_MATRICES, *(name for name in matrix_names() if name not in COMMON_MATRICES)]


def _model_fields(group: str) -> list[Field]:
    return [
        _field(option) for model in DECLARED for option in model.all_options if option.label and option.group == group
    ]


def _free_ends() -> list[str]:
    return [",".join(ends) for count in range(len(ENDS) + 1) for ends in combinations(ENDS, count)]


FIELDS = (
    Field("preset", "Preset", "Model", lambda: ("", *CHOICES["preset"]), blank="none"),
    Field("mode", "Mode", "Model", lambda: CHOICES["mode"], blank="global"),
    Field("split", "Split", "Model", lambda: _SWITCH, blank="no"),
    Field("free_ends", "Free ends", "Model", _free_ends, typed=True, blank="none"),
    Field("type", "Letters", "Model", lambda: ("", *CHOICES["type"]), blank="guessed"),
    Field("strand", "Strand of A", "Model", lambda: CHOICES["strand"], blank="forward"),
    Field(CIRCULAR.name, CIRCULAR.label, CIRCULAR.group, lambda: (*_SWITCH, "false"), blank="no"),
    *_model_fields("Model"),
    _field(DISTANCE),
    Field("pairs", "Scored by", "Pairs", lambda: (_NUMBERS, _MATRIX)),
    *(_field(OPTIONS[name]) for name in ("matrix", "match", "mismatch")),
    _field(OPTIONS["transition"], "as mismatch"),
    _field(OPTIONS["ambiguity"]),
    *_model_fields("Pairs"),
    Field("gaps", "Gap penalty", "Gaps", lambda: (_LINEAR, _AFFINE, *_GAP_MODELS)),
    *map(_field, AFFINE_OPTIONS),
    *_model_fields("Gaps"),
    Field("band", "Band", "Band", lambda: ("", "auto", "seeds", "8", "32", "128", "1024"), typed=True, blank="off"),
    Field("prefer", "Ties prefer", "Path", lambda: list(map(",".join, permutations(MOVES))), blank=",".join(MOVES)),
)
SCORING_NAMES = ("pairs", "gaps", "distance", *(name for name, option in OPTIONS.items() if option.group != "Model"))


def in_form_words(message: str | InputError) -> str:
    """An error or a notice, with each setting called as the form calls it. Call it before joining messages."""
    return spelled(message.message if isinstance(message, InputError) else message, _as_label)


def _as_label(mention: Mention) -> str:
    name, values = mention.setting, " or ".join(mention.values)
    if name in _ONLY_IN_THE_SHELL:
        return f"{mention.verb} {_ONLY_IN_THE_SHELL[name]}".lstrip()
    field = next((each for each in FIELDS if each.name == name), None)
    label = field.label if field else _OTHER_LABELS.get(name, name.replace("_", " "))
    is_switch = name in (CIRCULAR.name, "split") or bool(field and name in OPTIONS and OPTIONS[name].kind == "switch")
    if mention.advice == "use":
        return f"turn {label} on" if is_switch else f"set {label} to {values}" if values else f"set {label}"
    if mention.advice == "drop":
        return f"turn {label} off" if is_switch else f"clear {label}" if field else f"do without {label}"
    # A label of one letter reads as a variable: "K = 3", but "Mode local".
    return f"{label}{' = ' if len(label) == 1 else ' '}{values}" if values else label


def fields_named_in(error: InputError) -> set[str]:
    """The one at fault, and those that its message speaks of."""
    parts = error.message.parts if isinstance(error.message, Message) else ()
    return {error.field or "", *(part.setting for part in parts if isinstance(part, Mention))}


def label_of(field: Field, form: Form) -> str:
    return _EACH_LETTER if field.name == "gap_extend" and _gap_choice(form) == _LINEAR else field.label


def relabel(error: InputError, form: Form) -> None:
    """Make the message call Extend what this form calls it."""
    if isinstance(error.message, Message) and _gap_choice(form) == _LINEAR:
        parts = (
            part._replace(setting=_EACH_LETTER) if isinstance(part, Mention) and part.setting == "gap_extend" else part
            for part in error.message.parts
        )
        error.args = (Message(*parts),)


def shown_value(field: Field, value: str, in_force: Settings | None) -> str:
    """A value in words; for a blank one, the default that stands in for it."""
    if value:
        return {"true": "yes", "false": "no"}.get(value.lower(), value)
    default = in_force.to_options().get(field.name, "") if in_force else ""
    if field.name == "type" and default:
        return f"{default} (guessed)"
    return shown_value(field, default, None) if default else field.blank


def gap_note(scoring: Scoring) -> str:
    """What the shortest gaps cost under a scoring in force. Empty where gaps have no price."""
    return model_class(scoring).gap_note(scoring)


def parameters(settings: Settings) -> str:
    """The settings in force as a short title: "global  2/-3  gap 5+2k"."""
    scoring = settings.scoring
    pairs = f"{format_number(scoring.match or 0)}/{format_number(scoring.mismatch or 0)}"
    if matrix := scoring.loaded_matrix:
        pairs = shortened(matrix.name.rpartition("/")[2], 16)
        pairs += f" ({matrix.unit_words})" if matrix.unit_words and matrix.name != "BLOSUM62" else ""
    return f"{settings.mode}  {pairs}  {model_class(scoring).gap_title(scoring)}"


def is_on(form: Form, name: str) -> bool:
    return form.get(name, "").lower() == "true"


def value_of(form: Form, name: str, in_force: Settings | None) -> str:
    """What was typed; for the two fields that choose a model, the model that is in use."""
    if name == "pairs":
        return _pair_choice(form) or (_MATRIX if in_force and in_force.scoring.matrix else _NUMBERS)
    return _gap_choice(form) if name == "gaps" else form.get(name, "")


def options_of(form: Form) -> dict[str, str]:
    """For `Settings.from_options` and the command line."""
    unused, gaps = _unused(form) | {"pairs", "gaps"}, _gap_choice(form)
    options = {name: text for name, text in form.items() if text.strip() and name not in unused}
    if gaps == _LINEAR:
        # A preset may bring EMBOSS's convention, in which an opening cost of 0 is not linear.
        return options | {"gap_open": "0"} | ({"gap_convention": "blast"} if _has_preset_scores(form) else {})
    if gaps in _GAP_MODELS and (switch := _GAP_MODELS[gaps].switch).kind == "switch":
        options[switch.name] = "true"
    return options


def fields_of(form: Form, in_force: Settings | None) -> list[Field]:
    """A field that does not suit these sequences stays while it has a value, so that it can be cleared."""
    idle = set(_PAIR_NUMBERS) if value_of(form, "pairs", in_force) == _MATRIX else {"matrix"}
    idle |= {"mode", "free_ends", "strand", "circular", "band", "prefer"} if is_on(form, "split") else {"split"}
    if in_force and in_force.type != "dna":
        idle |= {"strand", "transition", "ambiguity", *(model.switch.name for model in DECLARED if model.needs_dna)}
    if in_force and in_force.scoring.gap_model == "per-letter":
        idle |= {each.name for each in FIELDS if each.group == "Gaps"}
        if _gap_choice(form) == _LINEAR:
            idle.remove("gaps")
    if in_force and in_force.mode != "global":
        idle.add("free_ends")
    hidden = _unused(form) | {name for name in idle if not form.get(name)}
    return [each for each in FIELDS if each.name not in hidden]


def with_value(form: Form, name: str, text: str, in_force: Settings | None) -> dict[str, str]:
    """The form after one edit. A newly chosen model starts with values that work, and a preset with its own."""
    if text and (needed := choice_needed_for(form, name, in_force)):
        form = with_value(form, *needed, in_force)
    changed = {**form, name: text}
    if name in ("preset", "mode", "free_ends") and text:
        changed.pop("split", None)
    if name == "preset" and text:
        return {each: value for each, value in changed.items() if each not in (*SCORING_NAMES, "mode", "free_ends")}
    # Typing 0 as Open, or clearing K, must not choose other gaps and so hide the field in hand.
    if name == "gap_open" or any(name == model.switch.name for model in _GAP_MODELS.values()):
        changed["gaps"] = form.get("gaps") or _gap_choice(form)
    if name == "gaps" and text != _LINEAR and _gap_choice(form) == _LINEAR and form.get("gap_open") == "0":
        del changed["gap_open"]
    # An option of a model that the preset "auto" chose would otherwise count as unused.
    if text and in_force and form.get("preset") == "auto":
        changed |= {switch: "true" for switch in switches_needed_by([name]) if in_force.scoring.given(switch)}
    starts = {}
    if (name, text) == ("pairs", _MATRIX):
        is_dna = in_force and in_force.type == "dna" and not any(model.pairs_residues for model in _models(form))
        starts = {"matrix": "NUC.4.4" if is_dna else "BLOSUM62"}
    elif (name, text) == ("pairs", _NUMBERS):
        starts = {"match": "0" if is_on(form, "distance") else "2"}
    elif name == "gaps" and text in _GAP_MODELS:
        starts = {option.name: option.example for option in _GAP_MODELS[text].all_options if option.example}
    return changed | {each: value for each, value in starts.items() if not changed.get(each)}


def choice_needed_for(form: Form, name: str, in_force: Settings | None) -> tuple[str, str] | None:
    """For a field that the model does not read: the first field and value under which it would."""
    form = {**form, "pairs": value_of(form, "pairs", in_force)}
    if name not in _unused(form):
        return None
    choices = [
        *(("pairs", each) for each in (_NUMBERS, _MATRIX)),
        *(("gaps", each) for each in (_AFFINE, *_GAP_MODELS)),
        ("mode", "global"),
        *((model.switch.name, "" if _asks_for(form, model) else "true") for model in _SWITCHED_MODELS),
    ]
    return next(((other, value) for other, value in choices if name not in _unused({**form, other: value})), None)


def is_read(form: Form, name: str) -> bool:
    """Whether the chosen model has any use for this field."""
    return name not in _unused(form)


def with_auto(form: Form) -> dict[str, str]:
    """The form with the preset "auto", unless it names a mode, free ends or a preset."""
    return dict(form) if {"mode", "free_ends", "preset"} & form.keys() else {"preset": "auto", **form}


def with_options(form: Form, options: Mapping[str, str]) -> dict[str, str]:
    """The form with another scoring in the place of its own."""
    return {name: text for name, text in form.items() if name not in (*SCORING_NAMES, "preset")} | dict(options)


def _asks_for(form: Form, model: Declaration) -> bool:
    return is_on(form, model.switch.name) if model.switch.kind == "switch" else bool(form.get(model.switch.name))


def _pair_choice(form: Form) -> str:
    if chosen := form.get("pairs"):
        return chosen
    if form.get("matrix"):
        return _MATRIX
    return _NUMBERS if any(map(form.get, _PAIR_NUMBERS)) else ""


def _has_preset_scores(form: Form) -> bool:
    return form.get("preset", "") not in ("", "auto")


def _has_own_gaps(form: Form) -> bool:
    """Whether a model is switched on that leaves no choice of gap penalties."""
    return any(_asks_for(form, model) and model.switch.name not in _MODIFIERS for model in _SWITCHED_MODELS)


def _gap_choice(form: Form) -> str:
    if _has_own_gaps(form):
        return _AFFINE
    implied = [choice for choice, model in _GAP_MODELS.items() if _asks_for(form, model)]
    if form.get("gap_open") == "0" and form.get("gap_convention") != "emboss" and not _has_preset_scores(form):
        implied.insert(0, _LINEAR)
    if form.get("preset") == "textbook" and not form.get("gap_open"):
        implied.insert(0, _LINEAR)
    return form.get("gaps") or (implied[-1] if implied else _AFFINE)


def _models(form: Form) -> list[Declaration]:
    """Those that are chosen or switched on."""
    gaps = _gap_choice(form)
    return [model for model in DECLARED if (model.gap_choice == gaps if model.gap_choice else _asks_for(form, model))]


def _unused(form: Form) -> set[str]:
    models = _models(form)
    unused = {_MATRIX: set(_PAIR_NUMBERS), _NUMBERS: {"matrix"}}.get(_pair_choice(form), set())
    for model in DECLARED:
        if model not in models:
            unused |= {option.name for option in (model.all_options if model.gap_choice else model.options)}
    for model in models:
        unused |= set(AFFINE_NAMES) - set(model.affine_names)
        unused |= _MODIFIERS - {model.switch.name, *model.combines_with}
        excluded = {name for exclusion in model.excludes for name in exclusion.names}
        unused |= excluded - {other.switch.name for other in _SWITCHED_MODELS}  # those stay, as the way to leave it
        if not model.band:
            unused.add("band")
        if model.whole_sequences:
            unused.add("free_ends")
    if _has_own_gaps(form):
        unused.add("gaps")
    if _gap_choice(form) == _LINEAR:
        unused |= {"gap_open", "gap_convention"}
    if form.get("mode", "") not in ("", "global"):
        unused.add("free_ends")
    return unused
