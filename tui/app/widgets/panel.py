"""The entry panel and the form, as one column of fields."""

import operator

from textual.containers import Container

from tui.app.drawing.panel import LABEL_WIDTH, WIDTH, backdrop
from tui.app.state.form import Field
from tui.app.state.inputs import SIDES
from tui.app.state.panel import MORE, Panel, Row
from tui.app.style.look import Look
from tui.app.widgets.fields import ChoiceField, SequenceField, TextField
from tui.app.widgets.messages import FieldClicked
from tui.app.widgets.pane import Pane


class PanelView(Container):
    """The fields lie over one pane of headings, labels and notes: every further widget slows each layout.

    A field is made when it first shows, and hidden while the chosen model has no use for it.
    """

    def __init__(self) -> None:
        self._backdrop = Pane("panel")
        super().__init__(self._backdrop)
        self.fields: dict[str, TextField | ChoiceField] = {}
        self._lines_of_fields: dict[str, int] = {}
        self._shown_state: tuple[object, ...] = ()
        self._shown_entries = -1
        self._kept_in_view = range(0)

    def show(self, panel: Panel, has_keys: bool, look: Look) -> None:
        # By identity, since comparing megabases of letters would take longer than a key may.
        state = *panel.sources, look, has_keys
        if self._shown_entries == panel.entries and all(map(operator.is_, state, self._shown_state)):
            return
        self._shown_state, self._shown_entries = state, panel.entries
        rows = panel.rows(has_keys)
        lines, self._lines_of_fields = backdrop(panel, rows, has_keys)
        self._backdrop.show_all(lines, look)
        new = {row.field.name: _widget_for(row.field) for row in rows if row.field.name not in self.fields}
        self.fields |= new
        for row in rows:
            self._show_field(row, panel, has_keys and row.field == panel.field)
        for name, widget in self.fields.items():
            widget.display = name in self._lines_of_fields
        self.mount_all(new.values())
        self._kept_in_view = self._lines_about(panel.field.name if has_keys else panel.field_at_fault, len(lines))
        if has_keys and panel.field is MORE:
            self._kept_in_view = range(self._kept_in_view.start, len(lines))
        self._keep_in_view()

    def on_resize(self) -> None:
        """A form that has just unfolded cannot scroll until it has its size."""
        self._keep_in_view()

    def _lines_about(self, name: str | None, end: int) -> range:
        """A field with the line above it, and with its explanation or error. Without one, the top."""
        if not name:
            return range(0)
        line = self._lines_of_fields[name]
        return range(line - 1, min((each for each in self._lines_of_fields.values() if each > line), default=end))

    def _keep_in_view(self) -> None:
        if self._kept_in_view or self.scroll_y:
            self.call_after_refresh(self._scroll_to_lines, self._kept_in_view)

    def _show_field(self, row: Row, panel: Panel, is_edited: bool) -> None:
        name, widget = row.field.name, self.fields[row.field.name]
        widget.styles.offset = (1 if name in SIDES else LABEL_WIDTH, self._lines_of_fields[name])
        is_own = name not in SIDES and bool(row.text if row.field.typed else panel.study.inputs.form.get(name))
        widget.set_class(is_own, "own", update=widget.is_attached)
        if isinstance(widget, ChoiceField):
            widget.show(row, is_edited)
            return
        widget.show(row, panel.entries if is_edited else None, selects=panel.is_untouched or name not in SIDES)

    def _scroll_to_lines(self, lines: range) -> None:
        top = min(max(self.scroll_y, lines.stop - self.size.height), lines.start)
        self.scroll_to(y=top, animate=False, immediate=True)

    def on_pane_clicked(self, event: Pane.Clicked) -> None:
        event.stop()
        for name, line in self._lines_of_fields.items():
            if line == event.y:
                self.post_message(FieldClicked(name))

    def on_pane_resized(self, event: Pane.Resized) -> None:
        event.stop()

    def on_pane_scrolled(self, event: Pane.Scrolled) -> None:
        event.stop()


def _widget_for(field: Field) -> TextField | ChoiceField:
    widget = SequenceField(field) if field.name in SIDES else TextField(field) if field.typed else ChoiceField(field)
    widget.styles.width = WIDTH - (1 if field.name in SIDES else LABEL_WIDTH)
    return widget
