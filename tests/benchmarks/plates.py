"""Real plates of Sanger reads: the reads of a colony against each other, and against a reference with known edits."""

import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

import engine
from engine.sequences.quality import phred_scores
from tests.benchmarks.timing import Row, seconds, timed
from tests.engine.analysis.clones.edits import edited, mask_of

_GENE = range(115, 1462)
_WELL_READ = 30
_EDITED_REFERENCES = 6


def plates(arguments):
    if not arguments.data:
        return
    vector, insert = (engine.read_sequence(arguments.data / name).record for name in ("bglb_in_vector.gb", "bglb.gb"))
    plate = arguments.data / "plate_1"
    elapsed, result = timed(lambda: engine.check(plate, vector))
    clones, verdicts = result.clones, Counter(clone.verdict for clone in result.clones)
    yield Row(f"plate_1: {len(result.reads)} traces, {len(clones)} clones", seconds(elapsed), str(dict(verdicts)))
    named = sum(any(clone.name.split("-")[0] in change for change in clone.changes) for clone in clones)
    yield Row("clones whose designed change is named", str(named))
    contradicted = sum(len(_contradicted(clone, result)) for clone in clones)
    alone = sum(len(each.seen_in) for each in result.disagreements)
    yield Row(
        "confident differences that the other read contradicts", str(contradicted), f"by each read alone: {alone}"
    )
    offset = vector.letters.index(insert.letters[:40])
    pairs = zip(clones, engine.check(plate, insert).clones, strict=True)
    unlike = [one.name for one, other in pairs if _in_gene(one, 0) != _in_gene(other, offset)]
    yield Row("clones with other findings against the insert alone", str(len(unlike)), " ".join(unlike))
    yield from _against_edits(clones, vector)


def _contradicted(clone, result):
    own = {id(read) for read in clone.reads}
    alleles = {each.difference.words for each in result.disagreements if id(result.reads[each.seen_in[0]]) in own}
    return [each for each in clone.differences if each.confident and each.words in alleles]


def _in_gene(clone, offset):
    found = {(each.position + offset, each.ref, each.alt) for each in clone.differences if each.confident}
    return {each for each in found if each[0] in _GENE}


def _well_read(clone, length):
    """Where some read of the clone has calls of high quality, five to each side."""
    mask = np.zeros(length, bool)
    for alignment in (each for read in clone.reads for each in read.alignments):
        is_good = (
            np.convolve(alignment.a.along(phred_scores(alignment.a.record.quality)) >= _WELL_READ, np.ones(11), "same")
            == 11
        )
        rows, columns = (each[10:-10] for each in alignment.cells)
        mask[columns[is_good[rows]]] = True
    return mask


def _against_edits(clones, reference):
    """The clones are not mixed, and their own differences are kept clear of."""
    clones = [
        clone for clone in clones if clone.verdict != "no match" and not (clone.mixed or clone.structural_variants)
    ]
    reads = [
        replace(read.record, id=Path(read.source.path).stem, trace=None) for clone in clones for read in clone.reads
    ]
    well_read = {clone.name: _well_read(clone, len(reference)) for clone in clones}
    own = {clone.name: [each.position for each in clone.differences] for clone in clones}
    right = [(mask_of(each.confirmed + each.changed, len(reference)), well_read[each.name]) for each in clones]
    shares = [is_settled[is_well_read].mean() for is_settled, is_well_read in right if is_well_read.any()]
    yield Row(
        "of a clone's well-read part, confirmed or changed", f"{np.mean(shares):.1%}", f"the least: {min(shares):.1%}"
    )
    tally = Counter()
    for seed in range(_EDITED_REFERENCES):
        other, edits = edited(random.Random(seed), reference)
        for clone in engine.check(reads, other).clones:
            confirmed = mask_of(clone.confirmed, len(other))
            confident = {each.position for each in clone.differences if each.confident}
            for edit in (each for each in edits if all(abs(each.original - at) > 20 for at in own[clone.name])):
                tally["edits"] += 1
                tally["confirmed"] += bool(edit.lies_in(confirmed))
                if edit.kind == "substitution" and well_read[clone.name][edit.original]:
                    tally["substitutions"] += 1
                    tally["confident"] += edit.start + 1 in confident
    yield Row(f"of {tally['edits']:,} edits to the reference, inside what is confirmed", str(tally["confirmed"]))
    yield Row(
        f"of {tally['substitutions']:,} well-read substitutions, confident",
        f"{tally['confident'] / tally['substitutions']:.1%}",
    )
