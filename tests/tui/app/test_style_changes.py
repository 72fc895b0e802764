"""Shortened style codes draw the same screen."""

import random

import pyte
from rich.color import ColorSystem
from rich.style import Style

from tui.app.terminal.styles import with_changes_only

COLOURS = [None, "default", "red", "bright_cyan", "color(3)", "color(38)", "color(253)", "#260530", "#1e212c"]


def look(cell):
    return cell.bg if cell.data == " " and not (cell.underscore or cell.reverse) else cell


def cells(output):
    screen = pyte.Screen(100, 3)
    pyte.Stream(screen).feed(output + "end")
    return [[look(screen.buffer[y][x]) for x in range(100)] for y in range(3)]


def random_output(rng):
    runs = []
    for _ in range(30):
        marks = {name: rng.random() < 0.2 for name in ("bold", "italic", "underline", "reverse")}
        style = Style(color=rng.choice(COLOURS), bgcolor=rng.choice(COLOURS), **marks)
        runs.append(style.render(rng.choice(["a", "1;4m", " "]), color_system=ColorSystem.TRUECOLOR))
        runs.append(rng.choice(["", "", "", "", "plain", "\x1b[2;5H"]))
    return "".join(runs)


def test_every_cell_looks_the_same():
    for seed in range(100):
        output = random_output(random.Random(seed))
        assert cells(shorter := with_changes_only(output)) == cells(output)
        assert len(shorter) < len(output)


def test_only_the_background_is_sent_again():
    output = "\x1b[38;5;253;48;5;1mA\x1b[0m\x1b[38;5;253;48;5;2mB\x1b[0m"
    assert with_changes_only(output) == "\x1b[38;5;253;48;5;1mA\x1b[48;5;2mB\x1b[0m"
