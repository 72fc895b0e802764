"""The disk cache of compiled code. It is only ever a help: whatever goes wrong with it, the code is compiled anew."""

import contextlib
import functools
import hashlib
import os
import pickle
import re
import stat
import tempfile
import uuid
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

_DIGEST_BYTES = 32
_PACKAGE = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^ *from engine([\w.]*) import (\([^)]*|.*)", re.MULTILINE)

# An ordinary run passes over these.
failures_to_save: list[str] = []


class Entries:
    """Stands in for numba's index and numbered files, which two writers can leave pointing at each other's code.

    Here each entry is one file, named after its key and put in place whole, so the order of writers cannot matter.
    """

    def __init__(self, folder: Path, name: str, numba_version: str, read_only: Sequence[Path] = ()) -> None:
        self._folder, self._name, self._numba_version, self._read_only = folder, name, numba_version, read_only

    def load(self, key: object) -> Any:
        for folder in (self._folder, *self._read_only):
            with contextlib.suppress(OSError):
                stored = (folder / self._path(key).name).read_bytes()
                digest, data = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
                if digest == self._digest(key, data):
                    return pickle.loads(data)
        return None

    def save(self, key: object, code: object) -> None:
        from numba.core.serialize import dumps

        data, path = dumps(code), self._path(key)
        unfinished = path.with_suffix(f".{uuid.uuid4().hex}.tmp")
        try:
            unfinished.write_bytes(self._digest(key, data) + data)
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)

    def _path(self, key: object) -> Path:
        return self._folder / f"{self._name}.{self._digest(key, b'').hex()[:20]}.nbc"

    def _digest(self, key: object, data: bytes) -> bytes:
        """The key holds the argument types and the processor."""
        return hashlib.sha256(f"{self._numba_version} {key}".encode() + data).digest()


def make_dependable(cache: Any, numba_version: str, skip_the_compiler: bool) -> None:
    """Give a function's numba cache our entries, and turn its failures into misses.

    Before it reads cached code, numba imports all that a compile could need: a quarter of a short run. Cached code
    needs only the runtime, which is all that `skip_the_compiler` sets up.
    """
    from numba.core.runtime import rtsys

    folder = Path(cache.cache_path)
    cache._cache_file = Entries(folder, cache._impl.filename_base, numba_version, _passed_over(folder, cache))
    numba_load, numba_save = cache.load_overload, cache.save_overload

    def load(signature: Any, context: Any) -> Any:
        with contextlib.suppress(Exception):
            if not skip_the_compiler:
                return numba_load(signature, context)
            rtsys.initialize(context)
            return cache._load_overload(signature, context)
        return None

    def save(signature: Any, code: Any) -> None:
        try:
            numba_save(signature, code)
        except OSError as error:
            failures_to_save.append(error.strerror or str(error))

    cache.load_overload, cache.save_overload = load, save


def _passed_over(folder: Path, cache: Any) -> list[Path]:
    """The folders that numba prefers to this one, but cannot write. An image or a shared install has its code there."""
    source = cache._py_func.__code__.co_filename
    preferred = [Path(source).parent / "__pycache__"]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        preferred.insert(0, Path(chosen, cache._impl.locator.get_suitable_cache_subpath(source)))
    return preferred[: preferred.index(folder)] if folder in preferred else preferred


@functools.cache
def source_checksum(folder: Path, package: Path = _PACKAGE) -> str:
    """Of the folder's modules and all that they import from the engine: any constant there may be compiled in."""
    sources: dict[Path, bytes] = {}
    waiting = list(folder.glob("*.py"))
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources[path] = path.read_bytes()
            waiting += _imported_files(sources[path], package)
    return f"{zlib.crc32(b''.join(sources[path] for path in sorted(sources))):08x}"


def _imported_files(source: bytes, package: Path) -> list[Path]:
    files = []
    for module, names in _IMPORT.findall(source):
        stem = package.joinpath(*module.decode().split("."))
        if stem.is_dir():
            files += [stem / "__init__.py", *(stem / f"{name}.py" for name in re.findall(r"\w+", names.decode()))]
        else:
            files.append(stem.with_suffix(".py"))
    return [file for file in files if file.is_file()]


def private_temporary_folder() -> Path | None:
    """The cache holds code that will be run, so a folder that anyone else can write is not used."""
    try:
        folder = Path(tempfile.gettempdir()) / f"alignscope-{os.getuid()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return None
    is_private = stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid() and not status.st_mode & 0o077
    return folder if is_private and os.access(folder, os.W_OK) else None
