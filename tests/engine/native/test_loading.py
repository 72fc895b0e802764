"""What a process does with the library: when it is sound, out of date or missing, and when memory is short."""

import shutil
import subprocess
import sys

import pytest

from engine.native import library
from tests.engine.native.workload import edited, letters
from tests.tui.commands.shell import ROOT, environment, printed, process, refusal

A = letters(1500, "ACGT")
ALIGN = "align", A, edited(A, 20), "--format", "json"
LIBRARY = library.PATH.relative_to(ROOT)


@pytest.fixture
def checkout(tmp_path):
    """A copy of the program, with its library."""
    for package in ("engine", "samples", "tui"):
        shutil.copytree(ROOT / package, tmp_path / package)
    return tmp_path


def run_in(checkout, *arguments):
    return process(*arguments, env=environment(PYTHONPATH=str(checkout)), cwd=checkout, text=True)


def refusal_in(checkout, *arguments):
    done = run_in(checkout, *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("alignscope: error: ") and done.stderr.count("\n") == 1
    assert "make kernels" in done.stderr
    return done.stderr


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def test_warm_up_names_the_library_and_the_level():
    message = printed("warm-up")
    assert str(library.PATH) in message and library.levels()[0].name in message


def test_warm_up_takes_no_arguments():
    assert "takes no arguments; drop 'now'" in refusal("warm-up", "now")


@pytest.mark.parametrize(
    ("file", "old", "new", "flags"),
    [
        ("dp/kernels/strip.py", "max(", "min(", []),
        ("dp/kernels/column.py", "larger(", "plus(", []),
        ("dp/kernels/lanes.py", "CHUNK = ", "CHUNK = 2 * ", []),
        ("scoring/options.py", "SHORTEST_INTRON = ", "SHORTEST_INTRON = 1 + ", ["--splice"]),
        ("native/building/instructions.py", "cttz", "ctlz", []),
    ],
    ids=["a kernel", "its subroutine", "a constant", "a distant constant", "the compiler"],
)
def test_a_library_built_from_other_source_gives_no_result(checkout, file, old, new, flags):
    edit(checkout / "engine" / file, old, new)
    for command in ([*ALIGN, *flags], ["warm-up"]):
        assert f"the kernels have changed since {checkout / LIBRARY} was built" in refusal_in(checkout, *command)


def test_an_edit_that_no_kernel_reads_needs_no_build(checkout):
    for file in ("dp/table/table.py", "dp/kernels/vector_kernel.py", "scoring/options.py"):
        with open(checkout / "engine" / file, "a") as source:
            source.write("\nUNREAD = 1\n")
    assert run_in(checkout, *ALIGN).stdout == printed(*ALIGN)
    assert str(checkout / LIBRARY) in run_in(checkout, "warm-up").stdout


@pytest.mark.parametrize("command", [ALIGN, ["warm-up"]], ids=["align", "warm-up"])
def test_a_missing_or_foreign_library_is_one_line(checkout, command):
    (checkout / LIBRARY).write_bytes(b"not machine code" * 100)
    assert "cannot be loaded here" in refusal_in(checkout, *command)
    (checkout / LIBRARY).unlink()
    assert f"{checkout / LIBRARY} is missing" in refusal_in(checkout, *command)


def python(script, *arguments):
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, env=environment(), capture_output=True, text=True, timeout=120, check=False)


def test_no_kernel_needs_the_compiler_at_run_time():
    done = python("""if True:
        import sys
        from engine.native.inventory import check_library
        from tests.engine.native.workload import answers
        answers(), check_library()
        print(*sys.modules)
    """)
    modules = set(done.stdout.split())
    assert "engine.dp.kernels.wavefront" in modules, done.stderr
    assert not modules & {"numba", "llvmlite", "engine.native.building"}


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the process's size from /proc")
@pytest.mark.parametrize("line", ["align --gap-log --threads 1", "dotplot --window 20 --threshold 15"])
def test_no_room_for_a_kernels_arrays_is_one_line(line):
    script = """if True:
        import contextlib, os, resource, sys
        from tests.engine.native.workload import letters
        from tui.commands.running import run
        command, *flags = sys.argv[1:]
        a = letters(2000, "ACGT")
        with open(os.devnull, "w") as nowhere, contextlib.redirect_stdout(nowhere):
            assert run([command, a[:50], a[:50], *flags]) == 0  # imports all that it needs
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + (4 << 20), resource.getrlimit(resource.RLIMIT_AS)[1]))
        sys.exit(run([command, a, a[::-1], *flags]))
    """
    done = python(script, *line.split())
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    assert done.stderr.startswith("alignscope: error: out of memory") and done.stderr.count("\n") == 1
