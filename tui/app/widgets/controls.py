"""What takes typing and clicks: the panel's fields, the key bar, and the prompt that takes the key bar's place."""

from textual.widget import Widget

from tui.app.hints import hints
from tui.app.state.questions import AskBriefly
from tui.app.state.session import Session
from tui.app.style.look import look_of
from tui.app.widgets.key_bar import KeyBar
from tui.app.widgets.panel import PanelView
from tui.app.widgets.prompt import Prompt


class Controls:
    def __init__(self) -> None:
        self.panel, self.key_bar, self.prompt = PanelView(), KeyBar(), Prompt()
        self.prompt.display = False
        self._prompted: AskBriefly | None = None

    def show(self, session: Session) -> None:
        if session.shows_panel:
            self.panel.show(session.panel, session.focus == "panel", look_of(session.appearance))
        self.key_bar.show(hints(session), session.width)

    def prepare_focus(self, session: Session) -> Widget | None:
        """The widget that should get the next key, made ready for it."""
        question = session.question if isinstance(session.question, AskBriefly) else None
        if question is not self._prompted:
            self._prompted, self.prompt.display = question, bool(question)
            if question:
                self.prompt.show(question)
        if question:
            return self.prompt.input
        if session.focus != "panel":
            return None
        self.panel.show(session.panel, True, look_of(session.appearance))
        return self.panel.fields[session.panel.field.name]
