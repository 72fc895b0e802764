"""The sites of a pile-up, sorted into kinds that are misread alike, and the weight of each."""

import math
import re
import statistics
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.clones.pileup.counting import DELETED, Pileup, repeats_of, short_allele
from engine.analysis.clones.pileup.odds import FEWEST_CARRIERS, LARGE_MINORITY, Counts
from engine.analysis.clones.pileup.repeats import FLANK, TandemArray
from engine.seeds.kmers import NO_BASE, Integers
from engine.variants.variant import Variant

Cause = Literal["homopolymer", "Dcm site", "Dam site", "tandem repeat"]

# The rates of error that are expected beforehand are those of older nanopore reads. A pile-up's own soon outweigh them.
_USUAL_ERROR = 0.02
# Methylation has bases misread at these rates, by how far inside the motif they lie. Those beside it suffer too.
_METHYLATION_ERRORS = {-2: 0.05, -1: 0.05, 0: 0.15, 1: 0.15, 2: 0.3}
# A long indel is spelled beyond recognition in so many reads.
_MISSPELT = 0.15
# The motifs that laboratory strains of E. coli methylate.
_MOTIFS: dict[Cause, str] = {"Dam site": "GATC", "Dcm site": "CC[AT]GG"}
# A homopolymer of this length is read too short in half of the reads.
_HALF_READ_RUN = 7.5
# A shorter run is misread little more often than any base, and is no excuse to name.
_SHORTEST_HOMOPOLYMER = 3
# Runs of these lengths are seldom read too long, and equally so. Each length alone has too few sites to show it.
_READ_LONGER_ALIKE = range(3, 8)
# Longer runs are one kind.
_LONGEST_RUN = 16
# Errors in and beside a long indel move it by up to so many bases.
_WOBBLE = 12
# A long indel in fewer of the reads is not weighed.
_LEAST_SHARE = 0.1


class Sites(NamedTuple):
    """Sites of one kind. `carriers` and `depths` have a column for each, and a row for each strand.

    A site is the `widths` bases from `starts` on. `error` and `undoing` are the rates at which errors are expected to
    give the allele and to hide it, and `cause` names what raises them. `allele` spells the site of that number.
    A site without width only shows what errors there are.
    """

    starts: Integers
    widths: Integers
    carriers: Counts
    depths: Counts
    error: float
    undoing: float
    cause: Cause | None
    allele: Callable[[int], Variant | None]


def kinds_of_sites(pileup: Pileup) -> Iterator[Sites]:
    """Every base for its letter, every run for its length, every place for an indel, and every tandem array."""
    bases = pileup.forward.bases
    starts = np.flatnonzero(np.append(True, bases[1:] != bases[:-1]))
    lengths = np.diff(starts, append=len(bases))
    if pileup.forward.target.is_circular and len(starts) > 1 and bases[0] == bases[-1]:
        starts, lengths = starts[1:], np.append(lengths[1:-1], lengths[-1] + lengths[0])
    is_base = bases[starts] != NO_BASE
    starts, lengths = starts[is_base], lengths[is_base]
    run_at = np.zeros(len(bases), np.int64)
    run_at[starts] = lengths
    slips = {each for strand in pileup.longer for each in strand if _is_slip(each, pileup, run_at)}
    yield from _letters(pileup)
    yield from _runs(pileup, starts, lengths, slips)
    yield from _short_indels(pileup, run_at)
    yield from _long_indels(pileup, slips)
    for array in pileup.arrays.found:
        yield from _array_lengths(pileup, array)


def _letters(pileup: Pileup) -> Iterator[Sites]:
    """Each place in a methylated motif is a kind of its own, and all other bases are one."""
    bases = pileup.forward.bases
    letters = np.frombuffer(b"ACGTN", np.uint8)[bases].tobytes().decode()
    errors: list[tuple[float, Cause | None]] = [(_USUAL_ERROR, None)]
    kinds = np.zeros(len(bases), np.int8)
    for cause, motif in _MOTIFS.items():
        found = np.array([each.span() for each in re.finditer(motif, letters)], np.int64).reshape(-1, 2)
        # Both motifs are palindromes, so that their halves are misread alike.
        for inward, error in _METHYLATION_ERRORS.items():
            kinds[np.append(found[:, 0] + inward, found[:, 1] - 1 - inward) % len(bases)] = len(errors)
            errors.append((error, cause))
    commonest = pileup.counts[:, :, :DELETED].sum(axis=0, dtype=np.int32).argmax(axis=1)
    for kind, (error, own) in enumerate(errors):
        starts = np.flatnonzero((kinds == kind) & (bases != NO_BASE))
        yield _of_columns(pileup, starts, commonest[starts], error, own)


def _of_columns(pileup: Pileup, starts: Integers, columns: Integers, error: float, cause: Cause | None) -> Sites:
    carriers, depths = pileup.counts[:, starts, columns], pileup.depths[:, starts]
    return Sites(
        starts,
        np.ones_like(starts),
        carriers,
        depths,
        error,
        _USUAL_ERROR,  # a change takes any motif away
        cause,
        lambda number: short_allele(int(starts[number]), int(columns[number])),
    )


def _runs(pileup: Pileup, starts: Integers, lengths: Integers, slips: set[Variant]) -> Iterator[Sites]:
    """A run is weighed against being any shorter, and against being any longer. Each length is a kind."""
    for length in np.flatnonzero(np.bincount(np.minimum(lengths, _LONGEST_RUN))).tolist():
        is_own = np.minimum(lengths, _LONGEST_RUN) == length
        yield _run_lengths(pileup, starts[is_own], lengths[is_own], length, -1, slips)
        is_alike = np.isin(lengths, _READ_LONGER_ALIKE) if length in _READ_LONGER_ALIKE else is_own
        yield _run_lengths(pileup, starts[is_alike], (lengths * is_own)[is_alike], length, 1, slips)


def _run_lengths(
    pileup: Pileup, starts: Integers, lengths: Integers, length: int, sign: int, slips: set[Variant]
) -> Sites:
    """Counts the reads in which each run is shorter, for a `sign` of -1, or longer."""
    base = pileup.forward.bases[starts].astype(np.int64)
    by_one, by_two = repeats_of(base) if sign > 0 else (np.full_like(base, DELETED), np.full_like(base, DELETED + 1))
    columns = [by_one] if (length, sign) == (1, -1) else [by_one, by_two]
    carriers = np.sum([pileup.counts[:, starts, each] for each in columns], axis=0)
    numbers = {start: number for number, start in enumerate(starts.tolist())} if length > 2 else {}
    longer = [each for each in slips if each.growth * sign > 0 and each.start in numbers]
    for each in longer:
        carriers[:, numbers[each.start]] += pileup.carriers(each)

    def commonest(number: int) -> Variant:
        start = int(starts[number])
        reads: dict[Variant, Counts] = {
            short_allele(start, int(each[number])): pileup.counts[:, start, each[number]] for each in columns
        }
        reads |= {each: pileup.carriers(each) for each in sorted(longer) if each.start == start}
        return max(reads, key=lambda each: reads[each].sum())

    error, undoing = (_read_longer(length), _read_shorter(length + 1))
    if sign < 0:
        error, undoing = _read_shorter(length), _read_longer(length - 1)
    cause: Cause | None = "homopolymer" if length >= _SHORTEST_HOMOPOLYMER else None
    return Sites(starts, lengths, carriers, pileup.depths[:, starts], error, undoing, cause, commonest)


def _read_shorter(run: int) -> float:
    odds = _USUAL_ERROR + (run / _HALF_READ_RUN) ** 3
    return odds / (1 + odds)


def _read_longer(run: int) -> float:
    return _USUAL_ERROR * max(1, run - _READ_LONGER_ALIKE[-1])


def _is_slip(indel: Variant, pileup: Pileup, run_at: Integers) -> bool:
    """Whether it only changes the length of a run, and by no more than half."""
    base = "ACGTN"[pileup.forward.bases[indel.start]]
    return 2 * abs(indel.growth) <= run_at[indel.start] and not indel.new.strip(base)


def _short_indels(pileup: Pileup, run_at: Integers) -> Iterator[Sites]:
    """The commonest indel of one or two bases at each place, of those that are no run's length."""
    counts = pileup.counts[0, :, DELETED:] + pileup.counts[1, :, DELETED:]
    starts = np.flatnonzero(run_at)
    base = pileup.forward.bases[starts].astype(np.int64)
    counts[:, 0] = counts[run_at > 1, 1] = 0
    for columns in repeats_of(base):
        counts[starts, columns - DELETED] = 0
    places = np.flatnonzero(pileup.forward.bases != NO_BASE)
    sites = _of_columns(pileup, places, DELETED + counts.argmax(axis=1)[places], _USUAL_ERROR, None)
    yield sites._replace(carriers=sites.carriers * (counts.max(axis=1) > 0)[places])


def _long_indels(pileup: Pileup, slips: set[Variant]) -> Iterator[Sites]:
    """Reads spell a long indel in many ways, so a site has those of about its size near it. Each size is a kind.

    All places are counted in that way, which shows how often errors add up to as much.
    """
    alleles = sorted((pileup.longer[0].keys() | pileup.longer[1].keys()) - slips)
    if not alleles:
        return
    length, depths = len(pileup.forward), pileup.depths
    places, growths = np.array([(each.start, each.growth) for each in alleles]).T
    carriers = np.array([[strand[each] for each in alleles] for strand in pileup.longer])
    reads, is_left = carriers.sum(axis=0), np.ones(len(alleles), bool)
    found: dict[int, dict[int, tuple[Variant, Integers]]] = {}
    for number in np.argsort(-reads, kind="stable").tolist():
        allele = alleles[number]
        if not is_left[number] or (reads[number] < 2 and abs(allele.growth) < _WOBBLE):
            continue
        near = np.arange(*places.searchsorted([allele.start - _WOBBLE, allele.start + _WOBBLE + 1]))
        same = near[is_left[near] & _is_about(growths[near], allele.growth)]
        is_left[same] = False
        if reads[same].sum() >= _LEAST_SHARE * depths[:, allele.start].sum():
            found.setdefault(allele.growth, {})[allele.start] = allele, carriers[:, same].sum(axis=1)
    for growth, own in found.items():
        is_alike, width = _is_about(growths, growth), 2 * _WOBBLE + 1
        elsewhere = np.array(
            [np.bincount(places[is_alike] // width, each[is_alike], length // width + 1) for each in carriers]
        )
        windows = np.setdiff1d(
            np.arange(length // width), [(at + way) // width for at in own for way in (-_WOBBLE, _WOBBLE)]
        )
        starts = np.append(list(own), windows * width)
        counts = np.column_stack([*(each for _, each in own.values()), elsewhere[:, windows]]).astype(np.int64)
        spelled: list[Variant | None] = [*(each for each, _ in own.values()), *[None] * len(windows)]
        widths = np.where(np.arange(len(starts)) < len(own), max(-growth, 1), 0)
        deep = np.maximum(depths[:, starts], counts)
        yield Sites(starts, widths, counts, deep, _USUAL_ERROR, _MISSPELT, None, spelled.__getitem__)


def _is_about(growths: Integers, growth: int) -> NDArray[np.bool_]:
    return 3 * abs(growths - growth) <= abs(growth)


def _array_lengths(pileup: Pileup, array: TandemArray) -> Iterator[Sites]:
    """An array is weighed against having fewer units, and against having more."""
    start, stop, unit, growths = array
    # Scattered errors alone add up to half a unit so often.
    noise = math.sqrt(2 * (stop - start) * pileup.indel_variance)
    error = _USUAL_ERROR + math.erfc((unit // 2 + 0.5) / noise) / 2
    depths = np.array([[each.total()] for each in growths])
    for sign in (-1, 1):
        own = [Counter({size: reads for size, reads in each.items() if 2 * sign * size > unit}) for each in growths]
        carriers, allele = np.array([[each.total()] for each in own]), _resized(pileup, array, own[0] + own[1])
        place, width = np.array([[start], [stop - start]])
        yield Sites(place, width, carriers, depths, error, error, "tandem repeat", [allele].__getitem__)


def _resized(pileup: Pileup, array: TandemArray, growths: Counter[int]) -> Variant | None:
    """The change as a large part of its carriers spell it. Else it is whole units, at the array's start."""
    if growths.total() < FEWEST_CARRIERS:
        return None
    usual = statistics.median(growths.elements())
    inside = sorted({each for strand in pileup.longer for each in strand if array.start <= each.start < array.stop})
    reads = {each: sum(pileup.carriers(each)) for each in inside if abs(each.growth - usual) <= 1}
    if reads and reads[best := max(reads, key=reads.__getitem__)] >= max(LARGE_MINORITY * growths.total(), 2):
        return best
    growth = round(usual / array.unit) * array.unit
    start = array.start + FLANK if array.start else 0
    new = pileup.forward.between(start, start + growth, round_the_origin=True)
    return Variant(start, max(-growth, 0), "".join("ACGTN"[base] for base in new.tolist()))
