"""For a table past the limit: the score of some good alignment, found in seconds.

An exact method needs such a score to know how little it may fill. Its own search for one can take many minutes where
there is none, which is no loss beside filling a table, but too long a wait for a refusal.
"""

from weakref import WeakKeyDictionary

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.methods.method import Task
from engine.dp.seeded.corridors import seeded_corridor
from engine.dp.seeded.seeding import find_seeds

# A method's own search may take so many cells, or so many points of the wavefronts: about a second.
PATIENT_CELLS = 10**10
PATIENT_POINTS = 5 * 10**8
# With anchors in less of the shorter sequence than this, no method could rule out enough.
_LEAST_ANCHORED = 0.1

# Each method asks in turn.
_scores: WeakKeyDictionary[Problem, int | None] = WeakKeyDictionary()


def seeded_score(task: Task, job: Job) -> int | None:
    """The best in a corridor round the seeds. None if the two share too little."""
    problem = task.problem
    if problem not in _scores:
        chain, score = find_seeds(problem, job).chain, None
        if chain.matched.sum() >= _LEAST_ANCHORED * min(problem.m, problem.n):
            score = task._replace(score_only=True).table(seeded_corridor(problem, job, chain), job).best
        _scores[problem] = score
    return _scores[problem]
