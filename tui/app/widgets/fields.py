"""The fields of the entry panel and the form."""

from textual import events
from textual.widgets import Input, Static

from tui.app.drawing.panel import LABEL_WIDTH, WIDTH
from tui.app.keys import KEYS_PAST_THE_FORM
from tui.app.state.entry import LONGEST_EDITED
from tui.app.state.form import Field
from tui.app.state.inputs import SIDES
from tui.app.state.panel import Row
from tui.app.style.lines import clipped, padded
from tui.app.widgets.inputs import LineInput
from tui.app.widgets.messages import ChoiceStepped, ChoiceTyped, FieldClicked, FieldConfirmed, FieldEdited, PastedOver

# A pasted sequence keeps its lines, since they tell a title from the letters.
_LINE_BREAK = "↵"
_HELP_KEY = "?"


class TextField(LineInput):
    """On a field that also has choices, Left and Right step through them until the user types or moves the caret."""

    def __init__(self, field: Field) -> None:
        super().__init__(select_on_focus=False)
        self.field = field
        self.set_class(field.name not in SIDES, "setting", update=False)
        self._entry: int | None = None
        self._was_clicked = False

    @property
    def is_replaced(self) -> bool:
        """Whether typing would replace the text."""
        return self.selected_text == self.value

    def show(self, row: Row, entry: int | None, selects: bool) -> None:
        """`entry` is None unless the field is being edited. While it stays the same, the text is the user's."""
        self.placeholder = row.default
        if entry is None or entry != self._entry:
            with self.prevent(Input.Changed):
                self.value = _on_one_line(row.text)
            if entry is None:
                self.cursor_position = 0
            elif not self._was_clicked:
                self.select_all() if selects else self.action_end()
            self._entry, self._was_clicked = entry, False

    def pasted(self, text: str) -> None:
        if len(text) > LONGEST_EDITED:
            self.post_message(PastedOver(text))
        else:
            super().pasted(text)

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        if self._entry is not None:
            self.post_message(FieldEdited(event.value.replace(_LINE_BREAK, "\n")))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self.post_message(FieldConfirmed())

    def on_key(self, event: events.Key) -> None:
        typed = _character(event)
        if self.passes_on(typed):
            event.stop().prevent_default()
            self.post_message(ChoiceTyped(typed))

    def passes_on(self, typed: str) -> bool:
        """Whether a character is a command, or the start of a name, and so no part of this field's text."""
        starts_name = self.field.leads_by_name and typed[:1].isalpha()
        return typed == _HELP_KEY or (self.is_replaced and (starts_name or typed in KEYS_PAST_THE_FORM))

    def on_mouse_down(self) -> None:
        if self._entry is None:
            self._was_clicked = True
            self.post_message(FieldClicked(self.field.name))

    def action_cursor_left(self, select: bool = False) -> None:
        self._sideways(-1, select)

    def action_cursor_right(self, select: bool = False) -> None:
        self._sideways(1, select)

    def _sideways(self, step: int, select: bool) -> None:
        if self.field.choices and self.is_replaced and not select:
            self.post_message(ChoiceStepped(step))
        elif select or not self.is_replaced:
            (super().action_cursor_left if step < 0 else super().action_cursor_right)(select)
        else:  # text that was selected on entering is corrected from its end
            self.cursor_position = len(self.value) + min(step, 0)


class SequenceField(TextField):
    """A sequence that is too long to edit shows its two ends as the placeholder."""

    def pasted(self, text: str) -> None:
        if self.is_replaced or text.lstrip().startswith(">"):
            self.post_message(PastedOver(text))
        else:
            self.replace(_on_one_line(text), *self.selection)

    def passes_on(self, typed: str) -> bool:
        """Plain text and a header may hold any sign, so help is given only before the typing starts."""
        return typed == _HELP_KEY and self.is_replaced

    def on_key(self, event: events.Key) -> None:
        if not self.value and event.key in ("backspace", "delete", "ctrl+u"):
            self.post_message(FieldEdited(""))


class ChoiceField(Static, can_focus=True):
    """Typing opens the list of choices, narrowed by what was typed."""

    ALLOW_SELECT = False

    def __init__(self, field: Field) -> None:
        super().__init__(markup=False)
        self.field = field

    def show(self, row: Row, is_edited: bool) -> None:
        room = WIDTH - LABEL_WIDTH
        text = f"‹{padded(row.default, room - 2)}›" if is_edited else clipped(row.default, room)
        if self.content != text:
            self.update(text, layout=False)

    def on_key(self, event: events.Key) -> None:
        if typed := _character(event).strip():
            event.stop()
            self.post_message(ChoiceTyped(typed))

    def on_click(self) -> None:
        self.post_message(FieldClicked(self.field.name, opens_list=True))


def _character(event: events.Key) -> str:
    """What the key prints, if anything. A click on the key bar gives only the key's name."""
    if event.key == "question_mark":
        return _HELP_KEY
    return event.character if event.character and event.is_printable else ""


def _on_one_line(text: str) -> str:
    return text.replace("\r\n", "\n").translate(str.maketrans("\r\n\t", f"{_LINE_BREAK}{_LINE_BREAK} "))
