"""Keys that put another alignment on show."""

import copy
from functools import partial

from engine import Alignment, InputError, Result
from engine.reading import parse_aligned
from engine.scoring.numbers import format_count
from tui.app.state.entry import Entry
from tui.app.state.questions import Ask
from tui.app.state.session import Session
from tui.app.state.solved import Solved
from tui.app.state.view import EXTREMES
from tui.app.state.wording import cell_name

# Going back from the first alignment lists all of them.
_MOST_LISTED_AT_ONCE = 200
_ROWS_NOTE = "Type or paste two rows with - for gaps: A's, then B's. Gapped FASTA and Clustal can be pasted whole."


def next_tie(session: Session, step: int) -> None:
    solved = session.solved
    view, optimal, count = solved.view, solved.optimal, solved.ties.count if solved.ties else None
    number = view.tie_number + (0 if view.label else step)
    if count == 1 and not view.label:
        raise InputError("this is the only optimal alignment")
    if count and (number > 0 or count <= _MOST_LISTED_AT_ONCE):
        number = (number - 1) % count + 1
    if number < 1:
        raise InputError("this is the first; :upmost and :downmost show the two extremes")
    view.tie_number = number

    def show() -> None:
        if optimal.error or not optimal.items:
            view.tie_number = 1
            session.study.complain(optimal.error or InputError("the alignment is empty, so it has no ties"))
            return
        view.tie_number = number if number <= len(optimal.items) else 1
        # A copy, so that the arrays cached for drawing do not pile up in the list.
        _show(solved, copy.copy(optimal.items[view.tie_number - 1]), "")

    optimal.want(number, show)


def show_extreme(session: Session, name: str) -> None:
    solved = session.solved
    session.study.ask(
        "Tracing",
        lambda job: solved.result.preferring(EXTREMES[name].split(","), job),
        lambda found: _show(solved, found, name),
    )


def count(session: Session) -> None:
    if ties := session.solved.ties:
        notice = session.solved.result.ring_notice
        session.study.say(f"Optimal alignments: {format_count(ties.count)}" + (f"; {notice}" if notice else ""))
    session.study.count_ties()


def show_ending(session: Session) -> None:
    view = session.solved.view
    grid, (i, j), layer = view.grid, view.cursor, view.layer
    label = f"best {'ending' if grid.direction == 'prefix' else 'starting'} at {cell_name(grid, i, j)}"
    session.study.ask("Tracing", lambda job: grid.ending_at(i, j, layer, job), lambda found: view.show(found, label))


def show_through(session: Session) -> None:
    view = session.solved.view
    i, j = view.cursor
    if (view.grid.a, view.grid.b) != (view.result.grid.a, view.result.grid.b):
        raise InputError("this hit has a table of its own; press Esc first")
    label = f"best through {cell_name(view.grid, i, j)}"
    session.study.ask("Tracing", lambda job: view.result.through(i, j, job), lambda found: view.show(found, label))


def ask_rows(session: Session) -> None:
    question = Ask("Score my alignment", _ROWS_NOTE, session.given_rows, partial(_score_rows, session))
    question.split = partial(_pasted_rows, session)
    session.ask(question)


def _pasted_rows(session: Session, text: str) -> tuple[str, ...]:
    """What cannot be read as two rows is kept for mending, beside the reason."""
    try:
        return parse_aligned(text, type="text" if session.study.inputs.form.get("type") == "text" else None)[2:]
    except InputError as error:
        session.complain(error)
        first, *rest = text.strip().splitlines()
        return first, " ".join(rest)


def _score_rows(session: Session, a_text: str, b_text: str) -> None:
    study, session.given_rows = session.study, (a_text, b_text)
    as_text = study.inputs.form.get("type") == "text"
    a, b, *rows = parse_aligned(f">A\n{a_text}\n>B\n{b_text}\n", type="text" if as_text else None)

    def score(solved: Solved) -> None:
        def show(given: Alignment) -> None:
            _show(solved, given, "my alignment")
            solved.view.shows_column_scores = True

        study.ask("Scoring", lambda _: solved.result.rescore(*rows), show)

    solved = None if study.stale else study.solved
    if solved and _are_of(solved.result, a.letters, b.letters):
        score(solved)
    else:
        form = {**study.inputs.form, "strand": ""}
        if form.get("preset") == "auto":
            form["preset"] = ""  # the rows say how the two are aligned
        study.edit(a=Entry(a.letters), b=Entry(b.letters), form=form, then=score)
        study.say("A and B are now the letters of these rows. Z undoes.")
    session.close()


def _show(solved: Solved, alignment: Alignment, label: str) -> None:
    """The cursor goes to where the new path parts from the old, which may be far off screen."""
    view = solved.view
    (old_rows, old_columns), (rows, columns) = view.alignment.cells, alignment.cells
    view.show(alignment, label)
    shared = min(len(old_rows), len(rows))
    differs = (old_rows[:shared] != rows[:shared]) | (old_columns[:shared] != columns[:shared])
    if differs.any():
        view.go_to_place(max(int(differs.argmax()), 1))


def _are_of(result: Result, a: str, b: str) -> bool:
    """Whether rows with these letters can be an alignment of the result's sequences."""
    if result.settings.free_ends or result.settings.mode == "local":
        return a in result.grid.a.letters and b in result.grid.b.letters
    return (a, b) == (result.grid.a.letters, result.grid.b.letters)
