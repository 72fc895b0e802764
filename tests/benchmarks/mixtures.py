"""Found and false mixtures, in simulated traces and in the real ones of `--data`."""

import random
from dataclasses import replace

import numpy as np

import engine
from engine.analysis.clones.reports.mixture_phrases import mixture_words
from engine.analysis.clones.traces.mixtures import mixtures_against
from engine.sequences.annotation import Trace
from engine.variants.calling import MIN_QUALITY
from tests.benchmarks.read_evidence import colony_of
from tests.benchmarks.timing import Row
from tests.engine.analysis.clones.edits import weights_of
from tests.mixed_traces import FLAWS, KINDS, flawed, planted

TRIALS = 100
# A read with this many good bases has room for a cut and a long stretch after it.
_LONG_READ = 700
# Two colonies' traces are blended this many calls to each side, which is more than a site is compared with.
_AROUND_A_SITE = 25
# A cut is repaired with an insertion of a base or two, or with a short deletion.
_SHIFTS = (-2, -1, *range(1, 21))
# About half a guide's length.
_NEAR_THE_CUT = 10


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


def real_mixtures(arguments):
    """Reports the mixtures in real traces: known ones, those of the plates, and those made by blending clean traces."""
    if not (data := arguments.data):
        return
    for path in sorted(data.glob("edited/*.ab1")):
        control = path.with_name(path.name.replace("_edited", "_control"))
        yield _verdict(path, control)
        if control != path:
            yield _verdict(path, path)
    for path in sorted(data.glob("mixed/*.ab1")):
        yield _verdict(path, path.with_name(f"{path.stem.replace('clean', 'two_sites')}_ref.fa"))
    vector, clean = engine.read_sequence(data / "bglb_in_vector.gb").record, []
    for plate in ("plate_1", "plate_2"):
        reads = engine.check(data / plate, vector, together=False).reads
        yield _against_mates(plate, reads, vector)
        clean.append([read for read in reads if not read.mixed and len(read.good_part) >= _LONG_READ])
    yield from _blended_sites(clean, vector)
    yield from _blended_pools([read for reads in clean for read in reads[::2]], vector)


def _verdict(path, reference):
    (read,) = engine.check(path, reference).reads
    words = [mixture_words(each, read.strand) for each in read.mixed]
    return Row(f"{path.name} against {reference.name}", read.verdict, "; ".join(words) or "not mixed")


def _against_mates(plate, reads, vector):
    """Counts the mixtures, and those of which the colony's other read confirms most bases."""
    sites = stretches = contradicted = 0
    for read in reads:
        mates = [each for each in reads if each is not read and colony_of(plate, each) == colony_of(plate, read)]
        confirmed = sum((weights_of(each, len(vector)) for each in mates), np.zeros(len(vector))) >= MIN_QUALITY
        for each in read.mixed:
            sites += each.read_start == each.read_end
            stretches += each.read_start != each.read_end
            contradicted += confirmed[each.ref_start - 1 : each.ref_end].mean() > 0.5
    name = f"{plate}: of {sites} mixed sites and {stretches} stretches, contradicted by the other read"
    return Row(name, str(contradicted))


def _blended_sites(plates, vector):
    """Blends a colony's trace into another's, around a substitution that only the former has."""
    rng, pairs = random.Random(0), []
    for reads in plates:
        for mutant in reads:
            for change in mutant.differences:
                theirs = _call_at(mutant, change.position)
                if change.kind != "substitution" or not change.confident or theirs is None:
                    continue
                others = [each for each in reads if each.strand == mutant.strand and _is_plain(each, change.position)]
                if others:
                    pairs.append((rng.choice(others), mutant, theirs, change.position))
    for share in (0.1, 0.15, 0.2, 0.3, 0.5):
        mixed = confirmed = false = 0
        for parent, mutant, theirs, position in pairs:
            own = _call_at(parent, position)
            calls = range(own - _AROUND_A_SITE, own + _AROUND_A_SITE)
            blend = _blended(parent.record, calls, [(mutant.record, theirs - own, share)])
            (read,) = engine.check(blend, vector).reads
            mixed += any(each.ref_start <= position <= each.ref_end for each in read.mixed)
            confirmed += weights_of(read, len(vector))[position - 1] >= MIN_QUALITY
            true = {each.position for each in mutant.differences}
            false += sum(each.ref_start not in true for each in read.mixed)
        name = f"{len(pairs)} substitutions blended in at {share:.0%}"
        yield Row(
            name, f"{mixed} mixed", f"{len(pairs) - mixed - confirmed} open, {confirmed} confirmed; {false} false sites"
        )


def _blended_pools(reads, vector):
    """Blends a trace with shifted copies of itself, from a cut on."""
    for alleles in (1, 3, 12):
        for share in (0.15, 0.3, 0.6, 0.9):
            rng, mixed, near = random.Random(0), 0, 0
            for read in reads:
                cut, weights = rng.randint(100, 400), [rng.expovariate(1) for _ in range(alleles)]
                shifts = rng.sample(_SHIFTS, alleles)
                parts = [(read.record, k, share * w / sum(weights)) for k, w in zip(shifts, weights, strict=True)]
                blend = _blended(read.record, range(cut, len(read.record) - max(_SHIFTS)), parts)
                starts = [each.read_start for each in mixtures_against(blend, vector)]
                mixed += bool(starts)
                near += any(abs(start - cut) <= _NEAR_THE_CUT for start in starts)
            name = f"{len(reads)} pools, {share:.0%} edited, indels: {alleles}"
            yield Row(name, f"{mixed} mixed", f"{near} from within {_NEAR_THE_CUT} bases of the cut")


def _call_at(read, position):
    """Returns the index of the call at this position of the reference, if it lies well inside the good part."""
    rows, columns = read.alignment.cells
    for row in rows[columns == position - 1][-1:].tolist():
        call = read.alignment.a.position(row + 1) - 1
        if read.good_part.start + _AROUND_A_SITE < call < min(read.good_part.stop - _AROUND_A_SITE, _LONG_READ):
            return call
    return None


def _is_plain(read, position):
    is_near = any(abs(each.position - position) <= _AROUND_A_SITE for each in read.differences)
    return not is_near and _call_at(read, position) is not None


def _blended(record, calls, parts):
    """Adds (record, shift, share) parts to these calls of a trace, peak on peak.

    The qualities stay, as if the base caller had noticed nothing.
    """
    peaks = record.trace.peaks[calls]
    samples = np.arange(peaks[0], peaks[-1])
    signal = np.array([record.trace.channels[base] for base in "ACGT"], float)
    height = signal[:, samples].mean()
    signal[:, samples] *= 1 - sum(share for *_, share in parts)
    for other, shift, share in parts:
        at = np.interp(samples, peaks, other.trace.peaks[calls.start + shift : calls.stop + shift])
        added = np.array([np.interp(at, np.arange(len(each)), each) for each in map(other.trace.channels.get, "ACGT")])
        signal[:, samples] += share * height / added.mean() * added
    called = "".join("ACGT"[base] for base in signal[:, peaks].argmax(0))
    letters = record.letters[: calls.start] + called + record.letters[calls.stop :]
    trace = Trace(dict(zip("ACGT", signal.astype(np.int16), strict=True)), record.trace.peaks)
    return replace(record, letters=letters, trace=trace)
