"""`alignscope align --features`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import engine
from engine import Record, Result
from tui.commands.console import Notes
from tui.commands.request import Request

if TYPE_CHECKING:
    from engine import FeatureFate, SplitResult


def asked_features(
    request: Request, result: "Result | SplitResult", b: Sequence[Record], notes: Notes
) -> "list[FeatureFate] | None":
    """Follow B's features through the best alignment, if the option is given."""
    if "features" not in request.options:
        return None
    if not any(record.features for record in b):
        notes.notice("B has no features; give the annotated sequence as B, or its GFF3 file as --annotation")
    elif {"hits", "all"} & request.options.keys():
        notes.notice("the features are those of the first alignment")
    return engine.map_features(result, job=notes.job)
