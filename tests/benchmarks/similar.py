"""Nearly identical pairs of real DNA, against the aligners that are made for them."""

from functools import cache, partial
from pathlib import Path

import numpy as np

import engine
from engine import Scoring
from tests.benchmarks.inputs import edited
from tests.benchmarks.timing import Row, versus

# BA000025, 2.2 Mb of the human HLA class I region, comes with Debian's emboss-test.
PRIMATE_ENTRIES = Path("/usr/share/EMBOSS/test/genbank/gbpri1.seq")
NO_DNA = Row("similar pairs of human DNA", "skipped: emboss-test is not installed")


@cache
def human_dna():
    entry = PRIMATE_ENTRIES.read_text().split("LOCUS       BA000025")[1].split("\n//")[0]
    return "".join(filter(str.isalpha, entry.split("\nORIGIN")[1])).upper()


def human_pair(length, share):
    a = human_dna()[:length]
    return a, edited(np.random.default_rng(length), a, share)


def named(length, share):
    size = f"{length // 10**6} Mb" if length >= 10**6 else f"{length // 1000} kb"
    return f"{size} of human DNA, {100 * share:g}% edits"


def proven(a, b, **options):
    best = engine.align(a, b, **options)
    return best.score if best.proven_optimal and best.cigar else None


def biwfa(a, b):
    from pywfa import WavefrontAligner

    # WFA minimises, with matches free: our score is m + n less its cost under these numbers.
    aligner = WavefrontAligner(a, span="end-to-end", memory_mode="biwfa", mismatch=5, gap_opening=5, gap_extension=3)
    aligner.wavefront_align(b)
    operations = aligner.cigartuples
    gaps = sum(5 + 3 * length for operation, length in operations if operation in (1, 2))
    return len(a) + len(b) - gaps - sum(5 * length for operation, length in operations if operation == 8)


def edlib_distance(a, b):
    import edlib

    return edlib.align(a, b, task="path")["editDistance"]


def quicked_distance(a, b):
    import quicked

    aligner = quicked.QuickedAligner()
    aligner.align(a, b)
    return aligner.getScore() if aligner.getCigar() else None


def similar_pairs(_):
    if not PRIMATE_ENTRIES.exists():
        yield NO_DNA
        return
    for length, share in [(30_000, 0.002), (100_000, 0.01), (10**6, 0.0005), (10**6, 0.01)]:
        a, b = human_pair(length, share)
        runs = 3 if length * share > 5000 else 11 if length * share > 100 else 101
        yield versus(named(length, share), partial(proven, a, b), {"pywfa BiWFA": partial(biwfa, a, b)}, runs)


def edit_distances(_):
    if not PRIMATE_ENTRIES.exists():
        yield NO_DNA
        return
    for length in (16_000, 100_000, 10**6):
        for share in (0.02, 0.2):
            a, b = human_pair(length, share)
            ours, runs = partial(proven, a, b, scoring=Scoring(distance=True)), 1 if length == 10**6 else 7
            for name, peer in {"edlib": edlib_distance, "QuickEd": quicked_distance}.items():
                yield versus(f"edit distance, {named(length, share)}", ours, {name: partial(peer, a, b)}, runs)
