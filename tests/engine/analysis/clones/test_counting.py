"""A pile-up's counts, against those of spelling each alignment out."""

from collections import Counter
from itertools import groupby

import numpy as np
import pytest

from engine import Record
from engine.analysis.clones.pileup.counting import Pileup, short_allele
from engine.analysis.split.pieces import Piece
from engine.analysis.split.strands import Strands
from engine.base.job import Job
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.seeds.kmers import as_bases
from engine.variants.variant import Variant
from tests.benchmarks.inputs import other_strand

# Rich in runs and repeats, also over the origin.
REFERENCE = "AAACACACGTTTTTGNNCAGCAGCAGGATCCTTAGAAAA"


def random_read(rng, start, stop):
    """A path along the reference, and a read's letters for it."""
    steps, letters, place = [], "", start
    while place < stop:
        kind = rng.choice([DIAGONAL, UP, LEFT], p=[0.6, 0.2, 0.2])
        for _ in range(min(rng.integers(1, 5), stop - place)):
            if kind != LEFT:
                letters += REFERENCE[place % len(REFERENCE)] if rng.random() < 0.7 else rng.choice(list("ACGTN"))
            steps.append(kind)
            place += kind != UP
    return steps, letters


def plain_counts(steps, read, place, is_circular):
    """The depth at each index, and how often the read has each allele."""
    length, depths, alleles, letters = len(REFERENCE), Counter(), Counter(), iter(read)
    for kind, run in groupby(steps):
        places = [each % length for each in range(place, place + len(list(run)))]
        if kind == DIAGONAL:
            for at, letter in zip(places, letters, strict=False):
                depths[at] += letter != "N" or REFERENCE[at] == "N"
                alleles[Variant(at, 1, letter)] += letter not in ("N", REFERENCE[at])
        else:
            depths.update(places if kind == LEFT else [])
            start, gap = place, "".join(REFERENCE[at] if kind == LEFT else next(letters) for at in places)
            while (is_circular or start) and REFERENCE[(start - 1) % length] == gap[-1]:
                start, gap = start - 1, gap[-1] + gap[:-1]
            allele = Variant(start % length, len(gap), "") if kind == LEFT else Variant(start % length, 0, gap)
            alleles[allele] += len(gap) > 2 or "N" not in allele.new
        place += len(places) * (kind != UP)
    return [depths[at] for at in range(length)], +alleles


@pytest.mark.parametrize("is_reverse", [False, True])
@pytest.mark.parametrize("is_circular", [False, True])
def test_each_difference_is_counted_once_and_as_far_left_as_it_goes(is_circular, is_reverse):
    rng, length = np.random.default_rng(0), len(REFERENCE)
    strands = Strands([Record("reference", REFERENCE)], is_circular, Job()).strands
    for _ in range(200):
        start = int(rng.integers(length))
        stop = int(rng.integers(start, 3 * length if is_circular else length)) + 1
        steps, read = random_read(rng, start, stop)
        path, letters, j = np.array(steps, np.uint8), read, start
        if is_reverse:
            path, letters, j = path[::-1], other_strand(read), length - stop
        pileup = Pileup(strands[0])
        pileup.add(Piece(strands[is_reverse], 0, len(read), j, j + stop - start, path), as_bases(letters))

        own = int(is_reverse)
        short = {short_allele(*cell): pileup.counts[own][tuple(cell)] for cell in np.argwhere(pileup.counts[own])}
        assert (pileup.depths[own].tolist(), short | pileup.longer[own]) == plain_counts(
            steps, read, start, is_circular
        )
        assert not (pileup.depths[1 - own].any() or pileup.counts[1 - own].any() or pileup.longer[1 - own])
