"""Hatch's build hook, which puts the library of kernels into a wheel or an editable install."""

import os
import platform
import runpy
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_LIBRARY = "engine/native/libkernels.so"


class KernelsHook(BuildHookInterface[Any]):
    def dependencies(self) -> list[str]:
        """ziglang is large, so it is fetched only where there is no C compiler."""
        linking = runpy.run_path(str(Path(self.root, "engine/native/building/linking.py")))
        return [] if linking["c_compiler"]() else [linking["ZIGLANG"]]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._temporary = tempfile.TemporaryDirectory()
        root, temporary = Path(self.root), Path(self._temporary.name)
        library = root / _LIBRARY if version == "editable" else temporary / Path(_LIBRARY).name
        objects = root / "build" if _can_fill(root / "build") else temporary
        print("Building alignscope's kernels, which takes a minute or two.", file=sys.stderr, flush=True)
        # In a process of its own, because the build starts more of them, and sets numba's options.
        command = [sys.executable, "-m", "engine.native.building", "--output", str(library), "--objects", str(objects)]
        # PYTHONSAFEPATH would hide the source in `root` from it.
        if status := subprocess.run(command, cwd=root, env=os.environ | {"PYTHONSAFEPATH": ""}).returncode:
            sys.exit(status)
        if version != "editable":
            build_data["force_include"][str(library)] = _LIBRARY
        # The library uses nothing of Python's, so one wheel serves every version of it.
        build_data.update(pure_python=False, tag=f"py3-none-{_platform_tag()}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._temporary.cleanup()


def _can_fill(folder: Path) -> bool:
    return os.access(folder if folder.exists() else folder.parent, os.W_OK)


def _platform_tag() -> str:
    if sys.platform == "darwin":  # where Python's own may name two kinds of machine, and an older system
        return f"macosx_11_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")
