"""The errors that the engine raises on purpose."""


class InputError(ValueError):
    """Bad input or options.

    Args:
        message: one line that names the cause and how to mend it.
        field: what is at fault, as a keyword (`gap_open`, `band`) or as `a` or `b` for a sequence.

    >>> try:
    ...     align("ACGT", "ACT", gap_open=-5)
    ... except InputError as error:
    ...     print(error)
    gap_open is a cost and cannot be negative; write 5
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field

    @property
    def message(self) -> str:
        """As `str(error)`, but a `Message` keeps its parts, so that its settings can be spelled another way."""
        return self.args[0] if self.args else ""


class LimitError(InputError):
    """An `InputError` for input past a stated limit.

    Args:
        message: says what to try.
        field: what is at fault.

    >>> try:
    ...     format_grid(solve("ACGT" * 50, "ACGT" * 50), "latex")
    ... except LimitError as error:
    ...     print(error.field)
    format
    """


class DnaAgainstProteinError(InputError):
    """One sequence is DNA and the other protein, and translation was not asked for."""


class CancelledError(Exception):
    """The work stopped because its `Job` was cancelled.

    >>> try:
    ...     solve("ACGT" * 50, "ACGT" * 50, job=Job(on_progress=Job.cancel))
    ... except CancelledError:
    ...     print("stopped")
    stopped
    """


class LibraryError(RuntimeError):
    """The native library of kernels is missing, is for another machine, or was built from other source."""


def check_made_by(maker: str, kind: type, given: object) -> None:
    if not isinstance(given, kind):
        raise TypeError(f"this takes what {maker} returns, not {type(given).__name__}")
