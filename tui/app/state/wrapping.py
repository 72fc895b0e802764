"""How the alignment is cut into blocks, and which lines come with them."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine import Alignment
from engine.sequences.names import short_names
from tui.app.state.outline import Emphasis

# A's row, the marks, and B's row.
ROWS = 3
# So many columns on either side of the cursor stay in a lone block; fewer if they are spaced out.
_NEIGHBOURS = 8
_SPACED_NEIGHBOURS = 4
# A Sanger chromatogram has a channel for each base.
_TRACE_CHANNELS = 4
_SIDES = "A", "B"
# A narrower pane calls its rows A and B.
_NAMES_ABOVE_WIDTH = 60
# So much of a name comes before the letters: enough for a UniProt ID, and in a wide pane for an accession.
_SHORT_NAME = 10
_LONG_NAME = 16
_LONG_NAMES_FROM_WIDTH = 100


class Lettering(NamedTuple):
    """How the letters of the rows are drawn."""

    emphasis: Emphasis = "differences"
    hides_identical: bool = False
    three_letters: bool = False


class Parts(NamedTuple):
    """How many lines each part takes. Those from `features` to `spare` come with each block."""

    counts: int = 0
    mixtures: int = 0
    introns: int = 0
    track: int = 0
    cursor: int = 0
    features: int = 0
    quality: int = 0
    residues: int = 0
    ruler: int = 0
    scores: int = 0
    spare: int = 0
    lane_height: int = 0

    @property
    def lines_above(self) -> int:
        return 1 + self.counts + self.mixtures + self.introns + self.track + self.cursor

    @property
    def block_lines(self) -> int:
        return self.features + self.quality + self.residues + self.ruler + ROWS + self.scores + self.spare

    @property
    def trace_height(self) -> int:
        return _TRACE_CHANNELS * self.lane_height

    def height(self, blocks: int) -> int:
        trace = 1 + self.trace_height if self.lane_height else 0
        return self.lines_above + blocks * self.block_lines + trace

    def blocks_in(self, room: int, blocks: int) -> int:
        """How many of the blocks fit in so many lines. A trace lies under one."""
        return min((room - self.height(0)) // self.block_lines, 1 if self.lane_height else blocks)


@dataclass(frozen=True, eq=False)
class Wrapping:
    """`pitch` is the width of a character's slot: more than 1 to make room for the column `scores` or a trace."""

    alignment: Alignment
    starts: Sequence[int]
    name_width: int
    digits: int
    pitch: int
    scores: list[float] | None
    names: tuple[str, str]

    @classmethod
    def of(
        cls, alignment: Alignment, width: int, scores: tuple[list[float], int] | None, label: str = "", pitch: int = 1
    ) -> "Wrapping":
        """Wrap to a width, in whole tens where lines are long. The names get what that leaves over."""
        names = row_names(alignment, label) if width > _NAMES_ABOVE_WIDTH else _SIDES
        narrow = cls.unbroken(alignment, names, _SHORT_NAME if width < _LONG_NAMES_FROM_WIDTH else _LONG_NAME)
        numbers, pitch = scores or (None, pitch)
        free = width - narrow.margin - narrow.digits - 2
        room = max(free // pitch, 3)
        room -= room % 10 if room > 40 else 0
        needed = min(room, alignment.width(0, alignment.column_count)) * pitch
        name_width = min(max(map(len, names)), narrow.name_width + max(free - needed, 0), _LONG_NAME)
        # An empty alignment has one empty block, so that the cursor is always in one.
        starts = alignment.line_starts(room) or [0]
        return replace(narrow, starts=starts, name_width=name_width, pitch=pitch, scores=numbers)

    @classmethod
    def unbroken(cls, alignment: Alignment, names: tuple[str, str], longest_name: int) -> "Wrapping":
        """All columns in one block."""
        digits = len(str(max(axis.record.highest_position for axis in (alignment.a, alignment.b))))
        return cls(alignment, [0], min(max(map(len, names)), longest_name), digits, 1, None, names)

    @property
    def margin(self) -> int:
        return self.name_width + self.digits + 3

    def block_of(self, column: int) -> int:
        return max(bisect_right(self.starts, column) - 1, 0)

    def columns(self, block: int) -> range:
        is_last = block + 1 == len(self.starts)
        return range(max(self.starts[block], 0), self.alignment.column_count if is_last else self.starts[block + 1])

    def around(self, column: int) -> "Wrapping":
        """Wrapped at other columns, if this one would lack its neighbours. Only equal blocks can be shifted."""
        columns, starts = self.columns(self.block_of(column)), self.starts
        near = _NEIGHBOURS if self.pitch == 1 else _SPACED_NEIGHBOURS
        wanted = range(max(column - near, 0), min(column + near + 1, self.alignment.column_count))
        if not isinstance(starts, range) or starts.step < 4 * near or {wanted[0], wanted[-1]} <= set(columns):
            return self
        start = max(column - starts.step // 2, 0) // 5 * 5
        return replace(self, starts=range(-(-start % starts.step), starts.stop, starts.step))


def row_names(alignment: Alignment, label: str = "") -> tuple[str, str]:
    """The names of the two rows. A goes by its `label`, if it has one. Namesakes are A and B."""
    a, b = short_names([alignment.a_id, alignment.b_id])
    return _SIDES if (label or a) == b else (label or a, b)
