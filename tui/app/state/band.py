"""What a band saved, and what it cost."""

import math
from dataclasses import replace

from engine import Alignment, Job, Result, solve
from engine.pairwise.solving import exact_seconds
from engine.scoring.numbers import format_number
from tui.app.state.wording import measure

# A band is chosen to save time, so the work that it spared is done unasked only if nobody would wait for it.
_QUICK_SECONDS = 1.0


def exact_if_quick(result: Result, job: Job) -> Alignment | None:
    """The best alignment of the same pair with no band, unless that would take long."""
    settings = replace(result.settings, band=None)
    if exact_seconds(result.a, result.b, settings) > _QUICK_SECONDS:
        return None
    return solve(result.a, result.b, settings, job=job).alignment


def saving(share_filled: float) -> str:
    """Such as "saves 90% of cells". It is rounded down, so that it never says all."""
    saved = round(100 * (1 - share_filled), 9)
    return f"saves {math.floor(saved * 10) / 10 if saved > 99 else math.floor(saved):g}% of cells"


def loss_words(result: Result, exact: Alignment | None) -> str:
    """Such as "lost 25: the best score is 4"; nothing unless the band is known to have lost score."""
    if not exact or (loss := -result.loss(exact)) <= 0:
        return ""
    return f"lost {format_number(loss)}: the best {measure(result.settings)} is {format_number(exact.score)}"
