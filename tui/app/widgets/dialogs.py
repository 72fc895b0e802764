"""A modal screen for each kind of question. It reports the answer, and stays until the question is closed."""

import os
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from rich.text import Text
from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.message import Message
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static

from tui.app.state.questions import Ask, Choice, Confirm, Pick, PickFile, Question, Read
from tui.app.style.lines import clipped, clipped_apart, padded
from tui.app.style.look import Look
from tui.app.widgets.inputs import LineInput
from tui.app.widgets.key_bar import KeyBar
from tui.app.widgets.messages import Answered, Dismissed, PastedRows
from tui.app.widgets.pane import Pane

Q = TypeVar("Q", bound=Question)
# A file may have a million records, so the list gets them in batches as the cursor nears its end.
_BATCH = 100
_WIDEST = 88


class Dialog(ModalScreen[None], Generic[Q], inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close")]
    HINTS: ClassVar[str]

    def __init__(self, question: Q, look: Look) -> None:
        super().__init__()
        self.question, self.look = question, look
        self._error = Static(classes="error", markup=False)
        self._error.display = False

    @property
    def inner_width(self) -> int:
        """Inside the border, and beside a scrollbar."""
        return min(_WIDEST, self.app.size.width) - 3

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with Vertical(classes="box") as box:
            box.border_title = self.look.rich([(self.question.title, "")])
            yield from self.body()
            yield self._error
        yield KeyBar(self.HINTS)

    def show_question(self) -> None:
        """Follow what has changed in the question."""
        if self._error.content != (error := self.question.error):
            self._error.update(error)
            self._error.display = bool(error)

    def action_close(self) -> None:
        self.post_message(Dismissed())


class Chooser(Dialog[Pick | PickFile]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, f"move({rows})", priority=True)
        for key, rows in (("up", -1), ("down", 1), ("pageup", -10), ("pagedown", 10))
    ]
    HINTS = "Enter choose  Down/Up move  Esc close"
    PLACEHOLDER: ClassVar[str] = "type to filter"

    def __init__(self, question: Pick | PickFile, look: Look) -> None:
        super().__init__(question, look)
        typed, self._first_place = question.typed, question.place if isinstance(question, Pick) else 0
        self.input, self.options = LineInput(typed, self.PLACEHOLDER, select_on_focus=False), OptionList(compact=True)
        self.options.can_focus = False
        self._matches: Sequence[Choice] = ()
        self._narrowed_by: str | None = None

    @property
    def choice(self) -> Choice | None:
        return self._matches[self.options.highlighted or 0] if self._matches else None

    def body(self) -> ComposeResult:
        yield from (self.input, self.options)

    def on_mount(self) -> None:
        self._narrow()
        self.action_move(self._first_place)
        # The box keeps its height as the list narrows.
        rows = len(self.question.choices) if isinstance(self.question, Pick) else _BATCH
        self.options.styles.height = max(1, min(rows, 16, self.app.size.height - 10))
        self.options.call_after_refresh(self.options.scroll_to_highlight)

    def on_input_changed(self) -> None:
        self._narrow()

    def on_input_submitted(self) -> None:
        self.confirm()

    def on_option_list_option_selected(self) -> None:
        self.confirm()

    def confirm(self) -> None:
        if choice := self.choice:
            self.post_message(Answered(choice.value))

    def action_move(self, rows: int) -> None:
        if self._matches:
            place = max(0, min((self.options.highlighted or 0) + rows, len(self._matches) - 1))
            self._list_up_to(place + _BATCH // 2)
            self.options.highlighted = place

    def _narrow(self) -> None:
        if self._narrowed_by == self.input.value:
            return
        self._narrowed_by, self._matches = self.input.value, self.question.matching(self.input.value)
        self.options.clear_options()
        self.action_move(0)
        self.query_one(".box").border_subtitle = self._count()

    def _count(self) -> str:
        return f"{len(self._matches):,}" if self._matches else "nothing matches"

    def _list_up_to(self, place: int) -> None:
        if (listed := self.options.option_count) > place or listed == len(self._matches):
            return
        self.options.add_options(self._rows(self._matches[listed : place + _BATCH]))

    def _rows(self, choices: Sequence[Choice]) -> Iterator[Text]:
        first, width = self._matches[:_BATCH], self.inner_width
        most = width * 3 // 5 if any(each.detail for each in first) else width - 3
        label_width = min(max(len(each.label) for each in first), most)
        has_details = any(each.detail for each in choices)
        labels = clipped_apart([each.label for each in choices], label_width if has_details else width - 3)
        for each, short in zip(choices, labels, strict=True):
            label = padded(short, label_width)
            row = f"{self._mark(each)}{label}  {clipped(each.detail, width - label_width - 3)}"
            yield self.look.rich([(row if each.detail else row.rstrip(), "")])

    def _mark(self, choice: Choice) -> str:
        return " "


class FilePicker(Chooser):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("tab", "complete")]
    HINTS = "Enter open  Tab complete  Down/Up move  Esc close"
    PLACEHOLDER = "type a path, or choose below"

    def action_complete(self) -> None:
        """To the chosen row, or from the row of a whole folder to the one below it."""
        rows = self._matches[self.options.highlighted or 0 :]
        if path := next(
            (each.value for each in rows if isinstance(each.value, str) and each.value != self.input.value), None
        ):
            self.input.value = path
            self.input.action_end()

    def confirm(self) -> None:
        self._narrow()
        path = self.choice.value if self.choice else self.input.value
        if isinstance(path, str) and path != self.input.value and os.path.isdir(os.path.expanduser(path)):
            self.action_complete()
        else:
            self.post_message(Answered(self._answer(path)))

    def _answer(self, value: object) -> object:
        return value


class _PathInput(LineInput):
    class Spaced(Message):
        def __init__(self, text: str) -> None:
            super().__init__()
            self.text = text

    def on_key(self, event: events.Key) -> None:
        """Space is offered to the list first. It comes with any letters that were typed ahead."""
        if event.key == "space":
            event.stop().prevent_default()
            self.post_message(self.Spaced(event.character or " "))


class ReadsPicker(FilePicker):
    """Files can be marked, in any folders, and are then opened together."""

    HINTS = "Enter open  Space mark as a read  Tab complete  Down/Up move  Esc close"
    PLACEHOLDER = "type a path, a folder of reads or *.ab1, or choose below"

    def __init__(self, question: PickFile, look: Look) -> None:
        super().__init__(question, look)
        self.input = _PathInput(question.typed, self.PLACEHOLDER, select_on_focus=False)
        self._marked: list[str] = []

    @on(_PathInput.Spaced)
    def _spaced(self, message: _PathInput.Spaced) -> None:
        letters = message.text.lstrip(" ")
        for _ in range(len(message.text) - len(letters)):
            self._space()
        self.input.insert_text_at_cursor(letters)

    def _space(self) -> None:
        """While a name is being typed, a space is part of it."""
        place, choice = self.options.highlighted or 0, self.choice
        if not choice or (self.input.value.rpartition("/")[2] and not place):
            self.input.insert_text_at_cursor(" ")
            return
        if isinstance(path := choice.value, str) and not path.endswith("/"):
            self._marked.remove(path) if path in self._marked else self._marked.append(path)
            self.options.replace_option_prompt_at_index(place, next(self._rows([choice])))
            self.query_one(".box").border_subtitle = self._count()
        if place + 1 < len(self._matches) and not self._matches[place + 1].label.endswith("/"):
            self.action_move(1)

    def _mark(self, choice: Choice) -> str:
        return "*" if choice.value in self._marked else " "

    def _count(self) -> str:
        return f"{len(self._marked):,} marked: Enter checks them as reads" if self._marked else super()._count()

    def _answer(self, value: object) -> object:
        return tuple(self._marked) or value


class _RowInput(LineInput):
    def pasted(self, text: str) -> None:
        if len(text.strip().splitlines()) > 1:
            self.post_message(PastedRows(text))
        else:
            super().pasted(text)


class Asker(Dialog[Ask]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,tab", "app.focus_next"),
        Binding("up,shift+tab", "app.focus_previous"),
    ]
    HINTS = "Enter go on  Esc close"

    def __init__(self, question: Ask, look: Look) -> None:
        super().__init__(question, look)
        self._texts = question.texts
        self.inputs = [(_RowInput if question.split else LineInput)(text, "type here") for text in question.texts]

    def body(self) -> ComposeResult:
        yield Static(self.question.note, classes="note", markup=False)
        yield from self.inputs

    def show_question(self) -> None:
        super().show_question()
        if self._texts is not self.question.texts:
            self._texts = self.question.texts
            for field, text in zip(self.inputs, self._texts, strict=True):
                field.value = text
                field.action_end()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        following = self.inputs[self.inputs.index(event.input) + 1 :]  # type: ignore[arg-type]
        if following and not following[0].value:
            self.set_focus(following[0])
        else:
            self.post_message(Answered([each.value for each in self.inputs]))


class Confirmer(Dialog[Confirm]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("y,Y", "answer(True)"), Binding("n,N", "answer(False)")]
    HINTS = "y yes  n no"

    def body(self) -> ComposeResult:
        yield Static(f"{self.question.text}  y or n", markup=False)

    def action_answer(self, yes: bool) -> None:
        self.post_message(Answered(yes))


class _Page(VerticalScroll):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("j", "scroll_down"),
        Binding("k", "scroll_up"),
        Binding("space", "page_down"),
    ]


class Reader(Dialog[Read]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("q,question_mark,exclamation_mark,enter", "close")]
    HINTS = "Down/Up scroll  Space next page  Esc close"

    def body(self) -> ComposeResult:
        with _Page():
            yield Pane("box")

    def on_resize(self, event: events.Resize) -> None:
        lines = self.question.lines(self.inner_width)
        self.query_one(_Page).styles.height = max(1, min(len(lines), event.size.height - 5))
        self.query_one(Pane).show_all(lines, self.look)


def dialog_for(question: Question, look: Look) -> Dialog[Any]:
    if isinstance(question, PickFile) and question.as_reads:
        return ReadsPicker(question, look)
    kinds: dict[type, type[Dialog[Any]]] = {
        Pick: Chooser,
        PickFile: FilePicker,
        Ask: Asker,
        Confirm: Confirmer,
        Read: Reader,
    }
    return kinds[type(question)](question, look)
