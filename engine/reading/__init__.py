"""Reading sequences from files, pipes and typed text, whatever their format.

It may import `sequences` and `base`, and knows nothing of scores or alignment.
"""

from engine.reading.aligned import parse_aligned, read_aligned
from engine.reading.annotating import read_annotation
from engine.reading.choosing import Reading, read_pair, read_sequence
from engine.reading.every import every_record
from engine.reading.many import Gathering, hold_primers
from engine.reading.notices import FurtherRecordsNotice
from engine.reading.ranges import cut_range, parse_range
from engine.reading.records import RecordSummary, count_records, list_records, parse_text, read_records
from engine.reading.sides import read_sides
from engine.reading.source import Annotated, Origin

__all__ = [
    "Annotated",
    "FurtherRecordsNotice",
    "Gathering",
    "Origin",
    "Reading",
    "RecordSummary",
    "count_records",
    "cut_range",
    "every_record",
    "hold_primers",
    "list_records",
    "parse_aligned",
    "parse_range",
    "parse_text",
    "read_aligned",
    "read_annotation",
    "read_pair",
    "read_records",
    "read_sequence",
    "read_sides",
]
