"""A widget that shows ready-made lines, and sends only what changed to the terminal."""

from dataclasses import dataclass
from itertools import groupby, zip_longest
from operator import itemgetter

from rich.segment import Segment
from textual import events
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from tui.app.state.layout import Area
from tui.app.style.lines import Line, fitted, width_of
from tui.app.style.look import Look

_WHEEL_STEP = 3
_BLANK: Line = []


class Pane(Widget):
    """`paper` is the role that lies under all its lines."""

    ALLOW_SELECT = False

    @dataclass
    class Clicked(Message):
        pane: "Pane"
        x: int
        y: int

    @dataclass
    class Scrolled(Message):
        pane: "Pane"
        down: int
        across: int

    class Resized(Message):
        pass

    def __init__(self, paper: str = "base", id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.auto_links = False
        self.lines: list[Line] = []
        self._paper = paper
        self._area: Area | None = None
        self._look: Look | None = None
        self._strips: dict[int, Strip] = {}

    def show(self, lines: list[Line], look: Look) -> None:
        old, self.lines = self.lines, lines
        if look is not self._look:
            self._look, self._strips = look, {}
            self.refresh()
        elif old != lines:
            width, regions = self.size.width, []
            for y, (before, after) in enumerate(zip_longest(old, lines, fillvalue=_BLANK)):
                if before != after:
                    self._strips.pop(y, None)
                    regions.append(Region(0, y, _end_of_change(before, after, width), 1))
            self.refresh(*regions)

    def show_all(self, lines: list[Line], look: Look) -> None:
        """Take just the height that the lines need."""
        if not self.styles.height or self.styles.height.value != len(lines):
            self.styles.height = len(lines)
        self.show(lines, look)

    def show_in(self, area: Area, lines: list[Line], look: Look) -> None:
        """Move to this place in the parent. The lines that do not fit are left out."""
        if area != self._area:
            self._area, self.display = area, bool(area.height)
            self.styles.offset, self.styles.width, self.styles.height = (area.x, area.y), area.width, area.height
        self.show(lines[: area.height], look)

    def render_lines(self, crop: Region) -> list[Strip]:
        width = self.size.width
        strips = [self._strip(y, width) for y in crop.line_range]
        return strips if crop.width == width else [strip.crop(crop.x, crop.right) for strip in strips]

    def on_resize(self) -> None:
        self.post_message(self.Resized())

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self.post_message(self.Clicked(self, event.x, event.y))

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._wheel(_WHEEL_STEP, event.shift)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._wheel(-_WHEEL_STEP, event.shift)

    def _wheel(self, steps: int, sideways: bool) -> None:
        self.post_message(self.Scrolled(self, 0, steps) if sideways else self.Scrolled(self, steps, 0))

    def _strip(self, y: int, width: int) -> Strip:
        if not (look := self._look):
            return Strip.blank(width, self.rich_style)
        if y not in self._strips or self._strips[y].cell_length != width:
            runs = groupby((span for span in (self.lines[y] if y < len(self.lines) else ()) if span[0]), itemgetter(1))
            line = fitted([(look.text("".join([text for text, _ in spans])), role) for role, spans in runs], width)
            segments = [Segment(text, look.style(f"{self._paper} {role}")) for text, role in line if text]
            self._strips[y] = Strip(segments, width)
        return self._strips[y]


def _end_of_change(old: Line, new: Line, width: int) -> int:
    """Textual rewrites a line from its left edge, so only an unchanged end can be spared."""
    end, old_end = width_of(new), width_of(old)
    if end != old_end:
        return min(max(end, old_end), width)
    for before, after in zip_longest(reversed(old), reversed(new)):
        if before != after:
            break
        end -= width_of([after])
    return min(end, width)
