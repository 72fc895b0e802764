"""Keys for watching the table being filled."""

from textual.timer import Timer

from engine.explore.fill_order import ORDERS
from engine.grid import Grid
from tui.app.actions.base import Actions
from tui.app.keys import key
from tui.app.state.stepper import Stepper

_FASTEST, _SLOWEST = 1 / 32, 2.0


class SteppingActions(Actions):
    HEADING = "Step-through"

    _timer: Timer | None = None

    @key("space", "play or pause the fill, then the traceback", "Space")
    def play(self) -> None:
        stepper = self._stepper()
        stepper.playing = not stepper.playing
        self._go(stepper, 0 if stepper.step == stepper.last else stepper.step)

    @key({".": 1, ",": -1}, "one step forward or back")
    def step(self, steps: int) -> None:
        is_new = not self.solved.view.stepper
        stepper = self._stepper()
        stepper.playing = False
        self._go(stepper, 0 if is_new else stepper.step + steps)

    @key({"<": False, ">": True}, "to the first cell, or to the traceback")
    def skip(self, to_traceback: bool) -> None:
        stepper = self._stepper()
        self._go(stepper, (stepper.last if stepper.traced else len(stepper.fill)) if to_traceback else 0)

    @key({"(": 2.0, ")": 0.5}, "slower or faster")
    def change_speed(self, factor: float) -> None:
        stepper = self._stepper()
        stepper.seconds_a_step = max(_FASTEST, min(stepper.seconds_a_step * factor, _SLOWEST))

    @key("f", "fill by row, column or anti-diagonal")
    def next_order(self) -> None:
        stepper = self._stepper()
        stepper.order = ORDERS[(ORDERS.index(stepper.order) + 1) % len(ORDERS)]
        self._go(stepper, stepper.step)

    @key("V", "prefix or suffix table")
    def switch_direction(self) -> None:
        view = self.solved.view

        def show(grid: Grid) -> None:
            stepper = view.stepper
            view.show(grid.alignment, "traced forwards" * (grid.direction == "suffix"), grid)
            view.tie_number = 1
            if stepper:
                view.stepper = Stepper(grid, stepper.order)
                view.stepper.playing, view.stepper.seconds_a_step = stepper.playing, stepper.seconds_a_step
                self._go(view.stepper, 0)

        if view.grid.direction == "suffix":
            show(view.result.grid)
        else:
            self.study.ask("Filling the suffix table", view.result.suffix_grid, show)

    def _stepper(self) -> Stepper:
        view = self.solved.view
        if not view.stepper:
            view.show(view.grid.alignment, "traced forwards" * (view.grid.direction == "suffix"))
            view.tie_number, view.stepper = 1, Stepper(view.grid)
            view.cursor = view.stepper.cell
            self.desk.show_tab("Grid")
        return view.stepper

    def _go(self, stepper: Stepper, step: int) -> None:
        if self._timer:
            self._timer.stop()
        if (view := self.study.view) and view.stepper is stepper:
            stepper.go(step)
            view.cursor = stepper.cell
            if stepper.playing:
                self._timer = self.desk.set_timer(stepper.seconds_a_step, lambda: self._tick(stepper))
            self.desk.changed()

    def _tick(self, stepper: Stepper) -> None:
        if stepper.playing:
            self._go(stepper, stepper.step + 1)
