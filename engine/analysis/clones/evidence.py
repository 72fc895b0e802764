"""The one measure of evidence: at each site, the odds of the reference against its likeliest alternative.

A weight is those odds on the Phred scale, so that the weights of a clone's reads add up. Confirmed, open and changed
are three ranges of that one number, whether it comes from a trace, a FASTQ record or a pile-up.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Interval = tuple[int, int]

# The weight of a call that comes without a quality, as in a FASTA file.
WITHOUT_QUALITY = 60


class Weights(NamedTuple):
    """What a read or a pile-up says of each base of the reference, from index `start` on. It may go on past the origin.

    A base's weight speaks for its letter, for the length of any repeat that it lies in, and for nothing being inserted
    on either side of it. It is 0 where nothing was read, and negative where a change is the likelier reading.
    """

    start: int
    values: NDArray[np.int16]


def intervals_of(is_in: NDArray[np.bool_]) -> tuple[Interval, ...]:
    """The first and last position of each run."""
    edges = np.flatnonzero(np.diff(is_in, prepend=False, append=False)).tolist()
    return tuple((start + 1, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True))
