"""Choosing one record, or two, in a single pass over the input."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import counted, shortened
from engine.reading import limits
from engine.reading.annotating import with_annotation
from engine.reading.cleaning import build_record
from engine.reading.notices import FurtherRecordsNotice, Notices
from engine.reading.ranges import cut_range, parse_range
from engine.reading.raw_record import RawRecord
from engine.reading.source import Location, Origin, Source
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record

_VERSION = re.compile(r"\.[0-9]+\Z")
_NUMBERED_ID = re.compile(r"(.+)#([0-9]{1,9})")
_NAMES_SHOWN = 3
# Counting a record costs about as much as reading this many characters.
_RECORD_COST = 100


@dataclass(frozen=True)
class Reading:
    """A record, and one line for each thing that was dropped, changed or assumed on the way."""

    record: Record
    notices: tuple[str, ...] = ()
    # How many records of the same ID come before it in its file.
    namesakes_before: int = field(default=0, compare=False, repr=False)

    @property
    def unique_id(self) -> str:
        """The ID that chooses this record again: "x#2" for the second that is called x."""
        return self.record.id + (f"#{self.namesakes_before + 1}" if self.namesakes_before else "")


def read_sequence(
    source: Source,
    *,
    id: str | None = None,
    index: int | None = None,
    range: str | None = None,
    type: SequenceType | None = None,
    job: Job | None = None,
    circular: bool = False,
    annotation: Location | None = None,
) -> Reading:
    """One sequence: its `record`, and `notices` of what was dropped or assumed. `align` takes it as it is.

    Args:
        source: a path, an open file, "-" for standard input, or the letters themselves.
        id, index: which record, by name or counted from 0. By default the first.
        range: a region such as "101-250". One such as "231-50" runs over the origin of a circular record.
        type: "dna", "protein" or "text"; guessed if left out.
        job: a `Job`, to follow the work or to stop it.
        circular: take the record for circular, whatever its file says.
        annotation: a GFF3 file with its features.

    >>> read_sequence("samples/hba_human.fa", range="1-10").record.letters
    'MVLSPADKTN'
    """
    if id and index is not None:
        raise InputError("choose a record by its ID or by its index, not by both", "id")
    origin = Origin.of(with_annotation(source, annotation, job))
    return _Search(origin, [_Wish(None, id, range, circular, index)], type, job).readings()[0]


def read_pair(
    a: Source,
    b: Source | None = None,
    *,
    a_id: str | None = None,
    b_id: str | None = None,
    a_range: str | None = None,
    b_range: str | None = None,
    type: SequenceType | None = None,
    job: Job | None = None,
    alone_ok: bool = False,
    circular: bool = False,
    annotation: Location | None = None,
) -> tuple[Reading, Reading]:
    """A and B, each as `read_sequence` returns it.

    Args:
        a, b: as its `source`. Without `b`, both records come from `a`.
        a_id, b_id, a_range, b_range: which record of each, and which region.
        type: "dna", "protein" or "text"; guessed if left out.
        job: a `Job`, to follow the work or to stop it.
        alone_ok: without `b`, pair a lone record with itself.
        circular: take the records for circular, so that a range may run over the origin.
        annotation: a GFF3 file with B's features.

    >>> align(*read_pair("samples/hba_human.fa", "samples/hbb_human.fa"), mode="local").score
    285
    """
    wishes = [_Wish("a", a_id, a_range, circular), _Wish("b", b_id, b_range, circular)]
    *others, last = [location for location in (a, b) if location is not None]
    sources = [Origin.of(location) for location in (*others, with_annotation(last, annotation, job))]
    if b is None or sources[0].is_same_file(sources[1]):
        # One pass serves both, because a pipe cannot be read twice.
        first, second = _Search(sources[-1], wishes, type, job, distinct=b is None, alone_ok=alone_ok).readings()
    else:
        first, second = (_Search(s, [wish], type, job).readings()[0] for s, wish in zip(sources, wishes, strict=True))
    return first, second


class _Wish:
    """Which record is wanted, and the best found so far."""

    def __init__(
        self, side: str | None, id: str | None, range: str | None, circular: bool, index: int | None = None
    ) -> None:
        self.side, self.circular = side, circular
        self.id = (id or "").strip().removeprefix(">")
        self.index = index
        if not isinstance(range, str | None):
            raise TypeError(f"a range is text such as '100-900', not {type(range).__name__}")
        self.span = parse_range(range, self.field("range")) if range and range.strip() else None
        self.is_named = bool(self.id) or index is not None
        self.found: Reading | None = None
        self.closeness = 0
        self.matches = 0
        self._folded = self.id.casefold()
        numbered = _NUMBERED_ID.fullmatch(self.id)
        self._shared_id: str | None = numbered[1] if numbered else None
        self._number = int(numbered[2]) if numbered else 0
        self.namesakes_seen = 0

    def field(self, name: str) -> str:
        return f"{self.side}_{name}" if self.side else name

    def prefers(self, entry: RawRecord, index: int) -> bool:
        """Count the entry if it matches, and tell whether it matches better than any before."""
        closeness = self._closeness(entry) if self.id else int(index == self.index)
        if closeness > self.closeness:
            self.closeness, self.matches = closeness, 1
            return True
        if closeness > 0 and closeness == self.closeness:
            self.matches += 1
        return False

    def _closeness(self, entry: RawRecord) -> int:
        if entry.id == self.id or (" " in self.id and f"{entry.id} {entry.description}" == self.id):
            return 2
        if entry.id == self._shared_id:
            self.namesakes_seen += 1
            return int(self.namesakes_seen == self._number)
        for name in (entry.id, *entry.accessions):
            name = name.casefold()
            if name.startswith(self._folded) and self._folded in (name, _VERSION.sub("", name)):
                return 1
        return 0


@dataclass
class _Search:
    source: Origin
    wishes: list[_Wish]
    type: SequenceType | None
    job: Job | None
    distinct: bool = False  # a wish that names no record takes one that no other wish has
    alone_ok: bool = False

    def __post_init__(self) -> None:
        self._count = 0
        self._saw_all = False
        self._first_ids: list[str] = []

    def readings(self) -> list[Reading]:
        notices = Notices()
        with self.source.blamed(self.wishes[0].side):
            with self.source.entries(notices, self.type == "text", self.job) as entries:
                self._scan(entries)
            self._settle()
            self._notice_choices(notices)
            readings = []
            said = notices.lines(self.source.label)
            reported: tuple[str, ...] = ()
            for wish in self.wishes:
                assert wish.found is not None
                record = wish.found.record
                if wish.span:
                    record = cut_range(record, wish.span, wish.field("range"), wish.circular)
                fresh = tuple(line for line in (*said, *wish.found.notices) if line not in reported)
                reported += fresh
                readings.append(replace(wish.found, record=record, notices=fresh))
            return readings

    def _scan(self, entries: Iterator[RawRecord]) -> None:
        named = [wish for wish in self.wishes if wish.is_named]
        waiting = [wish for wish in self.wishes if not wish.is_named]
        # A closer match for an ID, or a repeat of it, may come anywhere in the file.
        by_id = any(wish.id for wish in named)
        allowance = limits.LOOK_AHEAD_CHARACTERS
        ids_before: Counter[str] = Counter()
        for index, entry in enumerate(entries):
            self._count += 1
            if index < _NAMES_SHOWN:
                self._first_ids.append(entry.id)
            takers = [wish for wish in named if wish.prefers(entry, index)]
            if waiting and not (self.distinct and takers):
                served = 1 if self.distinct else len(waiting)
                takers, waiting = takers + waiting[:served], waiting[served:]
            if takers:
                reading = self._read(entry, takers[0].side)
                for wish in takers:
                    numbered = wish.namesakes_seen - 1 if wish.namesakes_seen and entry.id != wish.id else 0
                    wish.found = replace(reading, namesakes_before=numbered or ids_before[entry.id])
            elif not by_id and all(wish.found for wish in self.wishes):
                for _, text in entry.body:
                    allowance -= len(text) + _RECORD_COST
                    if allowance < 0:
                        return
            if any(not wish.id and not wish.found for wish in self.wishes):
                ids_before[entry.id] += 1
        self._saw_all = True

    def _read(self, entry: RawRecord, side: str | None) -> Reading:
        notices = Notices()
        try:
            record = build_record(entry, notices, as_text=self.type == "text", in_file=self.source.is_file)
        except InputError as error:
            error.field = side
            raise
        if not record.letters:
            cause = ": the entry has no sequence section (ORIGIN or SQ), or an empty one" if entry.numbered else ""
            raise InputError(f"the record {shortened(entry.id)} is empty{cause}", side)
        shared = self.distinct and self.source.is_file
        return Reading(record, notices.lines(self.source.label + (f" ({shortened(entry.id)})" if shared else "")))

    def _settle(self) -> None:
        """Leave every wish with a record, or say why not."""
        if not self._count:
            if self.source.is_file:
                raise InputError("it is empty")
            self._count, self._first_ids = 1, [self.source.name]
            if not self.wishes[0].is_named:
                self.wishes[0].found = Reading(Record(self.source.name, ""))
        for wish in self.wishes:
            if wish.is_named and not wish.found:
                names = ", ".join(map(shortened, self._first_ids)) + (", ..." if self._count > _NAMES_SHOWN else "")
                wanted = f"is called '{shortened(wish.id)}'" if wish.id else f"has the index {wish.index}"
                raise InputError(
                    f"no record {wanted}; it has {counted(self._count, 'record')}: {names}",
                    wish.field("id" if wish.id else "index"),
                )
        for wish in self.wishes:
            if not wish.found:
                if not self.alone_ok:
                    raise InputError("this is one sequence and two are needed; give B as well", "b")
                wish.found = next(other.found for other in self.wishes if other.found)

    def _notice_choices(self, notices: Notices) -> None:
        total = ("" if self._saw_all else "at least ") + counted(self._count, "record")
        assumed = []
        for wish in self.wishes:
            if wish.matches > 1:
                notices.say(f"{wish.matches:,} records are called '{shortened(wish.id)}'; took the first")
            if wish.found and not wish.is_named:
                assumed.append(shortened(wish.found.record.id))
        if not assumed or self._count <= (2 if self.distinct else 1):
            return
        if self.distinct and len(assumed) == 2:
            taken = f"{assumed[0]} and {assumed[1]}, the first two"
        else:
            taken = f"{assumed[0]}, the first{' other one' if self.distinct else ''}"
        notices.say(FurtherRecordsNotice(f"took {taken} of {total}; choose by ID to take another"))
