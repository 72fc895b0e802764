"""What the terminal can show, and the user's choice of background."""

from typing import Literal, NamedTuple

Depth = Literal["true", "256", "16", "none"]

# The grid's values are rounded to so many shades.
HEAT_LEVELS = 16
# And the chances of its cells to so many.
CLOUD_LEVELS = 7


class Appearance(NamedTuple):
    depth: Depth
    dark: bool
    ascii: bool
