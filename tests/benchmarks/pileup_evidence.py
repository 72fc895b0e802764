"""What real pile-ups confirm and claim: whole and thinned against their right references, and against edited ones."""

import random
import shutil
import subprocess
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import edlib

import engine
from engine.variants.calling import MIN_QUALITY
from tests.benchmarks.timing import Row
from tests.engine.analysis.clones.edits import edited, mask_of, shortened_runs

_SETS = ("lenti", "phix")
# Enough for thousands of edits.
_EDITED_REFERENCES = 12
_DRAWS = 10
_MAPPED = 'minimap2 -ax map-ont "$0" "$1" | samtools sort'
_CONSENSUS = f"{_MAPPED} | samtools consensus -"
_CALLS = f'{_MAPPED} | bcftools mpileup -X ont -f "$0" - | bcftools call -mv --ploidy 1'


def pileup_evidence(arguments):
    for name in _SETS if arguments.data else ():
        path = arguments.data / "nanopore" / f"{name}.fq.gz"
        reference = replace(engine.read_sequence(path.with_name(f"{name}.fa")).record, circular=True)
        yield from evidence_rows(name, path, reference)


def evidence_rows(name, path, reference):
    reads = list(engine.read_records(path))
    clone = _clone(reads, reference)
    yield Row(
        f"{name}: the right clone",
        f"{clone.verdict}, {clone.reference_share:.1%} confirmed",
        _consensus_errors(path, reference, reference),
    )
    rng = random.Random(name)
    for depth in (15, 25):
        count = round(len(reads) * depth / clone.samples[0].depth)
        verdicts = Counter(_clone(rng.sample(reads, count), reference).verdict for _ in range(_DRAWS))
        yield Row(
            f"{name}: {_DRAWS} draws of depth {depth}", ", ".join(f"{n} {each}" for each, n in verdicts.most_common())
        )

    made, inside, confident = Counter(), 0, Counter()
    for _ in range(_EDITED_REFERENCES):
        changed, edits = edited(rng, reference)
        clone = _clone(reads, changed)
        is_confirmed, is_changed = (mask_of(each, len(changed)) for each in (clone.confirmed, clone.changed))
        inside += sum(each.lies_in(is_confirmed) for each in edits)
        made.update(each.kind for each in edits)
        confident.update(each.kind for each in edits if _is_found(each, is_changed))
    yield Row(f"{name}: of {made.total():,} edits of the reference, inside `confirmed`", str(inside))
    yield Row(
        f"{name}: of those, confident",
        ", ".join(f"{each} {confident[each] / made[each]:.1%}" for each in sorted(made)),
        _substitutions_called(path, changed, edits),
    )

    changed, edits = shortened_runs(reference)
    clone = _clone(reads, changed)
    is_changed = mask_of(clone.changed, len(changed))
    found = sum(_is_found(each, is_changed) for each in edits)
    work = f"{name}: of {len(edits)} homopolymers of 5 or more that the reads have longer by one, confident"
    yield Row(work, str(found), _consensus_errors(path, changed, reference))


def _clone(reads, reference):
    return engine.check(reads, reference, together=True).clones[0]


def _is_found(edit, is_changed):
    return bool(is_changed[edit.start - (edit.start == edit.stop) : max(edit.stop, edit.start + 1)].any())


def _consensus_errors(reads, reference, truth):
    if not (fasta := _output(_CONSENSUS, reads, reference)):
        return ""
    distance = edlib.align("".join(fasta.splitlines()[1:]), truth.letters)["editDistance"]
    return f"samtools consensus: {distance} bases wrong or N"


def _substitutions_called(reads, reference, edits):
    if not (vcf := _output(_CALLS, reads, reference)):
        return ""
    calls = [line.split("\t") for line in vcf.splitlines() if line[0] != "#"]
    called = {int(each[1]) for each in calls if float(each[5]) >= MIN_QUALITY}
    found = [each.stop in called for each in edits if each.kind == "substitution"]
    return f"bcftools call, on one such reference: {sum(found)} of {len(found)} substitutions"


def _output(pipeline, reads, reference):
    if not all(map(shutil.which, ("minimap2", "samtools", "bcftools"))):
        return ""
    with tempfile.TemporaryDirectory() as folder:
        fasta = Path(folder, "reference.fa")
        fasta.write_text(f">reference\n{reference.letters}\n")
        return subprocess.run(["sh", "-c", pipeline, fasta, reads], capture_output=True, text=True, check=True).stdout
