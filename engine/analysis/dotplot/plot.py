"""The dot plot of two sequences, and the call that makes one."""

import numbers
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np

from engine.analysis.dotplot.chaining import MAX_ANCHORS, chain_segments
from engine.analysis.dotplot.codes import CodedPair, encode
from engine.analysis.dotplot.defaults import default_threshold, default_window
from engine.analysis.dotplot.kmers import kmer_borders
from engine.analysis.dotplot.raster import FORWARD, REVERSE, Pixels, dense_mask, segment_mask
from engine.analysis.dotplot.segments import Integers, Segments, TooManySegmentsError, segments_between
from engine.analysis.dotplot.windows import window_borders
from engine.base.errors import DnaAgainstProteinError, InputError, LimitError
from engine.base.job import Job, stopping_promptly
from engine.base.memory import reuse_freed_memory
from engine.base.messages import use
from engine.reading.given import OneSequence, one_record
from engine.scoring.matrices import MatrixSource, load_matrix
from engine.scoring.settings import Settings
from engine.seeds.kmers import spread
from engine.sequences.letters import SequenceType
from engine.sequences.pairing import typed_pair
from engine.sequences.record import Record

MAX_LETTERS = 30_000_000
MAX_WINDOWED_CELLS = 250_000_000_000
MAX_WINDOW = 1_000
MAX_LISTED_HITS = 2_000_000
# Against a shorter sequence than this, scoring every cell finds k-mers sooner than sorting does.
SORT_FROM_LETTERS = 200
_LONG_STEPS_FROM_LETTERS = 200_000
_GENOME_LETTERS = 100_000
_TRIAL_PIXELS = 100


@dataclass(frozen=True, eq=False)
class DotPlot:
    """What `dotplot` returns: the hits of A, down the rows, against B.

    Attributes:
        a, b, type, notices: the records, what they were read as, and what was assumed.
        window, threshold, matrix, reversed: as `dotplot` took or chose them.
        forward_segments, reverse_segments: runs of hits, each over every letter pair of its hits' windows. One letter
            has no direction, so a plot with window 1 has no reverse hits.

    >>> dotplot("GATTACA", window=3, threshold=3).forward_count
    5
    """

    a: Record
    b: Record
    type: SequenceType
    window: int
    threshold: int | float
    matrix: str | None
    forward_segments: Segments
    reverse_segments: Segments
    notices: tuple[str, ...] = ()
    reversed: bool = False  # in DNA, whether the reverse hits are plainly reversed, and not reverse complements

    def __repr__(self) -> str:
        return f"<DotPlot {self.a.id!r} against {self.b.id!r}, window {self.window}, {self.hit_count:,} hits>"

    def _repr_svg_(self) -> str:
        from engine.analysis.dotplot.reports.svg import to_svg

        return to_svg(self, dense=self.is_crowded)

    @property
    def hit_count(self) -> int:
        """Forward and reverse hits together."""
        return self.forward_count + self.reverse_count

    @property
    def forward_count(self) -> int:
        return self._count(self.forward_segments)

    @property
    def reverse_count(self) -> int:
        return self._count(self.reverse_segments)

    def forward(self) -> Integers:
        """A row (i, j) for each hit that pairs A[i + k] with B[j + k], in row order.

        Positions count from 1 in the whole records, also for a range.
        """
        return self._starts(self.forward_segments)

    def reverse(self) -> Integers:
        """As `forward`, for hits that pair A[i + k] with B[j - k] or, in DNA, its complement: j is the highest."""
        return self._starts(self.reverse_segments)

    def raster(self, rows: range, columns: range, height: int, width: int, *, dense: bool = False) -> Pixels:
        """FORWARD and REVERSE flags for a picture of these letters of A and B, counted from 0 as in `letters`.

        With `dense`, a pixel that spans many letters is not marked for a few short segments.
        """
        pixels, mask = np.zeros((height, width), np.uint8), dense_mask if dense else segment_mask
        for flag, segments in ((FORWARD, self.forward_segments), (REVERSE, self.reverse_segments)):
            pixels[mask(segments, rows, columns, height, width)] |= flag
        return pixels

    @property
    def is_crowded(self) -> bool:
        """Whether this is a plot of genomes in which most marks are gone from a `dense` picture, and a line is left."""
        if min(len(self.a), len(self.b)) < _GENOME_LETTERS:
            return False
        whole = range(len(self.a)), range(len(self.b)), _TRIAL_PIXELS, _TRIAL_PIXELS
        marks, dense_marks = (np.count_nonzero(self.raster(*whole, dense=dense)) for dense in (False, True))
        return bool(_TRIAL_PIXELS / 2 <= dense_marks < marks / 3)

    def best_chain(self, job: Job | None = None) -> Segments:
        """The best series of segments that keeps its order in both sequences, all forward or all reverse."""
        forward_score, forward = chain_segments(self.forward_segments, job or Job())
        reverse_score, reverse = chain_segments(self.reverse_segments, job or Job())
        return forward if forward_score >= reverse_score else reverse

    @property
    def chain_notice(self) -> str | None:
        """What to say beside the best chain, if it leaves segments out of account."""
        most = max(len(self.forward_segments), len(self.reverse_segments))
        return f"chained from the {MAX_ANCHORS:,} longest of {most:,} runs" if most > MAX_ANCHORS else None

    def _count(self, segments: Segments) -> int:
        return int(segments.length.sum()) - len(segments) * (self.window - 1)

    def _starts(self, segments: Segments) -> Integers:
        if (count := self._count(segments)) > MAX_LISTED_HITS:
            raise LimitError(
                f"{count:,} hits are too many to list (the limit is {MAX_LISTED_HITS:,} a strand): "
                "try a longer window with a higher threshold, a range, or a picture",
                "threshold",
            )
        segment, i = spread(segments.i, segments.length - self.window + 1)
        j = segments.j[segment] + segments.step * (i - segments.i[segment])
        i, j = np.divmod(np.sort(i * len(self.b) + j), len(self.b))
        return (
            np.column_stack([i + self.a.offset, j + self.b.offset]) % (self.a.whole_length, self.b.whole_length)
        ) + 1


def dotplot(
    a: OneSequence,
    b: OneSequence | None = None,
    *,
    window: int | None = None,
    threshold: float | Decimal | None = None,
    type: SequenceType | None = None,
    matrix: MatrixSource | None = None,
    reversed: bool = False,
    job: Job | None = None,
) -> DotPlot:
    """A `DotPlot` of A against B, or against itself. What is not given is chosen to leave little noise.

    Args:
        a, b: the two sequences, as `align` takes them.
        window, threshold: a hit is a window of letter pairs of which at least `threshold` are equal.
        type: "dna", "protein" or "text"; guessed if left out.
        matrix: as for `Scoring`. A hit then scores at least `threshold`.
        reversed: DNA's reverse hits are not complemented, as a protein's never are.
        job: a `Job`, to follow the work or to stop it.

    >>> dotplot("GATTACA", "GGATTAC", window=5, threshold=5).forward().tolist()
    [[1, 2], [2, 3]]
    """
    job = job or Job()
    a = one_record(a, "A", type)
    b = a if b is None else one_record(b, "B", type)
    if len(a) + len(b) > MAX_LETTERS:
        raise LimitError(
            f"a dot plot takes {MAX_LETTERS:,} letters in all, and these have {len(a) + len(b):,}: try a range",
            "a" if len(a) >= len(b) else "b",
        )
    Settings(type=type)  # refuses an unknown type
    plot = partial(_plot, a, b, window, threshold, type, matrix, reversed, job)
    return stopping_promptly(plot, job) if len(a) + len(b) >= _LONG_STEPS_FROM_LETTERS else plot()


def _plot(
    a: Record,
    b: Record,
    window: int | None,
    threshold: float | Decimal | None,
    type: SequenceType | None,
    matrix: MatrixSource | None,
    reversed: bool,
    job: Job,
) -> DotPlot:
    reuse_freed_memory()
    job.begin("Reading letters")
    try:
        a, b, type, notices = typed_pair(a, b, type)
    except DnaAgainstProteinError:
        raise InputError(
            "one sequence looks like DNA and the other like protein, and a dot plot does not translate: "
            "plot two of a kind, or " + use("type", verb="set") + " to read both alike",
            "type",
        ) from None
    scores = None if matrix is None else load_matrix(matrix)
    forward = encode(a.letters, b.letters, type, scores)
    job.check()
    reverse = encode(a.letters, b.letters, type, scores, reverse_b=True, complement=not reversed)
    notices += forward.notices
    may_tighten = window is None and threshold is None and matrix is None
    window, thousandths = _settings(forward, window, threshold, has_matrix=matrix is not None)
    while True:
        try:
            job.begin("Finding dots", 2)
            along = _find(forward, window, thousandths, job)
            against = _find(reverse, window, thousandths, job) if window > 1 else along.take(np.arange(0))
            break
        except TooManySegmentsError:
            if not may_tighten or 4 * window > min(MAX_WINDOW, len(a), len(b)):
                raise
            window, thousandths = 4 * window, 4000 * window  # rich in repeats, so show only the long exact ones
    if window > min(len(a), len(b)) > 0:
        notices = (*notices, f"no window of {window:,} fits a sequence of {min(len(a), len(b)):,}: try a shorter one")
    shown = thousandths / 1000 if thousandths % 1000 else thousandths // 1000
    name = scores.name if scores else None
    return DotPlot(a, b, type, window, shown, name, along, against.mirrored(len(b)), notices, reversed)


def _settings(
    pair: CodedPair, window: int | None, threshold: float | Decimal | None, *, has_matrix: bool
) -> tuple[int, int]:
    """The window, and the threshold in thousandths: checked, and chosen where not given."""
    if window is not None and (not isinstance(window, numbers.Integral) or not 1 <= window <= MAX_LETTERS):
        raise InputError(f"the window must be a whole number from 1 to {MAX_LETTERS:,}, not {window!r}", "window")
    size = default_window(pair) if window is None else int(window)
    if threshold is None:
        if size > MAX_WINDOW:
            return size, 1000 * size  # only k-mers can be this long
        return size, default_threshold(pair, size) * pair.unit
    thousandths = _thousandths(threshold)
    if has_matrix:
        return size, thousandths
    if thousandths % 1000 or thousandths < 1000:
        raise InputError(
            f"without a matrix the threshold counts equal letters: give a whole number from 1, not {threshold}",
            "threshold",
        )
    if window is not None and thousandths > 1000 * size:
        raise InputError(
            f"a window of {window} cannot hold {threshold} equal letters: lower the threshold or widen the window",
            "threshold",
        )
    return max(size, thousandths // 1000), thousandths


def _thousandths(threshold: float | Decimal) -> int:
    if isinstance(threshold, (int, float, Decimal, np.integer)) and not isinstance(threshold, bool):
        scaled = Decimal(str(threshold))
        if scaled.is_finite() and abs(scaled) < 10**12 and scaled * 1000 % 1 == 0:
            return int(scaled * 1000)
    raise InputError(
        f"the threshold must be a number of at most twelve digits and three decimals, not {threshold!r}", "threshold"
    )


def _find(pair: CodedPair, window: int, thousandths: int, job: Job) -> Segments:
    m, n = len(pair.a), len(pair.b)
    threshold = -(-thousandths // pair.unit)
    if window > min(m, n):
        return segments_between([], m, window)
    if pair.table is None and threshold == window and min(m, n) >= SORT_FROM_LETTERS:
        return segments_between(kmer_borders(pair, window, job), m, window)
    advice = "k-words (threshold equal to the window, no matrix)"
    if window > MAX_WINDOW:
        raise LimitError(f"a window can be {MAX_WINDOW:,} letters at most: try a shorter one, or {advice}", "window")
    if m * n > MAX_WINDOWED_CELLS:
        raise LimitError(
            f"{m:,} x {n:,} letters are past the {MAX_WINDOWED_CELLS:,} cells of a windowed plot: "
            f"try {advice} or a range",
            "threshold",
        )
    return segments_between(window_borders(pair, window, threshold, job), m, window)
