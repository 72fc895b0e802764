"""The Textual app."""

import gc
import os

from tui.commands.invocation import Launch

__all__ = ["run"]

# A full collection can take longer than a key may, so those are rare.
_COLLECTION_THRESHOLDS = 2_000, 10, 300


def run(launch: Launch) -> int:
    """Open the app, and give the exit status."""
    # What the imports make is never garbage. Searching it would slow the start, and stall a key now and then.
    gc.disable()
    # At 60 frames a second, a key that changes the layout would wait for two or three frames.
    os.environ.setdefault("TEXTUAL_FPS", "240")
    from tui.app.running import run_in_terminal

    gc.freeze()
    gc.set_threshold(*_COLLECTION_THRESHOLDS)
    gc.enable()
    return run_in_terminal(launch)
