"""What the grid and the tabs that take its place have in common."""

from typing import ClassVar

from engine import InputError
from tui.app.state.study import Study


class Tab:
    """`note` stands in for a tab that has nothing to show: why, and what to try."""

    TITLE: ClassVar[str]
    # With fewer lines for the two, the alignment gives way to this tab.
    ALIGNMENT_FROM_HEIGHT: ClassVar[int] = 0
    # It takes most of the height, as the alignment under it does not follow its cursor.
    LEADS: ClassVar[bool] = False

    def __init__(self, study: Study) -> None:
        self.study = study
        self.width, self.height = 80, 12
        self.note: str | InputError = ""

    @property
    def applies(self) -> bool:
        """Whether it has something to show for these inputs."""
        return True

    @property
    def input_error(self) -> InputError | None:
        """Why no result will follow the present inputs."""
        errors = self.study.checked.errors
        return errors[0] if errors and "solve" not in self.study.tasks.running else None

    def catch_up(self) -> None:
        """Get what the tab shows at its present size, and start the work for what is not at hand."""
        raise NotImplementedError

    def move(self, down: int, across: int) -> None:
        """Move the cursor by so many steps."""
        raise NotImplementedError

    def command(self) -> str:
        """The command line that gives this view again."""
        return self.study.inputs.command()

    @property
    def waiting(self) -> str:
        return "Nothing to show yet: see the message below." if self.study.checked.errors else "Aligning…"
