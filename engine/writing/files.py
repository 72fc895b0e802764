"""Writing a file whole or not at all."""

import errno
import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from engine.base.errors import InputError
from engine.base.text import printable

Path = str | os.PathLike[str]

_OPEN_STREAM = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/[^/]+/fd/\d+")


class ClosedPipeError(InputError, BrokenPipeError):
    """A failure like any other to the app, but the ordinary end of a pipeline to a command."""


def check_writable(path: Path) -> None:
    """Find out before long work what would make `write_file` fail at its start."""
    with _blamed(path):
        if target := _file_to_replace(path):
            descriptor, temporary = _create_beside(target)
            os.close(descriptor)
            os.unlink(temporary)


def write_file(path: Path, text: str | Iterable[str]) -> None:
    """Write the text, or its pieces, as UTF-8. A failure leaves any old file as it was.

    A link is followed and permissions are kept. Devices and pipes are written directly.
    """
    pieces = [text] if isinstance(text, str) else text
    with _blamed(path):
        if not (target := _file_to_replace(path)):
            _write(os.open(os.path.expanduser(path), os.O_WRONLY | os.O_APPEND), pieces, sync=False)
            return
        descriptor, temporary = _create_beside(target)
        try:
            # A new file has nothing to keep, and only some users and file systems may set these.
            with suppress(OSError):
                old = os.stat(target)
                os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
                os.fchown(descriptor, -1, old.st_gid)
                os.fchown(descriptor, old.st_uid, -1)
            _write(descriptor, pieces, sync=True)
            os.replace(temporary, target)
        except BaseException:  # an interrupt too
            with suppress(OSError):
                os.unlink(temporary)
            raise


def _write(descriptor: int, pieces: Iterable[str], sync: bool) -> None:
    with open(descriptor, "w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines(pieces)
        file.flush()
        if sync:  # a network disk may report only now that it is full
            os.fsync(descriptor)


def _file_to_replace(path: Path) -> str | None:
    """The real path of a regular file, which may be new. None for a device, a pipe or an open stream."""
    name = os.path.expanduser(path)
    if not name or "\0" in name:
        raise OSError(errno.EINVAL, "that is not a file name")
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        if name.endswith(os.sep):
            raise
        return os.path.realpath(name)
    if stat.S_ISDIR(mode):
        raise OSError(errno.EISDIR, "it is a folder; name a file in it")
    if not os.access(name, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    return os.path.realpath(name) if stat.S_ISREG(mode) and not _OPEN_STREAM.fullmatch(name) else None


def _create_beside(target: str) -> tuple[int, str]:
    """Unlike `tempfile`, this leaves a new file's permissions to the umask."""
    temporary = os.path.join(os.path.dirname(target), f".alignscope-{os.urandom(6).hex()}.part")
    return os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666), temporary


@contextmanager
def _blamed(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if isinstance(error, BrokenPipeError):
            raise ClosedPipeError(f"cannot write {printable(os.fspath(path))}: its reader has gone", "output") from None
        is_missing = isinstance(error, FileNotFoundError | NotADirectoryError)
        cause = "its folder does not exist" if is_missing else (error.strerror or str(error)).lower()
        raise InputError(f"cannot write {printable(os.fspath(path))}: {cause}", "output") from None
