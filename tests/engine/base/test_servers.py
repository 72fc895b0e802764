"""Shared servers and scripts: other processes, few cores, and a cache that cannot be trusted."""

import copy
import multiprocessing
import os
import pickle
import random
import subprocess
import sys
from pathlib import Path

import pytest
from engine.dp.kernels.cache import Entries, source_checksum

from engine import InputError, Scoring, Settings, align, search, solve
from engine.base.cpu_quota import cgroup_cores, usable_cores

ROOT = Path(__file__).parents[3]
KERNEL = """
from engine.dp.kernels.jit import compiled
def triple(x):
    return 3 * x
print(compiled(triple)(14), sum(compiled(triple).stats.cache_hits.values()))
"""


def similar_pair(length):
    a = "".join(random.Random(length).choices("ACGT", k=length))
    return a, a[: length // 3] + "TTGACA" + a[length // 3 + 2 :]


def test_a_large_alignment_crosses_to_another_process_and_is_small():
    pair = similar_pair(16_000)
    here = align(*pair)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        (there,) = pool.starmap(align, [pair])
    assert (there, there.cigar, there.column_scores) == (here, here.cigar, here.column_scores)
    assert len(pickle.dumps(here)) < 6 * 16_000


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
@pytest.mark.parametrize(
    "settings",
    [
        Settings(),
        Settings(band=3),
        Settings(mode="local", strand="both", circular=True),
        Settings(Scoring(gap_log=True)),
        Settings(Scoring(max_gaps=2)),
        Settings(Scoring(matrix="NUC.4.4"), preset="auto"),
    ],
)
def test_a_copied_result_answers_as_the_original(settings, duplicate):
    result = solve(*similar_pair(60), settings)
    twin = duplicate(result)
    assert (twin.alignment, twin.notices, twin.proven_optimal) == (
        result.alignment,
        result.notices,
        result.proven_optimal,
    )
    assert twin.ties().count == result.ties().count
    assert twin.grid.explain(20, 20) == result.grid.explain(20, 20)


def test_search_results_and_errors_are_pickled_whole():
    found = search("ACGTACGT", ["TTACGTACGTT", "GGGG"])
    assert pickle.loads(pickle.dumps(found)).hits == found.hits
    with pytest.raises(InputError) as caught:
        Scoring(gap_open=-1)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.field, error.message.parts) == ("gap_open", caught.value.message.parts)


@pytest.mark.parametrize(("value", "cores"), [("1", 1), ("3", 3), ("64", 8), ("", 8), ("0", 8), ("two", 8)])
def test_slurm_limits_the_cores(value, cores, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr("engine.base.cpu_quota.cgroup_cores", lambda: None)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", value)
    assert usable_cores() == cores
    monkeypatch.setattr("engine.base.cpu_quota.cgroup_cores", lambda: 2)
    assert usable_cores() == min(cores, 2)


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/", {"cpu.max": "max 100000"}, None),
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/job/step", {"job/cpu.max": "50000 100000", "job/step/cpu.max": "400000 100000"}, 1),
        ("3:cpu,cpuacct:/job", {"cpu,cpuacct/cpu.cfs_quota_us": "300", "cpu,cpuacct/cpu.cfs_period_us": "100"}, 3),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, None),
    ],
)
def test_a_control_group_limits_the_cores(membership, files, cores, tmp_path):
    for name, text in (files | {"membership": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cgroup_cores(str(tmp_path / "membership"), str(tmp_path)) == cores


def test_no_state_of_the_cache_stops_a_run(tmp_path):
    def run(limit="unlimited"):
        """The result, and whether it came from the cache."""
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(ROOT)}
        command = ["sh", "-c", f'ulimit -f {limit}; exec "$0" "$1"', sys.executable, tmp_path / "kernel.py"]
        done = subprocess.run(command, capture_output=True, text=True, env=environment)
        assert not done.stderr
        return done.stdout.split()

    (tmp_path / "kernel.py").write_text(KERNEL)
    assert run(limit=1) == ["42", "0"]
    assert not list(tmp_path.glob("cache/*/*"))
    assert run() == ["42", "0"]
    (entry,) = tmp_path.glob("cache/*/*")
    entry.write_bytes(entry.read_bytes()[:500])
    assert run() == ["42", "0"]
    assert run() == ["42", "1"]
    # Even root can neither read nor replace a folder.
    entry.unlink()
    entry.mkdir()
    assert run() == ["42", "0"]


@pytest.mark.parametrize("is_chosen", [True, False])
def test_a_cache_that_has_become_read_only_is_still_read(tmp_path, is_chosen):
    """As in a container's image. Root may write anywhere, so numba's trial of the folder is made to fail."""
    only_home_is_writable = """if True:
        import os, tempfile
        tempfile.TemporaryFile = lambda dir: open(os.devnull if "elsewhere" in dir else dir)
        import kernel
    """
    environment = os.environ | {"PYTHONPATH": str(ROOT), "XDG_CACHE_HOME": str(tmp_path / "elsewhere")}
    environment |= {
        "NUMBA_CACHE_DIR": str(tmp_path / "cache") if is_chosen else "",
        "HOME": str(tmp_path / "elsewhere"),
    }
    (tmp_path / "kernel.py").write_text(KERNEL)
    for script, hits in (("import kernel", "0"), (only_home_is_writable, "1")):
        printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment, text=True)
        assert printed.split() == ["42", hits]


def test_writers_on_different_processors_share_no_file(tmp_path):
    keys = [(types, processor) for types in ("int16", "int32") for processor in ("skylake", "znver3")]
    for key in keys:
        Entries(tmp_path, "kernel", "1.0").save(key, f"code for {key}")
    assert [Entries(tmp_path, "kernel", "1.0").load(key) for key in keys] == [f"code for {key}" for key in keys]
    files = sorted(tmp_path.iterdir())
    assert len(files) == len(keys)
    for file in files:
        file.write_bytes(files[0].read_bytes())
    assert sum(Entries(tmp_path, "kernel", "1.0").load(key) is not None for key in keys) == 1


def test_the_checksum_follows_imports(tmp_path):
    files = {
        "kernels/fill.py": "from engine.models.costs import OPEN",
        "models/costs.py": "from engine.core import (\n    limits,\n)",
        "core/limits.py": "NOTHING = 1",
        "core/unrelated.py": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)

    def checksum_after_editing(name):
        (tmp_path / name).write_text(files[name] + "\n# edited")
        return source_checksum.__wrapped__(tmp_path / "kernels", tmp_path)

    before = checksum_after_editing("kernels/fill.py")
    assert checksum_after_editing("core/unrelated.py") == before != checksum_after_editing("core/limits.py")
