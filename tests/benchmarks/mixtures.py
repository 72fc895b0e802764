"""Found and false mixtures, in simulated traces and in the real ones under $ALIGNSCOPE_TRACES."""

import os
import random
import time
from pathlib import Path

import engine
from engine.analysis.clones.reports.mixture_phrases import mixture_words
from engine.analysis.clones.traces.mixtures import mixtures_against
from tests.benchmarks.timing import Row
from tests.mixed_traces import FLAWS, KINDS, flawed, planted

TRIALS = 100


def mixed_traces(_):
    rng = random.Random(1)
    for kind in KINDS:
        for share in (0.2, 0.3, 0.5, 0.8):
            found = right = wrong = 0
            for _ in range(TRIALS):
                made = planted(rng, kind, share)
                (alone,) = engine.check(made.second_alone, made.reference).reads
                expected = [(each.position, each.ref, each.alt) for each in alone.differences]
                mixtures = mixtures_against(made.read, made.reference)
                named = [each.second for each in mixtures if each.second]
                found += bool(mixtures)
                right += named == expected
                wrong += any(each not in expected for each in named)
            yield Row(f"{TRIALS} traces, {share:.0%} {kind}", f"{found} mixed; allele right {right}, wrong {wrong}")
    for flaw in FLAWS:
        false = sum(bool(mixtures_against(*flawed(rng, flaw))) for _ in range(TRIALS))
        yield Row(f"{TRIALS} traces of one sequence, flaw: {flaw}", f"{false} mixed")
    if not (folder := os.environ.get("ALIGNSCOPE_TRACES")):
        yield Row("real traces", "skipped: ALIGNSCOPE_TRACES names no folder")
        return
    yield from map(_real, sorted(Path(folder).rglob("*.ab[1i]")))


def _real(path):
    """Against NAME_ref.fa beside it, or else its own calls."""
    read, beside = engine.read_sequence(path).record, path.with_name(f"{path.stem}_ref.fa")
    reference = engine.read_sequence(beside).record if beside.exists() else read
    start = time.process_time()
    mixtures = mixtures_against(read, reference)
    took = f"{1000 * (time.process_time() - start):.1f} ms"
    return Row(path.name, "; ".join([took, *([mixture_words(each, None) for each in mixtures] or ["not mixed"])]))
