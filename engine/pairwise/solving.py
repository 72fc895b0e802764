"""The ways in: `align` and `score` for scripts, `solve` for everything else."""

import functools
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, islice, repeat
from operator import length_hint
from typing import Any, Unpack

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import printable
from engine.dp.methods.fill import fill_seconds
from engine.dp.methods.method import Task
from engine.pairwise.alignment import Alignment
from engine.pairwise.auto.choosing import checked_model, checked_pair
from engine.pairwise.circular.opening import roughly_opened
from engine.pairwise.confidence.chances import with_confidence
from engine.pairwise.result import Result
from engine.pairwise.small_pairs import PAIRS_A_BATCH, SmallPairs
from engine.pairwise.strands import best_strand
from engine.reading.given import OneSequence, one_record
from engine.scoring.keywords import Keywords, ScoringOrSettings, as_settings
from engine.scoring.matrices import load_matrix
from engine.scoring.scoring import Scoring
from engine.scoring.settings import DEFAULT_STRAND, MOVES, BandSetting, Settings
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record, SequenceLike, as_record, is_one

# The keywords of `Settings` that `align`, `align_many` and `score` name, each with the value that says nothing.
_UNSET = {
    "mode": None,
    "band": None,
    "free_ends": (),
    "prefer": MOVES,
    "type": None,
    "strand": DEFAULT_STRAND,
    "preset": None,
    "threads": None,
    "circular": None,
}


def solve(
    a: OneSequence,
    b: OneSequence,
    settings: Settings | Scoring | None = None,
    *,
    confidence: bool = False,
    job: Job | None = None,
    **keywords: Unpack[Keywords],
) -> Result:
    """As `align`, but the `Result` keeps the table, for its cells, its ties and further hits.

    Args:
        a, b: the two sequences, as `align` takes them.
        settings, keywords: a `Settings`, a `Scoring`, or the keywords of either, as for `align`.
        confidence: give the best alignment and its ties their `confidence`, as `align` does.
        job: a `Job`, to follow the work or to stop it.

    >>> result = solve("CCGAAAATGG", "CCGAAATGG", mode="global")
    >>> result.score, result.ties().count
    (11, 4)
    """
    settings, job = as_settings(settings, **keywords), job or Job()
    pair, fill = best_strand(checked_pair(*_records(a, b, settings), settings, job), job, score_only=False)
    return Result(pair, fill, job, confidence)


def align(
    a: OneSequence,
    b: OneSequence,
    scoring: Scoring | Settings | None = None,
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
    confidence: bool = False,
    job: Job | None = None,
    **keywords: Unpack[ScoringOrSettings],
) -> Alignment:
    """The best alignment of A, the query, with B, the reference.

    Args:
        a, b: each a str of letters, a `Record`, what `read_sequence` returns, or Biopython's `Seq` or `SeqRecord`.
        scoring: a `Scoring` or a `Settings`. Any other argument replaces what it says.
        mode: "global" (the default), "local", "overlap" (end gaps are free) or "fit" (all of A, anywhere in B).
        band: a width in diagonals, "auto" or "seeds". See the result's `proven_optimal`. None is always exact.
        free_ends: those of "a-start", "a-end", "b-start" and "b-end" that may hang over at no cost.
        prefer: the order in which ties are broken, such as "up,diagonal,left".
        type: "dna", "protein" or "text"; guessed if left out.
        strand: A's strand: "forward", "reverse", or "both" for the better one.
        preset: another tool's scores, such as "blastn" or "needle". "auto" chooses mode, strand and model.
        threads: how many to use. It never changes the result.
        circular: whether B is circular.
        confidence: add each column's chance, when every alignment weighs exp(lambda * score). For affine gaps.
        job: a `Job`, to follow the work or to stop it.
        keywords: those of `Scoring`, such as match, mismatch, matrix, gap_open and gap_extend; or settings.

    By default DNA scores 2 and -3, and a gap of k letters costs 5 + 2k. Proteins get BLOSUM62 and 11 + k.
    Bad input raises `InputError`.

    >>> best = align("HEAGAWGHEE", "PAWHEAE", matrix="BLOSUM50", gap_open=0, gap_extend=8, mode="local")
    >>> best.score, best.identity
    (28, 0.8)
    >>> print(best)
    A 5 AWGHE 9
        || ||
    B 2 AW-HE 5
    """
    options: tuple[Any, ...] = mode, band, free_ends, prefer, type, strand, preset, threads, circular
    small = _kept_small_pairs(scoring, options, keywords)
    (a, b), job = _records(a, b, small.settings), job or Job()
    alignment = small.align(a, b, job) or solve(a, b, small.settings, job=job).alignment
    return with_confidence(alignment, job) if confidence else alignment


def _records(a: OneSequence, b: OneSequence, settings: Settings) -> tuple[Record, Record]:
    return one_record(a, "A", settings.type), one_record(b, "B", settings.type)


def _settings(scoring: Scoring | Settings | None, *options: Any, **keywords: Any) -> Settings:
    given = {name: value for (name, unset), value in zip(_UNSET.items(), options, strict=True) if value is not unset}
    return as_settings(scoring, **given, **keywords)


def _small_pairs(scoring: Scoring | Settings | None, *options: Any, **keywords: Any) -> SmallPairs:
    return SmallPairs(_settings(scoring, *options, **keywords))


def _kept_small_pairs(scoring: Scoring | Settings | None, options: tuple[Any, ...], keywords: Any) -> SmallPairs:
    """A loop calls `align` with the same settings each time, and checking them takes longer than aligning two reads."""
    if keywords.get("matrix") is not None:  # its file may have changed since the last call
        keywords["matrix"] = load_matrix(keywords["matrix"])
    # Equal settings can differ in whether their strand was asked for.
    given = keywords.get("settings", scoring)
    states_strand = isinstance(given, Settings) and given.states_strand
    try:
        return _cached_small_pairs(states_strand, scoring, *options, **keywords)
    except TypeError:  # a list is unhashable; any other TypeError is raised again below
        pass
    return _small_pairs(scoring, *options, **keywords)


@functools.lru_cache(16, typed=True)
def _cached_small_pairs(states_strand: bool, *arguments: Any, **keywords: Any) -> SmallPairs:
    return _small_pairs(*arguments, **keywords)


def align_many(
    pairs: Iterable[tuple[OneSequence, OneSequence]],
    scoring: Scoring | Settings | None = None,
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
    confidence: bool = False,
    on_error: Callable[[InputError], None] | None = None,
    job: Job | None = None,
    **keywords: Unpack[ScoringOrSettings],
) -> Iterator[Alignment]:
    """What `align` gives for each pair, lazily and in order.

    Args:
        pairs: any iterable of (a, b). Reads are aligned twice as fast from a list, which can be read ahead.
        scoring, mode, band, free_ends, prefer, type, strand, preset, threads, circular, keywords: as for `align`.
        confidence: likewise.
        on_error: gets the `InputError` of a bad pair, which is then left out. Without it, that error is raised.
        job: a `Job`, to follow the work or to stop it.

    >>> [each.cigar for each in align_many([("GATTACA", "GATACA"), ("ACGT", "ACGT")], gap_open=3)]
    ['2=1I4=', '4=']
    """
    small = _small_pairs(scoring, mode, band, free_ends, prefer, type, strand, preset, threads, circular, **keywords)
    return _each_alignment(pairs, small, confidence, on_error, job or Job())


def _each_alignment(
    pairs: Iterable[tuple[OneSequence, OneSequence]],
    small: SmallPairs,
    confidence: bool,
    on_error: Callable[[InputError], None] | None,
    job: Job,
) -> Iterator[Alignment]:
    job.begin("Aligning pairs", length_hint(pairs))
    quiet = job.quiet()
    # An iterator is not read ahead, as its next pair may wait for this one's answer.
    takes_batches = isinstance(pairs, list | tuple) and not confidence
    batched = _batched(pairs, small, quiet) if takes_batches else zip(pairs, repeat(None))
    for number, (pair, alignment) in enumerate(batched, 1):
        if alignment:
            job.advance(1)
            yield alignment
            continue
        if type(pair) is not tuple and is_one(pair):  # two letters would pass for two sequences
            raise TypeError("pairs must hold pairs of sequences, such as [(a, b)], not single ones")
        a, b = pair
        try:
            a, b = _records(a, b, small.settings)
            alignment = small.align(a, b, quiet) or solve(a, b, small.settings, job=quiet).alignment
            if confidence:
                alignment = with_confidence(alignment, quiet)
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


def _batched(pairs: Iterable[Any], small: SmallPairs, job: Job) -> Iterator[tuple[Any, Alignment | None]]:
    """Each pair, with its alignment if a batch gave it."""
    rest = iter(pairs)
    batches = iter(lambda: list(islice(rest, PAIRS_A_BATCH)), [])
    return chain.from_iterable(zip(batch, small.align_batch(batch, job), strict=True) for batch in batches)


def score(
    a: OneSequence,
    b: OneSequence,
    scoring: Scoring | Settings | None = None,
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
    **keywords: Unpack[ScoringOrSettings],
) -> float:
    """The best score alone, which takes less time and memory than an alignment.

    Args:
        a, b: the two sequences, as `align` takes them.
        scoring, mode, band, free_ends, prefer, type, strand, preset, threads, circular, keywords: as for `align`.
        job: a `Job`, to follow the work or to stop it.

    >>> score("kitten", "sitting", distance=True)
    3
    """
    settings = _settings(scoring, mode, band, free_ends, prefer, type, strand, preset, threads, circular, **keywords)
    job = job or Job()
    _, fill = best_strand(checked_pair(*_records(a, b, settings), settings, job), job, score_only=True)
    return fill.problem.scheme.number(fill.best)


def exact_seconds(a: SequenceLike, b: SequenceLike, settings: Settings | None = None) -> float:
    """A quick, rough estimate of how long `solve` takes with no band; infinite if it would be refused.

    Of the choices of the preset "auto", only those that follow from the letters alone are made.
    """
    pair = checked_model(as_record(a, "A"), as_record(b, "B"), as_settings(settings))
    strands = [fill_seconds(Task(roughly_opened(each).problem(), pair.threads)) for each in pair.strands()]
    # The better strand's score rules out the other in about as long again.
    return min(strands) * len(strands)
