"""Actions that lead from one tab to another."""

from dataclasses import replace

from engine import InputError
from tui.app.state.questions import PickFile
from tui.app.state.session import NO_READS, ONE_ALIGNMENT_NEEDED, Session
from tui.app.state.tabs.dot_area import nearest_dot


def open_row(session: Session) -> None:
    """What Enter does in a list."""
    if session.tab in (session.compare, session.hits) and (error := session.tab.input_error):
        raise error
    if session.tab is session.compare:
        session.compare.use_row()
    elif session.tab is session.split:
        if session.split.row_count and not session.study.stale:
            session.split.open_row()
            session.show(session.grid)
    elif session.tab is session.features:
        _open_feature(session)
    elif session.tab is session.hits and session.hits.needs_another_mode:
        session.study.set_options(mode="local")
    elif session.reads and session.tab is session.reads:
        if session.reads.row_count:
            session.reads.open_row()
            session.opened_read = session.study.inputs.a
            session.show(session.differences)
    elif session.primers and session.tab is session.primers:
        if session.primers.row_count:
            session.primers.open_row()
            session.opened_read = session.study.inputs.a
            session.show(session.grid)
    elif session.tab is session.search and not session.search.searched:
        pick_database(session)
    elif session.tab is session.search:
        session.search.open_row()
        session.show(session.grid)
    else:
        session.tab.move(0, 0)
        if session.tab is not session.hits:
            session.grid.show_numbers()
        session.show(session.grid)


def _open_feature(session: Session) -> None:
    """Show the chosen feature's letters."""
    if session.study.split:
        raise InputError("a split alignment has no one alignment to show it in; 1 lists the segments")
    if session.features.row_count:
        if session.features.chosen.column is None:
            raise InputError("this feature lies outside the alignment")
        session.features.moved()
        session.focus = "alignment"


def show_chances(session: Session) -> None:
    session.grid.show_chances()
    session.show(session.grid)


def next_read(session: Session, step: int) -> None:
    if not (reads := session.reads) or not reads.row_count:
        raise InputError(NO_READS)
    reads.open_next_read(step)
    session.opened_read = session.study.inputs.a
    if session.tab is reads:
        session.show(session.differences)


def sort_list(session: Session, by_size: bool | None = None) -> None:
    """The events of a split alignment, or else the differences. Unless it is given, the order changes."""
    tab = session.split if session.study.split else session.differences
    session.show(tab)
    tab.catch_up()
    tab.sort(not tab.is_by_size if by_size is None else by_size)


def pick_database(session: Session) -> None:
    def search(path: str) -> None:
        session.search.start(path)
        session.close()
        session.show(session.search)

    if session.study.split:
        raise InputError(ONE_ALIGNMENT_NEEDED)
    session.ask(PickFile("Search a file with A", search))


def show_dot_in_grid(session: Session) -> None:
    dots, view = session.dots, session.study.view
    if not (plot := dots.plot):
        return
    if session.study.split:
        raise InputError("there is no one grid of this pair; 1 lists its segments, and :align takes the part in view")
    if not (view and dots.is_of_result):
        raise InputError("the grid is not of this plot's two sequences yet; :self switches between A on B and A on A")
    i, j = nearest_dot(plot, dots.area_of(plot), dots.cursor)
    shift = 1 if view.grid.direction == "prefix" else 0
    view.go_to(
        (view.grid.m - 1 - i if view.grid.a.reverse else i) + shift, (j - view.grid.b.rotation) % view.grid.n + shift
    )
    session.show(session.grid)
    session.grid.show_numbers()
    if not view.is_on_path:
        session.study.say("Off the alignment. To align a repeat, zoom in on it in the plot and type :align.")


def align_dots_in_view(session: Session) -> None:
    if not (plot := session.dots.plot):
        return
    area, inputs = session.dots.area_of(plot), session.study.inputs
    a, b = (
        f"{record.position(side.letters.start + 1)}-{record.position(side.letters.stop)}"
        for record, side in ((plot.a, area.down), (plot.b, area.across))
    )
    # A distance has no local alignments: the empty one would always win.
    in_force = session.study.checked.in_force
    mode = "fit" if in_force and in_force.scoring.distance else "local"
    form = {**inputs.form, "mode": mode, "split": "", "band": "", "strand": "both" if plot.type == "dna" else ""}
    other = inputs.a if plot.a == plot.b else inputs.b
    session.study.edit(a=replace(inputs.a, range=a), b=replace(other, range=b), form=form)
    session.study.say(f"A {a} against B {b}, in {mode} mode. Z goes back.")
    session.dots.is_alone = False
    session.show(session.grid)
    session.grid.show_numbers()
