from itertools import count
from types import SimpleNamespace

from engine.dp.kernels.loading import Batch, kernel_pays, load_kernel

from engine import Job


def test_a_loaded_kernel_pays_for_smaller_work():
    kernel, other = object(), object()
    assert kernel_pays(kernel, numpy_seconds=5)
    assert not kernel_pays(kernel, numpy_seconds=0.1)
    load_kernel(kernel, Job(), lambda: None)
    assert kernel_pays(kernel, numpy_seconds=0.1)
    assert not kernel_pays(kernel, numpy_seconds=1e-5)
    assert not kernel_pays(other, numpy_seconds=0.1)


def test_a_kernel_is_loaded_once_under_a_stage_of_its_own():
    kernel, job, stages = object(), Job(), []
    for _ in range(2):
        load_kernel(kernel, job, lambda: stages.append(job.stage))
    assert stages == ["Loading the kernel (compiled once, on first use)"]


def test_earlier_jobs_of_a_batch_count_towards_a_kernel(monkeypatch):
    monkeypatch.setattr("engine.dp.kernels.loading.time", SimpleNamespace(monotonic=count(0, 0.3).__next__))
    kernel, batch, pays = object(), Batch(), []
    for _ in range(3):
        with batch.next_job():
            pays.append(kernel_pays(kernel, numpy_seconds=0.1))
    assert pays == [False, False, True]
    assert not kernel_pays(kernel, numpy_seconds=0.1)
