"""The way in: `split_align`."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import numpy as np

from engine.analysis.split.aligning import Aligner
from engine.analysis.split.closing import ends_of, reopened
from engine.analysis.split.events import events_of
from engine.analysis.split.explaining import Explanation
from engine.analysis.split.fitting import Fitter
from engine.analysis.split.outcome import SplitResult
from engine.analysis.split.pieces import Piece
from engine.analysis.split.query import Query
from engine.analysis.split.segments import Segments
from engine.analysis.split.strands import Strands
from engine.base.errors import InputError
from engine.base.job import Job, default_threads
from engine.base.messages import drop, named, use
from engine.base.text import counted, shortened
from engine.reading.given import Sequences, every_given, with_distinct_ids
from engine.scoring.keywords import Keywords, as_settings
from engine.scoring.presets import AUTO
from engine.scoring.scoring import Scoring
from engine.scoring.settings import MOVES, Settings
from engine.seeds.kmers import Bases, as_bases
from engine.sequences.guessing import can_be_dna
from engine.sequences.names import short_name
from engine.sequences.pairing import as_dna
from engine.sequences.record import Record

# A piece is a relative if it has more differences than so many times the usual share, and this share, and one more.
_TIMES_THE_USUAL = 3
_SHARE_ANYWHERE = 0.03
# A piece that holds more than this share of all is kept, however unlike it is.
_SMALL_SHARE = 0.01
# A read that needs the exact aligner takes as long as about so many others.
_READS_AHEAD = 8


def split_align(
    a: Sequences,
    b: Sequences,
    settings: Settings | Scoring | None = None,
    *,
    job: Job | None = None,
    **keywords: Unpack[Keywords],
) -> SplitResult:
    """Explain A by several alignments to B, on either strand and in any order, and name the events between them.

    Args:
        a, b: each a file or a DNA sequence, or a list or dict of those. All records of a file are taken.
        settings, keywords: as for `align`, of which it takes affine scores, `circular` and `threads`.
        job: a `Job`, to follow the work or to stop it.

    >>> result = split_align("samples/pmg103_flipped.fa", "samples/pmg103.embl")
    >>> [segment.strand for segment in result.alignments]
    ['+', '-', '+']
    """
    return split(a, b, as_settings(settings, **keywords), job or Job(), rough=False)


def split(a: Sequences, b: Sequences, settings: Settings, job: Job, rough: bool) -> SplitResult:
    """With `rough` long segments are not aligned, which is quicker and good only for the largest events."""
    settings = split_settings(settings)
    notices: list[str] = []
    a_records, b_records = (_nucleotides(each, side, notices, job) for each, side in ((a, "a"), (b, "b")))
    job.begin("Indexing B")
    splitter = Splitter(b_records, settings, job, partial(Aligner, rough=rough))
    job.begin("Aligning the segments", sum(map(len, a_records)))
    queries = [splitter.explain(record, job, contigs=len(a_records)) for record in a_records]
    queries = [splitter.closed(query, job, contigs=len(a_records)) for query in queries]
    segments, targets = splitter.segments, splitter.strands.targets
    del splitter  # its index is the largest thing so far, and the alignments need the room
    _drop_relatives(queries)
    notices += filter(None, map(overlap_notice, queries))
    job.begin("Naming the events")
    result = segments.result(queries, targets, events_of(queries, job), job)
    for given, taken in zip(b_records, result.b, strict=True):
        if taken.circular and not (given.circular or settings.circular):
            notices.append(f"took {shortened(short_name(given.id))} for circular, as A goes on over its origin")
    return replace(result, notices=tuple(dict.fromkeys(notices)))


class Splitter:
    """B, indexed once for any number of sequences. `make_aligner` is given the number of threads."""

    def __init__(
        self, b: Sequence[Record], settings: Settings, job: Job, make_aligner: Callable[[int], Aligner] = Aligner
    ) -> None:
        threads = settings.threads or default_threads()
        self.strands, self.segments = Strands(b, settings.circular, job), Segments(settings, threads)
        self._fitter = Fitter(self.strands)
        self._aligner = make_aligner(threads)

    def explain(
        self, record: Record, job: Job, part: range | None = None, look_for_rival: bool = False, contigs: int = 1
    ) -> Query:
        """All of the record, or the `part` of its indices. It is one of so many `contigs`."""
        return self._begun(record, job, part or range(len(record)), look_for_rival, contigs)()

    def explain_each(self, reads: Iterable[Record], job: Job) -> Iterator[Query]:
        """Explain reads in order. Another thread aligns each, while this one begins the next and ends the last."""
        with ThreadPoolExecutor(1) as worker:
            begun: deque[Callable[[], Query]] = deque()
            for read in reads:
                begun.append(self._begun(read, job, range(len(read)), worker=worker))
                if len(begun) > _READS_AHEAD:
                    yield begun.popleft()()
            yield from (finish() for finish in begun)

    def _begun(
        self,
        record: Record,
        job: Job,
        part: range,
        look_for_rival: bool = False,
        contigs: int = 1,
        worker: Executor | None = None,
    ) -> Callable[[], Query]:
        """Begin to explain a record, and return the call that ends the work."""
        bases = as_bases(record.letters[part.start : part.stop])
        is_circular = record.circular and len(part) == record.whole_length
        found = Explanation(bases, is_circular, self.strands, self._aligner, job, worker)

        def finish() -> Query:
            pieces = self._fitter.at_least_as_good(bases, found, contigs, job.quiet())
            return Query(record, bases, pieces, part.start, look_for_rival and found.has_rival())

        return finish

    def closed(self, query: Query, job: Job, contigs: int = 1, may_stop_short: bool = False) -> Query:
        """The query reopened, if it is a whole circular molecule. A read `may_stop_short` of its own start."""
        are_closed, query.overlap = ends_of(query, may_stop_short)
        if not are_closed:
            return query
        quiet = job.quiet()

        def explain(bases: Bases) -> list[Piece]:
            found = Explanation(bases, True, self.strands, self._aligner, quiet)
            return self._fitter.at_least_as_good(bases, found, contigs, quiet)

        return reopened(query, explain, lambda piece: self._aligner.aligned(piece, query.bases, quiet))


def overlap_notice(query: Query) -> str | None:
    """Says that a contig's ends hold the same bases of a circular B, if they do."""
    if not query.overlap:
        return None
    ends = f"the ends of {shortened(short_name(query.record.id))} overlap by {counted(query.overlap, 'base')}"
    return f"{ends}, as assemblers leave them; that is taken for no duplication"


def _drop_relatives(queries: Sequence[Query]) -> None:
    """A small piece that is far less alike than the rest is a relative, such as another prophage, and not the same."""
    pieces = [piece for query in queries for piece in query.pieces]
    lengths = np.array([piece.length for piece in pieces])
    differences = np.array([np.count_nonzero(piece.gains < 0) for piece in pieces])
    if not pieces:
        return
    order = np.argsort(differences / lengths)
    median = order[lengths[order].cumsum().searchsorted(lengths.sum() / 2)]
    most = (_TIMES_THE_USUAL * differences[median] / lengths[median] + _SHARE_ANYWHERE) * lengths + 1
    is_relative = (differences > most) & (lengths < _SMALL_SHARE * lengths.sum())
    relatives = {piece for piece, is_so in zip(pieces, is_relative, strict=True) if is_so}
    for query in queries:
        query.drop(relatives)


def split_settings(settings: Settings) -> Settings:
    """Those in force. What a split alignment decides for itself, or cannot do, is refused."""
    switch, scoring = named("split"), settings.scoring
    stated: dict[str, object] = {
        "mode": settings.mode,
        "free_ends": settings.free_ends,
        "band": settings.band,
        "prefer": tuple(settings.prefer) != MOVES,
        "strand": settings.states_strand and settings.strand != "both",
    }
    for name in filter(stated.get, stated):
        raise InputError(switch + " finds each segment's strand, ends and path for itself; " + drop(name), name)
    if settings.type not in (None, "dna"):
        raise InputError(switch + " is for nucleotides; " + drop("type"), "type")
    for name in [*(model.switch.name for model in scoring.models), *filter(scoring.given, ["distance"])]:
        raise InputError(switch + " scores by similarity, with affine gaps; " + drop(name), name)
    in_force = replace(settings, preset=None if settings.preset == AUTO else settings.preset).in_force("dna")
    if in_force.scoring.distance:
        raise InputError(switch + " scores by similarity, with affine gaps; " + drop("preset"), "preset")
    return replace(in_force, mode="local", free_ends=(), strand="both")


def takes_split(settings: Settings) -> bool:
    """Whether a split alignment can be made under these settings."""
    try:
        split_settings(settings)
    except InputError:
        return False
    return True


def _nucleotides(given: Any, side: str, notices: list[str], job: Job) -> list[Record]:
    records = []
    for record in every_given(given, side, notices, job):
        if not record.letters:
            raise InputError(f"{shortened(record.id)} is empty", side)
        if not can_be_dna(record):
            cause = f" is for nucleotides, and {shortened(record.id)} is a protein or other text; "
            raise InputError(named("split") + cause + use("hits", "N") + " for repeated or swapped domains", side)
        record, changes = as_dna(record, side)
        records.append(record)
        notices += changes
    if not records:
        raise InputError(f"{side.upper()} has no records", side)
    return list(with_distinct_ids(records))
