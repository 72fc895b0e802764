"""What the chances cost, and whether they are as often right as they say."""

import random
import time
from itertools import combinations, islice, pairwise
from statistics import median

import numpy as np

import engine
from engine.dp.core.steps import DIAGONAL
from engine.pairwise.confidence.chances import with_confidence
from tests.benchmarks.inputs import PROTEIN, random_letters, related_pair
from tests.benchmarks.timing import Row, peak_memory, seconds

_IDENTITIES = 0.12, 0.35
# Two of the families would otherwise give most of the pairs.
_PAIRS_OF_A_FAMILY = 20
_CLASSES = 0, 0.3, 0.5, 0.7, 0.9, np.inf


def confidence_speed(arguments):
    protein, related = related_pair(0, 1000, 0.7, 0.04, PROTEIN)
    for name, b in ("related", related), ("unrelated", random_letters(9, 1000, PROTEIN)):
        for mode in "global", "local":
            yield _cost(f"{name} 1,000-residue proteins, {mode}", engine.solve(protein, b, mode=mode).alignment, 9)
    for name, paths, recipe in (
        ("the 16 kb pair", arguments.pair, (1, 16_500, 0.14, 0.004)),
        ("the megabase pair", arguments.megabase, (3, 1_000_000, 0.0034, 0.0066)),
    ):
        a, b = map(engine.read_sequence, paths) if paths else related_pair(*recipe)
        yield _cost(name, engine.align(a, b), 1)


def _cost(name, alignment, runs):
    times = []
    for _ in range(runs):
        began = time.process_time()
        with_confidence(alignment, engine.Job())
        times.append(time.process_time() - began)
    return Row(f"confidence of {name}", f"{seconds(median(times))} more CPU time", memory=peak_memory())


def confidence_calibration(arguments):
    """On distant proteins from families that were aligned by structure."""
    if not arguments.data:
        yield Row("confidence against structures", "skipped: it needs --data")
        return
    families = sorted(arguments.data.glob("proteins/*.afa"))
    pairs = [pair for path in families for pair in islice(_distant_pairs(path), _PAIRS_OF_A_FAMILY)]
    chances, is_right = np.array([judged for pair in pairs for judged in _judged_pairs(*pair)]).T
    yield Row(f"aligned residues of {len(pairs):,} pairs", f"{len(chances):,}, {is_right.mean():.1%} right")
    for low, high in pairwise(_CLASSES):
        inside = (low <= chances) & (chances < high)
        shares = f"{inside.mean():.1%} of all, {is_right[inside].mean():.1%} right"
        yield Row(f"with a chance from {low} to {min(high, 1)}", shares, f"mean chance {chances[inside].mean():.1%}")


def _distant_pairs(path):
    rows = ["".join(entry.splitlines()[1:]) for entry in path.read_text().split(">")[1:]]
    pairs = list(combinations(rows, 2))
    random.Random(0).shuffle(pairs)
    for a, b in pairs:
        same = [x == y for x, y in zip(a.upper(), b.upper(), strict=True) if x.isalpha() and y.isalpha()]
        if same and _IDENTITIES[0] <= np.mean(same) <= _IDENTITIES[1]:
            yield a, b


def _judged_pairs(a_row, b_row):
    """The chance of each pair that the structures can judge, and whether they have it. Only capitals count as truth."""
    a_columns, b_columns = ([at for at, letter in enumerate(row) if letter.isalpha()] for row in (a_row, b_row))
    a, b = ("".join(filter(str.isalpha, row)).upper() for row in (a_row, b_row))
    best = engine.align(a, b, type="protein", confidence=True)
    for (i, j), chance in zip(best.paired_cells, np.array(best.confidence)[best.steps == DIAGONAL], strict=True):
        in_a, in_b = a_columns[i - 1], b_columns[j - 1]
        if a_row[in_a].isupper() or b_row[in_b].isupper():
            yield chance, in_a == in_b
