"""Which blocks of the alignment are in view, and what else the pane has room for."""

from bisect import bisect_right

import numpy as np

from engine import Alignment, Difference, InputError
from engine.pairwise.alignment import Column
from tui.app.state.outline import Emphasis
from tui.app.state.study import Study
from tui.app.state.view import View
from tui.app.state.wording import signed
from tui.app.state.wrapping import ROWS, Lettering, Parts, Wrapping

# A peak needs so many characters to rise and fall.
TRACE_PITCH = 3
# The title and the three rows.
FEWEST_LINES = 1 + ROWS
TRACK_LABEL = " overview "
# The track leaves this much for saying what its bars count, in a pane of at least that width.
_TRACK_KEY_WIDTH = 15
_TRACK_KEY_FROM_WIDTH = 70
# More lines than any alignment's parts could take.
_AMPLE = 10**9
# Fewer blocks are told apart well enough by their rulers.
_FEWEST_BLOCKS_SPACED = 3
# Below this width, identity and coverage take a line each.
_ONE_LINE_FROM_WIDTH = 48
# From this width on, a short pair's title holds both its score and the cursor's place.
_CURSOR_IN_TITLE_FROM_WIDTH = 72
# Listing more differences than this takes long enough to be left until the list is opened.
_MOST_DIFFERENCES_UNASKED = 20_000
# With fewer identities, a count of differences says nothing.
_NEARLY_IDENTICAL = 0.85


class Blocks:
    """Only the blocks in view are ever made, so the alignment's length costs nothing."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.width = 80
        self.differences_only = self.three_letters = False
        self.chosen_emphasis: Emphasis | None = None
        self.wrapping: Wrapping | None = None
        self.in_view = range(0)
        self.shows_trace = True
        self.parts = Parts(counts=1, ruler=1)
        self.changes: list[Difference] | None = None
        self._wrapped_for: object = None

    @property
    def height(self) -> int:
        return self.parts.height(max(len(self.in_view), 1))

    @property
    def track_width(self) -> int:
        room = self.width - len(TRACK_LABEL) - (_TRACK_KEY_WIDTH if self.width >= _TRACK_KEY_FROM_WIDTH else 1)
        return min(max(room, 1), self.study.view.alignment.column_count if self.study.view else 0)

    @property
    def columns_in_view(self) -> range:
        assert self.wrapping
        return range(self.wrapping.columns(self.in_view[0]).start, self.wrapping.columns(self.in_view[-1]).stop)

    @property
    def lettering(self) -> Lettering:
        """Unless the user chose, what is rarer in this pair stands out; among dots, that is the differences."""
        suited = self.study.view.emphasis if self.study.view and not self.differences_only else "differences"
        return Lettering(self.chosen_emphasis or suited, self.differences_only, self.three_letters)

    def lines_for_all(self) -> int:
        """The height that shows all of the alignment with all its parts, at the present width."""
        if not (view := self.study.view):
            return self.height
        blocks = len(self._wrapped(view).starts)
        parts = self._parts(view, _AMPLE, blocks)
        return parts.height(parts.blocks_in(_AMPLE, blocks))

    def catch_up(self, room: int) -> None:
        """Shows as much as fits in so many lines. It takes at least `FEWEST_LINES`."""
        if not (view := self.study.view):
            return
        wrapping = self._wrapped(view)
        parts = self.parts = self._parts(view, room, len(wrapping.starts))
        wrapping = self._wrapped(view)  # a trace spaces the letters out, and lies under one block
        count = max(parts.blocks_in(room, len(wrapping.starts)), 1)
        if count == 1 and view.is_long:
            wrapping = self.wrapping = wrapping.around(view.column)
        current = wrapping.block_of(view.column)
        # A step scrolls by one block, and a jump lands in the middle.
        is_near = self.in_view.start - 1 <= current <= self.in_view.start + count
        wanted = self.in_view.start if is_near else current - count // 2
        top = max(0, min(max(wanted, current - count + 1), current, len(wrapping.starts) - count))
        self.in_view = range(top, min(top + count, len(wrapping.starts)))
        differing = len(view.outline.trusted)
        is_close = differing <= min((1 - _NEARLY_IDENTICAL) * view.alignment.length, _MOST_DIFFERENCES_UNASKED)
        changes = self.study.changes() if view.is_long and is_close and view.alignment.length else None
        self.changes = changes if isinstance(changes, list) else None

    def click(self, x: int, y: int) -> None:
        if not (view := self.study.view) or not view.alignment.length:
            return
        block = self.in_view.start + (y - self.parts.lines_above) // self.parts.block_lines
        if self.parts.track and y == self.parts.lines_above - self.parts.cursor - 1:
            self._go_to_part(view, max(0, min(x - len(TRACK_LABEL), self.track_width - 1)))
        elif block in self.in_view:
            wrapping = self._wrapped(view)
            columns, offset = wrapping.columns(block), (x - wrapping.margin) // wrapping.pitch
            before = bisect_right(columns, offset, key=lambda column: view.alignment.width(columns[0], column))
            view.go_to_column(columns[max(before - 1, 0)])

    def move_along_track(self, step: int) -> None:
        """To the next character of the track that has a bar."""
        if not (view := self.study.view) or not view.alignment.length:
            return
        edges = view.outline.edges(self.track_width)
        here = int(edges.searchsorted(view.column, "right")) - 1
        barred = np.flatnonzero(np.diff(view.outline.trusted.searchsorted(edges)))
        if len(onward := barred[barred > here] if step > 0 else barred[barred < here][::-1]):
            self._go_to_part(view, int(onward[0]))
        else:
            self.study.say(f"The track has no bar {'after' if step > 0 else 'before'} the cursor.")

    def switch_trace(self) -> None:
        if not (self.study.view and self.study.view.alignment.a.record.trace):
            raise InputError("A has no trace; a Sanger read's AB1 file has one")
        self.shows_trace = not self.shows_trace

    def move(self, down: int, across: int) -> None:
        if (view := self.study.view) and view.alignment.length:
            wrapping = self._wrapped(view)
            block = wrapping.block_of(view.column)
            target = max(0, min(block + down, len(wrapping.starts) - 1))
            view.go_to_column(view.column + wrapping.starts[target] - wrapping.starts[block] + across)

    def go_to_end(self, last: bool) -> None:
        if view := self.study.view:
            view.go_to_column(view.alignment.column_count if last else 0)

    def go_to_difference(self, step: int) -> None:
        if not (view := self.study.view):
            return
        kinds, column = view.alignment.kinds, view.column
        onward = kinds[column + 1 :] if step > 0 else kinds[:column][::-1]
        differs = np.array(view.alignment.differs[column + 1 :] if step > 0 else view.alignment.differs[:column][::-1])
        if len(onward) and kinds[column] >= Column.A_ONLY:
            differs &= np.logical_or.accumulate(onward != kinds[column])  # one indel is one difference
        if not differs.any():
            self.study.say(f"No difference {'after' if step > 0 else 'before'} this column.")
            return
        view.go_to_column(column + step * (1 + int(differs.argmax())))

    def switch_differences(self) -> None:
        self.differences_only = not self.differences_only

    def emphasise(self, emphasis: Emphasis) -> None:
        """Choosing the same again leaves the choice to the pair."""
        self.chosen_emphasis = None if emphasis == self.chosen_emphasis else emphasis
        if self.chosen_emphasis:
            self.study.say("The same command again goes back to the colours that suit the pair.", "hint")

    def switch_scores(self) -> None:
        if view := self.study.view:
            view.shows_column_scores = not view.shows_column_scores

    def switch_names(self) -> None:
        if not (self.study.view and self.study.view.alignment.translated):
            raise InputError("three-letter names are for DNA against protein")
        self.three_letters = not self.three_letters

    def _go_to_part(self, view: View, part: int) -> None:
        """To its first difference, if it has one."""
        start, stop = view.outline.edges(self.track_width)[part : part + 2].tolist()
        inside = view.outline.trusted[slice(*view.outline.trusted.searchsorted((start, stop)))]
        view.go_to_column(int(inside[0]) if len(inside) else start)

    def _parts(self, view: View, room: int, blocks: int) -> Parts:
        """The rows always show. Each further part is taken, most useful first, if there is room for it."""
        alignment = view.alignment
        read = alignment.a.record
        features = alignment.b.record.features or read.features
        parts = Parts()
        has_trace = bool(read.trace and self.shows_trace)
        wishes = [
            ("scores", 1, view.shows_column_scores),
            ("counts", 2 if self.width < _ONE_LINE_FROM_WIDTH else 1, True),
            ("residues", 1, alignment.translated and alignment.identities < alignment.length),
            ("mixtures", 1, self.study.solved and self.study.solved.mixtures),
            ("introns", 1, alignment.skips),
            ("cursor", 1, view.is_long or self.width < _CURSOR_IN_TITLE_FROM_WIDTH),
            ("lane_height", 1, has_trace),
            ("features", 2, features),
            ("spare", 1, view.doubts and view.is_long),
            ("track", 1, blocks > 1),
            ("quality", 1, read.quality),
            ("spare", 1, view.revision and len(view.revision.moved_columns)),
            ("ruler", 1, True),
            ("spare", 1, view.doubts),
            ("features", 3, features),
            ("lane_height", 2, has_trace),
            ("features", 4, len(features) > 2 and room >= 24),
            ("lane_height", 3, has_trace),
        ]
        for name, lines, is_wanted in wishes:
            if is_wanted and (more := parts._replace(**{name: lines})).height(1) <= room:
                parts = more
        # A blank line under each block is for a pane that shows them all with it, or that scrolls through many.
        spaced = parts._replace(spare=1)
        with_it, without = spaced.blocks_in(room, blocks), parts.blocks_in(room, blocks)
        return spaced if with_it == blocks or (with_it >= _FEWEST_BLOCKS_SPACED and without < blocks) else parts

    def _wrapped(self, view: View) -> Wrapping:
        alignment, scores = view.alignment, None
        shown = view.result, alignment
        if view.shows_column_scores:
            found = self.study.tasks.fetch("scores", "Scoring columns", shown, lambda _: _scores(alignment))
            scores = found if isinstance(found, tuple) else None
        pitch = TRACE_PITCH if self.parts.lane_height else 1
        label = self.study.solved.inputs.a.read_name if self.study.solved else ""
        asked = shown, self.width, bool(scores), pitch, label
        if not self.wrapping or self._wrapped_for != asked:
            self._wrapped_for, self.wrapping = asked, Wrapping.of(alignment, self.width, scores, label, pitch)
        return self.wrapping


def _scores(alignment: Alignment) -> tuple[list[float], int]:
    """The column scores, and the room that one needs."""
    scores = alignment.column_scores
    return scores, 1 + max(map(len, map(signed, set(scores))), default=0)
