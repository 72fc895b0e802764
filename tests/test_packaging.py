"""What must hold for the installed product, each checked in a fresh process."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import hatchling.build
import pytest

import engine

ROOT = Path(__file__).parent.parent
COMPILED_RUN = """
import engine
print(engine.score("ACGT" * 1500, "ACGT" * 1500))
from engine.dp.kernels.strip import sweep_rect
print(len(sweep_rect.signatures) and sweep_rect.stats.cache_path)
"""


def python(code, **options):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_the_engine_imports_nothing_of_the_terminal():
    imported = set()
    for path in (ROOT / "engine").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                imported.update(name.partition(".")[0] for name in names)
    assert "numpy" in imported
    assert not imported & {"textual", "rich", "click", "tui"}


def test_a_small_job_loads_neither_numba_nor_biopython():
    code = "import sys, engine; print(engine.align('MKVLW' * 60, 'MKVW' * 60).score > 0, *sys.modules)"
    worked, *modules = python(code, cwd=ROOT)
    assert worked == "True"
    assert not {"numba", "Bio", "textual", "rich", "click"} & set(modules)


def test_every_public_name_exists():
    assert all(callable(getattr(engine, name)) for name in engine.__all__)


@pytest.mark.parametrize("temporary_folder", ["private", "shared"])
def test_kernels_run_from_a_read_only_install_with_a_read_only_home(temporary_folder, tmp_path):
    """Files stand where the cache folders would go, which stops even root from writing there."""
    shutil.copytree(ROOT / "engine", tmp_path / "engine", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "engine/dp/kernels/__pycache__").touch()
    (tmp_path / "home").touch()
    cache = tmp_path / f"alignscope-{os.getuid()}"
    if temporary_folder == "shared":
        cache.mkdir()
        cache.chmod(0o777)
    environment = {"HOME": str(tmp_path / "home"), "TMPDIR": str(tmp_path), "PATH": os.environ["PATH"]}
    total, cache_path = python(COMPILED_RUN, cwd=tmp_path, env=environment)
    assert total == "12000"
    assert cache_path.startswith(str(cache)) if temporary_folder == "private" else cache_path == "None"


USER_SCRIPT = """
import alignscope
from alignscope import Scoring, align, read_sequence

best = align(read_sequence("GATTACA"), "GATACA", Scoring(splice=False), gap_open=3, mode="local")
print(best.cigar.lower(), alignscope.solve("AC", "AC", mode="fit").score + 1)
"""


@pytest.fixture(params=["standard", "editable"])
def installed(request, tmp_path, monkeypatch):
    """The Python of a new environment that holds the wheel, and finds the dependencies where this one does."""
    monkeypatch.chdir(ROOT)
    build = hatchling.build.build_wheel if request.param == "standard" else hatchling.build.build_editable
    wheel = tmp_path / build(str(tmp_path))
    venv.create(tmp_path / "env", symlinks=True)
    packages = next((tmp_path / "env").glob("lib/*/site-packages"))
    shutil.unpack_archive(wheel, packages, "zip")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "env/bin/python"


def test_import_alignscope_works_with_its_types(installed):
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
    cache = ROOT / ".mypy_cache" / "installed"
    report = run(
        sys.executable, "-m", "mypy", "--strict", "--python-executable", installed, "--cache-dir", cache, "script.py"
    )
    assert re.findall(r"^script.py:(\d+): error: .*\[(.*)]", report, re.M) == [("7", "arg-type")], report
