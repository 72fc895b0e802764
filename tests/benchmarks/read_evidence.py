"""What single real Sanger reads confirm and claim: against their mates, and against references with known edits."""

import random
import re
from collections import Counter
from dataclasses import replace

import numpy as np

import engine
from engine.sequences.quality import phred_scores
from engine.variants.calling import MIN_QUALITY
from tests.benchmarks.timing import Row
from tests.engine.analysis.clones.edits import edited, weights_of

# A base is well read if the calls within `_AROUND` of it have this quality: one error in a thousand.
_WELL_READ = 30
# Wider than the neighbours that a weight minds, so that the measure does not repeat the model.
_AROUND = 5
# An edit this close to a colony's own difference may undo it, or be aligned as a part of it.
_CLEAR_OF_OWN = 20
# Enough for thousands of edits under the reads of a plate.
_EDITED_REFERENCES = 4
# The positions of the gene in the vector.
_GENE = range(115, 1462)


def read_evidence(arguments):
    if not arguments.data:
        return
    vector, insert = (engine.read_sequence(arguments.data / name).record for name in ("bglb_in_vector.gb", "bglb.gb"))
    offset = vector.letters.index(insert.letters[:40])
    for plate in ("plate_1", "plate_2"):
        reads = engine.check(arguments.data / plate, vector, together=False).reads
        claims = [(read, each) for read in reads for each in read.differences if each.confident]
        mates = {}
        for read in reads:
            mates.setdefault(colony_of(plate, read), []).append(read)
        against = [(_against(each, read, mates[colony_of(plate, read)], vector), each.quality) for read, each in claims]
        contradicted = [weight - own for weight, own in against if weight >= MIN_QUALITY]
        in_flanks = sum(not offset <= each.position <= offset + len(insert) for _, each in claims)
        yield Row(
            f"{plate}: of {len(claims):,} confident differences of single reads, where the mate confirms the reference",
            str(len(contradicted)),
            f"clearly outweighed: {sum(each >= MIN_QUALITY for each in contradicted)}; "
            f"still confident: {sum(each <= -MIN_QUALITY for each in contradicted)}; in the flanks: {in_flanks}",
        )
        pairs = zip(reads, engine.check(arguments.data / plate, insert, together=False).reads, strict=True)
        unlike = sum(_in_gene(one, 0) != _in_gene(other, offset) for one, other in pairs)
        yield Row(f"{plate}: reads with other findings in the gene against the insert alone", str(unlike))
        yield from _against_edits(plate, reads, vector)
    (plasmid,) = (arguments.data / "sanger").glob("*.gb*")
    result = engine.check(sorted((arguments.data / "sanger").glob("*.ab[1i]")), plasmid, together=False)
    yield from _against_edits("sanger", result.reads, result.reference)


def colony_of(plate, read):
    """In the second plate only the well tells, and a reverse read lies four rows below its mate."""
    name = read.source.path.rsplit("/", 1)[-1]
    if plate == "plate_1":
        return name.split("_")[2]
    row, column = re.findall(r"(?<![A-Za-z0-9])([A-H])(\d\d?)(?![A-Za-z0-9])", name)[-1]
    return ord(row) % 4, int(column)


def _against(difference, read, colony, reference):
    """Adds up the weights of the colony's other reads for the reference there."""
    site = slice(difference.position - 1, difference.position - 1 + max(len(difference.ref), len(difference.alt[:2])))
    return sum(weights_of(each, len(reference))[site].min() for each in colony if each is not read)


def _in_gene(read, offset):
    found = {(each.position + offset, each.ref, each.alt) for each in read.differences if each.confident}
    return {each for each in found if each[0] in _GENE}


def _well_read(read, length):
    mask, window = np.zeros(length, bool), np.ones(2 * _AROUND + 1)
    for alignment in read.alignments:
        is_high = alignment.a.along(phred_scores(alignment.a.record.quality)) >= _WELL_READ
        rows, columns = (each[len(window) : -len(window)] for each in alignment.cells)
        mask[columns[np.convolve(is_high, window, "same")[rows] == len(window)] % length] = True
    return mask


def _against_edits(name, reads, reference):
    reads = [read for read in reads if read.alignment and not (read.mixed or read.structural_variants)]
    well_read = [_well_read(read, len(reference)) for read in reads]
    shares = [
        (weights_of(read, len(reference))[mask] >= MIN_QUALITY).mean()
        for read, mask in zip(reads, well_read, strict=True)
        if read.verdict == "matches" and mask.any()
    ]
    if shares:
        least = f"the least of {len(shares)}: {min(shares):.1%}"
        yield Row(f"{name}: of a matching read's well-read part, confirmed", f"{np.mean(shares):.1%}", least)
    tally, calls = Counter(), [replace(read.record, trace=None) for read in reads]
    for seed in range(_EDITED_REFERENCES):
        other, edits = edited(random.Random(seed), reference)
        for read, mask, again in zip(reads, well_read, engine.check(calls, other, together=False).reads, strict=True):
            confirmed = weights_of(again, len(other)) >= MIN_QUALITY
            confident = {each.position for each in again.differences if each.confident}
            spanned = weights_of(read, len(reference)) != 0
            for edit in edits:
                if any(abs(edit.original - each.position) <= _CLEAR_OF_OWN for each in read.differences):
                    continue
                tally["edits"] += spanned[edit.original]
                tally["confirmed"] += bool(edit.lies_in(confirmed))
                if edit.kind == "substitution" and mask[edit.original]:
                    tally["substitutions"] += 1
                    tally["confident"] += edit.start + 1 in confident
    yield Row(f"{name}: of {tally['edits']:,} edits under a read, inside what it confirms", str(tally["confirmed"]))
    share = tally["confident"] / tally["substitutions"]
    yield Row(f"{name}: of {tally['substitutions']:,} well-read substitutions, confident", f"{share:.1%}")
