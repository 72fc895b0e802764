"""How many annotated introns are found to the base, as the transcripts get noisier."""

import re
import shutil
import tempfile
from pathlib import Path

import numpy as np

import engine
from engine import Scoring
from tests.benchmarks.annotated_genes import annotated_genes
from tests.benchmarks.inputs import edited
from tests.benchmarks.timing import Row, process


def noisy_transcripts(share, seed=0):
    rng = np.random.default_rng(seed)
    return [(edited(rng, gene.transcript, share), gene) for gene in annotated_genes()]


def our_introns(transcript, dna, **options):
    alignment = engine.align(transcript, dna, **options)
    return set(map(tuple, alignment.traits.data(alignment).get("introns", ())))


def minimap2_introns(transcript_file, gene_file):
    lines = process("minimap2", "-c", "-x", "splice", gene_file, transcript_file).output.splitlines()
    if not lines:
        return set()
    return introns_along(int(lines[0].split("\t")[7]), re.findall(r"(\d+)([MDN])", lines[0].split("cg:Z:")[1]))


def exonerate_introns(transcript_file, gene_file):
    options = "--model", "est2genome", "--bestn", "1", "--showalignment", "no", "--showtargetgff", "yes"
    output = process("exonerate", *options, transcript_file, gene_file).output
    best = output.partition("END OF GFF DUMP")[0]
    return {(int(first), int(last)) for first, last in re.findall(r"\tintron\t(\d+)\t(\d+)", best)}


def introns_along(position, operations):
    introns = set()
    for length, name in operations:
        if name == "N":
            introns.add((position + 1, position + int(length)))
        position += int(length)
    return introns


def found_by_peer(introns_of, pairs):
    found = 0
    with tempfile.TemporaryDirectory() as folder:
        transcript_file, gene_file = Path(folder, "transcript.fa"), Path(folder, "gene.fa")
        for transcript, gene in pairs:
            transcript_file.write_text(f">transcript\n{transcript}\n")
            gene_file.write_text(f">gene\n{gene.dna}\n")
            found += len(introns_of(transcript_file, gene_file).intersection(gene.introns))
    return found


def found_by_us(pairs, **options):
    return sum(len(our_introns(each, gene.dna, **options).intersection(gene.introns)) for each, gene in pairs)


def transcripts(_):
    if not (genes := annotated_genes()):
        yield Row("introns of annotated genes", "skipped: emboss-test is not installed")
        return
    total = sum(len(gene.introns) for gene in genes)
    peers = {"minimap2": minimap2_introns, "exonerate": exonerate_introns}
    for share in 0, 0.03, 0.1:
        pairs = noisy_transcripts(share)
        auto, spliced = found_by_us(pairs, preset="auto"), found_by_us(pairs, scoring=Scoring(splice=True))
        theirs = [
            f"{name}: {found_by_peer(introns_of, pairs) if shutil.which(name) else 'not installed'}"
            for name, introns_of in peers.items()
        ]
        work = f"of {total} introns in {len(genes)} genes, {share:.0%} edits"
        yield Row(work, f"auto: {auto}, --splice: {spliced}", ", ".join(theirs))
