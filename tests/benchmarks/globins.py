"""Globins of many species against the human beta cluster: how many are pieced together from several of its genes."""

from pathlib import Path

from Bio import SeqIO

from engine import align, read_sequence
from tests.benchmarks.timing import Row

GLOBINS = Path("/usr/share/EMBOSS/test/data/hmm/globins630.fa")
CLUSTER = Path(__file__).parents[2] / "samples" / "hbb_cluster.fa"
# The transcripts of U01317: epsilon, the two gammas, the pseudogene, delta and beta.
GENES = (19289, 21080), (34478, 36069), (39414, 40985), (45657, 47370), (54740, 56389), (62137, 63742)
_EVERY = 10


def genes_touched(first, last):
    return [gene for gene in GENES if first <= gene[1] and gene[0] <= last]


def globins(_):
    if not GLOBINS.exists():
        yield Row("globins against their cluster", "skipped: emboss-test is not installed")
        return
    cluster = read_sequence(CLUSTER).record
    proteins = [str(record.seq) for record in SeqIO.parse(GLOBINS, "fasta")][::_EVERY]

    def joined(**options):
        alignments = (align(cluster, protein, **options) for protein in proteins)
        return sum(len(genes_touched(each.a_start, each.a_end)) > 1 for each in alignments)

    auto, plain = joined(preset="auto"), joined(splice=True, translate=True, strand="forward")
    yield Row(f"of {len(proteins)} globins, those that join several genes", f"auto: {auto}, --splice: {plain}")
