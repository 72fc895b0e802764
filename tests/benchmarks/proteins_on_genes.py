"""Proteins against their own genes: the introns that are found, and the time, beside exonerate and miniprot."""

import os
import re
import shutil
import subprocess
import tempfile
from itertools import pairwise
from pathlib import Path

from engine import align
from tests.benchmarks.annotated_genes import annotated_genes
from tests.benchmarks.timing import PROGRAM, Row, megabytes, process, seconds

_EXONERATE = "exonerate", "--model", "protein2genome", "--bestn", "1", "--showalignment", "no", "--showtargetgff", "yes"
_TIMED_CELLS = 2 * 10**6
_PATIENCE = 60


def protein_introns(_):
    if not (genes := annotated_genes()):
        return
    found, frameshifts = [], 0
    for gene in genes:
        alignment = align(gene.protein, gene.dna, preset="auto")
        data = alignment.traits.data(alignment)
        found.append(set(map(tuple, data.get("introns", ()))))
        frameshifts += len(data["frameshifts"])
    peers = [
        f"{name}: {_tally(genes, map(introns, genes))}"
        for name, introns in (("exonerate", _exonerate_introns), ("miniprot", _miniprot_introns))
        if shutil.which(name)
    ]
    work = f"introns of {len(genes)} genes from their proteins, `--preset auto`"
    yield Row(work, f"{_tally(genes, found)}, {frameshifts} frameshifts", "; ".join(peers))


def protein_on_gene_speed(_):
    """CPU time of the whole command, on both strands. The gene is a small one, since exonerate takes long."""
    if not (annotated_genes() and shutil.which("exonerate")):
        return
    gene = min(annotated_genes(), key=lambda each: abs(len(each.dna) * len(each.protein) - _TIMED_CELLS))
    with tempfile.TemporaryDirectory() as folder:
        files = _written(gene, folder)
        # The first run may compile.
        ours = [process(PROGRAM, "align", *files, "--splice", "--translate").usage for _ in range(2)][-1]
        # Left to itself, exonerate would go on to look for further alignments.
        peer = _cpu_seconds(*_EXONERATE, "--exhaustive", "yes", "--subopt", "no", *files)
    mine = ours.ru_utime + ours.ru_stime
    work = f"a protein of {len(gene.protein):,} against its gene of {len(gene.dna):,}, CPU time"
    theirs = seconds(peer) if peer else f"no answer in {_PATIENCE} s"
    ratio = f"{peer / mine:.1f}x" if peer else ""
    yield Row(work, seconds(mine), f"exonerate --exhaustive: {theirs}", ratio, megabytes(ours))


def _cpu_seconds(*command):
    """None if it does not finish: exonerate 2.4.0 can hang with --exhaustive."""
    before = os.times()
    try:
        subprocess.run(command, capture_output=True, check=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        return None
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def _tally(genes, found):
    found = list(found)
    right = sum(len(introns.intersection(gene.introns)) for gene, introns in zip(genes, found, strict=True))
    return f"{right} of {sum(len(gene.introns) for gene in genes)}, {sum(map(len, found)) - right} false"


def _written(gene, folder):
    files = Path(folder, "protein.fa"), Path(folder, "gene.fa")
    for file, letters in zip(files, (gene.protein, gene.dna), strict=True):
        file.write_text(f">{file.stem}\n{letters}\n")
    return files


def _spans(gff, feature):
    return [(int(first), int(last)) for first, last in re.findall(rf"\t{feature}\t(\d+)\t(\d+)\t", gff)]


def _exonerate_introns(gene):
    with tempfile.TemporaryDirectory() as folder:
        return set(_spans(process(*_EXONERATE, *_written(gene, folder)).output, "intron"))


def _miniprot_introns(gene):
    with tempfile.TemporaryDirectory() as folder:
        gff = process("miniprot", "--gff", "--outn=1", *reversed(_written(gene, folder))).output
    return {(before[1] + 1, after[0] - 1) for before, after in pairwise(sorted(_spans(gff, "CDS")))}
