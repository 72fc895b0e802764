"""What a band saved, and what it cost."""

from dataclasses import replace

from engine import Alignment, Job, Result, solve
from engine.pairwise.solving import exact_seconds

# A band is chosen to save time, so the work that it spared is done unasked only if nobody would wait for it.
_QUICK_SECONDS = 1.0


def exact_if_quick(result: Result, job: Job) -> Alignment | None:
    """The best alignment of the same pair with no band, unless that would take long."""
    settings = replace(result.settings, band=None)
    if exact_seconds(result.a, result.b, settings) > _QUICK_SECONDS:
        return None
    return solve(result.a, result.b, settings, job=job).alignment
