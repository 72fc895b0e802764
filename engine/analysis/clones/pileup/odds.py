"""The odds that the reads which carry an allele are errors, against that the molecules have it.

Each site has its own rate of error on each strand. What rates there are is read off the other sites of its kind in the
same pile-up. A real change shows on both strands, in nearly all reads or, in a mixture, in the same share of each.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.seeds.kmers import Integers

Floats = NDArray[np.float64]
Counts = NDArray[np.int32] | Integers

# A second molecule is a finding from this share of the reads on.
LARGE_MINORITY = 0.25
# Fewer reads than this may be chimeras, or strays from another barcode.
FEWEST_CARRIERS = 3
# More reads of one strand repeat its systematic errors, and add nothing.
_DEEPEST = 50
# The rates that are told apart: evenly spaced in the angle, in which a share's noise is the same everywhere.
_RATES = np.sin(np.linspace(0, np.pi / 2, 49)[1::2]) ** 2
# What is expected of a kind beforehand counts as much as so many of its sites.
_SITES_BEFOREHAND = 4
# The sites of one kind vary about its rate as much as the share among so many reads does.
_SPREAD = 6
# At so many sites an error is far more common than its kind says, or a change is hidden in far more reads.
_ODD_SITES = 0.02
# An aligner explains a change away in so many reads, where they have errors beside it.
_EXPLAINED_AWAY = 0.125
# The fit of the rates has settled after so many rounds.
_ROUNDS = 12
# A mixture is so much rarer than a change in all molecules.
_MIXTURES = 0.05


class Odds(NamedTuple):
    """For each site, the weight for the reference, and whether a mixture explains its carriers better than a change."""

    weights: Floats
    is_mixed: NDArray[np.bool_]


def odds(carriers: Counts, depths: Counts, error: float, undoing: float) -> Odds:
    """Weighs the sites of one kind, which have a column each and a row for each strand.

    Errors are expected to give the allele at the rate `error`, and to hide a real one at the rate `undoing`.
    """
    trials = np.minimum(depths, _DEEPEST)
    counts = np.rint(np.minimum(carriers, depths) * trials / np.maximum(depths, 1)).astype(np.intp)
    shape = (_DEEPEST + 1,) * 4
    keys, key_of_site, sites = np.unique(
        np.ravel_multi_index((*trials, *counts), shape), return_inverse=True, return_counts=True
    )
    trials, counts = np.reshape(np.unravel_index(keys, shape), (2, 2, -1, 1))
    # For each strand, key and rate. The binomial coefficient cancels in the odds.
    chances = _RATES**counts * (1 - _RATES) ** (trials - counts)

    changed = (chances @ _rates_about(1 - (1 - undoing) * (1 - _EXPLAINED_AWAY))[::-1]).prod(axis=0)
    mixed = _MIXTURES * chances.prod(axis=0)[:, abs(_RATES - 0.5) <= 0.5 - LARGE_MINORITY].mean(axis=1)
    erred = _chances_of_errors(chances, sites, _rates_about(error), changed)
    return Odds(10 * np.log10(erred / (changed + mixed))[key_of_site], (mixed > changed)[key_of_site])


def _chances_of_errors(chances: Floats, sites: Integers, expected: Floats, changed: Floats) -> Floats:
    """Fits how many sites have each rate of error, by expectation maximisation, and gives each key's chance then.

    A site that looks changed teaches nothing about errors, and no site is its own excuse.
    """
    fitted = _SITES_BEFOREHAND * expected
    for _ in range(_ROUNDS):
        by_rate = chances * (fitted / fitted.sum())
        erred = by_rate.sum(axis=2, keepdims=True)
        is_error = erred.prod(axis=0) > changed[:, None]
        taught = (by_rate / erred).sum(axis=0) * is_error
        fitted = _SITES_BEFOREHAND * expected + sites @ taught
    by_others = np.maximum(fitted - taught, _SITES_BEFOREHAND * expected)
    found: Floats = (chances * by_others / by_others.sum(axis=1, keepdims=True)).sum(axis=2).prod(axis=0)
    return found


def _rates_about(mean: float) -> Floats:
    """The share of sites that have each rate: a beta distribution about the mean, and a few odd ones."""
    usual, odd = _beta(mean * _SPREAD, (1 - mean) * _SPREAD), _beta(1, 2)
    return (1 - _ODD_SITES) * usual + _ODD_SITES * odd


def _beta(hits: float, misses: float) -> Floats:
    masses: Floats = _RATES ** (hits - 0.5) * (1 - _RATES) ** (misses - 0.5)  # the rates' spacing takes the other half
    return masses / float(masses.sum())
