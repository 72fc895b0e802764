"""Compiling the kernels a unit at a time, on every core. A unit whose source has not changed is kept from last time."""

import os
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

from engine.native.building.linking import BuildError
from engine.native.fingerprint import functions_reached
from engine.native.inventory import all_kernels
from engine.native.kernel import Entry
from engine.native.levels import LEVELS, Level

# Each takes about 400 MB, and the largest units leave little for any more to do.
_MOST_PROCESSES = 4

# How numba, without its runtime, refuses to allocate.
_SIGNS_OF_ALLOCATING = "NRT required but not enabled", "Only accept returning of array passed into the function"


class Unit(NamedTuple):
    """The kernels of one module for one type of lane, with those that call into that module."""

    name: str
    entries: dict[str, Entry]  # by the kernel's name

    def object_file(self, folder: Path, level: Level) -> Path:
        """Its name changes with the source and with the compiler."""
        made_from = [version("numba"), version("llvmlite"), *(entry.symbol for entry in self.entries.values())]
        return folder / f"{self.name}-{zlib.crc32(repr(made_from).encode()):08x}-{level.llvm_cpu}.o"


def compiled_objects(machine: str, folder: Path, say: Callable[[str], None]) -> list[Path]:
    """Brings the object files in `folder` up to date, and lists them."""
    if machine not in LEVELS:
        raise BuildError(f"they are written for {' and '.join(LEVELS)}, and this machine is {machine}")
    try:
        files = [(unit, [unit.object_file(folder, level) for level in LEVELS[machine]]) for unit in _units()]
    except PackageNotFoundError as error:
        raise BuildError(f"{error.name} is not installed; `pip install .` brings it for the build") from None
    folder.mkdir(parents=True, exist_ok=True)
    _compile_all([unit for unit, paths in files if not all(map(Path.exists, paths))], machine, folder, say)
    objects = [path for _, paths in files for path in paths]
    if machine == "x86_64":
        objects.append(_processor_queries(folder))
    for outdated in set(folder.glob("*.o")).difference(objects):
        outdated.unlink(missing_ok=True)
    return objects


def _units() -> list[Unit]:
    """The largest come first, so that no core is left with one at the end."""
    kernels = all_kernels()
    modules = {kernel.source.__module__ for kernel in kernels}
    units: dict[str, dict[str, Entry]] = defaultdict(dict)
    sizes: dict[str, int] = defaultdict(int)
    for kernel in kernels:
        reached = functions_reached(kernel.source)
        module = [function.__module__ for function in reached if function.__module__ in modules][-1]
        for lane in kernel.lanes:
            name = module.removeprefix("engine.") + (f".{lane}" if lane else "")
            units[name][kernel.name] = kernel.entry(lane)
            sizes[name] += sum(len(function.__code__.co_code) for function in reached)
    return [Unit(name, units[name]) for name in sorted(units, key=sizes.__getitem__, reverse=True)]


def _compile_all(units: list[Unit], machine: str, folder: Path, say: Callable[[str], None]) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ProcessPoolExecutor(min(cores, _MOST_PROCESSES))
    try:
        running = {pool.submit(_compile, unit, machine, folder): unit for unit in units}
        for number, done in enumerate(as_completed(running), 1):
            done.result()
            say(f"compiled {number} of {len(units)}: {running[done].name}")
    except BrokenProcessPool:
        raise BuildError("the compiler was killed, most likely for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _compile(unit: Unit, machine: str, folder: Path) -> None:
    # Imported late, so that a missing numba is reported as such.
    from engine.native.building import emitting, translating

    sources = {kernel.name: kernel.source for kernel in all_kernels()}
    codes, exported = [], {}
    for name, entry in unit.entries.items():
        with _compiling(name):
            code, function = translating.translated(sources[name], entry)
        codes.append(code)
        exported[function] = entry.symbol
    with _compiling(unit.name):
        bitcode = emitting.joined(codes, exported)
        for level in LEVELS[machine]:
            _write(unit.object_file(folder, level), emitting.object_code(bitcode, machine, level, [*exported.values()]))


@contextmanager
def _compiling(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # noqa: BLE001 (numba's errors cannot all be sent to the parent process)
        cause = str(error)
        if any(sign in cause for sign in _SIGNS_OF_ALLOCATING):
            cause = f"a kernel may not allocate, as a new array, a list or a copy between slices does.\n{cause}"
        raise BuildError(f"{name} does not compile: {cause}") from None


def _processor_queries(folder: Path) -> Path:
    from engine.native.building import emitting

    bitcode = emitting.joined([emitting.ASKING_THE_PROCESSOR], {"cpuid": "cpuid", "xgetbv": "xgetbv"})
    _write(path := folder / "cpuid.o", emitting.object_code(bitcode, "x86_64", LEVELS["x86_64"][-1], []))
    return path


def _write(path: Path, content: bytes) -> None:
    """A build that is interrupted leaves no half of a file for the next one to trust."""
    partial = path.with_suffix(f".{os.getpid()}")
    partial.write_bytes(content)
    partial.replace(path)
