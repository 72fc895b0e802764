"""A split alignment as SAM and PAF: a line for each segment."""

from collections import defaultdict
from collections.abc import Iterator
from copy import copy

from engine.analysis.split.outcome import SplitResult
from engine.pairwise.alignment import Alignment
from engine.writing.mapping import chimeric_sam_lines, paf_lines, sam_header_of, sam_unmapped


def write_split_paf(result: SplitResult) -> Iterator[str]:
    for segment in map(copy, result.alignments):
        yield from paf_lines(segment)


def write_split_sam(result: SplitResult) -> Iterator[str]:
    yield sam_header_of((record, record.circular or record.crosses_origin) for record in result.b)
    segments: defaultdict[str, list[Alignment]] = defaultdict(list)
    for segment in result.alignments:
        segments[segment.a_id].append(segment)
    for record in result.a:
        if record.id in segments:
            yield from chimeric_sam_lines(map(copy, segments[record.id]))
        else:
            yield sam_unmapped(record)
