import random

import pytest

from engine.analysis.checking.words import WordIndex
from tests.engine.analysis.checking.clones import bases


@pytest.mark.parametrize("seed", range(10))
def test_runs_hold_exactly_the_shared_words(seed):
    rng, size = random.Random(seed), 7
    reference = bases(rng, 300)
    ring = reference * 2
    read = "N".join(ring[start : start + rng.randrange(5, 40)] for start in (290, *rng.sample(range(300), 6)))
    plain = {
        (i, j) for i in range(len(read) - size + 1) for j in range(300) if read[i : i + size] == ring[j : j + size]
    }
    runs = WordIndex(reference).runs(read).tolist()
    assert sorted((i + k, j + k) for i, j, length in runs for k in range(length - size + 1)) == sorted(plain)
    assert not any((i - 1, j - 1) in plain for i, j, _ in runs)
