"""The app's speed and its weight on the wire, measured from outside through a pseudo-terminal."""

import random
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.seeded import GENOMES
from tests.tui.terminal import ALIGNSCOPE, Terminal

_EMPTY_APP = """
from textual.app import App
from textual.widgets import Static

class Empty(App):
    def compose(self):
        yield Static("first screen")

Empty().run()
"""
_QUIET_SECONDS = 0.08
_PATIENCE_SECONDS = 60

Figure = tuple[str, float, str]


def measure(pair) -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        return [*_launch(folder, pair), *_large_grid(folder), *_paste(), *_scrolling(folder), *_genomes()]


def _dna(length, seed):
    return "".join(random.Random(seed).choices("ACGT", k=length))


def _saved(folder, name, letters):
    path = folder / f"{name}.fa"
    path.write_text(f">{name}\n{letters}\n")
    return path


def _launch(folder, pair):
    def seconds(command, sign):
        began = time.perf_counter()
        with Terminal(command) as terminal:
            terminal.wait_for_bytes(sign)
            return time.perf_counter() - began

    files = [_saved(folder, name, letters) for name, letters in zip("ab", pair, strict=True)]
    launches = [([sys.executable, "-c", _EMPTY_APP], b"first screen"), (ALIGNSCOPE, b"identity")]
    launches.append(([*ALIGNSCOPE, *files], b"identity"))
    runs = [[seconds(*launch) for launch in launches] for _ in range(7)]
    empty, ours, with_pair = map(median, zip(*runs, strict=True))
    return [
        ("launch of an empty Textual app", 1000 * empty, "ms"),
        ("launch to a first screen with a result", 1000 * ours, "ms"),
        ("launch against the empty app", ours / empty, "x"),
        ("launch on the 16 kb pair, to its alignment", 1000 * with_pair, "ms"),
    ]


def _settle(terminal):
    """Wait for the result, and for the background work that follows it."""
    terminal.wait_for_bytes(b"identity")
    terminal.read_until_quiet(1)
    while "Esc stops" in terminal.text:
        terminal.read_until_quiet(1)


def _press(terminal, keys, until=""):
    """Milliseconds until the last byte of the answer, and its bytes. It is not over until the screen shows `until`."""
    start, began = len(terminal.output), time.perf_counter()
    terminal.send(keys)
    terminal.wait_until(lambda: len(terminal.output) > start)
    ended = time.perf_counter()
    while True:
        if terminal.read(_QUIET_SECONDS):
            ended = time.perf_counter()
        elif not until or until in terminal.text:
            break
        assert time.perf_counter() - began < _PATIENCE_SECONDS, terminal.text
    return 1000 * (ended - began), len(terminal.output) - start


def _large_grid(folder):
    a, b = (_saved(folder, name, _dna(100_000, seed)) for seed, name in enumerate("ab"))
    places = random.Random(0)
    with Terminal([*ALIGNSCOPE, a, b, "--mode", "global"]) as terminal:
        _settle(terminal)
        jumps = []
        for _ in range(15):
            i, j = places.randrange(100_000), places.randrange(100_000)
            _press(terminal, f"g{i} {j}")
            jumps.append(_press(terminal, "\r", until=f"({i}, {j}) best = ")[0])
        moves = [_press(terminal, key) for key in "jlkhljhk" * 5]
        start = len(terminal.output)
        terminal.read_until_quiet(2)
        idle = len(terminal.output) - start
    with Terminal([*ALIGNSCOPE, "samples/hba_human.fa", "samples/hbb_human.fa"]) as terminal:
        _settle(terminal)
        _press(terminal, "g1 1\r")
        sizes = [_press(terminal, key)[1] for key in "jl" * 8 + "kh" * 8]
    return [
        ("cursor move on 100 kb x 100 kb, median", median(milliseconds for milliseconds, _ in moves), "ms"),
        ("jump to a cell of 100 kb x 100 kb, median", median(jumps), "ms"),
        ("jump to a cell of 100 kb x 100 kb, slowest of 15", max(jumps), "ms"),
        ("cursor move at 120x40 in true colour, median", median(sizes), "bytes"),
        ("cursor move at 120x40 in true colour, largest", max(sizes), "bytes"),
        ("written in two idle seconds", idle, "bytes"),
    ]


def _paste():
    letters = _dna(100_000, 2)
    with Terminal(ALIGNSCOPE) as terminal:
        _settle(terminal)
        began = time.perf_counter()
        terminal.paste("\r".join(letters[start : start + 60] for start in range(0, len(letters), 60)))
        terminal.wait_for_bytes(b"100,000 nt")
        return [("paste of 100 kb", 1000 * (time.perf_counter() - began), "ms")]


def _genomes():
    a, b = (GENOMES / "E.Coli" / "references" / f"{name}.fasta.gz" for name in ("DH1", "MG1655-K12"))
    if not a.exists():
        return []

    def seconds():
        began = time.perf_counter()
        with Terminal([*ALIGNSCOPE, a, b]) as terminal:
            terminal.wait_for_bytes(b"identity")
            return time.perf_counter() - began

    return [("two E. coli, launch to their split alignment", median(seconds() for _ in range(3)), "s")]


def _scrolling(folder):
    figures = []
    for name, length in (("a hundred", 100), ("a million", 1_000_000)):
        letters = _dna(length, 3)
        path = _saved(folder, "same", letters)
        # The narrow window wraps even a hundred columns, and the empty search tab keeps the grid out of the timing.
        with Terminal([*ALIGNSCOPE, path, path, "--band", "8"], size=(80, 24)) as terminal:
            _settle(terminal)
            _press(terminal, "7\t")
            times = [_press(terminal, key)[0] for key in ("j" * 30 if length > 100 else "jk" * 15)]
        figures.append((f"scrolling a line of an alignment of {name} columns, median", median(times), "ms"))
    return figures
