"""The table with its arrows and path, as SVG or as a LaTeX document."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.base.text import printable
from engine.pairwise.grid import DIAGONAL_ARROW, LEFT_ARROW, UP_ARROW, Grid
from engine.scoring.numbers import format_number
from engine.writing.figures import markup_text, svg_start

Cell = tuple[int, int]
_MOVES = {DIAGONAL_ARROW: (1, 1), UP_ARROW: (1, 0), LEFT_ARROW: (0, 1)}
_INK, _FAINT, _PATH_INK, _PATH_PAPER = "222222", "888888", "C44E00", "FBE3B8"
_LINE = 17
# The paper of a pair that is certain. Dark text can still be read on it.
_CERTAIN_PAPER = np.array([107, 174, 214])


@dataclass(frozen=True)
class TableFigure:
    """`letters` label the rows and the columns. An arrow is its cell, its target, and whether the path takes it.

    A table of `chances` is shaded by them, in place of along the path.
    """

    caption: list[str]
    letters: tuple[list[str], list[str]]
    texts: list[list[str]]
    path: set[Cell]
    arrows: list[tuple[Cell, Cell, bool]]
    chances: NDArray[np.float64] | None = None

    @classmethod
    def of(
        cls, grid: Grid, layer: int, caption: list[str], letters: tuple[list[str], list[str]], job: Job
    ) -> "TableFigure":
        whole = range(grid.m + 1), range(grid.n + 1)
        values = grid.values(*whole, layer, job).tolist()
        texts = [["" if math.isnan(value) else format_number(value) for value in row] for row in values]
        back, path = (1 if grid.direction == "prefix" else -1), set(grid.path_in(layer, job))
        cells = grid.path_in(0)[::back]
        taken = {
            (cell, (min(abs(cell[0] - before[0]), 1), abs(cell[1] - before[1]))) for before, cell in pairwise(cells)
        }
        arrows = [
            ((i, j), (i - back * move[0], j - back * move[1]), (i, j) in path and ((i, j), move) in taken)
            for i, row in enumerate(grid.arrows(*whole, layer, job).tolist())
            for j, bits in enumerate(row)
            for bit, move in _MOVES.items()
            if bits & bit
        ]
        return cls(caption, letters, texts, path, arrows)

    def paper(self, i: int, j: int) -> str:
        if self.chances is None:
            return _PATH_PAPER if (i, j) in self.path else "FFFFFF"
        return bytes((255 + np.nan_to_num(self.chances[i, j]) * (_CERTAIN_PAPER - 255)).astype(np.uint8)).hex().upper()

    @property
    def digits(self) -> int:
        return max(2, *(len(text) for row in self.texts for text in row))

    def cells(self) -> Iterator[tuple[int, int, str]]:
        return ((i, j, text) for i, row in enumerate(self.texts) for j, text in enumerate(row))

    def arrow_ends(self, cell: Cell, target: Cell) -> tuple[float, float, float, float]:
        """Column and row of its tail, then of its head. It lies across the border, clear of both numbers."""
        down, across = target[0] - cell[0], target[1] - cell[1]
        return cell[1] + 0.34 * across, cell[0] + 0.3 * down, cell[1] + 0.66 * across, cell[0] + 0.7 * down


def table_svg(figure: TableFigure) -> str:
    wide, high = 24 + 10 * figure.digits, 40
    left, top = 40 + wide / 2, 50 + len(figure.caption) * _LINE + high / 2
    rows, columns = map(len, figure.letters)
    width = max(56 + columns * wide, 32 + round(8.5 * max(map(len, figure.caption))))
    parts = [svg_start(width, round(top + rows * high), markup_text(figure.caption[0])), "<defs>"]
    for colour in _FAINT, _PATH_INK:
        parts.append(
            f'<marker id="head{colour}" viewBox="0 0 6 6" refX="5" refY="3" markerWidth="7" markerHeight="7" '
            f'markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L6 3L0 6z" fill="#{colour}"/></marker>'
        )
    parts.append(f'</defs><g fill="#{_INK}">')
    for number, line in enumerate(figure.caption):
        parts.append(f'<text x="16" y="{24 + number * _LINE}" xml:space="preserve">{markup_text(line)}</text>')

    def text(x: float, y: float, words: str, is_bold: bool) -> str:
        weight = ' font-weight="bold"' if is_bold else ""
        return f'<text x="{x:g}" y="{y + 5:g}" text-anchor="middle"{weight}>{markup_text(words)}</text>'

    parts += [text(26, top + i * high, letter, True) for i, letter in enumerate(figure.letters[0])]
    parts += [text(left + j * wide, top - 34, letter, True) for j, letter in enumerate(figure.letters[1])]
    for i, j, number_text in figure.cells():
        x, y, is_on_path = left + j * wide, top + i * high, (i, j) in figure.path
        place = f'x="{x - wide / 2:g}" y="{y - high / 2:g}" width="{wide}" height="{high}"'
        parts.append(f'<rect {place} fill="#{figure.paper(i, j)}" stroke="#DDDDDD"/>')
        parts.append(text(x, y, number_text, is_on_path))
    for cell, target, is_taken in figure.arrows:
        x, y, to_x, to_y = figure.arrow_ends(cell, target)
        line = f"M{left + x * wide:.1f} {top + y * high:.1f}L{left + to_x * wide:.1f} {top + to_y * high:.1f}"
        colour, thickness = (_PATH_INK, 2) if is_taken else (_FAINT, 1)
        parts.append(
            f'<path d="{line}" stroke="#{colour}" stroke-width="{thickness}" marker-end="url(#head{colour})"/>'
        )
    return "\n".join([*parts, "</g></svg>\n"])


def table_latex(figure: TableFigure) -> str:
    """A document that needs only TikZ. Its page is cut to the picture, which can also be copied into another."""
    wide, high = 0.6 + 0.22 * figure.digits, 0.95
    lines = [
        r"\documentclass{article}",
        r"\usepackage{tikz}",
        r"\newsavebox{\alignscopetable}",
        r"\begin{document}",
        r"\begin{lrbox}{\alignscopetable}%",
        rf"\begin{{tikzpicture}}[x={wide:.2f}cm, y=-{high}cm, >=stealth]",
        rf"\definecolor{{pathink}}{{HTML}}{{{_PATH_INK}}}\definecolor{{pathpaper}}{{HTML}}{{{_PATH_PAPER}}}",
    ]
    caption = r"\\".join(rf"\strut {_latex_text(line)}" for line in figure.caption)
    lines.append(rf"\node[anchor=south west, align=left, font=\small\ttfamily] at (-1.2,-1.2) {{{caption}}};")
    for side, place in enumerate(("(-0.85,{})", "({},-0.85)")):
        letters = enumerate(figure.letters[side])
        lines += [
            rf"\node at {place.format(at)} {{\ttfamily {_latex_text(letter)}}};" for at, letter in letters if letter
        ]
    for i, j, text in figure.cells():
        style, number = (", fill=pathpaper", rf"\mathbf{{{text}}}") if (i, j) in figure.path else ("", text or "{}")
        lines.append(
            rf"\draw[black!15{style}] ({j - 0.5},{i - 0.5}) rectangle +(1,1); \node at ({j},{i}) {{${number}$}};"
        )
    for cell, target, is_taken in figure.arrows:
        ends = "({:.2f},{:.2f}) -- ({:.2f},{:.2f})".format(*figure.arrow_ends(cell, target))
        lines.append(rf"\draw[->, {'pathink, thick' if is_taken else 'black!50'}] {ends};")
    lines += [
        r"\end{tikzpicture}%",
        r"\end{lrbox}",
        r"\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi",
        r"\pdfpagewidth=\dimexpr\wd\alignscopetable+1cm\relax",
        r"\pdfpageheight=\dimexpr\ht\alignscopetable+\dp\alignscopetable+1cm\relax",
        r"\hoffset=\dimexpr0.5cm-1in\relax \voffset=\hoffset",
        r"\shipout\hbox{\usebox{\alignscopetable}}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _latex_text(text: str) -> str:
    """For a typewriter font, in which each ASCII character has its own code. Others are written as escapes."""
    plain = printable(text).encode("ascii", "backslashreplace").decode()
    return "".join(
        char if char.isalnum() or char in ".,:;()/+-=" else "~" if char == " " else rf"{{\char{ord(char)}}}"
        for char in plain
    )
