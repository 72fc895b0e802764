"""Scoring one query exactly against every record of a database."""

import heapq
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Unpack

import numpy as np

from engine.base.errors import InputError, LimitError
from engine.base.job import Job, default_threads
from engine.base.messages import named
from engine.base.text import printable
from engine.dp.kernels.vector_kernel import VectorKernel
from engine.dp.models.choose import model_for
from engine.dp.models.translated import SwapNotice
from engine.pairwise.auto.choosing import as_notice
from engine.pairwise.auto.database import choose_for_search
from engine.pairwise.pair import Pair
from engine.pairwise.strands import best_strand
from engine.reading.given import OneSequence, Sequences, one_record, streamed
from engine.scoring.keywords import Keywords, as_settings
from engine.scoring.numbers import whole
from engine.scoring.options import DECLARED
from engine.scoring.presets import AUTO
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings
from engine.sequences.letters import SHORTEST_CERTAIN_DNA, SequenceType, guess_type, mostly_bases
from engine.sequences.record import Record, SequenceLike, as_record

# A batch is worth a thread's while, yet short enough to cancel at once.
_BATCH_CELLS = 300_000_000
_BATCH_LETTERS = 1 << 20


@dataclass(frozen=True)
class SearchHit:
    """A record and its exact score. `index` is its place among the records searched, from 0."""

    record: Record
    score: float
    strand: str
    index: int


@dataclass(frozen=True)
class SearchResult:
    """`hits` are best first, and in the database's order on a tie. `solve` with `settings` aligns any of them."""

    query: Record
    hits: tuple[SearchHit, ...]
    searched: int
    settings: Settings
    notices: tuple[str, ...]
    letters: int = field(default=0, compare=False, repr=False)  # in all the records searched


class _Scored(NamedTuple):
    """A batch's best few, and how it was read."""

    hits: list[SearchHit]
    settings: Settings
    notices: list[str]


def search(
    query: OneSequence,
    records: Sequences,
    settings: Settings | Scoring | None = None,
    *,
    top: int = 10,
    job: Job | None = None,
    **keywords: Unpack[Keywords],
) -> SearchResult:
    """The best `hits` of one sequence among many, each with its `record`, `score`, `strand` and `index`.

    Args:
        query: a sequence, as `align` takes it.
        records: a file, or any iterable or dict of sequences. They are read as they are needed.
        settings, keywords: a `Settings`, a `Scoring`, or the keywords of either, as for `align`.
        top: how many hits to keep.
        job: a `Job`, to follow the work or to stop it.

    The mode is local unless the settings rule it out.

    >>> [(hit.index, hit.score) for hit in search("GATTACA", ["CCCC", "TTGATTACATT"], top=1).hits]
    [(1, 14)]
    """
    settings, job = _with_a_mode(as_settings(settings, **keywords)), job or Job()
    query = one_record(query, "A", settings.type)
    if whole(top, "top") < 1:
        raise InputError(named("top") + " must be 1 or more", "top")
    if not query.letters:
        raise InputError("the query is empty", "a")
    threads = settings.threads or default_threads()
    hits: list[SearchHit] = []
    notices: dict[str, None] = {}
    database = streamed(records, settings.type, notices.setdefault, job)
    searched = letters = 0
    pending: deque[Future[_Scored]] = deque()

    def collect() -> Settings:
        scored = pending.popleft().result()
        hits[:] = _best([*hits, *scored.hits], top, scored.settings)
        notices.update(dict.fromkeys(scored.notices))
        return scored.settings

    with ThreadPoolExecutor(threads) as pool:
        for batch in _batches(database, min(_BATCH_LETTERS, _BATCH_CELLS // len(query))):
            job.check()
            if not searched and settings.preset == AUTO:
                chosen = choose_for_search(query, batch, settings)
                settings, notices[as_notice(chosen)] = replace(chosen.settings, preset=AUTO), None
            if not searched:
                type, guesses = _type_for_all(query, batch, settings)
                settings = replace(settings, type=type)
                notices.update(dict.fromkeys(guesses))
            pending.append(pool.submit(_score_batch, query, batch, searched, settings, top, job.quiet()))
            searched, letters = searched + len(batch), letters + sum(map(len, batch))
            if len(pending) > 2 * threads:
                collect()
        if not searched:
            raise InputError("the database has no records", "b")
        in_force = [collect() for _ in range(len(pending))][-1]
    in_force = replace(in_force, type=settings.type, threads=settings.threads)
    if in_force.scoring.translate:  # each record may state its own genetic code
        in_force = replace(in_force, scoring=Pair.checked(query, hits[0].record, settings).settings.scoring)
    return SearchResult(query, tuple(hits), searched, in_force, tuple(notices), letters)


def _with_a_mode(settings: Settings) -> Settings:
    has_own_mode = any(model.whole_sequences or model.usual_mode for model in settings.scoring.models)
    if settings.mode or settings.preset or settings.free_ends or has_own_mode:
        return settings
    return replace(settings, mode="fit" if settings.scoring.distance else "local")


def _batches(records: Iterable[SequenceLike], most_letters: int) -> Iterator[list[Record]]:
    batch: list[Record] = []
    letters = 0
    for number, given in enumerate(records, 1):
        record = given if isinstance(given, Record) else as_record(given, str(number), features=False)
        letters += len(record.letters) + 1
        if letters > most_letters and batch:
            yield batch
            batch, letters = [], len(record.letters)
        batch.append(record)
    if batch:
        yield batch


def _best(hits: Iterable[SearchHit], top: int, settings: Settings) -> list[SearchHit]:
    sign = 1 if settings.scoring.distance else -1
    return heapq.nsmallest(top, hits, key=lambda hit: (sign * hit.score, hit.index))


def _type_for_all(query: Record, batch: list[Record], settings: Settings) -> tuple[SequenceType | None, Iterable[str]]:
    """The bulk of the first batch decides, so that every score is on one scale and no odd record changes it."""
    if settings.type:
        return settings.type, ()
    letters = "".join([record.letters for record in batch])
    is_dna = mostly_bases(letters) or guess_type(letters) == "dna"
    typical = ("N" if is_dna else "L") * min(len(letters), SHORTEST_CERTAIN_DNA)
    pair = Pair.checked(query, typical, settings)
    if not any(isinstance(notice, SwapNotice) for notice in pair.notices):
        return pair.settings.type, pair.notices
    # A declared type would keep each record from changing places with the query.
    switch = named(settings.scoring.models[-1].switch.name)
    return None, ["in the alignments each record is A and the query B, since " + switch + " takes the DNA as A"]


def _read_as(pair: Pair) -> list[str]:
    """What was made of the letters. A change of places is reported once, for all records."""
    return [notice for notice in pair.notices if not isinstance(notice, SwapNotice)]


@contextmanager
def _blaming(record: Record) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # These models refuse some pairs of sequences, and so the record may be the cause.
        choosy = [model.switch.name for model in DECLARED if model.needs_dna or model.whole_sequences]
        if error.field not in ("b", *choosy) and not isinstance(error, LimitError):
            raise
        raise type(error)(f"in the record {printable(record.id)}: " + error.message, error.field) from None


def _as_one_pair(query: Record, batch: list[Record], settings: Settings) -> Pair:
    """The query against all the batch's letters, end to end."""
    try:
        return Pair.checked(query, "".join([record.letters for record in batch]), settings)
    except InputError:
        for record in batch:
            with _blaming(record):
                Pair.checked(query, record, settings)
        raise


def _score_batch(query: Record, batch: list[Record], first: int, settings: Settings, top: int, job: Job) -> _Scored:
    job.check()
    records = dict(enumerate(batch, first))
    if not settings.circular:
        return _side_by_side(query, batch, first, settings, top) or _one_by_one(query, records, settings, top, job)
    # No rotation of a circular record beats it written out twice, so only the best few need a closer look.
    doubled = [replace(record, letters=record.letters * 2) for record in batch]
    bounds = _side_by_side(query, doubled, first, settings, len(batch)) if len(batch) > top else None
    return _one_by_one(query, records, settings, top, job, bounds.hits if bounds else ())


def _side_by_side(query: Record, batch: list[Record], first: int, settings: Settings, top: int) -> _Scored | None:
    """All records at once with the vector kernel, if that suits the settings."""
    is_vectorised = all(model.vector_search for model in settings.scoring.models)
    if not is_vectorised or settings.band or len(batch) == 1 or not all(each.letters for each in (query, *batch)):
        return None
    pair = _as_one_pair(query, batch, settings)
    if pair.is_circular and not pair.settings.floats_on_b:
        return None
    problems = [each.problem() for each in pair.strands()]
    kernels = [VectorKernel(problem) for problem in problems]
    ends = np.cumsum([len(record.letters) for record in batch])
    lefts = [model_for(problem).left_edge(0, len(query)) for problem in problems]
    raw = np.array([kernel.best_of_each(left, ends) for kernel, left in zip(kernels, lefts, strict=True)])
    strands, best, scheme = pair.strands(), raw.max(axis=0), problems[0].scheme
    hits = [
        SearchHit(batch[at], scheme.number(best[at]), strands[raw[:, at].argmax()].a.strand, first + at)
        for at in np.argsort(-best, kind="stable")[:top].tolist()
    ]
    return _Scored(hits, pair.settings, [*_read_as(pair), *scheme.notices])


def _one_by_one(
    query: Record, records: dict[int, Record], settings: Settings, top: int, job: Job, bounds: Sequence[SearchHit] = ()
) -> _Scored:
    """`bounds`, if given, has the most that each record could score, best first."""
    # Batches already run side by side, but one long record has the threads to itself.
    for_each = replace(settings, threads=1) if len(records) > 1 else settings
    hits: list[SearchHit] = []
    notices: list[str] = []
    for done, index in enumerate([bound.index for bound in bounds] or records):
        with _blaming(records[index]):
            pair = Pair.checked(query, records[index], for_each)
            chosen, fill = best_strand(pair, job, score_only=True)
        hits.append(SearchHit(records[index], fill.problem.scheme.number(fill.best), chosen.a.strand, index))
        notices += [*_read_as(pair), *fill.problem.scheme.notices]
        if not fill.proven:
            doubt = settings.doubt if settings.band else f"another rotation may {settings.scoring.do_better}"
            notices.append(f"some scores are not proven optimal: {doubt}")
        following = bounds[done + 1 : done + 2]
        if following and len(hits) >= top and following[0] not in _best([*hits, *following], top, pair.settings):
            break
    return _Scored(_best(hits, top, pair.settings), pair.settings, notices)
