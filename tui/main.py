"""The `alignscope` command."""

import os
import sys


def main() -> None:
    # numpy would start a thread for each core, for linear algebra that is never used here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from tui.commands.running import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    sys.exit(status)


if __name__ == "__main__":
    main()
