"""Work off the screen's thread."""

import gc
import queue
import threading
import weakref

import pytest

from engine.base.errors import InputError
from engine.dp.table.table import Table
from engine.pairwise.solving import solve
from tests.tui.app.driving import opened, random_dna
from tui.app.state.tasks import Stream, Tasks


@pytest.fixture
def held_jobs(monkeypatch):
    """Aligning an A that starts with TTTT stays half done until it is cancelled."""
    jobs = []

    def held(a, b, settings, job):
        if a.letters.startswith("TTTT"):
            jobs.append(job)
            job.begin("Filling the table", 2)
            job.advance(1)
            while True:
                threading.Event().wait(0.005)
                job.check()
        return solve(a, b, settings, job=job)

    monkeypatch.setattr("tui.app.state.study.solve", held)
    return jobs


async def test_slow_work_shows_progress_and_a_newer_edit_stops_it(held_jobs):
    async with opened() as user:
        user.send("a", *"TTTT")
        await user.until(lambda: "s left" in user.screen)
        assert "Filling the table" in user.screen
        assert "50%" in user.screen
        assert "stale" in user.screen
        await user.press("backspace")
        assert held_jobs[-1].cancelled
        assert user.view.result.a.letters == "TTT"


async def test_escape_stops_slow_work(held_jobs):
    async with opened() as user:
        user.send("a", *"TTTT", "escape")
        await user.until(lambda: "Esc stops" in user.screen)
        await user.press("escape")
        assert held_jobs[-1].cancelled
        assert "stopped; :restart starts again" in user.screen


def test_an_outcome_that_was_already_on_its_way_is_dropped():
    posted, outcomes = queue.Queue(), []
    tasks = Tasks(posted.put)
    tasks.start("solve", "", lambda _: "old", outcomes.append, outcomes.append)
    deliver_old = posted.get()
    tasks.start("solve", "", lambda _: "new", outcomes.append, outcomes.append)
    deliver_old()
    posted.get()()
    assert outcomes == ["new"]


def test_a_fault_becomes_a_message():
    posted, outcomes = queue.Queue(), []
    Tasks(posted.put).start("solve", "", lambda _: 1 / 0, outcomes.append, outcomes.append)
    posted.get()()
    assert isinstance(outcomes[0], InputError)
    assert "ZeroDivisionError" in str(outcomes[0])


def test_a_stream_goes_on_where_it_was_after_its_job_is_cancelled():
    def numbers(job):
        for number in range(4):
            job.check()
            yield number

    posted = queue.Queue()
    tasks = Tasks(posted.put)
    stream = Stream(tasks, "numbers", "", numbers)
    stream.want(9)
    posted.get()()
    lost = posted.get()
    tasks.cancel_all()
    lost()
    stream.want(9)
    while not stream.finished:
        posted.get()()
    assert stream.items == [0, 1, 2, 3]


def live_tables():
    return weakref.WeakSet(each for each in gc.get_objects() if type(each) is Table)


@pytest.mark.parametrize(
    "names",
    ["", "next optimal", "upmost/best whole", "suffix/step forward", "path as", "hits", "compare", "differences"],
)
async def test_an_old_table_is_freed_without_the_garbage_collector(names, monkeypatch):
    monkeypatch.setattr("tui.app.state.study._MOST_CELLS_KEPT", 0)
    earlier = live_tables()
    async with opened(random_dna(700, 1) * 2, random_dna(700, 2), mode="local") as user:
        gc.disable()
        try:
            tables = live_tables() - earlier
            assert tables
            for _ in range(3):
                await user.run(*filter(None, names.split("/")))
                await user.press("1", "x")
            assert not tables
        finally:
            gc.enable()
