"""The base of every widget: it draws lines from the study, and only what changed goes to the terminal."""

from itertools import groupby, zip_longest
from operator import itemgetter
from typing import TYPE_CHECKING, ClassVar

from rich.segment import Segment
from textual import events
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from tui.app.drawing.lines import Line, fitted, width_of

if TYPE_CHECKING:
    from tui.app.desk import Desk

_WHEEL_STEP = 3


class Pane(Widget):
    ALLOW_SELECT = False
    ROLE: ClassVar[str] = "base"
    HEADING: ClassVar[str] = ""  # in the help
    HINTS: ClassVar[str] = ""  # in the footer: "key what" pairs, two spaces apart

    def __init__(self, desk: "Desk") -> None:
        super().__init__()
        self.desk, self.study = desk, desk.study
        self.auto_links = False
        self.drawn: list[Line] = []
        self._strips: list[Strip] = []
        self._drawn_for: object = None

    @property
    def is_active(self) -> bool:
        return self.desk.active is self

    def hints(self) -> str:
        return self.HINTS

    def draw(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def typed(self, key: str) -> bool:
        """Take a key that no binding of this pane has. If it is taken, it goes no further."""
        return False

    def pasted(self, text: str) -> bool:
        return False

    def clicked(self, x: int, y: int) -> None:
        """The mouse was pressed at this place in the pane."""

    def move(self, down: int, across: int) -> None:
        """Move the pane's cursor by so many steps."""

    def repaint(self) -> None:
        if self.size.area and (regions := self._redraw(self.size)):
            self.refresh(*regions)

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._drawn_for != (self.size, self.desk.look):
            self._redraw(self.size)
        strips = self._strips[crop.y : crop.bottom]
        return strips if crop.width == self.size.width else [strip.crop(crop.x, crop.right) for strip in strips]

    def on_resize(self) -> None:
        self.desk.changed()

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if self.desk.dialog in (None, self):
            self.desk.prompt = None
            self.clicked(event.x, event.y)
            self.desk.changed()

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._wheel(_WHEEL_STEP, event.shift)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._wheel(-_WHEEL_STEP, event.shift)

    def _wheel(self, steps: int, sideways: bool) -> None:
        self.move(*((0, steps) if sideways else (steps, 0)))
        self.desk.changed()

    def _redraw(self, size: Size) -> list[Region]:
        """Draw afresh, and say which parts differ."""
        width, height = size
        lines = self.draw(width, height)[:height]
        lines += [[]] * (height - len(lines))
        if self._drawn_for != (size, self.desk.look):
            self._drawn_for, self.drawn = (size, self.desk.look), lines
            self._strips = [self._strip(line, width) for line in lines]
            return [size.region]
        regions = []
        for y, (old, new) in enumerate(zip(self.drawn, lines, strict=True)):
            if old != new:
                self._strips[y] = self._strip(new, width)
                regions.append(Region(0, y, _end_of_change(old, new, width), 1))
        self.drawn = lines
        return regions

    def _strip(self, line: Line, width: int) -> Strip:
        look = self.desk.look
        runs = groupby((span for span in line if span[0]), itemgetter(1))
        line = fitted([(look.text("".join([text for text, _ in spans])), role) for role, spans in runs], width)
        return Strip([Segment(text, look.style(f"{self.ROLE} {role}")) for text, role in line if text], width)


def _end_of_change(old: Line, new: Line, width: int) -> int:
    """Textual rewrites a line from its left edge, so only an unchanged end can be spared."""
    end = width_of(new)
    if end != width_of(old):
        return min(max(end, width_of(old)), width)
    for before, after in zip_longest(reversed(old), reversed(new)):
        if before != after:
            break
        end -= width_of([after])
    return min(end, width)
