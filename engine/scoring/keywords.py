"""Settings as a caller of the Python API gives them: a `Scoring`, a `Settings`, or the keywords of either."""

import difflib
from collections.abc import Collection, Sequence
from dataclasses import fields, replace
from typing import Any

from engine.scoring.options import OPTIONS, switches_needed_by
from engine.scoring.presets import AUTO
from engine.scoring.scoring import Scoring, ScoringKeywords
from engine.scoring.settings import BandSetting, Settings
from engine.sequences.letters import SequenceType

_OF_SETTINGS = tuple(field.name for field in fields(Settings))
# These are refused and not taken as synonyms, since Biopython's gap scores have the other sign and convention.
_AS_GAP_COSTS = 'gap_open and gap_extend, as positive costs, with gap_convention="emboss"'
_OF_BIOPYTHON = {
    "match_score": "match",
    "mismatch_score": "mismatch",
    "substitution_matrix": "matrix",
    "open_gap_score": _AS_GAP_COSTS,
    "extend_gap_score": _AS_GAP_COSTS,
    "gap_score": "gap_open=0 and gap_extend, as a positive cost",
    "end_gap_score": 'mode="overlap", or free_ends',
}


class ScoringOrSettings(ScoringKeywords, total=False):
    """For a function that names the keywords of `Settings` itself."""

    settings: Settings | None


class Keywords(ScoringKeywords, total=False):
    scoring: Scoring | None
    mode: str | None
    free_ends: Collection[str]
    band: BandSetting
    prefer: Sequence[str]
    type: SequenceType | None
    strand: str
    preset: str | None
    threads: int | None
    circular: bool | None


def as_settings(given: Settings | Scoring | None, /, **keywords: Any) -> Settings:
    """Keywords replace what `given` says."""
    if not isinstance(given, Settings | Scoring | None):
        hint = f"; for a mode, write mode={given!r}" if isinstance(given, str) else ""
        raise TypeError(f"settings must be a Settings or a Scoring, not {type(given).__name__}{hint}")
    if (settings := keywords.pop("settings", None)) is not None:
        if given is not None:
            raise TypeError("give a scoring or settings, not both")
        return as_settings(settings, **keywords)
    for name in keywords:
        if name not in OPTIONS and name not in _OF_SETTINGS:
            raise TypeError(f"there is no setting {name!r}{_likely_meant(name)}")
    settings = given if isinstance(given, Settings) else Settings(given or Scoring())
    scoring = keywords.pop("scoring", None) or settings.scoring
    if of_scoring := {name: keywords.pop(name) for name in OPTIONS if name in keywords}:
        if keywords.get("preset", settings.preset) == AUTO:
            stated = [name for name, value in of_scoring.items() if value is not None]
            of_scoring |= dict.fromkeys(switches_needed_by(stated), True)
        scoring = replace(scoring, **of_scoring)
    return replace(settings, scoring=scoring, **keywords) if keywords or scoring is not settings.scoring else settings


def _likely_meant(name: str) -> str:
    similar = difflib.get_close_matches(name, [*OPTIONS, *_OF_SETTINGS], 2)
    meant = _OF_BIOPYTHON.get(name) or " or ".join(similar)
    return f"; use {meant}" if meant else ""
