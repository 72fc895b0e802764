"""Builds the library. An install runs this through `hook.py`; by hand it can also build for another machine."""

import argparse
import sys
from pathlib import Path

from engine.native import library
from engine.native.building.linking import BuildError, link, linker, this_machine
from engine.native.building.units import compiled_objects


def main() -> None:
    parser = argparse.ArgumentParser("python -m engine.native.building", description=__doc__)
    parser.add_argument("--machine", default=this_machine(), help="x86_64 or aarch64")
    parser.add_argument("--output", type=Path, default=library.PATH, help="the library to write")
    parser.add_argument("--objects", type=Path, default=Path("build"), help="where to keep objects for the next build")
    given = parser.parse_args()
    try:
        command = linker(given.machine)  # first, as it would be a pity to miss it after the wait
        link(command, compiled_objects(given.machine, given.objects / given.machine, _say), given.output)
    except (BuildError, OSError) as error:
        sys.exit(f"alignscope's kernels could not be built: {error}")


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


if __name__ == "__main__":
    main()
