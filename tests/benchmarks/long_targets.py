"""A read in a long target, proven optimal."""

from functools import partial

import numpy as np

import engine
from engine import Scoring
from tests.benchmarks.inputs import edited, other_strand, random_letters, related_pair
from tests.benchmarks.seeded import GENOMES
from tests.benchmarks.similar import NO_DNA, PRIMATE_ENTRIES, human_dna, proven
from tests.benchmarks.timing import Row, in_turn, peak_memory, seconds, versus


def edlib_fit(read, target):
    import edlib

    return edlib.align(read, target, mode="HW", task="path")["editDistance"]


def read_in_target(_):
    if not PRIMATE_ENTRIES.exists():
        yield NO_DNA
        return
    target = human_dna()[:2_000_000]
    read = edited(np.random.default_rng(1), target[1_200_000:1_210_000], 0.03)
    fit, turned = partial(proven, b=target, mode="fit"), other_strand(read)
    works = {
        "default scores": partial(fit, read),
        "edit distance": partial(fit, read, scoring=Scoring(distance=True)),
        "both strands": partial(fit, turned, strand="both"),
        "preset auto": partial(fit, turned, preset="auto"),
    }
    (score, distance, *others), memory = [work() for work in works.values()], peak_memory()
    if score is None or others != [score, score] or distance != edlib_fit(read, target):
        raise SystemExit(f"a read in a target: the scores {score}, {others} or the distance {distance} are wrong")
    *times, theirs = in_turn(7, *works.values(), partial(edlib_fit, read, target))
    for name, mine in zip(works, times, strict=True):
        work = f"10 kb, 3% edits, fitted into 2 Mb of human DNA, {name}"
        yield Row(work, seconds(mine), f"edlib HW, one strand: {seconds(theirs)}", f"{theirs / mine:.1f}x", memory)


def sassy_distance(read, target, most_edits):
    import sassy

    return min(match.cost for match in sassy.Searcher("dna", rc=False).search(read, target, most_edits))


def short_reads_in_a_genome(_):
    """Sassy is told how many edits to allow, and gets its letters as bytes."""
    if not GENOMES.is_dir():
        yield Row("short reads in a genome", "skipped: ragout-examples is not installed")
        return
    genome = engine.read_sequence(GENOMES / "E.Coli/references/MG1655-K12.fasta.gz").record.letters
    for length, edits, allowed in ((22, 2, 3), (150, 6, 8)):
        read = edited(np.random.default_rng(length), genome[3_000_000 : 3_000_000 + length], edits / length)
        ours = partial(proven, read, genome, mode="fit", scoring=Scoring(distance=True))
        sassy = partial(sassy_distance, read.encode(), genome.encode(), allowed)
        work = f"{length} bases with {edits} edits fitted into E. coli, by edit distance"
        yield versus(work, ours, {f"sassy, allowed {allowed}": sassy}, 21)


def proven_target(_):
    query, copy = related_pair(6, 4000, 0.05, 0.01)
    target = "".join(random_letters(100 + part, 5_000_000) + copy * (part == 13) for part in range(20))
    for strand in ("forward", "both"):
        exact = partial(engine.align, query, target, mode="local", strand=strand)
        seeded = partial(exact, band="seeds")
        best, memory = exact(), peak_memory()
        if not best.proven_optimal or best != seeded():
            raise SystemExit(f"a query in a target: {best} is not proven, or not what the seeds find")
        mine, theirs = in_turn(3, exact, seeded)
        work = f"4 kb x 100 Mb, local, proven, strand {strand}"
        yield Row(work, seconds(mine), f"by seeds: {seconds(theirs)}", f"{theirs / mine:.1f}x", memory)
