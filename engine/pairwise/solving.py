"""The ways in: `align` and `score` for scripts, `solve` for everything else."""

import functools
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from operator import length_hint
from typing import Any

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import printable
from engine.dp.kernels.loading import Batch
from engine.dp.methods.fill import fill_seconds
from engine.dp.methods.method import Task
from engine.pairwise.alignment import Alignment
from engine.pairwise.auto.choosing import checked_model, checked_pair
from engine.pairwise.circular.opening import roughly_opened
from engine.pairwise.result import Result
from engine.pairwise.small_pairs import SmallPairs
from engine.pairwise.strands import best_strand
from engine.scoring.scoring import Scoring
from engine.scoring.settings import DEFAULT_STRAND, MOVES, BandSetting, Settings, as_settings
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record, as_record


def solve(a: Record | str, b: Record | str, settings: Settings | None = None, *, job: Job | None = None) -> Result:
    """Fill the table and trace the best alignment. The result answers all further questions."""
    job = job or Job()
    return Result(*best_strand(checked_pair(a, b, as_settings(settings), job), job, score_only=False), job)


def align(
    a: Record | str,
    b: Record | str,
    scoring: Scoring | None = None,
    mode: str | None = None,
    band: BandSetting = None,
    *,
    free_ends: Collection[str] = (),
    prefer: Sequence[str] = MOVES,
    type: SequenceType | None = None,
    strand: str = DEFAULT_STRAND,
    preset: str | None = None,
    threads: int | None = None,
    circular: bool | None = None,
    job: Job | None = None,
) -> Alignment:
    """The best alignment. The arguments are those of `Settings`."""
    options: tuple[Any, ...] = mode, band, free_ends, prefer, type, strand, preset, threads, circular
    prepare = _cached_small_pairs if isinstance(scoring, Scoring | None) else _small_pairs
    try:
        small = prepare(scoring, *options)
    except TypeError:  # a list is unhashable; any other TypeError is raised again
        small = _small_pairs(scoring, *options)
    a, b, job = as_record(a, "A"), as_record(b, "B"), job or Job()
    return small.align(a, b, job) or solve(a, b, small.settings, job=job).alignment


def _small_pairs(scoring: Scoring | None, *options: Any) -> SmallPairs:
    names = "mode", "band", "free_ends", "prefer", "type", "strand", "preset", "threads", "circular"
    return SmallPairs(Settings(scoring or Scoring(), **dict(zip(names, options, strict=True))))


# A loop calls `align` with the same settings each time, and checking them takes longer than aligning two reads.
_cached_small_pairs = functools.lru_cache(16, typed=True)(_small_pairs)


def align_many(
    pairs: Iterable[tuple[Record | str, Record | str]],
    scoring: Scoring | None = None,
    mode: str | None = None,
    band: BandSetting = None,
    *,
    free_ends: Collection[str] = (),
    prefer: Sequence[str] = MOVES,
    type: SequenceType | None = None,
    strand: str = DEFAULT_STRAND,
    preset: str | None = None,
    threads: int | None = None,
    circular: bool | None = None,
    on_error: Callable[[InputError], None] | None = None,
    job: Job | None = None,
) -> Iterator[Alignment]:
    """What `align` gives for each pair, lazily and in order.

    A bad pair raises an error that names it. With `on_error`, that gets the error instead, and the pair is left out.
    """
    small = _small_pairs(scoring, mode, band, free_ends, prefer, type, strand, preset, threads, circular)
    return _each_alignment(pairs, small, on_error, job or Job())


def _each_alignment(
    pairs: Iterable[tuple[Record | str, Record | str]],
    small: SmallPairs,
    on_error: Callable[[InputError], None] | None,
    job: Job,
) -> Iterator[Alignment]:
    job.begin("Aligning pairs", length_hint(pairs))
    quiet, batch = job.quiet(), Batch()
    for number, pair in enumerate(pairs, 1):
        if isinstance(pair, str):  # two letters would pass for two sequences
            raise TypeError("pairs must hold pairs of sequences, such as [(a, b)], not single ones")
        a, b = pair
        try:
            a, b = as_record(a, "A"), as_record(b, "B")
            if not (alignment := small.align(a, b, quiet)):
                with batch.next_job():
                    alignment = solve(a, b, small.settings, job=quiet).alignment
        except InputError as error:
            a_name, b_name = printable(str(getattr(a, "id", "A"))), printable(str(getattr(b, "id", "B")))
            named = type(error)(f"pair {number:,} ({a_name} against {b_name}): " + error.message, error.field)
            if on_error is None:
                raise named from None
            on_error(named)
            job.advance(1)
        else:
            job.advance(1)
            yield alignment


def score(
    a: Record | str,
    b: Record | str,
    scoring: Scoring | None = None,
    mode: str | None = None,
    band: BandSetting = None,
    *,
    free_ends: Collection[str] = (),
    type: SequenceType | None = None,
    strand: str = DEFAULT_STRAND,
    preset: str | None = None,
    threads: int | None = None,
    circular: bool | None = None,
    job: Job | None = None,
) -> float:
    """The best score alone, with no traceback and no borders kept."""
    settings = Settings(
        scoring or Scoring(),
        mode=mode,
        band=band,
        free_ends=free_ends,
        type=type,
        strand=strand,
        preset=preset,
        threads=threads,
        circular=circular,
    )
    job = job or Job()
    _, fill = best_strand(checked_pair(a, b, settings, job), job, score_only=True)
    return fill.problem.scheme.number(fill.best)


def exact_seconds(a: Record | str, b: Record | str, settings: Settings | None = None) -> float:
    """A quick, rough estimate of how long `solve` takes with no band; infinite if it would be refused.

    Of the choices of the preset "auto", only those that follow from the letters alone are made.
    """
    pair = checked_model(as_record(a, "A"), as_record(b, "B"), as_settings(settings))
    strands = [fill_seconds(Task(roughly_opened(each).problem(), pair.threads)) for each in pair.strands()]
    # The better strand's score rules out the other in about as long again.
    return min(strands) * len(strands)
