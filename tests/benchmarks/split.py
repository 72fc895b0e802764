"""Split alignment beside minimap2 and dnadiff, on genomes from Debian's ragout-examples."""

import gzip
import json
import random
import re
import shutil
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.seeded import GENOMES
from tests.benchmarks.timing import PROGRAM, Row, in_turn, megabytes, process, seconds
from tests.engine.analysis.split.rearranged import opened, planted, plasmid
from tests.engine.plain import letters, mutated

PAIRS = [
    ("E.Coli/references/DH1", "E.Coli/references/MG1655-K12"),
    ("S.Aureus/references/COL", "S.Aureus/references/USA300_FPR3757"),
    ("V.Cholerae/references/O395", "V.Cholerae/references/O1_biovar"),
    ("H.Pylori/references/G27", "H.Pylori/references/ELS37"),
    ("S.Aureus/usa300_contigs", "S.Aureus/references/USA300_FPR3757"),
]


def split_genomes(_):
    if not (GENOMES.is_dir() and shutil.which("minimap2") and shutil.which("dnadiff")):
        yield Row("genomes, split", "skipped: minimap2, mummer or ragout-examples is not installed")
        return
    for names in PAIRS:
        with tempfile.TemporaryDirectory() as folder:
            a, b = (Path(folder, f"{Path(name).name}.fa") for name in names)
            for name, path in zip(names, (a, b), strict=True):
                path.write_bytes(gzip.decompress((GENOMES / f"{name}.fasta.gz").read_bytes()))
            ours = partial(process, PROGRAM, "align", a, b, "--split", "--threads", "2")
            minimap2 = partial(process, "minimap2", "-t", "2", "-c", "--eqx", "-x", "asm5", b, a)
            summary = json.loads(ours("--format", "json").output)["summary"]
            memory, (mine, theirs) = megabytes(ours().usage), in_turn(3, ours, minimap2)
            paired, substitutions = _counts_of_paf(minimap2().output)
            process("dnadiff", "-p", Path(folder, "out"), b, a)
            snps = int(re.search(r"TotalSNPs +(\d+)", Path(folder, "out.report").read_text())[1])
        outcome = f"{seconds(mine)}; {summary['a_paired']:,} paired, {summary['substitutions']:,} substitutions"
        peers = f"minimap2: {seconds(theirs)}; {paired:,} and {substitutions:,}. dnadiff: {snps:,}"
        yield Row(f"{a.stem} against {b.stem}, split, whole process", outcome, peers, f"{theirs / mine:.2f}x", memory)


def _counts_of_paf(text):
    """The pairs and the substitutions of the primary and supplementary lines."""
    cigars = "".join(re.search(r"cg:Z:(\S+)", line)[1] for line in text.splitlines() if "tp:A:S" not in line)
    matches, substitutions = (sum(map(int, re.findall(rf"(\d+){operation}", cigars))) for operation in "=X")
    return matches + substitutions, substitutions


def split_plasmid(_):
    rng = random.Random(1)
    made = plasmid(rng)
    more = letters(rng, 10_000 - len(made.letters))
    a = opened(mutated(rng, planted(rng, made, "inversion").letters + more, 0.003), 3000)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("a.fa", "b.fa")]
        for path, sequence in zip(paths, (a, made.letters + more), strict=True):
            path.write_text(f">{path.stem}\n{sequence}\n")
        ours = partial(process, PROGRAM, "align", *paths, "--split")
        memory, (mine,) = megabytes(ours().usage), in_turn(5, ours)
    yield Row("a 10 kb plasmid with an inversion and 0.3% edits, split, whole process", seconds(mine), memory=memory)
