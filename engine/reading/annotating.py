"""A GFF3 file beside the file that has the sequences."""

import os
from typing import TYPE_CHECKING

from engine.base.errors import InputError
from engine.base.job import Job
from engine.reading.decoding import decode, normalise
from engine.reading.notices import Notices
from engine.reading.source import Annotated, Location, Origin, Source
from engine.reading.stream import TextStream
from engine.reading.unpacking import Content

if TYPE_CHECKING:
    from engine.reading.formats.gff import Annotation


def read_annotation(location: Location, job: Job | None = None) -> "Annotation":
    """Read a GFF3 file once, so that it may be a pipe, for any number of readings of the sequences."""
    from engine.reading.formats.gff import Annotation

    origin, notices, job = Origin.file(os.fspath(location)), Notices(), job or Job()
    with origin.blamed("annotation"), origin.opened() as file:
        job.begin(f"Reading {origin.label}")
        content = Content(file, notices, job)
        chunks = content.chunks()
        text = TextStream(normalise(decode(next(chunks, b""), chunks, notices)))
        annotation = Annotation(os.fspath(location))
        annotation.read_all(text)
        content.check_what_was_read()
        if annotation.is_empty:
            raise InputError("it has no features; give a GFF3 file")
    return annotation


def with_annotation(source: Source, annotation: Location | None, job: Job | None) -> Source:
    return source if annotation is None else Annotated(source, read_annotation(annotation, job))
