import subprocess
import sys

import pytest
from engine.dp.kernels.first_use import numpy_stands_in, only_the_alignment

from engine import Settings, solve
from engine.dp.methods import row_by_row
from tests.benchmarks.inputs import related_pair
from tests.engine.dp.solved import solve_with_fill
from tests.tui.commands.shell import environment


@pytest.fixture
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))


def test_numpy_stands_in_only_for_a_lone_answer_that_beats_the_compile(tmp_path):
    """In a process of its own, since a compile that is put off stays due until the process ends."""
    script = """if True:
        import os
        from engine.dp.kernels.first_use import *
        os.fork = lambda: print("compiles") or 1
        print(numpy_stands_in(2, print))
        with only_the_alignment():
            for seconds in (0.1, 60, 2):
                print(numpy_stands_in(seconds, print))
                compile_in_background()
    """
    env = environment(NUMBA_CACHE_DIR=str(tmp_path / "cache"), TMPDIR=str(tmp_path))
    printed = subprocess.check_output([sys.executable, "-c", script], env=env, text=True, timeout=60)
    assert printed.split() == ["False", "True", "False", "True", "compiles"]


def test_a_kernel_that_numba_has_cached_is_noticed(use_kernel):
    use_kernel("vector")
    solve(*related_pair(1, 300, 0.1, 0.02), Settings(band=300))
    with only_the_alignment():
        assert not numpy_stands_in(2, print)


@pytest.mark.parametrize("mode", ["global", "local", "overlap", "fit"])
def test_the_answer_and_later_questions_are_the_tables(empty_cache, monkeypatch, mode):
    monkeypatch.setattr(row_by_row, "MOST_CELLS_KEPT", 0)
    pair = related_pair(2, 300, 0.2, 0.05)
    with only_the_alignment():
        quick, fill = solve_with_fill(*pair, Settings(mode=mode))
    plain = solve(*pair, Settings(mode=mode, band=400))
    assert (fill.method, fill.has_table) == ("row by row", False)
    assert (quick.alignment, quick.preferring("left,up")) == (plain.alignment, plain.preferring("left,up"))
    assert quick.ties().count == plain.ties().count


def test_one_copy_stays_behind_and_keeps_no_pipe_open(tmp_path):
    """The copy waits on a named pipe that is opened only after the command's output has ended."""
    script = """if True:
        import os, sys
        from engine.dp.kernels.first_use import *
        os.mkfifo(sys.argv[1])
        with only_the_alignment():
            numpy_stands_in(2, lambda: os.write(os.open(sys.argv[1], os.O_WRONLY), b"compiled"))
        compile_in_background()
        compile_in_background()
        print("answer")
    """
    env = environment(NUMBA_CACHE_DIR=str(tmp_path / "cache"), TMPDIR=str(tmp_path))
    done = subprocess.run([sys.executable, "-c", script, tmp_path / "pipe"], env=env, capture_output=True, timeout=60)
    assert (done.stdout, done.stderr) == (b"answer\n", b"")
    assert subprocess.check_output(["cat", tmp_path / "pipe"], timeout=60) == b"compiled"
