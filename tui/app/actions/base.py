"""What groups of keys have in common."""

from typing import TYPE_CHECKING, ClassVar

from engine.errors import InputError
from tui.app.state.study import Solved

if TYPE_CHECKING:
    from tui.app.desk import Desk


class Actions:
    """A method may raise `InputError`; the message is shown."""

    HEADING: ClassVar[str]

    def __init__(self, desk: "Desk") -> None:
        self.desk, self.study = desk, desk.study

    @property
    def solved(self) -> Solved:
        """The result, if it is that of the present inputs."""
        if not self.study.solved or self.study.stale:
            errors = self.study.checked.errors
            raise InputError(
                f"there is no result yet: {errors[0]}" if errors else "there is no result yet; wait for it"
            )
        return self.study.solved
