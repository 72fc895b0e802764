"""Further local hits, found as the list is read."""

from collections.abc import Sequence
from typing import NamedTuple

from engine import Alignment, Result
from engine.pairwise.significance import Statistics
from tui.app.state.solved import Solved
from tui.app.state.study import Study
from tui.app.state.tabs.listing import ListTab
from tui.app.state.tasks import Stream


class _Search(NamedTuple):
    solved: Solved
    stream: Stream[Alignment]


class _OtherStrand(NamedTuple):
    solved: Solved
    result: Result


class HitsTab(ListTab):
    TITLE = "Hits"

    def __init__(self, study: Study, at_once: int) -> None:
        super().__init__(study)
        self._at_once = at_once
        self._search: _Search | None = None
        self._other_strand: _OtherStrand | None = None

    @property
    def found(self) -> Sequence[Alignment]:
        return self._search.stream.items if self._search and self._search.solved is self.study.solved else ()

    @property
    def stream(self) -> Stream[Alignment]:
        """The search for the hits that are listed."""
        assert self._search
        return self._search.stream

    @property
    def needs_another_mode(self) -> bool:
        return bool(self.study.solved and self.study.solved.result.settings.mode not in ("local", "fit"))

    @property
    def applies(self) -> bool:
        return bool(self.study.solved) and not self.needs_another_mode

    @property
    def row_count(self) -> int:
        return len(self.found)

    @property
    def statistics(self) -> Statistics | None:
        found = self.study.solved and self.study.solved.statistics
        return found if isinstance(found, Statistics) else None

    def command(self) -> str:
        return self.study.inputs.command(hits=str(len(self.found))) if self.found else super().command()

    def catch_up(self) -> None:
        if self.input_error or not (solved := self.study.solved):
            self.note = self.input_error or self.waiting
            return
        if self.needs_another_mode:
            self.note = "Further hits are found in local or fit mode. Press Enter to switch to local mode."
            return
        if not self._search or self._search.solved is not solved:
            self._search = _Search(solved, Stream(self.study.tasks, "hits", "Looking for hits", solved.result.hits))
            self.place = 0
        stream, at_once = self._search.stream, self._at_once
        if not self.study.stale:
            stream.want(((self.place + 1) // at_once + 1) * at_once if self.place else at_once)
        if not stream.items and (stream.error or stream.finished):
            self.note = stream.error or "No pair of regions scores above 0. Try milder penalties."
            return
        self.show_list()

    def moved(self) -> None:
        if not (solved := self.study.solved) or not self.found:
            return
        hit, label, view, result = self.found[self.place], f"hit {self.place + 1}", solved.view, solved.result

        def show(on: Result) -> None:
            if on is not result:
                self._other_strand = _OtherStrand(solved, on)
            view.show(hit, label, on.grid)
            view.go_to_column(0)

        self.study.tasks.cancel("question")
        tables = [result]
        if self._other_strand and self._other_strand.solved is solved:
            tables.append(self._other_strand.result)
        if table := next((each for each in tables if (each.grid.a, each.grid.b) == (hit.a, hit.b)), None):
            show(table)
        else:
            self.study.ask("Filling this hit's table", lambda job: result.on_axes_of(hit, job), show)
