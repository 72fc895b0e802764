"""Prints the command lines whose output differs from a release's.

    python -m tests.against_release FOLDER [FILE ...]

FOLDER is a checkout of the release. Each further sequence file is aligned with, and checked against, the next.
"""

import difflib
import json
import random
import subprocess
import sys
import tempfile
from itertools import pairwise, product
from pathlib import Path

from Bio.Seq import reverse_complement

from tests.engine.plain import letters, mutated

ROOT = Path(__file__).parent.parent
RUNNER = """
import json, sys
from tests.tui.commands.shell import alignscope
json.dump([alignscope(*line) for line in json.load(open(sys.argv[1]))], sys.__stdout__)
"""
FORMATS = "text json emboss fasta clustal sam paf edits differences svg html"
FOR_ANY_PAIR = [
    *(f"align --format {format} --preset auto" for format in FORMATS.split()),
    *(f"align --mode {mode} --format json" for mode in ("global", "local", "fit", "overlap")),
    "align --band seeds --mode local --strand both --hits 3",
    "align --band seeds",
    "align --band auto --format paf",
    "align --circular --mode fit --strand both --format sam",
    "align --distance --format paf",
    "dotplot",
]
FOR_SHORT_PAIRS = [
    *(f"align {model}" for model in ("--gap-log", "--joined-gaps", "--max-gaps 2", "--splice", "--translate")),
    *(f"{command} --format {format}" for command, format in product(("compare", "search"), ("text", "tsv", "json"))),
    "align --mode local --significance",
    "align --all --limit 5",
    "grid --format tsv --a-range 1-9 --b-range 1-9",
    "dotplot --format json",
]
FOR_READS = [f"check --format {format}" for format in ("text", "json", "tsv", "vcf", "sam")]


def seeded_pairs(folder):
    rng = random.Random(1)
    for length, edited in product((60, 300, 3000), (0.01, 0.08)):
        b, third = letters(rng, length), length // 3
        start, middle, end = b[:third], b[third : 2 * third], b[2 * third :]
        made = [b, middle, reverse_complement(middle + end), end + start, start + end, letters(rng, length)]
        made += [start + reverse_complement(middle) + end, start + letters(rng, third) + middle + end]
        for number, a in enumerate(made):
            paths = [folder / f"{name}_{length}_{edited}_{number}.fa" for name in "ab"]
            for path, sequence in zip(paths, (mutated(rng, a, edited), b), strict=True):
                path.write_text(f">{path.stem}\n{sequence}\n")
            yield paths


def command_lines(folder, files):
    samples = [("hba_human.fa", "hbb_human.fa"), ("fau_mrna.fa", "fau_gene.fa"), ("laci_gene.fa", "laci_ecoli.fa")]
    samples += [("simulated_reads/sim_missense.ab1", "pmg103.embl")]
    pairs = [*seeded_pairs(folder), *([ROOT / "samples" / name for name in pair] for pair in samples), *pairwise(files)]
    for a, b in pairs:
        is_short = max(a.stat().st_size, b.stat().st_size) < 1000
        for line in FOR_ANY_PAIR + FOR_READS + (FOR_SHORT_PAIRS if is_short else []):
            yield [*line.split(), str(a), str(b)]
    for line in FOR_READS:
        yield [*line.split(), str(ROOT / "samples/simulated_reads"), str(ROOT / "samples/pmg103.embl")]


def main(release, *files):
    with tempfile.TemporaryDirectory() as folder:
        lines = list(command_lines(Path(folder), [Path(file).resolve() for file in files]))
        listing = Path(folder, "lines.json")
        listing.write_text(json.dumps(lines))
        command = [sys.executable, "-c", RUNNER, listing]
        runs = [subprocess.Popen(command, cwd=tree, stdout=subprocess.PIPE) for tree in (release, ROOT)]
        released, present = (json.loads(run.communicate()[0]) for run in runs)
    differing = [each for each in zip(lines, released, present, strict=True) if each[1] != each[2]]
    for line, *outcomes in differing:
        old, new = (f"status {status}\n{err}{out}".splitlines() for status, out, err in outcomes)
        changed = [each[:200] for each in difflib.unified_diff(old, new, n=0) if not each.startswith("@@")]
        print("alignscope", *line, *(f"\n  {each}" for each in changed[2:12]))
    print(f"{len(differing)} of {len(lines)} command lines differ")
    return bool(differing)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
