"""The Textual app."""

from tui.app.running import run

__all__ = ["run"]
