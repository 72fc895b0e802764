"""How an alignment came about: what its report says beside its columns."""

from typing import NamedTuple

from engine.scoring.settings import Settings


class Provenance(NamedTuple):
    """`settings` are those in force. The rest is as a `Result` has it."""

    settings: Settings
    notices: tuple[str, ...] = ()
    band_width: int | None = None
    is_seeded: bool = False
    scores_by_gap_limit: list[float | None] | None = None
