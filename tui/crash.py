"""Keeping what a bug report needs when something fails that never should."""

import os
import platform
import shlex
import sys
import tempfile
import traceback

from engine.base.text import printable

CRASHED = 1

_PACKAGES = ("alignscope", "biopython", "click", "numpy", "rich", "scoring-matrices", "textual")
_TERMINAL_VARIABLES = ("TERM", "TERM_PROGRAM", "COLORTERM", "LANG", "LC_ALL")
_LONGEST_SUMMARY = 120


def report(error: BaseException) -> str:
    """Write the details to a new file. Gives one line that names the file, or says why there is none."""
    summary = traceback.format_exception_only(error)[0].strip().partition("\n")[0][:_LONGEST_SUMMARY]
    try:
        # Only its owner can read this file, since a command line may hold unpublished sequences.
        descriptor, path = tempfile.mkstemp(prefix="alignscope-crash-", suffix=".txt")
        with open(descriptor, "w", encoding="utf-8", errors="backslashreplace") as file:
            file.write(_details(error))
    except OSError as obstacle:
        reason = obstacle.strerror or obstacle
        return printable(f"unexpected fault ({summary}); its details could not be saved: {reason}")
    return printable(f"unexpected fault ({summary}); please report it with the file {path}")


def _details(error: BaseException) -> str:
    lines = [
        f"command: {shlex.join(['alignscope', *sys.argv[1:]])}",
        f"system: {platform.system()} {platform.release()} {platform.machine()}",
        f"python: {platform.python_version()}",
        *(f"{package}: {_version(package)}" for package in _PACKAGES),
        *(f"{name}: {os.environ[name]}" for name in _TERMINAL_VARIABLES if name in os.environ),
        "",
        *"".join(traceback.format_exception(error)).split("\n"),
    ]
    return "\n".join(map(printable, lines))


def _version(package: str) -> str:
    from importlib import metadata  # slow to import, and every launch of the app loads this module

    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"
