"""`alignscope align --each` and `--paired`: one pair is read, aligned and written at a time."""

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, repeat, zip_longest

from engine import InputError, Job, Record, Settings
from engine.base.text import counted, shortened
from engine.pairwise.small_pairs import SmallPairs
from engine.reading import Origin, count_records, every_record, read_sequence
from engine.writing.joining import joined_pieces, sam_header_lines
from engine.writing.mapping import paf_lines, reference_name, sam_lines
from tui.commands.console import Console
from tui.commands.one_pair import pair_pieces
from tui.commands.options import flag
from tui.commands.request import Request

_SOME_NOT_ALIGNED = 2
# Advice is slow to work out, and what it says of the first few pairs mostly holds for the rest.
_ADVISED_PAIRS = 5
_MOST_NOTICES = 20
# Progress follows the bytes read, but a file this small is read at once, so its records are counted.
_MOST_BYTES_COUNTED = 8 << 20
# Writing a line into a pipe takes as long as aligning two reads, so the fast path writes this many at once.
_PAIRS_A_WRITE = 200
# These ask for more than a pair's best alignment.
_NEED_A_RESULT = {"all", "count", "hits", "limit", "significance"}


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


class _Pairs:
    def __init__(self, request: Request, settings: Settings, console: Console) -> None:
        self._request, self._settings, self._console = request, settings, console
        self.aligned = self.errors = self.notices = 0
        self._small, self._quiet = SmallPairs(settings), console.job.quiet()
        self._maps_only = request.format in ("paf", "sam") and not _NEED_A_RESULT & request.options.keys()
        self._unwritten: list[str] = []
        # A stream's next record may be long in coming, or wait for this one's answer.
        self._pairs_a_write = 1 if any(Origin.of(word).is_stream for word in request.words) else _PAIRS_A_WRITE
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
        if self._request.format == "sam":
            yield from sam_header_lines((b, self._is_circular(b)) for b in self._distinct_references())
        yield from joined_pieces(self._request.format, self._aligned(pairs))

    def _records(self, side: str, job: Job) -> Iterator[Record | InputError]:
        request = self._request
        return every_record(
            request.words[0] if side == "a" else request.reference,
            side,
            range=request.options.get(f"{side}_range"),
            circular=request.circular,
            type=self._settings.type,
            on_notice=self._console.notice,
            job=job,
        )

    def _pairs(self) -> Iterator[tuple[Record | InputError, Record | InputError]]:
        job, total = self._console.job, self._count_for_progress()
        queries = self._records("a", job.quiet() if total else job)
        pairs = (
            zip_longest(queries, self._records("b", job.quiet()))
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
            job.stage = f"Aligning pair {done + 1:,}"
            yield a, b
            job.advance(1 if total else 0)

    def _count_for_progress(self) -> int:
        if 0 < self._bytes <= _MOST_BYTES_COUNTED:
            with suppress(InputError):  # it is reported in its turn
                return count_records(self._request.words[0], self._console.job)
        return 0

    def _aligned(self, pairs: Iterator[tuple[Record | InputError, Record | InputError]]) -> Iterator[list[str]]:
        try:
            for number, (a, b) in enumerate(pairs, 1):
                if isinstance(a, Record) and isinstance(b, Record):
                    yield from self._one(number, a, b)
                for record in (a, b):
                    if isinstance(record, InputError):
                        yield from self._take_unwritten()
                        self._fail(f"pair {number:,} is left out: " + record.message)
        except InputError as error:
            yield from self._take_unwritten()
            self._fail(error.message)
        yield from self._take_unwritten()

    def _take_unwritten(self) -> Iterator[list[str]]:
        lines, self._unwritten = self._unwritten, []
        if lines:
            # The first piece stands for SAM's header.
            yield ["", *lines]

    def _one(self, number: int, a: Record, b: Record) -> Iterator[list[str]]:
        is_misnamed = self._named and self._named.get(reference_name(b)) != hash(b.letters)
        if self._maps_only and number > _ADVISED_PAIRS and not is_misnamed and (lines := self._mapped(a, b)):
            self.aligned += 1
            self._unwritten.append(lines)
            if len(self._unwritten) == self._pairs_a_write:
                yield from self._take_unwritten()
            return
        yield from self._take_unwritten()
        name, notes = f"pair {number:,} ({shortened(a.id)} against {shortened(b.id)})", self._console.for_one_pair()
        try:
            if is_misnamed:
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
        yield pieces

    def _mapped(self, a: Record, b: Record) -> str:
        """The fast path: what `pair_pieces` would give for a small pair that has no notice. For any other, nothing."""
        alignment = self._small.align(a, b, self._quiet, without_notices=True)
        if not alignment or alignment.gaps == alignment.length:
            return ""
        distance = self._settings.scoring.distance
        if self._request.format == "paf":
            return "".join(paf_lines(alignment, distance=distance))
        return sam_lines(alignment, distance=distance) if alignment.type == "dna" else ""

    def _fail(self, message: str) -> None:
        self.errors += 1
        self._console.error(message)

    def _distinct_references(self) -> Iterator[Record]:
        references = self._records("b", self._console.job.quiet()) if self._reference is None else [self._reference]
        with suppress(InputError):  # it is reported in its turn
            for b in references:
                if isinstance(b, Record) and reference_name(b) not in self._named:
                    self._named[reference_name(b)] = hash(b.letters)
                    yield b

    def _is_circular(self, b: Record) -> bool:
        circular, is_auto = self._settings.circular, self._settings.preset == "auto"
        return b.crosses_origin or (b.circular and is_auto if circular is None else circular)
