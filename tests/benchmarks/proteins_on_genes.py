"""Proteins against their own genes: the introns that are found, and the time, beside exonerate."""

import re
import shutil
import tempfile
from pathlib import Path

from engine import align
from tests.benchmarks.annotated_genes import annotated_genes
from tests.benchmarks.timing import PROGRAM, Row, megabytes, process, seconds, timed

_EXONERATE = "exonerate", "--model", "protein2genome", "--bestn", "1", "--showalignment", "no", "--showtargetgff", "yes"


def protein_introns(_):
    if not (genes := annotated_genes()):
        return
    found, frameshifts = [], 0
    for gene in genes:
        alignment = align(gene.protein, gene.dna, preset="auto")
        data = alignment.traits.data(alignment)
        found.append(set(map(tuple, data.get("introns", ()))))
        frameshifts += len(data["frameshifts"])
    peer = f"exonerate: {_tally(genes, map(_exonerate_introns, genes))}" if shutil.which("exonerate") else ""
    work = f"introns of {len(genes)} genes from their proteins, `--preset auto`"
    yield Row(work, f"{_tally(genes, found)}, {frameshifts} frameshifts", peer)


def protein_on_gene_speed(_):
    """The largest gene, whole process.

    Debian's exonerate 2.4.0 hangs with --exhaustive. Its --refine full fills the same whole table, for one strand.
    """
    if not (annotated_genes() and shutil.which("exonerate")):
        return
    gene = max(annotated_genes(), key=lambda each: len(each.dna) * len(each.protein))
    with tempfile.TemporaryDirectory() as folder:
        files = _written(gene, folder)
        command = PROGRAM, "align", *files, "--splice", "--translate", "--strand", "forward"
        mine, ours = timed(lambda: process(*command))
        # Left to itself, exonerate would go on to look for further alignments.
        theirs, _ = timed(lambda: process(*_EXONERATE, "--refine", "full", "--subopt", "no", *files))
    work = f"a protein of {len(gene.protein):,} against its gene of {len(gene.dna):,}, one strand"
    ratio = f"{theirs / mine:.1f}x"
    yield Row(work, seconds(mine), f"exonerate --refine full: {seconds(theirs)}", ratio, megabytes(ours.usage))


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
