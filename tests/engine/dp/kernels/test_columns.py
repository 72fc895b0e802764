import random
from itertools import groupby

import numpy as np
import pytest

from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.kernels.columns import mark_pairs, run_lengths


def in_runs(rng, values):
    return [value for value in rng.choices(values, k=rng.randint(0, 30)) for _ in range(rng.choice([1, 2, 8, 9, 105]))]


@pytest.mark.parametrize("operations", ["=XXID", "=X ID"])
def test_run_lengths_are_those_of_plain_python(operations):
    for seed in range(100):
        kinds = in_runs(random.Random(seed), range(5))
        spelled = "".join(operations[kind] for kind in kinds).replace(" ", "")
        expected = "".join(f"{len(list(run))}{operation}" for operation, run in groupby(spelled))
        assert run_lengths(np.array(kinds, np.uint8), operations) == expected


@pytest.mark.parametrize("last_against_itself", [0, 2])
def test_each_pair_is_looked_up_and_each_gap_left_alone(last_against_itself):
    of_pairs = np.array([[0, 1, 2], [2, 0, 1], [1, 2, last_against_itself]], np.uint8)
    for seed in range(50):
        rng = random.Random(seed)
        steps = in_runs(rng, [DIAGONAL, DIAGONAL, UP, LEFT])
        columns = [(x := rng.randrange(3), x if rng.random() < 0.95 else rng.randrange(3), step) for step in steps]
        a = np.array([x for x, _, step in columns if step != LEFT], np.uint8)
        b = np.array([y for _, y, step in columns if step != UP], np.uint8)
        kinds = np.full(len(steps), 9, np.uint8)
        mark_pairs(a, b, np.array(steps, np.uint8), of_pairs, kinds)
        assert kinds.tolist() == [of_pairs[x, y] if step == DIAGONAL else 9 for x, y, step in columns]
