"""The inputs, and the result that follows them: read, check, solve, then the extras."""

import gc
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from engine import (
    Alignment,
    Difference,
    InputError,
    Job,
    LimitError,
    Record,
    Result,
    Settings,
    differences,
    equivalent,
    solve,
    statistics,
)
from engine.analysis.collinearity import may_be_rearranged, rearrangement
from engine.pairwise.auto.paralogues import joined_paralogues
from engine.pairwise.significance import Statistics, needs_shuffles
from engine.pairwise.solving import exact_seconds
from engine.scoring.matrices import Matrix
from engine.sequences.names import readable_name
from engine.variants.joining import join_differences
from tui.app.state.band import exact_if_quick
from tui.app.state.entry import Entry
from tui.app.state.form import Form, in_form_words
from tui.app.state.inputs import SIDES, Checked, Inputs, check
from tui.app.state.revision import is_same_pair
from tui.app.state.solved import Solved
from tui.app.state.tasks import Stream, T, Tasks
from tui.app.state.view import View

if TYPE_CHECKING:
    from engine import SplitResult

# Counting ties takes about 30 microseconds a column.
MOST_COLUMNS_COUNTED = 100_000
DRAFT_FROM_SECONDS = 1.0
MOST_CELLS_PREPARED = 2 * 10**10
_CELLS_WORTH_COLLECTING = 10**8
# Earlier results are kept for going back to, as long as their tables are small.
_MOST_KEPT, _MOST_CELLS_KEPT = 4, 3 * 10**8
# Tasks that outlive an edit.
_INDEPENDENT = ("reads", "search", "export", "dialog")


class Segment(NamedTuple):
    """A segment of the last split alignment, opened as a pair of its own."""

    a: Entry
    b: Entry
    words: str


class Study:
    """The last result is either `solved` or `split`. It is `stale` from an edit until the next one is in."""

    def __init__(
        self, inputs: Inputs, tasks: Tasks, always_counts: bool, first_matrix: Matrix | None, min_quality: int
    ) -> None:
        self.inputs, self.tasks, self._always_counts = inputs, tasks, always_counts
        self._first_matrix, self._min_quality = first_matrix, min_quality
        self.checked = self._checking = Checked(inputs)
        self.solved: Solved | None = None
        self.split: SplitResult | None = None
        self._last_split: Checked | None = None
        self._segment: Segment | None = None
        self.stale = True
        self.message = "", ""
        self.was_asked_to_weigh = False
        self._before_edit: Alignment | None = None
        self._earlier: list[Inputs] = []
        self._recent: list[Solved] = []
        self._due = True
        self._then: Callable[[Solved], None] | None = None

    @property
    def view(self) -> View | None:
        return self.solved.view if self.solved else None

    @property
    def segment(self) -> Segment | None:
        """The one that is open, until A or B is changed."""
        segment = self._segment
        return segment if segment and (segment.a, segment.b) == (self.inputs.a, self.inputs.b) else None

    @property
    def newest_records(self) -> dict[str, Record]:
        """For naming the sequences: they are read long before the preset auto has chosen for two genomes."""
        return self.checked.records | self._checking.records

    @property
    def names(self) -> dict[str, str]:
        """What each side that has been read is called."""
        records = self.newest_records
        return {side: self.inputs.entry(side).read_name or readable_name(records[side]) for side in records}

    @property
    def is_faded(self) -> bool:
        """Whether the old result has been stale for long enough to be drawn so."""
        return self.stale and bool(self.checked.errors or self.tasks.slow)

    @property
    def is_idle(self) -> bool:
        return not self._due and not self.tasks.running

    @property
    def is_starting(self) -> bool:
        """Whether the first result is a moment away."""
        return not (self.solved or self.is_idle or self.tasks.slow)

    @property
    def wants_shuffles(self) -> bool:
        """An exercise is about the table, so it is shuffled only on request."""
        return self.was_asked_to_weigh or bool(self.view and self.view.is_long)

    @property
    def was_edited(self) -> bool:
        return bool(self._earlier)

    @property
    def notices(self) -> list[str]:
        read = [notice for side in SIDES if (held := self.inputs.entry(side).held) for notice in held.notices]
        if split := self.split:
            # Where all of a file was read, that its first record was taken no longer holds.
            is_of_many = len(split.a) + len(split.b) > 2
            return list(dict.fromkeys(map(in_form_words, split.notices if is_of_many else [*read, *split.notices])))
        # An exercise's scores are given, and nobody misses its E-value.
        solved = None if self.stale else self.solved
        if solved and solved.view.is_long and isinstance(solved.statistics, str):
            read.append(solved.statistics)
        return list(dict.fromkeys([*map(in_form_words, read), *self.result_notices]))

    @property
    def result_notices(self) -> list[str]:
        if self.stale or not (solved := self.solved):
            return []
        return list(map(in_form_words, solved.result.notices))

    def say(self, text: str, role: str = "") -> None:
        """Show a line until the next key."""
        self.message = text, role

    def complain(self, error: InputError) -> None:
        self.say(in_form_words(error), "error")

    def edit(self, *, undoable: bool = True, then: Callable[[Solved], None] | None = None, **changes: Any) -> None:
        """Change `a`, `b` or `form`. The old work stops now, and `catch_up` starts the new."""
        if undoable and changes:
            self._earlier = [*self._earlier[-99:], self.inputs]
            self._note_alignment()
        self.inputs = replace(self.inputs, **{**changes, "chosen": {}})
        self.stale, self._due, self._then = True, True, then
        self.tasks.cancel_all(but=_INDEPENDENT)
        if self.view:
            self.view.stepper = self.view.lesson = None

    def set_options(self, **options: str) -> None:
        self.edit(form={**self.inputs.form, **options})

    def undo(self) -> bool:
        if not self._earlier:
            return False
        self._note_alignment()
        self.edit(undoable=False, **vars(self._earlier.pop()))
        return True

    def open_segment(self, segment: Segment, form: Form, then: Callable[[Solved], None]) -> None:
        self.edit(a=segment.a, b=segment.b, form=form, then=then)
        self.split, self._segment = None, segment

    def close_segment(self) -> None:
        """Back to the split alignment, in such a way that undo does not lead through each segment that was opened."""
        assert self._last_split
        home = self._last_split.inputs
        if self._earlier and self._earlier[-1].is_same_as(home):
            self._earlier.pop()
        self.edit(undoable=False, **vars(home))
        self.catch_up()

    def start_again(self) -> None:
        self._recent = []
        if not self.segment:
            self._last_split = self._segment = None
        self.tasks.forget()
        self.edit()

    def catch_up(self) -> None:
        """Called once for any number of edits."""
        if self._due and self._last_split and self._last_split.inputs.is_same_as(self.inputs):
            self._due, self._checking = False, self._last_split
            self._solve(self._last_split)
        elif self._due:
            self._due, self._checking = False, Checked(self.inputs)
            work = partial(check, self._checking, self._first_matrix)
            self.tasks.start("solve", "Reading", work, self._solve, self._fail)

    def ask(self, label: str, work: Callable[[Job], T], done: Callable[[T], None]) -> None:
        """Answer a key's question. A later question takes its place."""
        self.tasks.start("question", label, work, done, self.complain)

    def changes(self) -> list[Difference] | InputError | None:
        """The joined differences of the alignment on show, outside a read's poor ends. None until they are ready."""
        if not (view := self.view):
            return None
        alignment = view.alignment

        def work(_: Job) -> list[Difference]:
            every = differences(alignment, self._min_quality)
            found = join_differences([each for each in every if each.in_good_part], alignment)
            return sorted(found, key=lambda change: change.column)

        return self.tasks.fetch("differences", "Listing the differences", (view.result, alignment), work)

    def count_ties(self) -> None:
        if (solved := self.solved) and not solved.ties and "ties" not in self.tasks.running:
            self._extra("ties", "Counting the optimal alignments", solved.result.ties, self.tasks.yielding_job())

    def weigh(self) -> None:
        """Work out bits and E-values, if the result can have them and they are wanted."""
        if not (solved := self.solved) or solved.statistics:
            return
        settings = solved.result.settings
        # Shuffles under other gap penalties take many seconds.
        is_possible = settings.mode == "local" and settings.scoring.is_affine
        if is_possible and (self.wants_shuffles or not needs_shuffles(settings)):
            work = partial(_statistics, solved.result)
            self._extra("statistics", "Weighing the score", work, self.tasks.yielding_job())

    def _note_alignment(self) -> None:
        """Keep the alignment to compare the next with. Those of a half-typed number are passed over, as by undo."""
        if view := self.view:
            self._before_edit = view.result.alignment if view.label else view.alignment

    def _extra(self, name: str, label: str, work: Callable[[Job], object], job: Job | None = None) -> None:
        solved = self.solved
        self.tasks.start(name, label, work, lambda value: setattr(solved, name, value), self.complain, job)

    def _fail(self, error: InputError) -> None:
        self.checked.errors = [error]

    def _solve(self, checked: Checked) -> None:
        # The old defaults keep the form in shape while a field is half typed.
        checked.in_force = checked.in_force or self.checked.in_force
        self.checked, self.inputs = checked, checked.inputs
        if checked.errors or not (settings := checked.settings):
            return
        if checked.was_swapped:
            self.say("A and B changed places: the transcript is A.")
        if checked.split:
            self.split, self.solved, self.stale = checked.split, None, False
            self._last_split, self._segment, self._then = checked, None, None
            return

        for earlier in self._recent:
            if earlier.answers(checked):
                # A draft answers only if seeds are asked for, and then stands in for nothing.
                earlier.inputs, earlier.settings, earlier.draft = checked.inputs, settings, ""
                self._show(earlier)
                return
        was_large = self.solved and self.solved.cells > _CELLS_WORTH_COLLECTING

        def work(job: Job) -> Solved:
            if was_large:
                gc.collect()  # full collections are otherwise rare, and earlier tables may be waiting for one
            return self._drafted(checked, settings, job) or self._solved(checked, checked.inputs, settings, job)

        def show(solved: Solved) -> None:
            self._show(solved)
            if solved.draft == "proving":
                self._prove(checked, settings, solved)

        self.tasks.start("solve", "Aligning", work, show, self._fail)

    def _solved(self, checked: Checked, inputs: Inputs, settings: Settings, job: Job) -> Solved:
        result = solve(checked.records["a"], checked.records["b"], settings, job=job)
        _ = result.alignment.identities, result.alignment.similarities  # cached here, off the screen's thread
        optimal = Stream(self.tasks, "optimal", "Tracing the next alignment", result.alignments)
        view = View(result, self._min_quality)
        solved = Solved(inputs, settings, result, view, equivalent(result), result.scores_by_gap_limit, optimal)
        solved.share_filled = result.grid.share_inside()
        if result.a.trace and result.settings.type == "dna":
            from engine.analysis.clones import mixtures_against

            reference = replace(result.b, circular=result.b.circular or bool(result.settings.circular))
            solved.mixtures = mixtures_against(result.a, reference)
        return solved

    def _drafted(self, checked: Checked, settings: Settings, job: Job) -> Solved | None:
        """The seeded alignment, if the exact one would keep the user waiting and the two share a chain of anchors."""
        if settings.band or (checked.chosen and checked.chosen.is_chance):
            return None
        seconds = exact_seconds(checked.records["a"], checked.records["b"], settings)
        if seconds <= DRAFT_FROM_SECONDS:
            return None
        inputs = replace(checked.inputs, chosen={**checked.inputs.chosen, "band": "seeds"})
        try:
            draft = self._solved(checked, inputs, replace(settings, band="seeds"), job)
        except InputError:  # these letters or this model take no seeds
            return None
        draft.draft = "too large" if math.isinf(seconds) else "proving"
        return draft if draft.result.seeds and len(draft.result.seeds.chain) else None

    def _prove(self, checked: Checked, settings: Settings, draft: Solved) -> None:
        def show(exact: Solved) -> None:
            same = exact.result.score == draft.result.score
            exact.rearrangement = draft.rearrangement
            self._show(exact)
            self.say(f"Proven optimal{': the draft had the same score' if same else ', and better than the draft'}.")

        def keep(error: InputError) -> None:
            draft.draft = "too large" if isinstance(error, LimitError) else "kept"

        self.tasks.start(
            "proof", "Proving", lambda job: self._solved(checked, checked.inputs, settings, job), show, keep
        )

    def _show(self, solved: Solved) -> None:
        old, result, grid = self.solved, solved.result, solved.result.grid
        self.solved, self.split, self.inputs, self.stale = solved, None, solved.inputs, False
        small = [each for each in self._recent if each is not solved and each.cells <= _MOST_CELLS_KEPT]
        self._recent = [solved, *small[: _MOST_KEPT - 1]]
        self.tasks.cancel_all(but=(*_INDEPENDENT, "dots", "chain", "picture"))
        if old and (old.view.grid.a, old.view.grid.b, old.result.settings.mode) == (
            grid.a,
            grid.b,
            result.settings.mode,
        ):
            solved.view.cursor = old.view.cursor if old.view.has_moved else solved.view.cursor
        before = self._before_edit
        is_revised = before and before.settings != result.settings and is_same_pair(before, result.alignment)
        solved.view.earlier, solved.view.anchor = before if is_revised else None, None
        if then := self._then:
            self._then = None
            then(solved)
        self._look_for_rearrangement(solved)
        if solved.draft:
            return
        if not (result.proven_optimal or solved.exact):
            self._extra("exact", "Aligning without the band", partial(exact_if_quick, result))
        if self._always_counts or result.alignment.length <= MOST_COLUMNS_COUNTED:
            self.count_ties()
        self.weigh()
        if "strand" not in solved.inputs.chosen:
            self._extra("other_strand_score", "Trying the other strand", result.far_better_strand_score)
        if solved.view.is_long and result.settings.type == "dna":
            from engine.analysis.advice import unspliced_transcript

            look = partial(unspliced_transcript, result.alignment, result.settings)
            self._extra("unspliced_transcript", "Looking for introns", look)
        if not self.checked.chosen and result.alignment.skips:
            self._extra("joined_paralogues", "Looking for copies", partial(joined_paralogues, result.alignment))
        whole = range(grid.m + 1), range(grid.n + 1)
        if grid.m * grid.n <= MOST_CELLS_PREPARED and not grid.ready(*whole):
            label = "Filling the rest of the table"
            self.tasks.start("whole", label, lambda job: grid.prepare(*whole, job), lambda _: None, self.complain)

    def _look_for_rearrangement(self, solved: Solved) -> None:
        result, last = solved.result, self._last_split
        if solved.rearrangement or self.segment or self.checked.was_searched or not solved.view.is_long:
            return
        if last and last.split and (last.split.a, last.split.b) == ((result.a,), (result.b,)):
            from engine.analysis.split import has_events

            solved.rearrangement = last.split if has_events(last.split) else None
        elif may_be_rearranged(result.a, result.b, result.settings):
            look = partial(rearrangement, result.a, result.b, Settings(threads=result.settings.threads))
            self._extra("rearrangement", "Looking for rearrangements", look)


def _statistics(result: Result, job: Job) -> Statistics | str:
    try:
        return statistics(result, job)
    except InputError as error:
        return error.message
