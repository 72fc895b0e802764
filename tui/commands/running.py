"""Running a command line, and turning every way that it can end into a message and an exit status."""

import contextlib
import os
import sys
from collections.abc import Callable, Sequence
from typing import Any

import click

from tui.commands.syntax import COMMANDS, ROOT

BAD_INPUT = 2
INTERRUPTED = 130


def run(arguments: Sequence[str], open_app: Callable[[Any], int] | None = None) -> int:
    """`open_app` is given a `Launch` where the command line asks for the app."""
    _open_closed_streams()
    try:
        outcome = _dispatch(list(arguments))
        return outcome if isinstance(outcome, int) or not open_app else open_app(outcome)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader has all that it wants
        _discard_output()
        return 0
    except click.UsageError as error:
        return _fail(_explained(error))
    except MemoryError:
        return _fail("out of memory; try --band, or shorter stretches with --a-range and --b-range")
    except OSError as error:
        _discard_output()
        return _fail(f"{error.filename or 'cannot write to standard output'}: {(error.strerror or str(error)).lower()}")
    except Exception as error:  # noqa: BLE001  whatever it is, the user gets one line
        from engine import InputError
        from engine.base.errors import LibraryError
        from engine.base.text import printable
        from tui.commands.spelling import in_flag_words

        if isinstance(error, InputError):
            return _fail(in_flag_words(error))
        if isinstance(error, LibraryError):
            return _fail(printable(str(error)))
        from tui import crash

        return _fail(crash.report(error), crash.CRASHED)


def _dispatch(arguments: list[str]) -> Any:
    if instruction := os.environ.get("_ALIGNSCOPE_COMPLETE"):
        from click.shell_completion import shell_complete

        return shell_complete(ROOT, {}, "alignscope", "_ALIGNSCOPE_COMPLETE", instruction)
    with ROOT.make_context("alignscope", arguments) as context:
        return ROOT.invoke(context)


def _explained(error: click.UsageError) -> str:
    if not isinstance(error, click.NoSuchOption):
        message = error.format_message().removesuffix(".")
        return message[:1].lower() + message[1:]
    flag = error.option_name
    if takers := [name for name, command in COMMANDS.items() if any(flag in each.opts for each in command.params)]:
        noun = "commands" if len(takers) > 1 else "command"
        return f"{flag} is not an option here; it goes with the {noun} {', '.join(takers)}"
    if flag.lstrip("-")[:1].isupper() or flag.startswith("---"):
        return f"there is no option {flag}; put -- before a sequence that starts with a gap, or see --help"
    if error.possibilities:
        return f"there is no option {flag}; did you mean {' or '.join(error.possibilities)}?"
    return f"there is no option {flag}; see --help"


def _fail(message: str, status: int = BAD_INPUT) -> int:
    from tui.commands.console import tell

    tell(f"error: {message}")
    return status


def _open_closed_streams() -> None:
    """Python leaves a closed stream as None. Results then fail to be written; messages are dropped."""
    if sys.stdout is None:
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")


def _discard_output() -> None:
    """Otherwise Python tries to flush it again on the way out, and complains."""
    with contextlib.suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
