"""A against every record of a file."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import engine
from engine import InputError, Job, Record, statistics
from engine.pairwise.significance import Statistics
from engine.reading import Reading, read_records
from tui.app.state.entry import Entry
from tui.app.state.form import in_form_words, options_of
from tui.app.state.inputs import Inputs
from tui.app.state.tabs.listing import ListTab
from tui.commands.invocation import Source, command_line

if TYPE_CHECKING:
    from engine.analysis.search import SearchResult

_TOP = 100


class Searched(NamedTuple):
    inputs: Inputs
    path: str
    result: "SearchResult"
    # For the index of a record that repeats an ID, how many have it before.
    namesakes: dict[int, int]
    statistics: Statistics | None


class SearchTab(ListTab):
    TITLE = "Search"

    searched: Searched | None = None
    _error: InputError | None = None

    @property
    def applies(self) -> bool:
        return bool(self.searched) or "search" in self.study.tasks.running

    @property
    def row_count(self) -> int:
        return len(self.searched.result.hits) if self.searched else 0

    def command(self) -> str:
        if not self.searched:
            return super().command()
        inputs, path, *_ = self.searched
        return command_line("search", inputs.a.source("a"), Source(path), options_of(inputs.form) | {"top": str(_TOP)})

    def catch_up(self) -> None:
        if "search" in self.study.tasks.running:
            self.note = "Searching…"
        elif not self.searched:
            self.note = self._error or "Score A exactly against every record of a file. Press Enter to choose the file."
        else:
            self.show_list()

    def open_row(self) -> None:
        """Make the chosen record B."""
        assert self.searched
        inputs, path, found, namesakes, _ = self.searched
        hit = found.hits[self.place]
        as_text = inputs.form.get("type") == "text"
        held = Reading(hit.record, namesakes_before=namesakes.get(hit.index, 0))
        b = Entry(path=path, id=held.unique_id, held=held, held_as_text=as_text)
        # The search's own reading of the letters, so that the grid has the score that was listed.
        chosen = {
            "mode": found.settings.mode or "",
            "strand": found.settings.strand,
            "type": "" if found.settings.scoring.translate else found.settings.type or "",
        }
        self.study.edit(a=inputs.a, b=b, form={**inputs.form, **chosen})

    def start(self, path: str) -> None:
        checked = self.study.checked
        if "a" not in checked.records or not (settings := checked.given):
            raise checked.errors[0] if checked.errors else InputError("A is still being read; try again")
        notices: list[str] = []
        namesakes: dict[int, int] = {}

        def work(job: Job) -> Searched:
            records = read_records(Path(path), type=settings.type, on_notice=notices.append, job=job)
            records = _noting_repeated_ids(records, namesakes)
            found, weights = engine.search(checked.records["a"], records, settings, top=_TOP, job=job), None
            with suppress(InputError):
                weights = statistics(found, job)
            return Searched(checked.inputs, path, found, namesakes, weights)

        def done(searched: Searched) -> None:
            self.searched, self.place = searched, 0
            self.study.say("; ".join(map(in_form_words, [*notices, *searched.result.notices])), "warning")

        def failed(error: InputError) -> None:
            self._error = error

        self.searched = self._error = None
        self.study.tasks.start("search", "Searching", work, done, failed)


def _noting_repeated_ids(records: Iterator[Record], namesakes: dict[int, int]) -> Iterator[Record]:
    seen: Counter[str] = Counter()
    for index, record in enumerate(records):
        if record.id in seen:
            namesakes[index] = seen[record.id]
        seen[record.id] += 1
        yield record
