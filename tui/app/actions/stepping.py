"""Keys for watching the table being filled."""

from engine import Grid
from engine.pairwise.explore.fill_order import ORDERS
from tui.app.state.halving import Halving
from tui.app.state.session import Session
from tui.app.state.stepper import Stepper

_FASTEST, _SLOWEST = 1 / 32, 2.0


def play(session: Session) -> None:
    if isinstance(session.solved.view.lesson, Halving):
        step(session, 1)
        return
    stepper = _stepper(session)
    stepper.playing = not stepper.playing
    _go(session, stepper, 0 if stepper.step == stepper.last else stepper.step)


def step(session: Session, steps: int) -> None:
    if isinstance(halving := session.solved.view.lesson, Halving):
        halving.go(halving.step + steps)
        return
    is_new = not session.solved.view.stepper
    stepper = _stepper(session)
    stepper.playing = False
    _go(session, stepper, 0 if is_new else stepper.step + steps)


def skip(session: Session, to_traceback: bool) -> None:
    if isinstance(halving := session.solved.view.lesson, Halving):
        halving.go(halving.last if to_traceback else 0)
        return
    stepper = _stepper(session)
    _go(session, stepper, (stepper.last if stepper.traced else len(stepper.fill)) if to_traceback else 0)


def change_speed(session: Session, factor: float) -> None:
    stepper = _stepper(session)
    stepper.seconds_a_step = max(_FASTEST, min(stepper.seconds_a_step * factor, _SLOWEST))


def next_order(session: Session) -> None:
    stepper = _stepper(session)
    stepper.order = ORDERS[(ORDERS.index(stepper.order) + 1) % len(ORDERS)]
    _go(session, stepper, stepper.step)


def switch_direction(session: Session) -> None:
    view = session.solved.view

    def show(grid: Grid) -> None:
        stepper = view.stepper
        view.show(grid.alignment, _label(grid), grid)
        view.tie_number = 1
        if stepper:
            view.stepper = Stepper(grid, stepper.order)
            view.stepper.playing, view.stepper.seconds_a_step = stepper.playing, stepper.seconds_a_step
            _go(session, view.stepper, 0)

    if view.grid.direction == "suffix":
        show(view.result.grid)
    else:
        session.study.ask("Filling the suffix table", view.result.suffix_grid, show)


def play_on(session: Session) -> None:
    """The next step of a fill that is playing."""
    if (view := session.study.view) and view.stepper and view.stepper.playing:
        _go(session, view.stepper, view.stepper.step + 1)


def _go(session: Session, stepper: Stepper, step: int) -> None:
    if (view := session.study.view) and view.stepper is stepper:
        stepper.go(step)
        view.cursor = stepper.cell


def _label(grid: Grid) -> str:
    return "traced forwards" if grid.direction == "suffix" else ""


def _stepper(session: Session) -> Stepper:
    view = session.solved.view
    if not view.stepper:
        view.show(view.grid.alignment, _label(view.grid))
        view.tie_number, view.stepper = 1, Stepper(view.grid)
        view.cursor = view.stepper.cell
        session.show(session.grid)
    return view.stepper
