"""The places where reads differ from their reference, and which reads cover a place."""

import os
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.analysis.clones import CheckedRead, CheckResult, mixture_finding, read_name
from engine.base.text import printable
from tui.app.state.wording import change_words


class Finding(NamedTuple):
    """What one row of the list has at a position, over `length` bases of the reference."""

    position: int
    length: int
    words: str
    confident: bool = True


class Site(NamedTuple):
    """The findings at one position, by their row in the list."""

    position: int
    findings: dict[int, Finding]


def row_names(result: CheckResult) -> list[str]:
    """Name the reads and then the samples. Namesakes come with their folder or file, or else their number."""
    names = [*map(read_name, result.reads), *(os.path.basename(each.file) for each in result.samples)]
    paths = [*(read.source.path or "" for read in result.reads), *(each.file for each in result.samples)]
    homes = [
        os.path.dirname(path) if os.path.basename(path) == name else path
        for name, path in zip(names, paths, strict=True)
    ]
    labels = names
    for suffixes in (list(map(os.path.basename, homes)), [f"read {k + 1}" for k in range(len(names))]):
        copies = Counter(labels)
        labels = [
            f"{name} ({suffix})" if copies[label] > 1 and suffix else label
            for name, label, suffix in zip(names, labels, suffixes, strict=True)
        ]
    return list(map(printable, labels))


def sites_of(result: CheckResult) -> list[Site]:
    """Gather the findings of all reads and samples by position."""
    rows = [list(_findings(read)) for read in result.reads]
    for sample in result.samples:
        rows.append([Finding(each.position, 1, change_words(each), each.confident) for each in sample.differences])
    found: dict[int, dict[int, Finding]] = {}
    for row, findings in enumerate(rows):
        for finding in findings:
            found.setdefault(finding.position, {}).setdefault(row, finding)
    reference = result.reference
    return [Site(*each) for each in sorted(found.items()) if 1 <= reference.index(each[0]) <= len(reference)]


def _findings(read: CheckedRead) -> Iterator[Finding]:
    """A read's mixtures, differences and structural variants."""
    for mixture in read.mixed:
        start = mixture.ref_end if read.strand == "-" else mixture.ref_start
        yield Finding(start, 1, mixture_finding(mixture, read.strand))
    for each in read.stretches:
        yield Finding(each.position, max(len(each.ref), len(each.alt)), change_words(each), each.confident)
    listed = {(each.kind, each.length) for each in read.differences}
    for event in read.structural_variants:
        if ("deletion" if event.kind == "replacement" else event.kind, event.length) not in listed:
            yield Finding(event.b_start, 1, f"{event.kind} at {event.b_start}")


class ReadSpans:
    """Where each read's segments lie on the reference."""

    def __init__(self, result: CheckResult) -> None:
        self._result = result
        segments = [
            (number, each.b_start, each.b_end) for number, read in enumerate(result.reads) for each in read.alignments
        ]
        self._numbers, self._starts, self._ends = np.array(segments, np.int64).reshape(-1, 3).T

    def covering(self, position: int) -> list[int]:
        """The numbers of the reads that cover a position."""
        length = self._result.reference.whole_length
        is_inside = (position - self._starts) % length <= (self._ends - self._starts) % length
        return list(dict.fromkeys(self._numbers[is_inside].tolist()))
