"""The errors that the engine raises on purpose."""


class InputError(ValueError):
    """Bad input or options. The message is one line that names the cause and how to mend it.

    `field` names what is at fault, as a keyword (`gap_open`, `band`) or as `a` or `b` for a sequence.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field

    @property
    def message(self) -> str:
        """As `str(error)`, but a `Message` keeps its parts, so that its settings can be spelled another way."""
        return self.args[0] if self.args else ""


class LimitError(InputError):
    """The input is past a stated limit. The message says what to try."""


class DnaAgainstProteinError(InputError):
    """One sequence is DNA and the other protein, and translation was not asked for."""


class CancelledError(Exception):
    """The work stopped because its `Job` was cancelled."""
