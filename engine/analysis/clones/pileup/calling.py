"""A pile-up's weight at each base, and the alleles that speak against the reference."""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.pileup.counting import Pileup
from engine.analysis.clones.pileup.odds import FEWEST_CARRIERS, LARGE_MINORITY, odds
from engine.analysis.clones.pileup.sites import Cause, Sites, kinds_of_sites
from engine.variants.calling import MIN_QUALITY
from engine.variants.normalising import slack
from engine.variants.variant import Reference, Variant

# Why an allele is not confident. An "undecided" one is the likelier reading, but errors could still explain it.
Doubt = Literal["second allele", "undecided", "one strand", "few reads"] | Cause

# A change is as likely beforehand in one kind of site as in another, and there are about so many kinds.
_KINDS = 10
# Some reads spell a change otherwise, up to so many bases from it.
_MISSPELT = 4
# Far above what confirms a base, and far below what the weights' integers hold.
_GREATEST_WEIGHT = 1000


class Call(NamedTuple):
    """An allele that many reads have. Its site, which takes in any repeat that it lies in, is the indices `site`."""

    allele: Variant
    depth: int
    share: float
    doubt: Doubt | None
    site: range
    weight: float


def weighed(pileup: Pileup, reference: Reference) -> tuple[NDArray[np.int16], list[Call]]:
    """The weight of each base, which is that of its weakest site; and the calls, in the reference's order."""
    weights = np.zeros(len(pileup.forward)) + _GREATEST_WEIGHT
    found: list[Call] = []
    for sites in kinds_of_sites(pileup):
        own, is_mixed = odds(sites.carriers, sites.depths, sites.error, sites.undoing)
        # Among many sites errors give some a lead. A change is the likelier reading only if it has more than that.
        own = np.where(own > 0, own, np.minimum(own + 10 * math.log10(_KINDS * max(len(own), 1)), 0))
        ends = sites.widths.cumsum()
        indices = np.repeat(sites.starts - ends + sites.widths, sites.widths) + np.arange(sites.widths.sum())
        np.minimum.at(weights, indices % len(weights), np.repeat(own, sites.widths))
        carriers, depths = sites.carriers.sum(axis=0), sites.depths.sum(axis=0)
        is_common = carriers >= np.maximum(LARGE_MINORITY * depths, FEWEST_CARRIERS)
        for number in np.flatnonzero(is_common & (sites.widths > 0) & (own < MIN_QUALITY)).tolist():
            if allele := sites.allele(number):
                found.append(_call(allele, sites, number, own[number], is_mixed[number], reference))
    calls = _without_misspellings(found)
    weights = weights.clip(min=0)
    for call in found:
        reach = _MISSPELT if call.weight < 0 else int(call.allele.growth > 0)
        weights[_indices(call.site.start - reach, call.site.stop + reach, reference, len(weights))] = 0
    for call in sorted(calls, key=lambda each: -each.weight):
        weights[_indices(call.site.start, call.site.stop, reference, len(weights))] = math.floor(call.weight)
    return weights.clip(min=-_GREATEST_WEIGHT).astype(np.int16), sorted(calls, key=lambda each: each.allele)


def _indices(start: int, stop: int, reference: Reference, length: int) -> NDArray[np.intp]:
    return np.arange(start, stop) % length if reference.is_circular else np.arange(max(start, 0), min(stop, length))


def _call(allele: Variant, sites: Sites, number: int, weight: float, is_mixed: bool, reference: Reference) -> Call:
    carriers = sites.carriers[:, number]
    depths = np.maximum(sites.depths[:, number], carriers)
    doubt: Doubt | None = "second allele" if is_mixed else None
    if weight > -MIN_QUALITY:
        shares = (carriers / np.maximum(depths, 1))[depths > 0]
        is_lopsided = len(shares) < 2 or 4 * shares.min() < shares.max()
        doubt = "undecided" if weight < 0 else sites.cause or ("one strand" if is_lopsided else "few reads")
    start = int(sites.starts[number])
    around = Reference(reference.record, range(start, start + 1), reference.is_circular)
    stop = max(start + int(sites.widths[number]), allele.stop + slack(allele, around))
    return Call(allele, int(depths.sum()), int(carriers.sum()) / int(depths.sum()), doubt, range(start, stop), weight)


def _without_misspellings(calls: list[Call]) -> list[Call]:
    """Leaves out what only some reads have beside a sure change, and the gaps that an array's length sums up."""
    kept: list[Call] = []
    for call in sorted((each for each in calls if not each.doubt), key=lambda each: (len(each.site), each.weight)):
        gaps = [each for each in kept if call.allele.growth and each.allele.growth and each.allele.start in call.site]
        if not gaps or sum(each.allele.growth for each in gaps) != call.allele.growth:
            kept = [*(each for each in kept if each not in gaps), call]
    for call in sorted((each for each in calls if each.doubt), key=lambda each: (each.weight >= 0, -len(each.site))):
        if not any(_accounts_for(each, call) for each in kept):
            kept.append(call)
    return kept


def _accounts_for(call: Call, other: Call) -> bool:
    if call.doubt:
        return call.allele.growth * other.allele.growth > 0 and other.allele.start in call.site
    return call.site.start - _MISSPELT < other.site.stop and other.site.start < call.site.stop + _MISSPELT
