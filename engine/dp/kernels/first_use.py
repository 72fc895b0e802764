"""Letting numpy answer where the vector kernel is not compiled yet, and compiling it once the answer is out."""

import contextlib
import os
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from pathlib import Path

from engine.dp.kernels import loading
from engine.dp.kernels.cache import private_temporary_folder, source_checksum

# About half of what a compile takes. Longer work may as well wait for it.
MOST_NUMPY_SECONDS = 5.0
# Another run's compile is taken to be under way for this long.
_CLAIM_SECONDS = 120
_KERNELS = Path(__file__).parent

_is_allowed = ContextVar("numpy may stand in", default=False)
_postponed: list[Callable[[], object]] = []


@contextlib.contextmanager
def only_the_alignment(is_so: bool = True) -> Iterator[None]:
    """Says that no ties or cells will be asked for, which would need the kernel after all."""
    token = _is_allowed.set(is_so)
    try:
        yield
    finally:
        _is_allowed.reset(token)


def wants_only_the_alignment() -> bool:
    return _is_allowed.get()


def numpy_stands_in(numpy_seconds: float, use_the_kernel: Callable[[], object]) -> bool:
    """Whether numpy would answer sooner. If only for want of a compile, `use_the_kernel` is kept for later."""
    if not wants_only_the_alignment():
        return False
    if loading.is_too_small_for_any_kernel(numpy_seconds):
        return True
    seconds = numpy_seconds + loading.seconds_spent_in_batch()
    if seconds < loading.LOADING_SECONDS:
        return True
    if seconds > MOST_NUMPY_SECONDS or _is_compiled():
        return False
    _postponed[:] = [use_the_kernel]
    return True


def compile_in_background() -> None:
    """For a process that is about to end. If numpy stood in, a copy of it stays behind to fill the cache."""
    if not _postponed or _is_compiled() or not _claim_the_compile():
        return
    with contextlib.suppress(OSError):
        if os.fork():
            return
        try:
            # Nothing may wait for it: neither the terminal nor the reader of a pipe.
            os.setsid()
            nowhere = os.open(os.devnull, os.O_RDWR)
            for stream in range(3):
                os.dup2(nowhere, stream)
            os.closerange(3, 1024)
            os.nice(10)
            _postponed[0]()
        finally:
            os._exit(0)


def _is_compiled() -> bool:
    """A guess from the cache's file names, since importing numba to ask takes long. A wrong one only costs time."""
    entry = f"tracing.trace_tile_{source_checksum(_KERNELS)}*.nbc"
    with contextlib.suppress(OSError):
        return any(any(folder.glob(within + entry)) for folder, within in _cache_folders())
    return False


def _cache_folders() -> Iterator[tuple[Path, str]]:
    """Where numba keeps code, each with the pattern of its subfolder."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen), "kernels_*/"
        if os.access(chosen, os.W_OK) or not os.path.exists(chosen):
            return
    yield _KERNELS / "__pycache__", ""
    for home in (os.environ.get("XDG_CACHE_HOME", "~/.cache"), "~/Library/Caches"):
        yield Path(os.path.expanduser(home), "numba"), "kernels_*/"
    if temporary := private_temporary_folder():
        yield temporary, "kernels_*/"


def _claim_the_compile() -> bool:
    """Of many runs that start together on one machine, one is enough."""
    if not (folder := private_temporary_folder()):
        return False
    claim = folder / f"compiling-{source_checksum(_KERNELS)}"
    try:
        if claim.exists() and time.time() - claim.stat().st_mtime > _CLAIM_SECONDS:
            claim.unlink()
        claim.touch(exist_ok=False)
    except OSError:
        return False
    return True
