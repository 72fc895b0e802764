"""Cutting the terminal's bytes into keys, pastes and reports.

Over a slow link Esc and the next key arrive together. Textual reads such a pair as Alt with that key, or as another
key altogether. Here Esc is a key of its own unless a whole sequence follows that a terminal would send.
Textual's parser also stops at a byte that is not UTF-8, and is a hundred times slower on a long paste.
"""

import codecs
import re
from collections.abc import Iterator, Sequence

from textual import constants
from textual.events import Key, Paste
from textual.message import Message

from tui.app.terminal.keyboard import numbered_keys, typed
from tui.app.terminal.stock import XTermParser, stock_keys

_PASTE_START, _PASTE_END = b"\x1b[200~", b"\x1b[201~"
_ESCAPE, _CTRL_C = b"\x1b", b"\x03"

_SEQUENCE = re.compile(
    rb"""\x1b(?:
        \[M[\0 -\xff]{3}                    # an X10 mouse report: three raw bytes
      | \[\[[A-E] | \[\d{1,2}\$             # keys of the Linux console and of rxvt
      | \[[<=>?]?[-\d:;]{0,256}\$?(?<!\[)[@-~]
      | [\[O][@-LN-Z\\-~] | OM
    )""",
    re.VERBOSE,
)
_UNFINISHED = re.compile(rb"\x1b(?:O|\[\[|\[M[\0 -\xff]{0,2}|\[[<=>?]?[-\d:;]{0,256}\$?)?")
# Nobody types these after Esc and a bracket, so they must not be taken for keys even when they are not understood.
_FROM_TERMINAL = re.compile(rb"\x1b\[(?:M|[<=>?]-?\d|\d+[;:~^$@]|G\Z)")
_REPORT = re.compile(rb"\x1b\[(?:[IO]|<\d+;-?\d+;-?\d+[Mm]|\?\d+;\d\$y|48(?:;\d+[\d:]*){4}t)")
_RXVT_MOUSE = re.compile(rb"\x1b\[(\d+);(\d+);(\d+)M")
_RXVT_ARROW = re.compile(rb"\x1b[\[O][a-d]")
_TEXT = re.compile(rb"[^\x1b]+")

_OLD_MOUSE_OFFSET = 32
_BUTTON_BITS = _NO_BUTTON = 3
_MOTION_OR_WHEEL = 32 | 64
# A sequence that is well under way has most likely been cut by the link, so its end is worth a longer wait.
_SECONDS_FOR_THE_REST = 1.0

# A byte that is not UTF-8 is read as Latin-1; as the replacement sign where that would be invisible.
_STRAY_BYTES = {
    0xDC00 + byte: chr(byte) if chr(byte).isprintable() else "\N{REPLACEMENT CHARACTER}" for byte in range(0x80, 0x100)
}


class InputParser:
    """`terminal` is the value of TERM. Times are in seconds, on any steady clock."""

    def __init__(self, terminal: str = "") -> None:
        self._terminal = terminal
        self._reports = XTermParser()
        self._pending = bytearray()
        self._is_pasting = False
        self._last_heard = 0.0
        self._mouse_button = 0

    def feed(self, data: bytes, now: float) -> list[Message]:
        """The events that these bytes complete. Feed no bytes now and then, so that a lone Esc is delivered."""
        silence = now - self._last_heard
        if not data:
            patience = _SECONDS_FOR_THE_REST if self._pending[2:] else constants.ESCAPE_DELAY
            return list(self._events(is_final=True)) if silence >= patience and not self._is_pasting else []
        self._last_heard = now
        if self._is_pasting and data == _CTRL_C and silence >= _SECONDS_FOR_THE_REST:
            data = _PASTE_END + data  # the way out of a paste whose end was lost
        self._pending += data
        if self._is_pasting and _PASTE_END not in self._pending[-len(data) - len(_PASTE_END) :]:
            return []
        return list(self._events(is_final=False))

    def _events(self, is_final: bool) -> Iterator[Message]:
        data, start = bytes(self._pending), 0
        while start < len(data):
            events, end = self._next(data, start, is_final)
            if end == start:
                break
            yield from events
            start = end
        del self._pending[:start]

    def _next(self, data: bytes, start: int, is_final: bool) -> tuple[Sequence[Message], int]:
        """The events at `start`, and where their bytes end: at `start` itself if more must come first."""
        if self._is_pasting:
            if (end := data.find(_PASTE_END, start)) < 0:
                return [], start
            self._is_pasting = False
            # Windows Terminal pads a paste with NUL.
            text = re.sub(r"\r\n?", "\n", _decoded(data[start:end])[0].replace("\0", ""))
            return [Paste(text)] if text else [], end + len(_PASTE_END)
        if plain := _TEXT.match(data, start):
            text, length = _decoded(plain[0], is_final or plain.end() < len(data))
            return typed(text), start + length
        if sequence := _SEQUENCE.match(data, start):
            if (events := self._meaning(sequence[0])) is not None:
                return events, sequence.end()
        elif _UNFINISHED.fullmatch(data, start):
            if not is_final:
                return [], start
            if _FROM_TERMINAL.match(data, start):
                return [], len(data)
        elif self._terminal == "linux" and data.startswith(b"\x1b\t", start):
            return [Key("shift+tab", None)], start + 2
        return typed(_ESCAPE.decode()), start + 1

    def _meaning(self, sequence: bytes) -> Sequence[Message] | None:
        """None if it was typed key by key."""
        if sequence == _PASTE_START:
            self._is_pasting = True
            return []
        if sequence.startswith(b"\x1b[M"):
            return self._old_mouse(sequence[3], sequence[4] - _OLD_MOUSE_OFFSET, sequence[5] - _OLD_MOUSE_OFFSET)
        if mouse := _RXVT_MOUSE.fullmatch(sequence):
            return self._old_mouse(*map(int, mouse.groups()))
        if _REPORT.fullmatch(sequence):
            return self._report(sequence.decode())
        if _RXVT_ARROW.fullmatch(sequence) and not self._terminal.startswith("rxvt"):
            return None
        if (keys := numbered_keys(sequence.decode())) is not None:
            return keys
        return stock_keys(sequence.decode()) or ([] if _FROM_TERMINAL.match(sequence) else None)

    def _old_mouse(self, code: int, column: int, row: int) -> list[Message]:
        """Respell it in the SGR form, the only one that Textual reads. The old forms do not say which button rose."""
        code, final = max(code - _OLD_MOUSE_OFFSET, 0), "M"
        if not code & _MOTION_OR_WHEEL:
            if code & _BUTTON_BITS == _NO_BUTTON:
                code, final = code & ~_BUTTON_BITS | self._mouse_button, "m"
            self._mouse_button = code & _BUTTON_BITS
        return self._report(f"\x1b[<{code};{column};{row}{final}")

    def _report(self, sequence: str) -> list[Message]:
        # Textual types out the characters of a report that it cannot read.
        return [event for event in self._reports.feed(sequence) if not isinstance(event, Key)]


def _decoded(data: bytes, is_final: bool = True) -> tuple[str, int]:
    """The text, and the number of bytes used: the first bytes of a letter wait for its last."""
    text, length = codecs.utf_8_decode(data, "surrogateescape", is_final)
    return text.translate(_STRAY_BYTES), length
