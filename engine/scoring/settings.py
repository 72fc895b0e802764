"""Every setting of one alignment. The form and the flags both build this, so they get the same messages."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from engine.base.errors import InputError
from engine.base.messages import drop, named, use
from engine.base.text import printable
from engine.scoring.numbers import format_number, parse_whole, whole
from engine.scoring.options import CIRCULAR, OPTIONS
from engine.scoring.presets import AUTO, PRESETS, apply_preset
from engine.scoring.scoring import Scoring
from engine.scoring.values import check_choice, parse_value, plain_value
from engine.sequences.letters import SequenceType

ENDS = ("a-start", "a-end", "b-start", "b-end")
MOVES = ("diagonal", "up", "left")
CHOICES: dict[str, tuple[str, ...]] = {
    "mode": ("global", "local", "overlap", "fit"),
    "type": ("dna", "protein", "text"),
    "strand": ("forward", "reverse", "both"),
    "preset": (AUTO, *PRESETS),
    "gap_convention": OPTIONS["gap_convention"].choices,
}
MODE_NAMES = {"needleman-wunsch": "global", "smith-waterman": "local", "semi-global": "overlap"}
MOST_THREADS = 256

BandSetting = int | Literal["auto", "seeds"] | None
_NAMED_BANDS = ("auto", "seeds")

_FREE_BY_MODE = {"overlap": ENDS, "fit": ("b-start", "b-end")}


class _Default(str):
    """A value that nobody asked for, and that a preset may therefore replace."""


DEFAULT_STRAND: str = _Default("forward")


@dataclass(frozen=True)
class Settings:
    """A scoring, and what to align with it.

    Args:
        scoring: a `Scoring`.
        mode, free_ends, band, prefer, type, strand, preset, threads: as for `align`.
        circular: whether B is circular. With None it is linear, unless the preset "auto" finds otherwise.

    `mode` defaults to the preset's, and then to global. Under the preset "auto", `strand` is empty unless it was given.

    >>> score("ATGAC", "ACGC", Settings(Scoring(match=1, mismatch=-1), mode="local"))
    2
    """

    scoring: Scoring = field(default_factory=Scoring)
    mode: str | None = field(default=None, kw_only=True)
    free_ends: Collection[str] = field(default=(), kw_only=True)
    band: BandSetting = field(default=None, kw_only=True)
    prefer: Sequence[str] = field(default=MOVES, kw_only=True)
    type: SequenceType | None = field(default=None, kw_only=True)
    strand: str = field(default=DEFAULT_STRAND, kw_only=True)
    preset: str | None = field(default=None, kw_only=True)
    threads: int | None = field(default=None, kw_only=True)
    circular: bool | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.scoring, Scoring):
            raise TypeError(f"scoring must be a Scoring, not {type(self.scoring).__name__}")
        if isinstance(self.mode, str) and self.mode in MODE_NAMES:
            object.__setattr__(self, "mode", MODE_NAMES[self.mode])
        if self.states_strand:
            check_choice(self.strand, CHOICES["strand"], "strand")
        else:
            object.__setattr__(self, "strand", "" if self.preset == AUTO else DEFAULT_STRAND)
        for name in ("band", "threads"):
            if getattr(self, name) is not None and not (name == "band" and self.band in _NAMED_BANDS):
                object.__setattr__(self, name, whole(getattr(self, name), name))
        for name in ("mode", "type", "preset"):
            if getattr(self, name) is not None:
                check_choice(getattr(self, name), CHOICES[name], name)
        if self.circular is not None:
            object.__setattr__(self, "circular", plain_value(self.circular, CIRCULAR))
        free_ends = _chosen_from(self.free_ends, ENDS, "free_ends")
        object.__setattr__(self, "free_ends", tuple(end for end in ENDS if end in free_ends))
        prefer = _chosen_from(self.prefer, MOVES, "prefer")
        if len(set(prefer)) < len(prefer):
            raise InputError(named("prefer") + " names a move twice; give an order such as diagonal,up,left", "prefer")
        object.__setattr__(self, "prefer", (*prefer, *(move for move in MOVES if move not in prefer)))
        if isinstance(self.band, int) and self.band < 1:
            raise InputError(named("band") + " is a width of 1 or more, seeds or auto", "band")
        if self.threads is not None and not 1 <= self.threads <= MOST_THREADS:
            raise InputError(named("threads") + f" must be from 1 to {MOST_THREADS}", "threads")
        self._check_combinations()

    @property
    def floats_on_b(self) -> bool:
        """Whether an alignment may lie anywhere along B, whatever B's ends: in local and in fit mode."""
        return self.mode in ("local", "fit") or self.free_ends == _FREE_BY_MODE["fit"]

    @property
    def doubt(self) -> str:
        """Why a result under a band may not be the best."""
        elsewhere = "a path away from the seeds" if self.band == "seeds" else "a wider band"
        return f"{elsewhere} may {self.scoring.do_better}"

    @property
    def states_strand(self) -> bool:
        return bool(self.strand) and not isinstance(self.strand, _Default)

    @classmethod
    def from_options(cls, options: Mapping[str, str]) -> "Settings":
        """Settings from text, keyed by flag name with underscores. Blank values are left out; a switch is "true"."""
        values = {}
        for name, text in options.items():
            if not _is_option(name):
                raise InputError("there is no option " + named(printable(name)), name)
            if not isinstance(text, str):
                raise TypeError(f"options are text, but {name} is {type(text).__name__}")
            if text.strip():
                values[name] = _parse(text.strip(), name)
        scoring = Scoring(**{name: values.pop(name) for name in OPTIONS if name in values})
        return cls(scoring, **values)

    def to_options(self) -> dict[str, str]:
        """The reverse of `from_options`: the settings that were given, as text."""
        defaults = Settings(preset=self.preset).parameters() | {"preset": None}
        return {
            name: _as_text(value)
            for name, value in self.parameters().items()
            if _is_option(name) and (value != defaults.get(name) or type(value) is not type(defaults.get(name)))
        }

    def parameters(self) -> dict[str, Any]:
        """Every setting as plain data, keyed like the options."""
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.name != "scoring"}
        if self.circular is None:
            del values["circular"]
        values |= self.scoring.values() | {"strand": str(self.strand)}
        matrix, function = self.scoring.loaded_matrix, values.pop("gap_function")
        values["matrix"] = matrix.name if matrix else None
        if function:
            values["gap_function"] = getattr(function, "__name__", "function")
        return {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}

    def in_force(self, type: SequenceType) -> "Settings":
        """These settings with the preset and the defaults for `type` filled in."""
        scoring, mode = self.scoring, self.mode
        # A protein does not say on which strand its gene lies.
        strand = (
            "both"
            if scoring.translate and scoring.given("splice") and not self.states_strand
            else self.strand or "forward"
        )
        if self.preset in PRESETS:
            scoring = apply_preset(self.preset, scoring, type)
            if not mode and not self.free_ends:
                mode = PRESETS[self.preset].mode
        if not mode and not self.free_ends:
            mode = next((model.usual_mode for model in scoring.models if model.usual_mode), None)
        mode = mode or "global"
        if type != "dna":
            cause = f" needs nucleotides, and these are read as {type}"
            if strand != "forward":
                raise InputError(named("strand", strand) + cause, "strand")
            if scoring.ambiguity == "match":
                raise InputError(named("ambiguity", "match") + cause, "ambiguity")
            for name in filter(
                scoring.given, ("transition", *(each.switch.name for each in scoring.models if each.needs_dna))
            ):
                raise InputError(named(name) + cause, name)
        free_ends = _FREE_BY_MODE.get(mode, self.free_ends)
        scoring = scoring.with_defaults(type)
        return replace(self, scoring=scoring, mode=mode, free_ends=free_ends, type=type, strand=strand)

    def _check_combinations(self) -> None:
        scoring, mode = self.scoring, self.mode or "global"
        if self.free_ends and mode != "global" and self.free_ends != _FREE_BY_MODE.get(mode):
            mends = "drop it or " + drop("free_ends", verb="")
            raise InputError(named("mode", mode) + " already says which ends are free; " + mends, "free_ends")
        if scoring.distance and mode == "local":
            both, mend = named("distance") + " and " + named("mode", "local"), use("mode", "fit", verb="try")
            raise InputError(both + " do not go together: the empty alignment always wins; " + mend, "mode")
        if self.circular and self.floats_on_b and isinstance(self.band, int):
            cause = (
                named("band", self.band) + " follows one rotation of B, and " + named("circular") + " tries them all"
            )
            raise InputError(cause + " in this mode; " + use("band", "auto") + ", or " + use("mode", "global"), "band")
        models = scoring.models
        for model in models:
            switch = named(model.switch.name)
            if model.whole_sequences and (mode != "global" or self.free_ends):
                mend = use("mode", "global") + ", with no " + named("free_ends")
                raise InputError(switch + " aligns all of both; " + mend, "mode")
            if model.needs_dna and self.type not in (None, "dna"):
                raise InputError(switch + f" reads {model.needs_dna}; " + drop("type", self.type), "type")
        if self.band and not scoring.takes_band:
            # A model that only modifies another is the first to give up.
            other = min((model for model in models if not model.band), key=lambda model: bool(model.gap_model))
            mends = "drop it or " + drop(other.switch.name, verb="")
            raise InputError(named("band") + " works with affine and per-letter gaps; " + mends, "band")


def _chosen_from(given: Iterable[str] | None, choices: Sequence[str], name: str) -> list[str]:
    words = re.findall(r"[^\s,]+", given.lower()) if isinstance(given, str) else list(() if given is None else given)
    for word in words:
        check_choice(word, choices, name)
    return words


def _parse_band(text: str, name: str) -> int | str | None:
    if text.lower() in (*_NAMED_BANDS, "off"):
        return None if text.lower() == "off" else text.lower()
    try:
        return parse_whole(text, name)
    except InputError:
        raise InputError(
            named("band") + f" is a width of 1 or more, seeds or auto, not '{printable(text)}'", name
        ) from None


def _as_text(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(_as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return format_number(value) if isinstance(value, int | float) else str(value)


_PARSERS: dict[str, Callable[[str, str], Any]] = {
    **dict.fromkeys(("mode", "type", "strand", "preset", "free_ends", "prefer"), lambda text, _: text.lower()),
    "band": _parse_band,
    "threads": parse_whole,
    "circular": lambda text, _: parse_value(text, CIRCULAR),
}


def _is_option(name: str) -> bool:
    """Whether this setting can be given as text."""
    return name in _PARSERS or (name in OPTIONS and OPTIONS[name].kind != "function")


def _parse(text: str, name: str) -> Any:
    return _PARSERS[name](text, name) if name in _PARSERS else parse_value(text, OPTIONS[name])
