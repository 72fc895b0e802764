"""`alignscope warm-up`. Each run has a process of its own, where no other test has loaded a kernel."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest

import engine
from tests.tui.commands.shell import environment, process, refusal

WARM_UP_AND_WORK = """
import json, sys
from engine import Scoring, Settings, align_many, search, solve
from engine.dp.kernels import jit, loading
from tests.benchmarks.inputs import related_pair
from tui.commands.running import run

kernels, make = set(), jit._compile
jit._compile = lambda *arguments, **options: kernels.add(kernel := make(*arguments, **options)) or kernel

def show_signatures():
    print(json.dumps({f"{k.py_func.__module__}.{k.py_func.__name__}": sorted(map(str, k.signatures)) for k in kernels}))

assert run(["warm-up"]) == 0
show_signatures()
loading.LOADING_SECONDS = 0
a, b = related_pair(1, 600, 0.05, 0.02)
scorings = [Scoring(match=match, mismatch=-match - 1, gap_open=3 * match) for match in (1, 500, 10**7)]
for scoring in [*scorings, Scoring(splice=True), Scoring(joined_gaps=True), Scoring(max_gaps=3)]:
    for options in ({}, {"mode": "local", "strand": "both"}, {"mode": "fit"})[: 1 if scoring.max_gaps else 3]:
        result = solve(a, b, Settings(scoring, **options))
        result.grid.explain(300, 300), result.suffix_grid().explain(300, 300), result.ties().count
for scoring in scorings:
    list(align_many([(a[:100], b[:100])], scoring))
    solve(a, b, Settings(scoring, band=50))
    search(a[:100], [b[start:] for start in range(100)], Settings(scoring))
for scoring in (Scoring(), Scoring(distance=True)):
    solve(*related_pair(2, 50_000, 0.01, 0.002), Settings(scoring)).ties().count
show_signatures()
"""


def kernels_in_the_source():
    """What is decorated with `compiled`, given to it, or written as the loops of `Twins`."""
    root = Path(engine.__file__).parent
    for path in root.rglob("*.py"):
        module = ".".join(path.relative_to(root.parent).with_suffix("").parts)
        nodes = list(ast.walk(ast.parse(path.read_text())))
        calls = [node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func) == "compiled"]
        given = {ast.unparse(call.args[0]) for call in calls} - {"_never_called", "self._as_loops"}
        for node in nodes:
            if isinstance(node, ast.FunctionDef) and (
                node.name in given
                or node.name.endswith("_as_loops")
                or "compiled" in map(ast.unparse, node.decorator_list)
            ):
                given.discard(node.name)
                yield f"{module}.{node.name}"
        for node in nodes:
            if isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{each.name}" for each in node.names if each.name in given)


@pytest.fixture(scope="module")
def warmed():
    """The message, the log, and each kernel's signatures after the warm-up and after other work."""
    done = subprocess.run([sys.executable, "-c", WARM_UP_AND_WORK], env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    message, *signatures = done.stdout.splitlines()
    return message, done.stderr, *map(json.loads, signatures)


def test_every_kernel_is_compiled_for_the_types_that_later_work_needs(warmed):
    message, log, before, after = warmed
    in_source = set(kernels_in_the_source())
    assert {"engine.dp.kernels.tracing.trace_tile", "engine.dp.models.spliced._sweep_columns"} < in_source
    assert in_source - {name for name, signatures in before.items() if signatures} == set()
    assert after == before
    assert any(Path(message.partition(" is under ")[2]).rglob("tracing.trace_tile*.nbc"))
    assert log.startswith("alignscope: compiling 1 of ")


def test_a_cache_that_cannot_be_written_is_an_error(tmp_path):
    (tmp_path / "file").touch()
    done = process("warm-up", env=environment(NUMBA_CACHE_DIR=str(tmp_path / "file" / "cache")))
    assert (done.returncode, done.stdout) == (2, b"")
    assert f"cannot write to {tmp_path}/file/cache; set NUMBA_CACHE_DIR" in done.stderr.decode()


def test_a_full_disk_is_an_error(tmp_path):
    script = """if True:
        import sys
        from engine.analysis import warming
        from tui.commands.running import run
        warming._work = lambda: [("nothing", warming.compiled(warming._never_called))]
        sys.exit(run(["warm-up"]))
    """
    command = ["sh", "-c", 'ulimit -f 1; exec "$0" -B -c "$1"', sys.executable, script]
    done = subprocess.run(command, env=environment(NUMBA_CACHE_DIR=str(tmp_path)), capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert f"cannot write to {tmp_path}: file too large" in done.stderr


def test_it_takes_no_arguments():
    assert "takes no arguments; drop 'now'" in refusal("warm-up", "now")
