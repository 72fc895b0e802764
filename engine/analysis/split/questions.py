"""Whether a split alignment has more to say than one alignment."""

from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.splitting import split_align, takes_split
from engine.base.job import Job
from engine.pairwise.auto.splicing import which_is_transcript
from engine.scoring.settings import Settings
from engine.sequences.record import Record

# Between distant relatives, a stretch without a segment has more likely diverged than been replaced.
_LEAST_IDENTITY = 0.9


def split_if_needed(a: Record, b: Record, settings: Settings, job: Job) -> SplitResult | None:
    """Make the split alignment, and give it if one alignment would misreport the pair."""
    if not takes_split(settings):
        return None
    is_circular = settings.circular or max(a, b, key=len).circular
    if not is_circular and which_is_transcript(a, b, job):  # introns are no deletions
        return None
    result = split_align(a, b, settings, job=job)
    is_needed = result.is_rearranged or (has_events(result) and result.summary.identity >= _LEAST_IDENTITY)
    return result if is_needed else None


def has_events(result: SplitResult) -> bool:
    """Whether it found a structural variant or a multimer."""
    return bool(result.structural_variants) or result.copies > 1


def largest_event_words(result: SplitResult) -> str:
    """Name the multimer or the largest event, of a result that has one."""
    if result.copies > 1:
        return f"A goes round B {result.copies} times"
    event = max(result.structural_variants, key=lambda each: each.size)
    return f"{event.kind.capitalize()} of {event.size:,} bases"
