"""Some reads of a pile-up, aligned again to be stacked. The check keeps none, so its memory does not grow with them."""

from collections.abc import Iterator

import engine
from engine import Job, Record
from engine.analysis.clones import Clone, Sample
from engine.reading import Gathering

# At this mean depth, nearly every position fills a stack, even if most reads are of the host.
_DEPTH = 60
# So many bases are aligned in a second or two, and take some tens of megabytes.
MOST_BASES = 1_000_000
# Each read costs time and memory, however short it is.
_MOST_READS = 1_000


def first_reads(clone: Clone, reference: Record, job: Job) -> Sample | None:
    """Pile up the first reads of a clone's samples, and keep their alignments."""
    result = engine.check(
        list(_records(clone, reference, job)), reference, together=True, keep_alignments=True, job=job
    )
    return next(iter(result.samples), None)


def _records(clone: Clone, reference: Record, job: Job) -> Iterator[Record]:
    """Read until the reference is deeply covered, or a limit is reached."""
    of_lone_reads = {read.source.path for read in clone.reads}
    files = [path for path in clone.files if path not in of_lone_reads]
    bases_left = min(_DEPTH * len(reference), MOST_BASES)
    for count, (record, _) in enumerate(Gathering(files, [reference], job.quiet()), 1):
        yield record
        bases_left -= len(record)
        if bases_left <= 0 or count == _MOST_READS:
            return
