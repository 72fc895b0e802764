"""Cases in which the cost of a call, or of starting, matters more than the cells."""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from itertools import pairwise
from pathlib import Path

import engine
from tests.benchmarks.inputs import related_pair
from tests.benchmarks.timing import Row, in_turn, megabytes, seconds, versus

_ALIGNSCOPE = Path(sys.executable).with_name("alignscope")
# For each tool, its import and the work that is timed.
_FIRST_PAIRS = {
    "alignscope": ("from engine import align", "[align(a, b).score for a, b in pairs]"),
    "Biopython": (
        "from Bio.Align import PairwiseAligner",
        "aligner = PairwiseAligner(match_score=2, mismatch_score=-3, open_gap_score=-7, extend_gap_score=-2)\n"
        "[aligner.align(a, b)[0].score for a, b in pairs]",
    ),
}


def read_pairs(count):
    return [related_pair(seed, 150, 0.03, 0.01) for seed in range(count)]


def small_calls(_):
    from Bio.Align import PairwiseAligner

    pairs = read_pairs(1000)
    aligner = PairwiseAligner(match_score=2, mismatch_score=-3, open_gap_score=-7, extend_gap_score=-2)

    def ours():
        return [engine.align(a, b).score for a, b in pairs]

    peers = {"Biopython": lambda: [aligner.align(a, b)[0].score for a, b in pairs]}
    yield versus("1,000 calls of `align` on 150 letters", ours, peers, 9)


def _parasail_loops(pairs):
    """For each of parasail's methods, the work of aligning the pairs with their CIGARs. It gives their scores."""
    import parasail

    matrix = parasail.matrix_create("ACGT", 2, -3)

    def loop(function):
        results = (function(a, b, 7, 2, matrix) for a, b in pairs)
        return [each.score for each in results if each.cigar.decode]

    names = [f"nw_trace_{method}_16" for method in ("scan", "striped", "diag")]
    return {f"parasail {name}": partial(loop, getattr(parasail, name)) for name in names}


def many_pairs(_):
    def ours(pairs, handed=list):
        return [each.score for each in engine.align_many(handed(pairs)) if each.cigar]

    pairs = read_pairs(5000)
    unrelated = [(a, b) for (a, _), (_, b) in pairwise(pairs)]
    peers = _parasail_loops(pairs)
    yield versus("`align_many` on a list of 5,000 pairs of 150 letters, with CIGARs", partial(ours, pairs), peers, 5)
    yield versus("the same from an iterator", partial(ours, pairs, iter), peers, 5)
    yield versus("a list of unrelated pairs", partial(ours, unrelated), _parasail_loops(unrelated), 5)


def paired_files(_):
    """parasail has the pairs in memory, and writes nothing."""
    pairs = read_pairs(30_000)
    trials = _parasail_loops(pairs[:1000])
    name = min(trials, key=lambda name: in_turn(3, trials[name]))
    peer = _parasail_loops(pairs)[name]
    scores = peer()
    with tempfile.TemporaryDirectory() as folder:
        a, b = Path(folder, "a.fa"), Path(folder, "b.fa")
        for side, path in enumerate((a, b)):
            path.write_text("".join(f">p{number}\n{pair[side]}\n" for number, pair in enumerate(pairs)))
        for format in ("paf", "sam"):
            command = partial(_run, [_ALIGNSCOPE, "align", a, b, "--paired", "--format", format])
            output, usage = command()
            if list(map(int, re.findall(r"AS:i:(-?\d+)", output))) != scores:
                raise SystemExit("--paired: parasail's scores are not ours")
            ours, theirs = in_turn(7, command, peer)
            work = f"`align --paired` on 30,000 such pairs, as {format.upper()}, whole process"
            compared = f"{name}, in memory: {seconds(theirs)}"
            yield Row(work, seconds(ours), compared, f"{theirs / ours:.2f}x", megabytes(usage))


def stretcher_command(folder, pair):
    """The pair as two files, and the command that aligns them under our default scores."""
    a, b, matrix = (Path(folder, name) for name in ("a.fa", "b.fa", "matrix"))
    for path, letters in zip((a, b), pair, strict=True):
        path.write_text(f">{path.stem}\n{letters}\n")
    rows = [f"{row} " + " ".join("2" if row == column != "N" else "-3" for column in "ACGTN") for row in "ACGTN"]
    matrix.write_text("\n".join(["  A C G T N", *rows, ""]))
    return a, b, ["stretcher", a, b, "-gapopen", "7", "-gapextend", "2", "-datafile", matrix, "-stdout", "-auto"]


def start_of_a_process(pair):
    """Nothing is cached between processes, so every run is a first one."""
    with tempfile.TemporaryDirectory() as folder:
        a, b, _ = stretcher_command(folder, pair)
        large, tiny = (partial(_run, [_ALIGNSCOPE, "align", *words]) for words in ((a, b), ("GATTACA", "GATACA")))
        _, usage = large()
        ours, least = in_turn(15, large, tiny)
    compared, ratio = f"`align GATTACA GATACA`: {seconds(least)}", f"{ours / least:.2f}x its time"
    yield Row("`align` on the 16 kb pair, beside a tiny one", seconds(ours), compared, ratio, megabytes(usage))
    for count in (1, 10, 100, 1000):
        pairs = json.dumps(read_pairs(count))
        runs = [[_seconds_of_first_pairs(tool, pairs) for tool in _FIRST_PAIRS] for _ in range(7)]
        ours, theirs = map(statistics.median, zip(*runs, strict=True))
        work = f"a process's first {count:,} of the 150-letter pairs, imports aside"
        yield Row(work, seconds(ours), f"Biopython: {seconds(theirs)}", f"{theirs / ours:.2g}x")


def _seconds_of_first_pairs(tool, pairs):
    imports, work = _FIRST_PAIRS[tool]
    # Whether the collection of the imports' objects, a millisecond's work, falls into the timed part would be luck.
    before = "import gc, json, sys, time", imports, "pairs = json.load(sys.stdin)", "gc.collect()"
    program = "\n".join([*before, "began = time.perf_counter()", work, "print(time.perf_counter() - began)"])
    return float(subprocess.run([sys.executable, "-c", program], input=pairs, capture_output=True, text=True).stdout)


def _run(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        return process.stdout.read(), os.wait4(process.pid, 0)[2]
