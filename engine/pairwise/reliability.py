"""The chances of one alignment's columns."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

# A column is reliable from this chance on. docs/performance.md says how often such a one is right.
RELIABLE = 0.9
# Below this, a column is likelier wrong than right.
DOUBTFUL = 0.5
# Chances are written with so many decimals, and the sums are exact to as many.
DECIMALS = 6


def chance_words(chance: float) -> str:
    """The chance as a percentage. No pairing is certain."""
    return ">99%" if chance > 0.99 else "<1%" if chance < 0.01 else f"{chance:.0%}"


@dataclass(frozen=True, eq=False)
class Confidence:
    """`columns` has a chance for each column. `caveats` say which alignments the sums left out, if any.

    `reach` is how far from the path they went, for a long pair.
    """

    columns: NDArray[np.float64]
    lambda_: float
    lambda_source: str
    reach: int | None
    caveats: tuple[str, ...]

    @cached_property
    def reliable_share(self) -> float:
        return np.count_nonzero(self.columns >= RELIABLE) / max(len(self.columns), 1)

    @cached_property
    def summary(self) -> str:
        """The percentage is rounded down, so that 100% means all."""
        percent = 100 * np.count_nonzero(self.columns >= RELIABLE) // max(len(self.columns), 1)
        return f"{percent}% of the columns are reliable"

    def digits(self, start: int, stop: int) -> str:
        """The chances of these columns in whole tenths, so that 9 is reliable."""
        tenths = np.minimum(self.columns[start:stop] * 10, 9).astype(np.uint8)
        return (tenths + ord("0")).tobytes().decode()
