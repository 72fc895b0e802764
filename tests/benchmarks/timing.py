"""Timing two things fairly on a machine whose speed drifts."""

import os
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

PROGRAM = Path(sys.executable).with_name("alignscope")


class Row(NamedTuple):
    work: str
    ours: str
    peer: str = ""
    ratio: str = ""
    memory: str = ""


class Finished(NamedTuple):
    output: str
    usage: resource.struct_rusage


def process(*command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as running:
        output = running.stdout.read()
        _, status, usage = os.wait4(running.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):  # a check that finds a difference gives 1
        raise SystemExit(f"{command[0]} failed")
    return Finished(output, usage)


def timed(work):
    began = time.perf_counter()
    outcome = work()
    return time.perf_counter() - began, outcome


def in_turn(runs, *works):
    """Each work's median time, taking turns so that all meet the same noise."""
    times = [[timed(work)[0] for work in works] for _ in range(runs)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def peak_memory():
    """This process's peak so far. Each case has its own process, and calls this before it runs a peer."""
    return megabytes(resource.getrusage(resource.RUSAGE_SELF))


def megabytes(usage):
    return f"{usage.ru_maxrss / (1e6 if sys.platform == 'darwin' else 1e6 / 1024):.0f} MB"


def seconds(value):
    return f"{value:.2f} s" if value >= 1 else f"{value * 1000:.3g} ms"


def versus(work, ours, peers, runs=9):
    """A row for `ours` against the fastest of `peers`, {name: work}. Each work returns its score.

    A peer that returns None has overflowed and is left out; one that disagrees stops the benchmark.
    """
    expected, memory = ours(), peak_memory()
    trials = {}
    for name, peer in peers.items():
        elapsed, score = timed(peer)
        if score is not None and score != expected:
            raise SystemExit(f"{work}: {name} scores {score}, but we score {expected}")
        if score is not None:
            trials[name] = min(elapsed, timed(peer)[0]) if elapsed < 1 else elapsed
    # One trial is too noisy to name the fastest, so the best three all run in turn with ours.
    finalists = sorted(trials, key=trials.get)[:3]
    mine, *medians = in_turn(runs, ours, *map(peers.get, finalists))
    theirs, fastest = min(zip(medians, finalists, strict=True))
    return Row(
        work, seconds(mine), f"{fastest}: {seconds(theirs)}", f"{theirs / mine:.{1 if theirs >= mine else 2}f}x", memory
    )
