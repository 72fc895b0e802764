"""The band "seeds" on genomes, which come from Debian's ragout-examples, and on a long target."""

import re
import shutil
from functools import partial
from pathlib import Path

from tests.benchmarks.timing import PROGRAM, Row, in_turn, megabytes, process, seconds

GENOMES = Path("/usr/share/doc/ragout/examples")
# What the exact method gives for the two S. aureus, in over a minute.
EXACT_AUREUS = 5_092_877


def genomes(_):
    if not (GENOMES.is_dir() and shutil.which("minimap2")):
        yield Row("two genomes by seeds", "skipped: minimap2 or ragout-examples is not installed")
        return

    def run(*command):
        output, usage = process(*command)
        return int(re.search(r"(?:AS:i:|Score +)(-?\d+)", output)[1]), usage

    for species, names, flags, exact in (
        ("S.Aureus", ("COL", "USA300_FPR3757"), (), EXACT_AUREUS),
        ("E.Coli", ("DH1", "MG1655-K12"), ("--preset", "auto"), None),
    ):
        a, b = (GENOMES / species / "references" / f"{name}.fasta.gz" for name in names)
        ours = partial(run, PROGRAM, "align", a, b, "--band", "seeds", *flags)
        score, usage = ours()
        mine, theirs = in_turn(3, ours, partial(run, "minimap2", "-c", "-x", "asm5", b, a))
        outcome = seconds(mine) + (f", {score / exact:.2%} of the best score" if exact else "")
        work = f"{names[0]} against {names[1]} by seeds, whole process"
        yield Row(work, outcome, f"minimap2: {seconds(theirs)}", f"{theirs / mine:.2f}x", megabytes(usage))
