"""The `alignscope` command."""

import contextlib
import gc
import os
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tui.commands.invocation import Launch

_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


def main() -> None:
    # numpy would start a thread for each core, for linear algebra that is never used here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Collecting garbage among imports, and taking them apart at exit, would be a third of a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from tui.commands.running import run
        from tui.commands.syntax import COMMANDS

        arguments = sys.argv[1:]
        if not arguments or arguments[0] not in COMMANDS:
            sys.exit(run(arguments, _open_app))
        status = run(arguments)
    except KeyboardInterrupt:
        status = 130
    with contextlib.suppress(OSError):
        sys.stderr.flush()
    os._exit(status)


def _open_app(launch: "Launch") -> int:
    from tui.app import run

    return run(launch)


if __name__ == "__main__":
    main()
