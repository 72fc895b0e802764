"""A check of nanopore reads beside minimap2 with samtools, and of Sanger reads against many features."""

import json
import shutil
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.inputs import (
    genbank_plasmid,
    nanopore_reads,
    random_letters,
    sanger_reads,
    write_noisy_fastq,
)
from tests.benchmarks.timing import PROGRAM, Row, in_turn, megabytes, process, seconds, timed

_PIPELINE = 'minimap2 -ax map-ont -t2 "$0" "$1" | samtools sort | samtools consensus -'


def nanopore(_):
    if not (shutil.which("minimap2") and shutil.which("samtools")):
        yield Row("nanopore reads", "skipped: minimap2 or samtools is not installed")
        return
    plasmid = random_letters(18, 10_000)
    changed = "C" if plasmid[2000] == "A" else "A"
    clone = plasmid[:2000] + changed + plasmid[2001:5000] + plasmid[5002:8000] + "GAT" + plasmid[8000:]
    with tempfile.TemporaryDirectory() as folder:
        genbank, fasta, some, many = (Path(folder, name) for name in ("p.gb", "p.fa", "some.fq", "many.fq"))
        genbank.write_text(genbank_plasmid(plasmid))
        fasta.write_text(f">plasmid\n{plasmid}\n")
        write_noisy_fastq(some, nanopore_reads(19, clone, 1000, fragments=0))
        write_noisy_fastq(many, nanopore_reads(20, clone, 10_000, fragments=0))
        ours = partial(process, PROGRAM, "check", "--format", "json")
        peer = partial(process, "sh", "-c", _PIPELINE, fasta, some)
        first = ours(some, genbank)
        if _rebuilt(plasmid, first.output) != clone:
            raise SystemExit("the pile-up did not find just the planted variants")
        agrees = clone[100:-100] in "".join(peer().output.splitlines()[1:])
        mine, theirs = in_turn(3, partial(ours, some, genbank), peer)
        longer, last = timed(partial(ours, many, genbank))
        if _rebuilt(plasmid, last.output) != clone:
            raise SystemExit("the deeper pile-up did not find just the planted variants")
    peers = f"minimap2 and samtools: {seconds(theirs)}; {'the same' if agrees else 'other'} variants"
    work = "1,000 nanopore reads of a 10 kb plasmid, whole process"
    yield Row(work, seconds(mine), peers, f"{theirs / mine:.2f}x", megabytes(first.usage))
    yield Row("10,000 nanopore reads", seconds(longer), memory=megabytes(last.usage))


def real_nanopore(arguments):
    if not arguments.data:
        return
    if not (shutil.which("minimap2") and shutil.which("samtools")):
        yield Row("real nanopore reads", "skipped: minimap2 or samtools is not installed")
        return
    reads, fasta = (arguments.data / "nanopore" / name for name in ("lenti.fq.gz", "lenti.fa"))
    with tempfile.TemporaryDirectory() as folder:
        some, many = Path(folder, "some.fq.gz"), Path(folder, "many.fq.gz")
        # One copy at a time, as a child's peak memory counts from its parent's.
        for path, copies in ((some, 10), (many, 100)):
            with path.open("wb") as file:
                file.writelines([reads.read_bytes()] * copies)
        ours = partial(process, PROGRAM, "check", "--format", "json")
        first = ours(some, fasta)
        mine, theirs = in_turn(3, partial(ours, some, fasta), partial(process, "sh", "-c", _PIPELINE, fasta, some))
        longer, last = timed(partial(ours, many, fasta))
    if any(json.loads(each.output)["samples"][0]["verdict"] != "matches" for each in (first, last)):
        raise SystemExit("the reads of a right clone do not match")
    work, peers = "10 copies of the reads of `lenti`, whole process", f"minimap2 and samtools: {seconds(theirs)}"
    yield Row(work, seconds(mine), peers, f"{theirs / mine:.2f}x", megabytes(first.usage))
    yield Row("100 copies", seconds(longer), memory=megabytes(last.usage))


def _rebuilt(plasmid, output):
    (sample,) = json.loads(output)["samples"]
    for each in reversed(sample["differences"]):
        if each["confident"]:
            start = each["position"] - 1
            plasmid = plasmid[:start] + each["alt"] + plasmid[start + len(each["ref"]) :]
    return plasmid


def many_features(_):
    plasmid = random_letters(15, 10_000)
    features = "".join(f'     misc_feature    {at}..{at + 19}\n{"":21}/label="site{at}"\n' for at in range(1, 8992))
    with tempfile.TemporaryDirectory() as folder:
        plain, annotated, plate = (Path(folder, name) for name in ("plain.gb", "annotated.gb", "96.fq"))
        plain.write_text(genbank_plasmid(plasmid))
        annotated.write_text(genbank_plasmid(plasmid).replace("ORIGIN", features + "ORIGIN"))
        plate.write_text(sanger_reads(16, plasmid, 96))
        few, many = in_turn(3, *(partial(process, PROGRAM, "check", plate, each) for each in (plain, annotated)))
    work = "96 Sanger reads against 9,000 features, whole process"
    yield Row(work, seconds(many), f"9 features: {seconds(few)}", f"{few / many:.2f}x")
