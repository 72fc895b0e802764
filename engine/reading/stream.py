"""Text read once from start to end, in bounded memory."""

import re
from collections.abc import Iterable, Iterator

from engine.base.errors import LimitError
from engine.reading import limits

Piece = tuple[int, str]
"""Some text, after the number of the line on which it starts."""

_BLOCK_CHARACTERS = 1 << 17


class TextStream:
    """Holds one block at a time. A block ends with a line, unless that line is very long."""

    def __init__(self, texts: Iterable[str]) -> None:
        self.line = 1
        self._blocks = _blocks(texts)
        self._block = ""
        self._position = 0
        self._inside_line = False

    def at_end(self) -> bool:
        if self._position == len(self._block):
            self._block, self._position = next(self._blocks, ""), 0
        return not self._block

    def peek(self, size: int) -> str:
        """Up to `size` of the next characters, which stay unread."""
        return "" if self.at_end() else self._block[self._position : self._position + size]

    def read_line(self, limit: int | None = None) -> str:
        """The next line with its line break, or nothing at the end."""
        limit = limit or limits.LINE_CHARACTERS
        parts, size = [], 0
        while not self.at_end():
            part = self._take(self._block.find("\n", self._position) + 1 or len(self._block))
            parts.append(part)
            size += len(part)
            if size > limit + 1:
                raise LimitError(f"a line is longer than the limit of {limit:,} characters; check the line breaks")
            if not self._inside_line:
                break
        return "".join(parts)

    def read_filled_line(self) -> str:
        """The next line that is not blank, stripped, or nothing at the end."""
        while line := self.read_line():
            if line := line.strip():
                return line
        return ""

    def read_to_last(self, marker: str) -> str:
        """All before the last line in memory that starts with `marker`."""
        found = self._block.rfind("\n" + marker, self._position)
        return self._take(found + 1) if found >= 0 else ""

    def read_matching(self, lines: re.Pattern[str]) -> str:
        """As many of the next lines in memory as the pattern takes."""
        found = lines.match(self._block, self._position)
        return self._take(found.end()) if found else ""

    def peek_matches(self, lines: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """The pattern's matches end to end on the next lines in memory, which stay unread until `skip`."""
        block, start = self._block, self._position
        while found := lines.match(block, start):
            yield found
            start = found.end()

    def skip(self, found: re.Match[str]) -> None:
        """Pass all up to the end of this match."""
        self._take(found.end())

    def pieces(self, until: str | None = None) -> Iterator[Piece]:
        """All before the next line that starts with `until`, indented or not."""
        while not self.at_end():
            stop = self._find_line(until) if until else None
            if stop != self._position:
                yield self.line, self._take(len(self._block) if stop is None else stop)
            if stop is not None:
                return

    def _find_line(self, marker: str) -> int | None:
        block, start = self._block, self._position
        while (found := block.find(marker, start)) >= 0:
            line_start = max(block.rfind("\n", start, found) + 1, start)
            continued = self._inside_line and line_start == self._position
            if not continued and not block[line_start:found].strip():
                return line_start
            start = block.find("\n", found) + 1 or len(block)
        return None

    def _take(self, end: int) -> str:
        text = self._block[self._position : end]
        self._position = end
        self._inside_line = not text.endswith("\n")
        self.line += text.count("\n")
        return text


def _blocks(texts: Iterable[str]) -> Iterator[str]:
    held = ""
    for text in texts:
        held += text
        if len(held) > _BLOCK_CHARACTERS:
            # A line too long to hold is cut between words, so that a position number stays whole.
            near_end = len(held) - _BLOCK_CHARACTERS // 2
            end = held.rfind("\n", near_end) + 1 or held.rfind(" ", near_end) + 1 or len(held)
            yield held[:end]
            held = held[end:]
    yield held if held.endswith("\n") else held + "\n"
