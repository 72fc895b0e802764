"""`alignscope align --features`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from engine import Alignment, Record, Result
from tui.commands.console import Notes
from tui.commands.request import Request

if TYPE_CHECKING:
    from engine import FeatureFate, SplitResult


def asked_features(
    request: Request, result: "Result | SplitResult", b: Sequence[Record], notes: Notes, best: Alignment | None = None
) -> "list[FeatureFate] | None":
    """Follow B's features through a split alignment, or a result's `best` one, if the option is given."""
    if "features" not in request.options:
        return None
    from engine.analysis.features import map_features, weighed_for_sites

    if not any(record.features for record in b):
        notes.notice("B has no features; give the annotated sequence as B, or its GFF3 file as --annotation")
        return []
    if {"hits", "all"} & request.options.keys():
        notes.notice("the features are those of the first alignment")
    if best and isinstance(result, Result):
        best = weighed_for_sites(result, best, notes.job)
        notes.notice(*(best.weighed.caveats if best.weighed else ()))
    return map_features(best or result, job=notes.job)
