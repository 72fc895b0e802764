"""A stretch of the alignment as an SVG figure for a slide, drawn as the app draws it on a light background."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rich.cells import cell_len
from rich.color import Color

from engine import Alignment, InputError
from engine.writing.figures import markup_text, svg_start
from tui.app.state.outline import Emphasis, Outline
from tui.app.state.wrapping import Lettering, Parts, Wrapping
from tui.app.style.block import drawn_block
from tui.app.style.lines import Line, width_of
from tui.app.style.look import Look

# Characters a line, with the blocks that a wide slide holds at that size. The first that takes the stretch is used.
_SHAPES = ((80, 1), (60, 4), (80, 5), (100, 6), (120, 7))
MOST_CHARACTERS = _SHAPES[-1][0] * _SHAPES[-1][1]
_FEATURE_LINES = 3
_LOOK = Look("true", dark=False, ascii=False)
# The sizes of the figure, in pixels. A monospaced letter is 0.602 of its font's size wide.
_LETTER_SIZE = 20
_TITLE_SIZE = 26
_SMALL_SIZE = 14
_LETTER_WIDTH = 0.602
_PITCH = _LETTER_SIZE * _LETTER_WIDTH
_LINE_HEIGHT = 24
_BASELINE = 19
_MARGIN = 28


def check_slide_size(alignment: Alignment, columns: range) -> None:
    if (size := alignment.width(columns.start, columns.stop)) > MOST_CHARACTERS:
        raise InputError(
            f"a slide holds {MOST_CHARACTERS:,} columns, and this has {size:,}; press m and move to select a stretch"
        )


def slide(wrapping: Wrapping, columns: range, outline: Outline, lettering: Lettering, captions: Sequence[str]) -> str:
    """Draw the columns under a title and over one small line, which are the two `captions`."""
    check_slide_size(wrapping.alignment, columns)
    (title, footnote), key = captions, _legend(lettering.emphasis, wrapping.alignment)
    lines = [line for block in _blocks(wrapping, columns, outline, lettering) for line in (*block, [])][:-1]
    top = _MARGIN + _TITLE_SIZE + _LINE_HEIGHT
    bottom = top + (len(lines) + 1) * _LINE_HEIGHT
    key_width = width_of(key) * _SMALL_SIZE * _LETTER_WIDTH
    width = max(
        max(map(width_of, lines)) * _PITCH,
        cell_len(title) * _TITLE_SIZE * _LETTER_WIDTH,
        (cell_len(footnote) + 2) * _SMALL_SIZE * _LETTER_WIDTH + key_width,
    )
    drawn = [
        svg_start(round(width) + 2 * _MARGIN, bottom + _SMALL_SIZE + _MARGIN, markup_text(title)),
        _text(title, "strong", _MARGIN, _MARGIN + _TITLE_SIZE, _TITLE_SIZE),
        _text(footnote, "dim", _MARGIN, bottom + _SMALL_SIZE * _BASELINE / _LETTER_SIZE, _SMALL_SIZE),
        *_spans(key, _MARGIN + width - key_width, bottom, _SMALL_SIZE),
    ]
    for number, line in enumerate(lines):
        # A row begins with a blank, which here would set it off from the title.
        drawn += _spans(line, _MARGIN - _PITCH, top + number * _LINE_HEIGHT, _LETTER_SIZE)
    return "".join(drawn) + "</svg>\n"


def _legend(emphasis: Emphasis, alignment: Alignment) -> Line:
    """What the letters that stand out mean, each word in its own role."""
    if emphasis == "differences":
        return [(" differs ", "differs")]
    if emphasis == "residues":
        return []
    has_similar = alignment.similarities > alignment.identities
    return [(" identical ", "conserved"), *([(" similar", "strong")] if has_similar else [])]


def _blocks(wrapping: Wrapping, columns: range, outline: Outline, lettering: Lettering) -> Iterator[list[Line]]:
    """The lines of each block, less any that is blank above the rows."""
    alignment = wrapping.alignment
    size = alignment.width(columns.start, columns.stop)
    characters = next(characters for characters, blocks in _SHAPES if size <= characters * blocks)
    features = _FEATURE_LINES if alignment.b.record.features else 0
    parts = Parts(ruler=1, features=features, residues=int(alignment.translated))
    for start, stop in pairwise([*alignment.line_starts(characters, columns), columns.stop]):
        block = drawn_block(wrapping, range(start, stop), parts, outline, lettering)
        yield block._replace(above=[line for line in block.above if any(text.strip() for text, _ in line)]).lines


def _spans(line: Line, x: float, y: float, size: int) -> Iterator[str]:
    """Each letter and word has its own place, as few programs that make slides keep a font's spacing."""
    scale = size / _LETTER_SIZE
    for text, role in line:
        width = cell_len(text) * _PITCH * scale
        if paper := _LOOK.style(role).bgcolor:
            place = f'x="{x:.2f}" y="{y}" width="{width:.2f}" height="{_LINE_HEIGHT * scale:g}"'
            yield f'<rect {place} fill="{_hex(paper)}" shape-rendering="crispEdges"/>\n'
        for word in re.finditer(r"\S+", text):
            start = x + cell_len(text[: word.start()]) * _PITCH * scale
            # What is faint on a screen is lost on a wall.
            yield _text(word[0], "dim" if role == "faint" else role, start, y + _BASELINE * scale, size)
        x += width


def _text(text: str, role: str, x: float, y: float, size: int) -> str:
    style = _LOOK.style(f"base {role}")
    assert style.color
    font = f'font-size="{size}"' + (' font-weight="bold"' if style.bold else "")
    return f'<text x="{x:.2f}" y="{y:g}" {font} fill="{_hex(style.color)}">{markup_text(text)}</text>\n'


def _hex(colour: Color) -> str:
    return colour.get_truecolor().hex
