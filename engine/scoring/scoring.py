"""What pairs score and what gaps cost, as the user states it."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar, Unpack

from engine.base.errors import InputError
from engine.base.messages import drop, named, use
from engine.scoring.matrices import Matrix, MatrixSource, load_matrix
from engine.scoring.numbers import from_thousandths, thousandths
from engine.scoring.options import AFFINE_NAMES, DECLARED, OPTIONS, Declaration, Exclusion
from engine.scoring.values import check_values, plain_value
from engine.sequences.letters import SequenceType

GapModel = Literal["affine", "table", "log", "function", "per-letter", "none"]

PAIR_FIELDS = ("match", "mismatch", "transition")

_Class = TypeVar("_Class", bound=type)


class ScoringKeywords(TypedDict, total=False):
    """`OPTIONS`, for type checkers and editors."""

    match: float | None
    mismatch: float | None
    transition: float | None
    matrix: MatrixSource | None
    ambiguity: Literal["match", "mismatch", "literal"] | None
    gap_open: float | None
    gap_extend: float | None
    gap_convention: Literal["blast", "emboss"] | None
    gap_costs: Sequence[float] | None
    gap_log: bool
    gap_function: Callable[[int], float] | None
    joined_gaps: bool
    max_gaps: int | None
    distance: bool
    translate: bool
    genetic_code: int | None
    gap_extend_dna: float | None
    frameshift: float | None
    splice: bool
    intron_cost: float | None
    minor_intron_cost: float | None
    other_intron_cost: float | None
    max_intron: int | None


def _with_declared_keywords(cls: _Class) -> _Class:
    """Let the dataclass take any declared setting as a keyword. Those that are no field go into `model_settings`."""
    set_fields = vars(cls)["__init__"]
    names = {field.name for field in fields(cls)}

    @functools.wraps(set_fields)
    def __init__(self: object, **values: Any) -> None:
        if others := {name: values.pop(name) for name in list(values) if name not in names and name in OPTIONS}:
            values["model_settings"] = dict(values.get("model_settings", ())) | others
        set_fields(self, **values)

    cls.__init__ = __init__  # type: ignore[misc]
    return cls


@_with_declared_keywords
@dataclass(frozen=True, kw_only=True)
class Scoring:
    """Scores and gap costs. What is left out takes the default for the sequences' type.

    Args:
        match, mismatch, transition: the scores of pairs, each with its sign.
        matrix: in their place, a name such as "BLOSUM62", a file, or Biopython's matrix. Its row is A's letter.
        ambiguity: "match" lets IUPAC codes match any base that they stand for, and "literal" only themselves.
        gap_open, gap_extend: never negative. A gap of k letters costs gap_open + k * gap_extend.
        gap_convention: "emboss" makes that gap_open + (k - 1) * gap_extend, as Biopython has it too.
        gap_costs, gap_log, gap_function: a cost for each length; open + extend * ln k; or any function of k.
        joined_gaps, max_gaps: touching gaps in A and B are one; or at most so many gaps, which are free.
        distance: the pair numbers are costs too, and the least total wins. By default, edit distance.
        translate, genetic_code, gap_extend_dna, frameshift: codons against residues, and the costs there.
        splice, intron_cost, minor_intron_cost, other_intron_cost: A is a transcript, or with `translate` a protein.
        max_intron: with `splice`, the most bases that an intron may have.
        model_settings: holds the keywords that are no field. Each is an attribute too.

    Numbers are exact, with up to three decimal places.

    >>> Scoring(gap_open=10, gap_extend=0.5).gap_cost(3)
    11.5
    """

    match: float | None = None
    mismatch: float | None = None
    transition: float | None = None
    matrix: MatrixSource | None = None
    ambiguity: Literal["match", "mismatch", "literal"] | None = None
    gap_open: float | None = None
    gap_extend: float | None = None
    gap_convention: Literal["blast", "emboss"] | None = None
    gap_costs: Sequence[float] | None = None
    gap_log: bool = False
    gap_function: Callable[[int], float] | None = None
    joined_gaps: bool = False
    max_gaps: int | None = None
    distance: bool = False
    translate: bool = False
    genetic_code: int | None = None
    gap_extend_dna: float | None = None
    frameshift: float | None = None
    model_settings: tuple[tuple[str, Any], ...] = ()

    def __post_init__(self) -> None:
        for name in _FIELD_NAMES:
            if (value := getattr(self, name)) is not None or OPTIONS[name].kind == "switch":
                object.__setattr__(self, name, plain_value(value, OPTIONS[name]))
        others = [(name, plain_value(value, OPTIONS[name])) for name, value in dict(self.model_settings).items()]
        given = sorted((name, value) for name, value in others if _is_given(value))
        object.__setattr__(self, "model_settings", tuple(given))
        check_values({name: value for name, value in self.values().items() if _is_given(value)})
        self._check_models()
        self._check_convention()
        self._check_matrix()

    def __repr__(self) -> str:
        return f"Scoring({', '.join(f'{name}={value!r}' for name, value in self.values().items())})"

    if TYPE_CHECKING:

        def __init__(self, **keywords: Unpack[ScoringKeywords]) -> None: ...

    else:  # or a misspelt attribute would pass the type check

        def __getattr__(self, name):
            if name not in OPTIONS:
                raise AttributeError(f"'Scoring' object has no attribute {name!r}")
            return dict(self.model_settings).get(name, plain_value(None, OPTIONS[name]))

    def value(self, name: str) -> Any:
        """Any declared setting."""
        return getattr(self, name)

    def values(self) -> dict[str, Any]:
        """The settings by keyword. `ambiguity`, and those that are no field, appear only if they were given."""
        names = [name for name in _FIELD_NAMES if name != "ambiguity" or self.ambiguity]
        return {name: getattr(self, name) for name in names} | dict(self.model_settings)

    def given(self, field: str) -> bool:
        return _is_given(getattr(self, field))

    @property
    def loaded_matrix(self) -> Matrix | None:
        return None if self.matrix is None else load_matrix(self.matrix)

    @property
    def models(self) -> list[Declaration]:
        """Those that this scoring asks for: none for the usual model, and two where one modifies the other."""
        return [] if self.is_affine else [model for model in DECLARED if self.given(model.switch.name)]

    @property
    def gap_model(self) -> GapModel:
        for model in self.models:
            if model.gap_model:
                return model.gap_model
        return "per-letter" if self.loaded_matrix and self.loaded_matrix.prices_gaps else "affine"

    @property
    def do_better(self) -> str:
        """What a better alignment does, in a message."""
        return "cost less" if self.distance else "score higher"

    @cached_property
    def is_affine(self) -> bool:
        """Whether this is the usual model, with affine or per-letter gaps."""
        return not any(self.given(model.switch.name) for model in DECLARED)

    @property
    def takes_band(self) -> bool:
        return all(model.band for model in self.models)

    @property
    def needs_dna(self) -> bool:
        return any(model.needs_dna for model in self.models)

    @property
    def affine_names(self) -> list[str]:
        """Which of `gap_open`, `gap_extend` and `gap_convention` count here."""
        if self.loaded_matrix and self.loaded_matrix.prices_gaps:
            return []
        models = self.models
        return [name for name in AFFINE_NAMES if all(name in model.affine_names for model in models)]

    def pair_type(self, type: SequenceType) -> SequenceType:
        """The type of B and of the letters that are paired, when A is of `type`."""
        return "protein" if any(model.pairs_residues for model in self.models) else type

    def with_defaults(self, type: SequenceType) -> "Scoring":
        """This scoring with every number that its model uses filled in."""
        is_protein = self.pair_type(type) == "protein"
        defaults: dict[str, Any] = {}
        if not self.matrix:
            if self.distance:
                defaults.update(match=0, mismatch=1)
            elif is_protein and not any(map(self.given, PAIR_FIELDS)):
                defaults.update(matrix="BLOSUM62")
            else:
                defaults.update(match=2, mismatch=-3)
        gap_open, gap_extend = (0, 1) if self.distance else (11, 1) if is_protein else (5, 2)
        used = self.affine_names
        defaults |= {name: cost for name, cost in (("gap_open", gap_open), ("gap_extend", gap_extend)) if name in used}
        if self.gap_model == "affine":
            defaults.update(gap_convention="blast")
        defaults |= {option.name: option.default for model in self.models for option in model.options}
        if self.given("splice"):
            defaults.update(minor_intron_cost=self._usual_minor_intron_cost())
        return replace(self, **{field: value for field, value in defaults.items() if not self.given(field)})

    def _usual_minor_intron_cost(self) -> float:
        """Between the other two costs. Where its default would be the lowest, it is a third of the way up."""
        names = "intron_cost", "minor_intron_cost", "other_intron_cost"
        costs: dict[str, Any] = {name: OPTIONS[name].default for name in names} | dict(self.model_settings)
        usual, minor, other = (thousandths(costs[name], name) for name in names)
        if minor < usual:
            minor = usual + (other - usual) // 3000 * 1000
        return from_thousandths(min(minor, other))

    def gap_cost(self, length: int) -> float:
        """What one gap of `length` letters costs. The numbers that this needs must be set."""
        return from_thousandths(self._gap_thousandths(length)) if length else 0

    def _gap_thousandths(self, length: int) -> int:
        if self.gap_function:
            return thousandths(round(float(self.gap_function(length)), 3), "gap_function")
        if self.gap_costs:
            costs = [0, *(thousandths(cost, "gap_costs") for cost in self.gap_costs)]
            listed = min(length, len(self.gap_costs))
            return costs[listed] + (length - listed) * (costs[-1] - costs[-2])
        if self.gap_open is None or self.gap_extend is None:
            if self.gap_model == "none":
                return 0
            raise InputError("a gap's cost needs both " + named("gap_open") + " and " + named("gap_extend"), "gap_open")
        gap_open, gap_extend = thousandths(self.gap_open, "gap_open"), thousandths(self.gap_extend, "gap_extend")
        if self.gap_log:
            return gap_open + round(gap_extend * math.log(length))
        if self.gap_convention == "emboss":
            return gap_open + gap_extend * (length - 1)
        return gap_open + gap_extend * length

    def _check_models(self) -> None:
        models = self.models
        if self.matrix:
            self._refuse_beside("matrix", Exclusion(PAIR_FIELDS, "the matrix scores every pair"))
        exclusions = [(model.switch.name, exclusion) for model in models for exclusion in model.excludes]
        # Of several conflicts, the setting that rules out most is named first.
        for switch, exclusion in sorted(exclusions, key=lambda each: -len(each[1].names)):
            self._refuse_beside(switch, exclusion)
        for one, other in combinations(models, 2):
            if not (_allows(one, other) or _allows(other, one)):
                self._refuse_beside(one.switch.name, Exclusion((other.switch.name,), "they are different models"))
        for model in models:
            unread = tuple(name for name in ("gap_open", "gap_extend") if name not in model.affine_names)
            self._refuse_beside(model.switch.name, Exclusion(unread, "that model prices gaps its own way"))
        for model in DECLARED:
            for option in model.options:
                if self.given(option.name) and model not in models:
                    mends = use(model.switch.name, verb="add") + " or drop it"
                    raise InputError(named(option.name) + f" is for {model.name}; " + mends, option.name)

    def _refuse_beside(self, name: str, exclusion: Exclusion) -> None:
        if other := next(filter(self.given, exclusion.names), None):
            both = named(name) + " and " + named(other)
            raise InputError(both + f" do not go together: {exclusion.why}; drop one", other)

    def _check_convention(self) -> None:
        if self.gap_convention != "emboss":
            return
        if "gap_convention" not in self.affine_names:
            raise InputError(named("gap_convention", "emboss") + " is for plain affine gaps; drop it", "gap_convention")
        if self.gap_open is not None and self.gap_extend is not None and self.gap_open < self.gap_extend:
            why = "in the emboss convention " + named("gap_open") + " includes the first letter"
            mends = "raise it, or " + use("gap_convention", "blast")
            raise InputError(why + ", so it cannot be below " + named("gap_extend") + "; " + mends, "gap_open")

    def _check_matrix(self) -> None:
        if not (matrix := self.loaded_matrix):
            return
        if self.distance and matrix.thousandths.min() < 0:
            cause = named("distance") + " reads the matrix as costs, but it has negative entries; "
            raise InputError(cause + drop("distance") + " or use a matrix of costs", "matrix")
        if matrix.prices_gaps:
            for other in filter(self.given, (*AFFINE_NAMES, *(model.switch.name for model in DECLARED))):
                raise InputError("the matrix prices gaps in its '-' row and column; " + drop(other), other)


_FIELD_NAMES = tuple(field.name for field in fields(Scoring) if field.name != "model_settings")


def _is_given(value: object) -> bool:
    return value is not None and value is not False


def _allows(model: Declaration, other: Declaration) -> bool:
    return other.switch.name in (*model.combines_with, *model.shares_model_with, *model.implies)
