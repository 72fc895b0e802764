"""Further local hits, found as the list is read."""

from collections.abc import Sequence
from dataclasses import replace

from engine.alignment import Alignment
from engine.result import Result
from engine.scoring.numbers import format_number
from engine.solving import solve
from tui.app.alignment.summary import fraction, span
from tui.app.drawing.lines import Line
from tui.app.keys import key
from tui.app.state.study import Solved
from tui.app.state.tasks import Stream
from tui.app.tabs.listing import ListTab

_AT_ONCE = 10


class HitsTab(ListTab):
    HEADING = "Hits"
    HINTS = "Up/Down choose  Enter show in the grid  Tab alignment  1 grid  e export"

    _search: tuple[Solved, Stream[Alignment]] | None = None
    _other_strand: tuple[Solved, Result] | None = None

    @property
    def found(self) -> Sequence[Alignment]:
        return self._search[1].items if self._search and self._search[0] is self.study.solved else ()

    @property
    def row_count(self) -> int:
        return len(self.found)

    def row(self, place: int) -> list[str]:
        hit = self.found[place]
        return [str(place + 1), format_number(hit.score), span(hit, "a"), span(hit, "b"), fraction(hit.identities, hit)]

    def command(self) -> str:
        return self.study.inputs.command(hits=str(len(self.found))) if self.found else super().command()

    def draw(self, width: int, height: int) -> list[Line]:
        if not (solved := self.study.solved):
            return self.waiting(width)
        if solved.result.settings.mode != "local":
            return self.note("Further hits are local alignments. Press Enter to switch to local mode.", width)
        if not self._search or self._search[0] is not solved:
            self._search = solved, Stream(self.study.tasks, "hits", "Looking for hits", solved.result.hits)
            self.place = 0
        stream = self._search[1]
        if not self.study.stale:
            asked = self.desk.launch.options.get("hits", "")
            at_once = int(asked) if asked.isdecimal() else _AT_ONCE
            stream.want(((self.place + 1) // at_once + 1) * at_once if self.place else at_once)
        if not stream.items and (stream.error or stream.finished):
            return self.note(stream.error or "No pair of regions scores above 0. Try milder penalties.", width)
        title = str(stream.error or ("these are all" if stream.finished else "more are found as you move down"))
        return self.table(title, (">#", ">score", "A", "B", "identity"), width, height)

    def moved(self) -> None:
        if not (solved := self.study.solved) or not self.found:
            return
        hit, label, view, result = self.found[self.place], f"hit {self.place + 1}", solved.view, solved.result

        def show(on: Result) -> None:
            if on is not result:
                self._other_strand = solved, on
            view.show(hit, label, on.grid)
            view.go_to_column(0)

        self.study.tasks.cancel("question")
        if hit.strand == result.strand:
            show(result)
        elif self._other_strand and self._other_strand[0] is solved:
            show(self._other_strand[1])
        else:
            settings = replace(result.settings, strand="reverse" if hit.strand == "-" else "forward")
            self.study.ask("Filling the other strand", lambda job: solve(result.a, result.b, settings, job=job), show)

    @key("enter", "show the hit in the grid", "Enter")
    def confirm(self) -> None:
        if self.study.solved and self.study.solved.result.settings.mode != "local":
            self.study.set_options(mode="local")
        elif self.found:
            self.moved()
            self.desk.show_tab("Grid")
