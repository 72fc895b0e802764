"""The borders of a rectangle: all that its neighbours below and to the right need to know of it."""

from typing import NamedTuple

import numpy as np

from engine.dp.core.problem import NOTHING
from engine.scoring.scheme import Scores

# [channel, cell along the border]. Channel 0 is layer 0, the best score; the rest is what a model needs to carry on.
# Some borders of a table may need more channels than others. A channel that is left out holds NOTHING.
Border = Scores


def padded(border: Border, channels: int) -> Border:
    missing = channels - len(border)
    return np.concatenate([border, np.full((missing, border.shape[1]), NOTHING)]) if missing else border


class Swept(NamedTuple):
    """What is kept of a row of tiles after filling it."""

    bottom: Border
    rights: Scores  # each tile's right border, as [tile, channel, cell]
    peaks: Scores  # each tile's highest value; local mode only
