"""Textual's driver, with our parser and with job control as a shell expects it."""

import asyncio
import os
import select
import signal
import termios
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from textual.drivers.linux_driver import LinuxDriver

from tui.app.terminal.parser import InputParser
from tui.app.terminal.stock import CatchingApp
from tui.app.terminal.styles import with_changes_only

LEAVING_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)

_BACKGROUND_SIGNALS = (signal.SIGTTIN, signal.SIGTTOU)
# While the shell has the terminal there is nothing to restore, so `kill %1` may end the app outright.
_SIGNALS_WHILE_STOPPED = (*LEAVING_SIGNALS, *_BACKGROUND_SIGNALS, signal.SIGTSTP, signal.SIGCONT)
_DISCONNECTED = 128 + signal.SIGHUP
_POLL_SECONDS = 0.1
_READ_BYTES = 1 << 16


class TerminalDriver(LinuxDriver):
    def __init__(self, app: CatchingApp, **options: Any) -> None:
        super().__init__(app, **options)
        self._owner = app
        self._parser = InputParser(os.environ.get("TERM", ""))
        self._event_loop = asyncio.get_running_loop()
        self._has_terminal = False
        # These replace Textual's handlers, which may run in the middle of a frame and stop this process alone.
        self._event_loop.add_signal_handler(signal.SIGTSTP, self.suspend_job)
        self._event_loop.add_signal_handler(signal.SIGCONT, self._recover_from_stop)

    def start_application_mode(self) -> None:
        self._wait_for_foreground()
        super().start_application_mode()  # type: ignore[no-untyped-call]
        self._has_terminal = True

    def stop_application_mode(self) -> None:
        self._has_terminal = False
        super().stop_application_mode()

    def write(self, data: str) -> None:
        super().write(with_changes_only(data))

    def suspend_job(self) -> None:
        """Give the terminal back and stop. Returns after `fg`, or at once where no shell could continue the job."""
        if not self._has_terminal:
            return
        # If the whole job was signalled, the shell may have taken the terminal already.
        with _handling(_BACKGROUND_SIGNALS, signal.SIG_IGN):
            self.suspend_application_mode()
        with _handling(_SIGNALS_WHILE_STOPPED, signal.SIG_DFL):
            # The shell waits for its own child, which may be `make`, so the whole process group has to stop.
            os.killpg(os.getpgrp(), signal.SIGTSTP)
        self._resume()

    def _recover_from_stop(self) -> None:
        """SIGSTOP gives no warning, and the shell has since changed the terminal's modes and written on it."""
        if self._has_terminal:
            self._wait_for_foreground()
            self.suspend_application_mode()
            self._resume()

    def _resume(self) -> None:
        self.resume_application_mode()
        self._owner.refresh(layout=True)

    def _wait_for_foreground(self) -> None:
        """The system stops a background job that drains its terminal, as often as `bg` continues it."""
        exit_if_disconnected()
        with _handling(_SIGNALS_WHILE_STOPPED, signal.SIG_DFL):
            try:
                termios.tcdrain(self.fileno)
            except termios.error:
                if self.input_tty:  # it has gone, or the shell has
                    os._exit(_DISCONNECTED)

    def run_input_thread(self) -> None:
        try:
            while not self.exit_event.is_set() and (data := self._read()) is not None:
                for event in self._parser.feed(data, time.monotonic()):
                    self.process_message(event)
        except Exception as error:  # noqa: BLE001  without this thread no key would work, not even Ctrl+C
            self._event_loop.call_soon_threadsafe(self._owner.crash, error)

    def _read(self) -> bytes | None:
        """No bytes if nothing was typed for a moment; None once the terminal is no longer ours."""
        if not select.select([self.fileno], [], [], _POLL_SECONDS)[0]:
            return b""
        with suppress(OSError):
            if data := os.read(self.fileno, _READ_BYTES):
                return data
        exit_if_disconnected()  # a parent may not pass SIGHUP on
        return None


def exit_if_disconnected() -> None:
    """There is then no terminal to restore, and a failure to write to it is no fault."""
    if not os.isatty(2):
        os._exit(_DISCONNECTED)


@contextmanager
def _handling(numbers: tuple[signal.Signals, ...], handler: signal.Handlers) -> Iterator[None]:
    with ExitStack() as stack:
        for number in numbers:
            stack.callback(signal.signal, number, signal.signal(number, handler))
        yield
