import threading

import pytest

from engine.base.job import CancelledError, Job, stopping_promptly


def test_a_cancelled_job_does_not_wait_for_a_long_step():
    job, released, finished = Job(), threading.Event(), threading.Event()

    def long_step():
        job.cancel()
        released.wait(60)
        finished.set()

    with pytest.raises(CancelledError):
        stopping_promptly(long_step, job)
    assert not finished.is_set()
    released.set()


def test_the_outcome_or_the_error_of_the_work_comes_back():
    assert stopping_promptly(lambda: 7, Job()) == 7
    with pytest.raises(ZeroDivisionError):
        stopping_promptly(lambda: 1 / 0, Job())
