"""What must hold for the build and the installed product, each checked in a fresh process.

Every build is of a copy of the project, with the objects that the checkout's own build left, so it compiles little.
"""

import ast
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tomllib
import venv
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest

import engine
from engine.native.building.linking import ZIGLANG, c_compiler

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
LIBRARY = "engine/native/libkernels.so"
FAILURE = "alignscope's kernels could not be built: "

needs_a_linker = pytest.mark.skipif(not (c_compiler() or find_spec("ziglang")), reason="needs a C compiler or ziglang")


def python(code, executable=sys.executable, **options):
    done = subprocess.run([executable, "-c", code], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def copy_project(folder):
    for name in "engine", "samples", "tui", "build":
        if (ROOT / name).exists():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in "pyproject.toml", "README.md", ".gitignore":
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture
def project(tmp_path):
    return copy_project(tmp_path / "project")


def backend(project, call, **environment):
    """Asks the build's backend, as pip does."""
    command = [sys.executable, "-c", f"import hatchling.build; print(hatchling.build.{call})"]
    return subprocess.run(command, cwd=project, env=os.environ | environment, capture_output=True, text=True)


def built(project, kind="wheel", **environment):
    done = backend(project, f"build_{kind}('dist')", **environment)
    assert done.returncode == 0, done.stderr
    return project / "dist" / done.stdout.strip()


def failure(project, **environment):
    done = backend(project, "build_wheel('dist')", **environment)
    assert done.returncode and FAILURE in done.stderr, done.stderr
    assert not list(project.glob("dist/*.whl"))
    return done.stderr.partition(FAILURE)[2]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    project = copy_project(tmp_path_factory.mktemp("project"))
    (project / LIBRARY).write_text("left by an earlier build")
    return built(project)


def install(wheel, folder):
    """The Python of a new environment that holds the wheel, and finds the dependencies where this one does."""
    venv.create(folder, symlinks=True)
    packages = next(folder.glob("lib/*/site-packages"))
    shutil.unpack_archive(wheel, packages, "zip")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return folder / "bin/python"


def add_kernel(project, body):
    source = f"""
import numpy as np

from engine.native.kernel import kernel


@kernel(lambda first, second: True)
def extra(first: int, second: int) -> int:
    {body}
"""
    (project / "engine/extra.py").write_text(source)


def test_the_engine_imports_nothing_of_the_terminal():
    imported = set()
    for path in (ROOT / "engine").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                imported.update(name.partition(".")[0] for name in names)
    assert "numpy" in imported
    assert not imported & {"textual", "rich", "click", "tui"}


def test_aligning_loads_neither_numba_nor_biopython():
    code = "import sys, engine; print(engine.align('MKVLW' * 600, 'MKVW' * 600).score > 0, *sys.modules)"
    worked, *modules = python(code, cwd=ROOT)
    assert worked == "True"
    assert not {"numba", "llvmlite", "Bio", "textual", "rich", "click"} & set(modules)


def test_every_public_name_exists():
    assert all(callable(getattr(engine, name)) for name in engine.__all__)


def test_the_tests_have_the_compiler_that_the_build_is_pinned_to():
    def pins(requirements):
        return sorted(each for each in requirements if re.fullmatch(r"(numba|llvmlite)==[\d.]+", each))

    of_the_build = pins(PROJECT["build-system"]["requires"])
    assert len(of_the_build) == 2
    assert pins(PROJECT["project"]["optional-dependencies"]["test"]) == of_the_build


@needs_a_linker
def test_the_wheel_is_for_this_machine_and_any_python(wheel):
    tag = re.fullmatch(rf"alignscope-[^-]+-(py3-none-\w+_{platform.machine()})\.whl", wheel.name)[1]
    with zipfile.ZipFile(wheel) as archive:
        (description,) = (archive.read(name).decode() for name in archive.namelist() if name.endswith("/WHEEL"))
    assert re.findall(r"^(?:Root-Is-Purelib|Tag): (.*)", description, re.M) == ["false", tag]


@needs_a_linker
def test_the_wheel_holds_one_new_library_and_requires_no_compiler(wheel):
    with zipfile.ZipFile(wheel) as archive:
        assert [name for name in archive.namelist() if name.endswith((".so", ".o"))] == [LIBRARY]
        assert archive.getinfo(LIBRARY).file_size > 100_000
        (metadata,) = (archive.read(name).decode() for name in archive.namelist() if name.endswith("/METADATA"))
    required = {
        re.match(r"[\w.-]+", line)[0] for line in re.findall(r"^Requires-Dist: (?!.*extra ==)(.*)", metadata, re.M)
    }
    assert "numpy" in required
    assert not required & {"numba", "llvmlite", "ziglang"}


@needs_a_linker
@pytest.mark.skipif(not shutil.which("readelf"), reason="needs readelf")
def test_the_library_asks_for_no_executable_stack(wheel, tmp_path):
    """glibc 2.41 and later would refuse to load it."""
    shutil.unpack_archive(wheel, tmp_path, "zip")
    segments = subprocess.check_output(["readelf", "--segments", "--wide", tmp_path / LIBRARY], text=True)
    assert re.search(r"GNU_STACK .* RW  ", segments)


@needs_a_linker
def test_the_wheel_runs_read_only_with_no_home_and_no_numba(wheel, tmp_path):
    """Permissions do not stop root, so the files are also compared."""
    executable = install(wheel, tmp_path / "env")
    files = sorted(tmp_path.rglob("*"))
    folders = [tmp_path, *(path for path in files if path.is_dir() and not path.is_symlink())]
    code = """
import sys
sys.modules.update(numba=None, llvmlite=None)
import alignscope
from engine.native.inventory import check_library
print(alignscope.align("ACGT" * 1500, "AGT" * 1500).score, check_library()[0].is_relative_to(sys.prefix))
"""
    environment = {"HOME": str(tmp_path / "missing"), "TMPDIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
    try:
        for folder in folders:
            folder.chmod(0o555)
        printed = python(code, executable, cwd=tmp_path, env=environment)
    finally:
        for folder in folders:
            folder.chmod(0o755)
    assert printed == [str(engine.score("ACGT" * 1500, "AGT" * 1500)), "True"]
    assert sorted(tmp_path.rglob("*")) == files


@pytest.mark.parametrize("has_gitignore", [True, False])
def test_the_sdist_holds_no_machine_code(project, has_gitignore):
    if not has_gitignore:
        (project / ".gitignore").unlink()
    with tarfile.open(built(project, "sdist")) as archive:
        names = [name.partition("/")[2] for name in archive.getnames()]
    assert "engine/native/building/hook.py" in names
    assert [name for name in names if name.endswith((".so", ".o"))] == []


@pytest.mark.parametrize("kind", ["wheel", "editable"])
@pytest.mark.parametrize(
    ("programs", "cc", "is_asked_for"),
    [
        ([], "", True),
        (["ld"], "missing-cc", True),
        (["cc"], "", False),
        (["clang"], "", False),
        (["icx"], "icx -w", False),
    ],
)
def test_ziglang_is_asked_for_only_without_a_c_compiler(kind, programs, cc, is_asked_for, tmp_path):
    for program in programs:
        (tmp_path / program).touch(0o755)
    done = backend(ROOT, f"get_requires_for_build_{kind}()", PATH=str(tmp_path), CC=cc)
    assert done.returncode == 0, done.stderr
    assert (ZIGLANG in ast.literal_eval(done.stdout)) == is_asked_for


@pytest.mark.skipif(not find_spec("ziglang"), reason="needs ziglang")
def test_ziglang_links_without_a_c_compiler(project, tmp_path):
    executable = install(built(project, PATH=str(tmp_path), CC=""), tmp_path / "env")
    assert python("import engine; print(engine.score('ACGT' * 1500, 'ACGT' * 1500))", executable, cwd=tmp_path) == [
        "12000"
    ]


def test_a_c_compiler_that_cannot_link_is_named(project, tmp_path):
    compiler = tmp_path / "broken-cc"
    compiler.write_text("#!/bin/sh\necho 'cannot find ld' >&2\nexit 1\n")
    compiler.chmod(0o755)
    assert re.match(r"`.*broken-cc` could not link .*: cannot find ld", failure(project, CC=str(compiler)))


@needs_a_linker
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("return first + misspelt", "misspelt"),
        ("return np.zeros(first, np.int64)[second]", "may not allocate"),
        ("return [first, second][second]", "may not allocate"),
    ],
)
def test_a_kernel_that_does_not_compile_is_named(project, body, cause):
    add_kernel(project, body)
    message = failure(project)
    assert message.startswith("engine.extra.extra does not compile")
    assert cause in message


@needs_a_linker
def test_only_the_unit_that_changed_is_compiled_again(project):
    def compiled():
        done = backend(project, "build_editable('dist')")
        assert done.returncode == 0, done.stderr
        return re.findall(r"^compiled \d+ of \d+: (.*)", done.stderr, re.M)

    add_kernel(project, "return first + second")
    assert "extra" in compiled()
    objects = len(list(project.glob("build/*/*.o")))
    assert compiled() == []
    add_kernel(project, "return first * second")
    assert compiled() == ["extra"]
    assert len(list(project.glob("build/*/*.o"))) == objects
    assert python("from engine.extra import extra; print(extra(6, 7))", cwd=project) == ["42"]


USER_SCRIPT = """
import alignscope
from alignscope import Scoring, align, read_sequence

best = align(read_sequence("GATTACA"), "GATACA", Scoring(splice=False), gap_open=3, mode="local")
print(best.cigar.lower(), alignscope.solve("AC", "AC", mode="fit").score + 1)
"""


@pytest.fixture(params=["standard", "editable"])
def installed(request, tmp_path, monkeypatch):
    if request.param == "standard":
        wheel = request.getfixturevalue("wheel")
    else:
        wheel = built(request.getfixturevalue("project"), "editable")
    monkeypatch.chdir(tmp_path)
    return install(wheel, tmp_path / "env")


@needs_a_linker
def test_import_alignscope_works_with_its_types(installed, request):
    def run(*command):
        return subprocess.run(command, capture_output=True, text=True).stdout

    same = "import alignscope as new, engine; print({getattr(new, n) is getattr(engine, n) for n in engine.__all__})"
    assert (
        run(installed, "-c", f"{same}; print(new.__file__.startswith({str(installed.parents[1])!r}))")
        == "{True}\nTrue\n"
    )
    assert "Score       -1" in run(installed, "-m", "alignscope", "align", "ACGT", "ACT")
    Path("script.py").write_text(USER_SCRIPT)
    assert run(installed, "script.py") == "4= 5\n"
    Path("script.py").write_text(USER_SCRIPT + "align('A', 'C', gap_open='x')\n")
    cache = ROOT / ".mypy_cache" / request.node.callspec.id  # the other case may be running in another process
    report = run(
        sys.executable, "-m", "mypy", "--strict", "--python-executable", installed, "--cache-dir", cache, "script.py"
    )
    assert re.findall(r"^script.py:(\d+): error: .*\[(.*)]", report, re.M) == [("7", "arg-type")], report
