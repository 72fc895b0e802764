"""The application. It owns the session, runs actions on it, and keeps the screens in step with it."""

import os
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from textual.filter import LineFilter
from textual.timer import Timer

from tui.app.actions import answers, stepping
from tui.app.keys import Action
from tui.app.ordering import OrderedKeysApp
from tui.app.screen import MainScreen
from tui.app.state.appearance import Appearance
from tui.app.state.questions import AskBriefly
from tui.app.state.session import Host, Session
from tui.app.style.look import Look, look_of
from tui.app.theme import PlainText, theme_of
from tui.app.widgets.messages import Answered, PastedRows
from tui.commands.invocation import Launch

if TYPE_CHECKING:
    from tui.app.widgets.dialogs import Dialog

_PROGRESS_SECONDS = 0.2


class Alignscope(OrderedKeysApp):
    """A key only changes the session. Drawing follows once the waiting keys have acted, so none can pile up."""

    TITLE = "alignscope"
    CSS_PATH = "app.tcss"
    # Textual's palette searches in the background, so Enter typed ahead would run the wrong command.
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False

    def __init__(self, launch: Launch, look: Look | None = None) -> None:
        super().__init__(ansi_color=True)
        look = look or Look.detected(self.console.color_system, os.environ, launch.ascii)
        host = Host(self._post, self._picture, self.copy_to_clipboard, self.simulate_key, self.exit)
        self.session = Session(launch, Appearance(look.depth, look.dark, look.ascii), host)
        look = self._look
        self.animation_level = "none"
        self.dialog: Dialog[Any] | None = None
        self._plain_text = PlainText(look)
        self._themed: Look | None = None
        self._is_drawing_due = False
        self._progress_timer: Timer | None = None
        self._step_timer: Timer | None = None
        self._follow_look()
        self.stylesheet.set_variables(self.get_css_variables())
        self._styled = look

    @property
    def is_settled(self) -> bool:
        """Whether all work is done and drawn."""
        is_waiting = self._is_drawing_due or self.has_waiting_keys
        return self.session.study.is_idle and self.session.has_drawn_a_result and not is_waiting

    def get_default_screen(self) -> MainScreen:
        self.main = MainScreen(self.session, self.act, self.changed)
        return self.main

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), self._plain_text]

    def refresh_css(self, animate: bool = True) -> None:
        """Textual would parse all styles a second time at launch."""
        if self._styled is not self._themed:
            self._styled = self._look
            super().refresh_css(animate)

    def on_mount(self) -> None:
        self.session.study.catch_up()

    def on_unmount(self) -> None:
        self.session.study.tasks.forget()

    def on_answered(self, message: Answered) -> None:
        self.act(lambda session: answers.answer(session, message.answer))

    def on_dismissed(self) -> None:
        self.act(Session.close)

    def on_pasted_rows(self, message: PastedRows) -> None:
        self.act(lambda session: answers.paste_rows(session, message.text))

    def act(self, action: Action) -> None:
        self.session.run(action)
        self._follow_question()
        self.main.place_focus()
        self.changed()

    def changed(self) -> None:
        if not self._is_drawing_due:
            self._is_drawing_due = True
            if not self.has_waiting_keys:
                self.call_later(self._draw)

    def after_keys(self) -> None:
        self._draw()

    def export_screenshot(self, *, title: str | None = None, simplify: bool = False) -> str:
        """With its spaces kept in drawing programs too, and without the web font, so that it fetches nothing."""
        svg = super().export_screenshot(title=title, simplify=simplify)
        svg = re.sub(r"@font-face \{.*?\}\s*", "", svg, count=2, flags=re.DOTALL)
        return svg.replace("<svg ", '<svg xml:space="preserve" ', 1)

    def _picture(self) -> str:
        """The screen as SVG, without the palette that may have asked for it."""
        self._follow_question()
        return self.export_screenshot()

    def _post(self, callback: Callable[[], None]) -> None:
        def call() -> None:
            callback()
            self.changed()

        self.call_later(call)

    def _draw(self) -> None:
        if not self._is_drawing_due or self.has_waiting_keys or not self.main.is_running:
            return
        self._is_drawing_due = False
        self._follow_look()
        self._follow_question()
        self.main.draw()
        study = self.session.study
        if study.tasks.running and not self._progress_timer:
            self._progress_timer = self.set_timer(_PROGRESS_SECONDS, self._show_progress)
        if study.view and (stepper := study.view.stepper) and stepper.playing and not self._step_timer:
            self._step_timer = self.set_timer(stepper.seconds_a_step, self._play_on)

    @property
    def _look(self) -> Look:
        return look_of(self.session.appearance)

    def _follow_look(self) -> None:
        if self._themed is not self._look:
            self._themed = self._look
            self.register_theme(theme := theme_of(self._themed))
            self.theme = theme.name

    def _follow_question(self) -> None:
        question = None if isinstance(self.session.question, AskBriefly) else self.session.question
        if self.dialog and self.dialog.question is not question:
            self.pop_screen()
            self.dialog = None
        if question:
            if not self.dialog:
                from tui.app.widgets.dialogs import dialog_for  # not needed for the first screen

                self.main.read_controls_style()
                self.dialog = dialog_for(question, self._look)
                self.push_screen(self.dialog)
            self.dialog.show_question()

    def _show_progress(self) -> None:
        self._progress_timer = None
        self.changed()

    def _play_on(self) -> None:
        self._step_timer = None
        stepping.play_on(self.session)
        self.changed()
