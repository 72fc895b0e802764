"""A against every record of a file."""

from pathlib import Path

from engine.errors import InputError
from engine.job import Job
from engine.reading import Reading, read_records
from engine.scoring.numbers import format_number
from engine.searching import SearchResult, search
from tui.app.alignment.summary import measure, parameters
from tui.app.dialogs.files import FilePicker
from tui.app.drawing.lines import Line, clipped
from tui.app.keys import key
from tui.app.state.entry import Entry
from tui.app.state.form import options_of
from tui.app.state.study import Inputs
from tui.app.tabs.listing import ListTab
from tui.invocation import Source, command_line

_TOP = 100


class SearchTab(ListTab):
    HEADING = "Search"
    HINTS = "Up/Down choose  Enter open the pair  f search a file  a edit the query  1 grid"

    _found: tuple[Inputs, str, SearchResult] | None = None
    _error: InputError | None = None

    @property
    def row_count(self) -> int:
        return len(self._found[2].hits) if self._found else 0

    def row(self, place: int) -> list[str]:
        assert self._found
        hit = self._found[2].hits[place]
        record, name = hit.record, hit.record.id + " (-)" * (hit.strand == "-")
        return [str(place + 1), format_number(hit.score), name, f"{len(record):,}", record.description]

    @property
    def found(self) -> SearchResult | None:
        return self._found[2] if self._found else None

    def command(self) -> str:
        if not self._found:
            return super().command()
        inputs, path, _ = self._found
        return command_line("search", inputs.a.source("a"), Source(path), options_of(inputs.form) | {"top": str(_TOP)})

    def draw(self, width: int, height: int) -> list[Line]:
        if "search" in self.study.tasks.running:
            return self.note("Searching…", width)
        if not self._found:
            return self.note(
                self._error or "Score A exactly against every record of a file. Press Enter to choose the file.", width
            )
        found = self._found[2]
        title = f"{clipped(found.query.id, 16)} against {found.searched:,} records  {parameters(found.settings)}"
        return self.table(
            title, (">#", ">" + measure(found.settings), "record", ">length", "description"), width, height
        )

    @key("f", "choose the file to search with A")
    def pick_file(self) -> None:
        self.desk.open(FilePicker(self.desk, "Search a file with A", self._search))

    @key("enter", "open the pair in the grid", "Enter")
    def confirm(self) -> None:
        if not self._found:
            self.pick_file()
            return
        inputs, path, found = self._found
        hit = found.hits[self.place]
        as_text = inputs.form.get("type") == "text"
        b = Entry(path=path, id=hit.record.id, held=Reading(hit.record), held_as_text=as_text)
        # The search's own reading of the letters, so that the grid has the score that was listed.
        chosen = {
            "mode": found.settings.mode or "",
            "type": "" if found.settings.scoring.translate else found.settings.type or "",
        }
        self.study.edit(a=inputs.a, b=b, form={**inputs.form, **chosen})
        self.desk.show_tab("Grid")

    def _search(self, path: str) -> None:
        checked = self.study.checked
        if "a" not in checked.records or not (settings := checked.settings):
            raise checked.errors[0] if checked.errors else InputError("A is still being read; try again")

        def work(job: Job) -> tuple[SearchResult, list[str]]:
            notices: list[str] = []
            records = read_records(Path(path), type=settings.type, on_notice=notices.append, job=job)
            return search(checked.records["a"], records, settings, top=_TOP, job=job), notices

        def done(outcome: tuple[SearchResult, list[str]]) -> None:
            self._found, self.place = (checked.inputs, path, outcome[0]), 0
            self.study.say("; ".join([*outcome[1], *outcome[0].notices]), "warning")

        def failed(error: InputError) -> None:
            self._error = error

        self._found = self._error = None
        self.desk.close()
        self.study.tasks.start("search", "Searching", work, done, failed)
