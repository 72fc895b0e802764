"""Which alleles of a pile-up are real, and which are the method's usual errors."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from engine.analysis.clones.pileup.counting import Pileup
from engine.analysis.split.strands import Strand
from engine.seeds.kmers import NO_BASE, Integers
from engine.variants.variant import Variant

# Why an allele is not confident. An "undecided" one is in most reads, but the method's errors could still explain it.
Doubt = Literal["second allele", "undecided", "homopolymer", "Dcm site", "one strand", "few reads"]

LARGE_MINORITY, FEWEST_CARRIERS = 0.25, 3
# A real change is misread in some reads. Below this share, the rest are another molecule.
ONE_MOLECULE = 0.7
_NEARLY_ALL, _MORE_THAN_USUAL = 0.8, 0.75
_USUAL_ERROR_SHARE, _CHANCE_OF_A_USUAL_ERROR = 0.55, 0.002
_FALSE_CALLS_A_SAMPLE = 0.001
_LEAST_ERROR_RATE = 0.002
_SHORTEST_HOMOPOLYMER, _CONTEXT = 4, 30
_DCM_SITE = re.compile("CC[AT]GG")
# From this length on, errors in and beside an indel spell it differently in many reads.
_LONG_INDEL, _WOBBLE = 3, 12
_LEAST_SHARE_COUNTED = 0.03


class Call(NamedTuple):
    allele: Variant
    depth: int
    share: float
    doubt: Doubt | None


def calls(pileup: Pileup) -> list[Call]:
    """In the reference's order."""
    forward, rates = pileup.forward, pileup.error_rates()
    found = []
    for allele, carriers in _joined(pileup):
        if carriers.sum() < FEWEST_CARRIERS or (not allele.growth and forward.bases[allele.start] == NO_BASE):
            continue
        depths = np.maximum(pileup.depths[:, allele.start], carriers)
        depth, count = int(depths.sum()), int(carriers.sum())
        if count < LARGE_MINORITY * depth:
            continue
        run = _homopolymer(allele, forward)
        # An indel anywhere in a run is counted at its start.
        rate = max(rates[1] * max(run, 1) if allele.growth else rates[0], _LEAST_ERROR_RATE)
        is_beyond_noise = chance_of(count, depth, min(rate, 0.3)) * len(forward) < _FALSE_CALLS_A_SAMPLE
        if is_beyond_noise or 2 * count > depth:
            doubt = _doubt(_usual_error(allele, run, forward), carriers, depths, is_beyond_noise)
            found.append(Call(allele, depth, count / depth, doubt))
    return sorted(found)


def chance_of(count: int, trials: int, rate: float) -> float:
    """The binomial chance of so many or more, bounded from above by a geometric series."""
    if count <= rate * (trials + 1):
        return 1.0
    ways = math.lgamma(trials + 1) - math.lgamma(count + 1) - math.lgamma(trials - count + 1)
    exactly = math.exp(ways + count * math.log(rate) + (trials - count) * math.log1p(-rate))
    return min(exactly / (1 - (trials - count) / (count + 1) * rate / (1 - rate)), 1.0)


def _doubt(usual: Doubt | None, carriers: Integers, depths: Integers, is_beyond_noise: bool) -> Doubt | None:
    depth, count = int(depths.sum()), int(carriers.sum())
    share, by_strand = count / depth, carriers / np.maximum(depths, 1)
    if usual:
        if share >= _NEARLY_ALL and chance_of(count, depth, _USUAL_ERROR_SHARE) < _CHANCE_OF_A_USUAL_ERROR:
            return None
        return "undecided" if share >= _MORE_THAN_USUAL else usual
    if share < _NEARLY_ALL and 4 * by_strand.min() < by_strand.max():
        return "one strand"
    if not is_beyond_noise:
        return "undecided" if share >= ONE_MOLECULE else "few reads"
    return None if share > 0.5 else "second allele"


def _usual_error(allele: Variant, run: int, forward: Strand) -> Doubt | None:
    if run >= _SHORTEST_HOMOPOLYMER and abs(allele.growth) <= run // 2:
        return "homopolymer"
    if abs(allele.growth) <= 1 and _DCM_SITE.search(_letters(forward, allele.start - 4, allele.start + 5)):
        return "Dcm site"
    return None


def _homopolymer(allele: Variant, forward: Strand) -> int:
    """The length of the reference's run that the allele makes longer or shorter."""
    start, stop = allele.start, allele.start + allele.size
    before, after = _letters(forward, start - _CONTEXT, start), _letters(forward, stop, stop + _CONTEXT)
    old = _letters(forward, start, stop)

    def beside(base: str) -> tuple[int, int]:
        return len(before) - len(before.rstrip(base)), len(after) - len(after.lstrip(base))

    if not allele.growth:
        # Only the border between two runs slips. Another base inside a run is no such error.
        return max(*beside(allele.new), sum(beside(old)) + 1) if any(beside(allele.new)) else 0
    changed = old + allele.new
    return sum(beside(changed[0])) + len(old) if len(set(changed)) == 1 else 0


def _letters(forward: Strand, start: int, stop: int) -> str:
    return "".join("ACGTN"[base] for base in forward.between(start, stop).tolist())


def _joined(pileup: Pileup) -> Iterator[tuple[Variant, Integers]]:
    """The commonest spelling of an indel takes the carriers of the others."""
    carriers = pileup.alleles(_LEAST_SHARE_COUNTED)
    yield from ((each, counts) for each, counts in carriers.items() if not each.growth)
    indels = sorted(each for each in carriers if each.growth)
    totals = {each: sum(carriers[each].tolist()) for each in indels}
    for allele in sorted(indels, key=lambda each: -totals[each]):
        is_long = abs(allele.growth) >= _LONG_INDEL
        if allele not in carriers or (totals[allele] < 2 and abs(allele.growth) < _WOBBLE):
            continue
        reach = _WOBBLE if is_long else 0
        first, stop = (bisect_left(indels, (start,)) for start in (allele.start - reach, allele.start + reach + 1))
        same = [each for each in indels[first:stop] if each in carriers and _is_spelling(each, allele, pileup.forward)]
        yield allele, np.sum([carriers.pop(each) for each in same], axis=0)


def _is_spelling(other: Variant, allele: Variant, forward: Strand) -> bool:
    if other == allele or other.growth * allele.growth < 0:
        return other == allele
    if abs(allele.growth) >= _LONG_INDEL:
        return abs(other.growth) > 1 and 3 * abs(other.growth - allele.growth) <= abs(allele.growth)
    # A run that has lost a base is often read shorter still.
    return min(_homopolymer(other, forward), _homopolymer(allele, forward)) >= _SHORTEST_HOMOPOLYMER
