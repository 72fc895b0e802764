"""The notice for a search that looked at the wrong strand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.analysis.search.searching import SearchResult, search
from engine.base.job import Job
from engine.base.messages import use
from engine.pairwise.auto.choosing import survey
from engine.pairwise.auto.shared import Shared
from engine.pairwise.pair import Pair
from engine.scoring.numbers import format_number
from engine.scoring.presets import AUTO
from engine.scoring.settings import Settings
from engine.sequences.record import Record

# Advice is unasked, so it fills only tables that take a few milliseconds.
_MOST_CELLS = 300_000
# For the same reason it looks at no more of the database.
_MOST_LETTERS = 5_000_000
# A hit with this share of a perfect score leaves the other strand little to gain.
_NEARLY_ALL = 0.9


def better_strand(found: SearchResult, sample: Sequence[Record], given: Settings, job: Job) -> Iterator[str]:
    """Advise both strands if the other one may score better. `sample` are the database's first records, or all."""
    settings, query, best = found.settings, found.query, found.hits[0]
    if given.states_strand or given.preset == AUTO or settings.type != "dna" or settings.scoring.translate:
        return
    if not settings.scoring.distance and best.score >= _NEARLY_ALL * len(query) * (settings.scoring.match or 5):
        return
    both = use("strand", "both", verb="try")
    letters = "N".join(record.letters for record in sample)
    if shared := _shared_with(query, letters[:_MOST_LETTERS], settings, job):
        if not shared.reverse:
            return
        other = search(query, sample, replace(settings, strand="reverse"), top=1, job=job.quiet()).hits[0]
        if other.score < best.score if settings.scoring.distance else other.score > best.score:
            yield f"the other strand of the query scores {format_number(other.score)}; " + both
    elif len(sample) < found.searched or len(letters) > _MOST_LETTERS:
        with_best = _shared_with(query, best.record.letters[:_MOST_LETTERS], settings, job)
        if not with_best or with_best.reverse:
            yield "no record matches the whole query, and only the forward strand was searched; " + both


def _shared_with(query: Record, letters: str, settings: Settings, job: Job) -> Shared | None:
    """What the query shares with some letters on either strand, if that is more than chance."""
    if not letters:
        return None
    plain = Settings(type="dna", circular=False, threads=settings.threads)
    shared = survey(Pair.checked(query, letters, plain), plain, _MOST_CELLS, job.quiet())
    return None if not shared or shared.is_chance else shared
