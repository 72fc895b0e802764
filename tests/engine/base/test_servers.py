"""Shared servers and scripts: other processes, and few cores."""

import copy
import multiprocessing
import os
import pickle
import random

import pytest

from engine import InputError, Scoring, Settings, align, search, solve
from engine.base.cpu_quota import cgroup_cores, usable_cores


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
