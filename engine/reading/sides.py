"""All the records of A and of B, as a split alignment takes them."""

from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.messages import named
from engine.base.text import counted
from engine.reading.choosing import read_pair, read_sequence
from engine.reading.every import every_record
from engine.reading.ranges import cut_range, parse_range
from engine.reading.source import Location, Origin, Source
from engine.sequences.letters import SequenceType
from engine.sequences.record import Record


class Sides(NamedTuple):
    a: list[Record]
    b: list[Record]
    notices: tuple[str, ...]


def read_sides(
    a: Location,
    b: Location | None = None,
    *,
    a_id: str | None = None,
    b_id: str | None = None,
    a_range: str | None = None,
    b_range: str | None = None,
    type: SequenceType | None = None,
    job: Job | None = None,
    circular: bool = False,
) -> Sides:
    """Every record of a side, unless its ID chooses one. Without `b`, two records of `a`, as in `read_pair`."""
    job = job or Job()
    if b is None or (a_id and b_id):
        first, second = read_pair(
            a, b, a_id=a_id, b_id=b_id, a_range=a_range, b_range=b_range, type=type, job=job, circular=circular
        )
        return Sides([first.record], [second.record], (*first.notices, *second.notices))
    spans = {side: parse_range(text, f"{side}_range") for side, text in (("a", a_range), ("b", b_range)) if text}
    notices: list[str] = []

    def whole(source: Location, side: str, id: str | None) -> list[Record]:
        if not id:
            return all_records(source, side, type, notices, job)
        reading = read_sequence(source, id=id, type=type, job=job)
        notices.extend(reading.notices)
        return [reading.record]

    def cut(records: list[Record], source: Location, side: str) -> list[Record]:
        if side not in spans:
            return records
        if len(records) > 1:
            cause = f"{Origin.of(source).label} has {counted(len(records), 'record')}, and a range is of one; "
            raise InputError(cause + "choose it with " + named(f"{side}_id"), f"{side}_range")
        return [cut_range(records[0], spans[side], f"{side}_range", circular)]

    origin = Origin.of(a)
    is_one_file = origin.is_same_file(Origin.of(b))
    if is_one_file and origin.is_stream and (a_id or b_id):
        raise InputError(f"{origin.label} can be read only once; put A or B in a file")
    are_the_same = is_one_file and not (a_id or b_id)
    in_a = whole(b if are_the_same else a, "a", a_id)  # B may come with its annotation
    in_b = in_a if are_the_same else whole(b, "b", b_id)
    return Sides(cut(in_a, a, "a"), cut(in_b, b, "b"), tuple(dict.fromkeys(notices)))


def all_records(source: Source, side: str, type: SequenceType | None, notices: list[str], job: Job) -> list[Record]:
    """Read every record. One that cannot be read is an error: without it, its bases would seem deleted or new."""
    records = []
    for each in every_record(source, side, range=None, circular=False, type=type, on_notice=notices.append, job=job):
        if isinstance(each, InputError):
            raise each
        records.append(each)
    return records
