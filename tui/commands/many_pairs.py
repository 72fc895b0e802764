"""`alignscope align --each` and `--paired`: one batch of pairs is read, aligned and written at a time."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, count, islice, repeat, zip_longest

from engine import InputError, Job, Record, Settings
from engine.analysis.advice import leaves_much_out
from engine.base.text import counted, shortened
from engine.pairwise.small_alignment import SmallAlignment
from engine.pairwise.small_pairs import PAIRS_A_BATCH, SmallPairs
from engine.reading import Origin, count_records, every_record, read_sequence
from engine.writing.alignments import alignment_pieces
from engine.writing.joining import joined_pieces
from engine.writing.mapping import reference_name, sam_header_lines, sam_lines, small_paf_lines
from tui.commands.console import Console
from tui.commands.one_pair import pair_pieces
from tui.commands.options import flag
from tui.commands.request import Request
from tui.commands.terminal import is_terminal

_SOME_NOT_ALIGNED = 2
# Advice is slow to work out, and what it says of the first few pairs mostly holds for the rest.
_ADVISED_PAIRS = 5
_MOST_NOTICES = 20
# Progress follows the bytes read, but a file this small is read at once, so its records are counted.
_MOST_BYTES_COUNTED = 8 << 20
# A batch ends at so many letters, so that long pairs are held one at a time.
_LETTERS_A_BATCH = 200_000
# These ask for more than a pair's best alignment.
_NEED_A_RESULT = {"all", "confidence", "count", "features", "hits", "limit", "significance"}

_Pair = tuple[Record | InputError, Record | InputError]
# What `alignment_pieces` gives for each of some pairs, which are written at once.
_Group = list[list[str]]


def run(request: Request, settings: Settings) -> int:
    _check(request)
    with Console(request).working() as console:
        pairs = _Pairs(request, settings, console)
        console.write(pairs.pieces(), keep_progress=True)
        if pairs.notices > _MOST_NOTICES:
            console.notice(f"{counted(pairs.notices - _MOST_NOTICES, 'more notice')} not shown; JSON holds them all")
        if pairs.errors:
            console.notice(f"{counted(pairs.aligned, 'pair')} aligned, with {counted(pairs.errors, 'error')}")
    return _SOME_NOT_ALIGNED if pairs.errors else 0


def _check(request: Request) -> None:
    if {"each", "paired"} <= request.options.keys():
        raise InputError("--each aligns all of A with one B, and --paired each with its own; drop one")
    switch = "--each" if "each" in request.options else "--paired"
    if len(request.words) < 2:
        raise InputError(f"B is missing: {switch} needs A and B")
    for name in ("a_id", "b_id") if switch == "--paired" else ("a_id",):
        if name in request.options:
            raise InputError(f"{switch} takes every record of {name[0].upper()}; drop it or {flag(name)}")
    a, b = map(Origin.of, request.words)
    if a.is_same_file(b) and a.is_stream:
        raise InputError(f"{a.label} can be read only once; put A or B in a file")
    if request.format in ("svg", "html"):
        raise InputError(f"--format {request.format} draws one pair; drop it or {switch}", "format")
    if switch == "--paired" and request.format == "sam" and b.is_stream:
        raise InputError(f"SAM's header names every B, and {b.label} can be read only once; use a file, or paf")


def _batches(pairs: Iterator[_Pair], size: int) -> Iterator[list[_Pair]]:
    """Up to `size` pairs at a time. A fault is raised after the pairs before it."""
    batch: list[_Pair] = []
    letters = 0
    try:
        for pair in pairs:
            batch.append(pair)
            for record in pair:
                if isinstance(record, Record):
                    letters += len(record.letters)
            if len(batch) == size or letters > _LETTERS_A_BATCH:
                yield batch
                batch, letters = [], 0
    except InputError:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


class _Pairs:
    def __init__(self, request: Request, settings: Settings, console: Console) -> None:
        self._request, self._settings, self._console = request, settings, console
        self.aligned = self.errors = self.notices = 0
        self._small, self._quiet = SmallPairs(settings), console.job.quiet()
        self._format, self._distance = request.format, settings.scoring.distance
        self._may_be_quick = self._small.suits and not _NEED_A_RESULT & request.options.keys()
        # A stream's next record may be long in coming, or wait for this one's answer.
        is_streamed = any(Origin.of(word).is_stream for word in request.words)
        self._batch_size = PAIRS_A_BATCH if self._may_be_quick and not is_streamed else 1
        # A file's notices come when its end is read, and wait here for the pairs before it.
        self._of_files: list[str] = []
        self._is_counted = False
        word = request.words[0]
        self._bytes = os.path.getsize(word) if word != "-" and os.path.isfile(word) else 0
        # For SAM, a hash of the letters that each name stands for.
        self._named: dict[str, int] = {}
        self._reference: Record | None = None
        if "each" in request.options:
            given = request.options.get
            reading = read_sequence(
                request.reference,
                id=given("b_id"),
                range=given("b_range"),
                type=settings.type,
                job=console.job,
                circular=request.circular,
            )
            console.notice(*reading.notices)
            self._reference = reading.record

    def pieces(self) -> Iterator[str]:
        pairs = self._pairs()
        # Taken first, so that a file that cannot be read at all is refused before anything is written.
        pairs = chain([next(pairs)], pairs)
        if self._format == "sam":
            lines = sam_header_lines((b, self._is_circular(b)) for b in self._distinct_references())
            while some := "".join(islice(lines, PAIRS_A_BATCH)):
                yield some
        yield from joined_pieces(self._format, self._aligned(pairs))

    def _records(self, side: str, on_notice: Callable[[str], None], job: Job) -> Iterator[Record | InputError]:
        request = self._request
        return every_record(
            request.words[0] if side == "a" else request.reference,
            side,
            range=request.options.get(f"{side}_range"),
            circular=request.circular,
            type=self._settings.type,
            on_notice=on_notice,
            job=job,
        )

    def _pairs(self) -> Iterator[_Pair]:
        job, total = self._console.job, self._count_for_progress()
        self._is_counted = total > 0
        queries = self._records("a", self._of_files.append, job.quiet() if total else job)
        pairs = (
            zip_longest(queries, self._records("b", self._of_files.append, job.quiet()))
            if self._reference is None
            else zip(queries, repeat(self._reference))
        )
        job.begin("Aligning", total)
        for done, (a, b) in enumerate(pairs):
            if a is None or b is None:
                shorter, longer = "AB" if a is None else "BA"
                raise InputError(
                    f"{shorter} ends after {counted(done, 'record')}, and the rest of {longer} has no pair"
                )
            yield a, b

    def _count_for_progress(self) -> int:
        if 0 < self._bytes <= _MOST_BYTES_COUNTED and is_terminal(sys.stderr):
            with suppress(InputError):  # it is reported in its turn
                return count_records(self._request.words[0], self._console.job)
        return 0

    def _aligned(self, pairs: Iterator[_Pair]) -> Iterator[_Group]:
        done, fault = 0, None
        try:
            for batch in _batches(pairs, self._batch_size):
                yield from self._of_batch(batch, done)
                done += len(batch)
        except InputError as error:
            fault = error.message
        self._console.notice(*self._of_files)
        if fault:
            self._fail(fault)

    def _of_batch(self, batch: list[_Pair], done: int) -> Iterator[_Group]:
        """Writing one pair into a pipe takes as long as aligning it, so those with nothing to say go together."""
        found = self._small.align_batch(batch, self._quiet) if len(batch) > 1 else [None]
        group: _Group = []
        for number, (a, b), alignment in zip(count(done + 1), batch, found):
            if number > _ADVISED_PAIRS and (pieces := self._quickly(a, b, alignment)):
                group.append(pieces)
                continue
            if group:
                yield self._finished(group, number)
                group = []
            self._console.job.stage = f"Aligning pair {number:,}"
            yield from self._plainly(number, a, b)
            self._console.job.advance(self._is_counted)
        if group:
            yield self._finished(group, number)

    def _finished(self, group: _Group, number: int) -> _Group:
        """Counts the group's pairs as done, and passes it on."""
        job = self._console.job
        self.aligned += len(group)
        job.stage = f"Aligning pair {number:,}"
        job.advance(len(group) if self._is_counted else 0)
        return group

    def _quickly(self, a: Record | InputError, b: Record | InputError, alignment: SmallAlignment | None) -> list[str]:
        """What `pair_pieces` would give for a small pair that has no notice. For any other, nothing."""
        if not (self._may_be_quick and isinstance(a, Record) and isinstance(b, Record)):
            return []
        alignment = alignment or self._small.align(a, b, self._quiet, without_notices=True)
        if not (alignment and alignment.pairs_letters):
            return []
        if self._format == "paf":
            return [small_paf_lines(alignment, self._distance)]
        if self._format == "sam":  # the first piece stands for its header
            is_sound = alignment.type == "dna" and not self._is_misnamed(b)
            return ["", sam_lines(alignment, distance=self._distance)] if is_sound else []
        # Such a report may get a notice of its E-value, or of its coverage.
        if self._format == "text" and (alignment.settings.mode == "local" or leaves_much_out(alignment)):
            return []
        layout = self._console.layout
        try:
            return list(
                alignment_pieces(alignment, self._format, None, count=None, are_hits=False, notices=(), layout=layout)
            )
        except InputError:
            return []

    def _plainly(self, number: int, a: Record | InputError, b: Record | InputError) -> Iterator[_Group]:
        if isinstance(a, InputError) or isinstance(b, InputError):
            for record in (a, b):
                if isinstance(record, InputError):
                    self._fail(f"pair {number:,} is left out: " + record.message)
            return
        name, notes = f"pair {number:,} ({shortened(a.id)} against {shortened(b.id)})", self._console.for_one_pair()
        try:
            if self._is_misnamed(b):
                raise InputError("an earlier B has this name and other letters, and SAM cannot tell them apart")
            pieces = list(pair_pieces(self._request, a, b, self._settings, notes, advise=number <= _ADVISED_PAIRS))
        except InputError as error:
            self._fail(f"{name} is left out: " + error.message)
            return
        self.aligned += 1
        for line in notes.notices:
            self.notices += 1
            if self.notices <= _MOST_NOTICES:
                self._console.notice(f"{name}: {line}")
        yield [pieces]

    def _is_misnamed(self, b: Record) -> bool:
        return bool(self._named) and self._named.get(reference_name(b)) != hash(b.letters)

    def _fail(self, message: str) -> None:
        self.errors += 1
        self._console.error(message)

    def _distinct_references(self) -> Iterator[Record]:
        console = self._console
        references = self._records("b", console.notice, self._quiet) if self._reference is None else [self._reference]
        with suppress(InputError):  # it is reported in its turn
            for b in references:
                if isinstance(b, Record) and (name := reference_name(b)) not in self._named:
                    self._named[name] = hash(b.letters)
                    yield b

    def _is_circular(self, b: Record) -> bool:
        circular, is_auto = self._settings.circular, self._settings.preset == "auto"
        return b.crosses_origin or (b.circular and is_auto if circular is None else circular)
