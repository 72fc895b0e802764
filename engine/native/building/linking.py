"""Joining object files into the library, with the machine's C compiler or else with ziglang."""

import importlib.util
import os
import platform
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ZIGLANG = "ziglang==0.17.1"


class BuildError(Exception):
    """The library could not be built. The message names the cause."""


def this_machine() -> str:
    machine = platform.machine()
    return "aarch64" if machine == "arm64" else machine


def c_compiler() -> list[str] | None:
    """The command in $CC, or else the usual one, if that is installed."""
    for command in shlex.split(os.environ.get("CC", "")), ["cc"], ["gcc"], ["clang"]:
        if command and shutil.which(command[0]):
            return command
    return None


def linker(machine: str) -> list[str]:
    """The command that links for `machine`. Only ziglang is asked to do so for another kind than this one."""
    if sys.platform == "win32":
        raise BuildError("on Windows they need WSL")
    if machine == this_machine() and (command := c_compiler()):
        return command
    if not importlib.util.find_spec("ziglang"):
        raise BuildError(f"nothing here can link for {machine}; install a C compiler for it, or {ZIGLANG} with pip")
    system = "macos" if sys.platform == "darwin" else "linux-gnu"
    return [sys.executable, "-m", "ziglang", "cc", "-target", f"{machine}-{system}"]


def link(command: list[str], objects: list[Path], library: Path) -> None:
    """Replaces the library in one step, so a process that has the old one loaded is not disturbed."""
    # The kernels need only memcpy and its like, which Python has loaded, so no C library need be installed.
    options = ["-shared"] if sys.platform == "darwin" else ["-shared", "-nostdlib"]
    with tempfile.TemporaryDirectory(dir=library.parent) as folder:
        linked = Path(folder, library.name)
        # ziglang would keep a cache in the home folder, which may be missing.
        environment = os.environ | {"ZIG_GLOBAL_CACHE_DIR": folder, "ZIG_LOCAL_CACHE_DIR": folder}
        line = [*command, *options, "-o", str(linked), *map(str, objects)]
        done = subprocess.run(line, capture_output=True, text=True, env=environment)
        if done.returncode:
            said = (done.stderr + done.stdout).strip() or f"it ended with status {done.returncode}"
            raise BuildError(f"`{shlex.join(command)}` could not link them (CC can name another C compiler): {said}")
        linked.replace(library)
