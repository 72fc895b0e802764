"""What the grid and the views that take its place have in common."""

from importlib import import_module
from typing import ClassVar

from engine.errors import InputError
from tui.app.drawing.lines import Line, paragraph, rule
from tui.app.drawing.pane import Pane

# Title: module and class.
TABS = {
    "Grid": ("grid.view", "GridView"),
    "Dot plot": ("tabs.dots", "DotPlotTab"),
    "Hits": ("tabs.hits", "HitsTab"),
    "Compare": ("tabs.compare", "CompareTab"),
    "Edits": ("tabs.edits", "EditsTab"),
    "Search": ("tabs.search", "SearchTab"),
}


class Tab(Pane):
    # In a lower window the alignment gives way to this view.
    ALIGNMENT_FROM_HEIGHT: ClassVar[int] = 0

    def command(self) -> str:
        """The command line that gives this view again."""
        return self.study.inputs.command()

    def note(self, text: str | InputError, width: int) -> list[Line]:
        """In the place of a view that has nothing to show: why, and what to try."""
        role = "error" if isinstance(text, InputError) else "dim"
        return [rule([(self.HEADING, "strong")], [], width, self.is_active), [], *paragraph(str(text), width, role, 2)]

    def waiting(self, width: int) -> list[Line]:
        errors = self.study.checked.errors
        return self.note("Nothing to show yet: see the message below." if errors else "Aligning…", width)


def tab_class(title: str) -> type[Tab]:
    module, name = TABS[title]
    found: type[Tab] = getattr(import_module(f"tui.app.{module}"), name)
    return found
