"""What a file may hold beside the letters: annotated features, and a Sanger trace."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Span(NamedTuple):
    """A stretch of a `Feature`.

    Args:
        start, end: positions of the whole forward record, counted from 1, with both ends included.
        strand: "+", "-" or "".

    >>> Span(10, 30, "-").end
    30
    """

    start: int
    end: int
    strand: str = "+"


class Recoding(NamedTuple):
    """The codon at these positions is read as `residue`, which is * for a stop. A stop may have only one or two."""

    positions: tuple[int, ...]
    residue: str


@dataclass(frozen=True)
class Feature:
    """An annotated part of a `Record`, such as a gene.

    Args:
        name, type: such as "lacZ" and "CDS".
        spans: in the order in which the feature is read. One that crosses a circular origin has two.
        codon_start, genetic_code: a CDS's /codon_start and /transl_table.
        lacks_start: it is only part of a protein.
        translatable: false for a pseudogene, and for a CDS that goes on in another record or lies on a protein.
        starts_with_met: the file reads its first codon as Met, whatever the genetic code says.
        recodings: its /transl_except.

    >>> gene = Record("gene", "ATGAAATAA", features=(Feature("tiny", "CDS", (Span(1, 9),)),))
    >>> print(*differences(align("ATGAGATAA", gene)))
    5 A>G, tiny K2R
    """

    name: str
    type: str
    spans: tuple[Span, ...]
    codon_start: int = 1
    genetic_code: int = 1
    lacks_start: bool = False
    translatable: bool = True
    starts_with_met: bool = False
    recodings: tuple[Recoding, ...] = ()

    @property
    def is_coding(self) -> bool:
        return self.type == "CDS" and self.translatable


def on_protein(features: Iterable[Feature]) -> tuple[Feature, ...]:
    """A protein's CDS only says where it came from."""
    return tuple(replace(each, translatable=False) if each.is_coding else each for each in features)


@dataclass(frozen=True, eq=False)
class Trace:
    """A chromatogram: the signal for each of A, C, G and T, and the sample at which each base of the read peaks."""

    channels: Mapping[str, NDArray[np.int16]]
    peaks: NDArray[np.int64]
