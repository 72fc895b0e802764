"""The main screen. It wires keys and the widgets' messages to actions, and hands the session down to the widgets."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.reactive import Reactive
from textual.screen import Screen
from textual.widget import Widget

from tui.app.actions import fields, pointing
from tui.app.drawing.bars import status_lines, tab_at, too_small_lines, top_line
from tui.app.keys import GROUPS, KEYS_PAST_THE_FORM, Action
from tui.app.state.session import Session
from tui.app.style.look import look_of
from tui.app.widgets.messages import (
    ChoiceStepped,
    ChoiceTyped,
    FieldClicked,
    FieldConfirmed,
    FieldEdited,
    PastedOver,
    RowClicked,
    RowsScrolled,
)
from tui.app.widgets.pane import Pane
from tui.app.widgets.views import Views

if TYPE_CHECKING:
    from tui.app.widgets.controls import Controls


class MainScreen(Screen[None], inherit_bindings=False):
    """`act` runs an action on the session, and `changed` asks for the screen to be brought up to date."""

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(",".join(command.keys.split()), f"command({group_number}, {number})", command.title, show=False)
        for group_number, group in enumerate(GROUPS)
        for number, command in enumerate(group.commands)
        if command.keys
    ]

    # Textual would send the whole screen again at each change of focus.
    focused: Reactive[Widget | None] = Reactive(None, repaint=False)

    def __init__(self, session: Session, act: Callable[[Action], None], changed: Callable[[], None]) -> None:
        super().__init__()
        self._session, self._act, self._changed = session, act, changed
        self.top_bar, self.status, self.too_small = Pane("bar", id="top"), Pane(id="status"), Pane(id="too-small")
        self.views, self._side, self._bottom = Views(), Container(id="side"), Container(id="bottom")

    @cached_property
    def controls(self) -> "Controls":
        """They take a tenth of a second to import and set up, and the first result should not wait for that."""
        from tui.app.widgets.controls import Controls

        self.read_controls_style()
        controls = Controls()
        self._side.mount(controls.panel)
        self._bottom.mount(controls.key_bar, controls.prompt)
        return controls

    def read_controls_style(self) -> None:
        path = Path(__file__).with_name("controls.tcss")
        if not self.app.stylesheet.has_source(str(path)):
            self.app.stylesheet.read(path)

    def compose(self) -> ComposeResult:
        self._session.width, self._session.height = self.app.size
        self._side.display, self.too_small.display = self._session.shows_panel, False
        yield from (self.top_bar, Container(self._side, self.views, id="body"), self.status, self._bottom)
        yield self.too_small

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        return action != "command" or (not self._session.question and GROUPS[parameters[0]].applies(self._session))

    def action_command(self, group: int, number: int) -> None:
        self._act(GROUPS[group].commands[number].run)

    def place_focus(self) -> None:
        """Give the keys to the widget that the session names. The next key depends on this, so it cannot wait."""
        self._side.display = self._session.shows_panel
        if (wanted := self.controls.prepare_focus(self._session)) is not self.focused:
            self.set_focus(wanted, scroll_visible=False)

    def draw(self) -> None:
        session, look = self._session, look_of(self._session.appearance)
        session.catch_up(self.app.size, max(len(self.status.lines), 1))
        self._side.display = session.shows_panel
        self.top_bar.show([top_line(session)], look)
        self.views.show(session)
        self.status.show_all(status_lines(session), look)
        self.too_small.show(too_small_lines(*self.app.size), look)
        self.too_small.display = bool(self.too_small.lines)
        if session.has_drawn_a_result:
            self.place_focus()
            self.controls.show(session)
        elif not session.study.is_starting and self.views.size.area:
            self.call_after_refresh(self._after_first_result)

    def _after_first_result(self) -> None:
        self._session.has_drawn_a_result = True
        self._changed()

    def on_resize(self) -> None:
        self._changed()

    def on_pane_resized(self) -> None:
        self._changed()

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        self._act(lambda s: fields.paste_over(s, event.text))

    def on_pasted_over(self, message: PastedOver) -> None:
        self._act(lambda s: fields.paste_over(s, message.text))

    def on_field_clicked(self, message: FieldClicked) -> None:
        self._act(lambda s: pointing.click_field(s, message.name, message.opens_list))

    def on_field_edited(self, message: FieldEdited) -> None:
        self._act(lambda s: s.panel.store(message.text))

    def on_field_confirmed(self, _: FieldConfirmed) -> None:
        self._act(fields.confirm)

    def on_choice_stepped(self, message: ChoiceStepped) -> None:
        self._act(lambda s: s.panel.step_choice(message.step))

    def on_choice_typed(self, message: ChoiceTyped) -> None:
        self._act(KEYS_PAST_THE_FORM.get(message.text, lambda s: fields.list_choices(s, message.text)))

    def on_pane_clicked(self, click: Pane.Clicked) -> None:
        if click.pane is self.top_bar and (tab := tab_at(self._session, click.x)):
            self._act(lambda s: pointing.click_title(s, tab))
        elif click.pane is self.views.alignment:
            self._act(lambda s: pointing.click_alignment(s, click.x, click.y))
        elif click.pane is self.views.canvas:
            cell = self.views.cell_at(self._session, click.x, click.y)
            self._act(lambda s: pointing.click_tab(s, click.x, click.y, cell))

    def on_pane_scrolled(self, wheel: Pane.Scrolled) -> None:
        if wheel.pane in (self.views.alignment, self.views.canvas):
            moved = self._session.blocks if wheel.pane is self.views.alignment else self._session.tab
            self._act(lambda _: moved.move(wheel.down, wheel.across))

    def on_row_clicked(self, message: RowClicked) -> None:
        self._act(lambda s: pointing.click_row(s, message.place))

    def on_rows_scrolled(self, message: RowsScrolled) -> None:
        self._act(lambda s: s.tab.move(message.down, 0))
