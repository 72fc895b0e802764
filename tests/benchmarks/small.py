"""Cases in which the cost of a call, or of starting, matters more than the cells."""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import engine
from tests.benchmarks.inputs import related_pair
from tests.benchmarks.timing import Row, in_turn, megabytes, seconds, timed, versus

_ALIGNSCOPE = Path(sys.executable).with_name("alignscope")


def read_pairs(count):
    return [related_pair(seed, 150, 0.03, 0.01) for seed in range(count)]


def small_calls(_):
    from Bio.Align import PairwiseAligner

    pairs = read_pairs(1000)
    aligner = PairwiseAligner(match_score=2, mismatch_score=-3, open_gap_score=-7, extend_gap_score=-2)

    def ours():
        return [engine.align(a, b).score for a, b in pairs]

    while "numba" not in sys.modules:
        ours()
    peers = {"Biopython": lambda: [aligner.align(a, b)[0].score for a, b in pairs]}
    yield versus("1,000 calls of `align` on 150 letters, with the kernel loaded", ours, peers, 9)


def many_pairs(_):
    import parasail

    pairs, matrix = read_pairs(5000), parasail.matrix_create("ACGT", 2, -3)

    def ours(cigars):
        return [each.score for each in engine.align_many(pairs) if not cigars or each.cigar]

    def loop(function, cigars):
        results = (function(a, b, 7, 2, matrix) for a, b in pairs)
        return [each.score for each in results if not cigars or each.cigar.decode]

    # Warm, as the peer is: one run of these pairs is about what it takes for the kernel to be loaded.
    while "numba" not in sys.modules:
        ours(False)
    names = [f"nw_trace_{method}_16" for method in ("scan", "striped", "diag")]
    for work, cigars in (("`align_many` on 5,000 pairs of 150 letters", False), ("the same, with each CIGAR", True)):
        peers = {f"parasail {name}": partial(loop, getattr(parasail, name), cigars) for name in names}
        yield versus(work, partial(ours, cigars), peers)


def paired_files(_):
    import parasail

    pairs, matrix = read_pairs(30_000), parasail.matrix_create("ACGT", 2, -3)
    scores = [parasail.nw_scan_16(a, b, 7, 2, matrix).score for a, b in pairs]

    def in_memory(count):
        return [each.score for each in engine.align_many(pairs[:count])]

    while "numba" not in sys.modules:
        in_memory(5000)
    with tempfile.TemporaryDirectory() as folder:
        a, b = Path(folder, "a.fa"), Path(folder, "b.fa")
        command = partial(_run, [_ALIGNSCOPE, "align", a, b, "--paired", "--format", "paf"])
        for count in (500, 5000, 30_000):
            for side, path in enumerate((a, b)):
                path.write_text("".join(f">p{number}\n{pair[side]}\n" for number, pair in enumerate(pairs[:count])))
            output, usage = command()
            if list(map(int, re.findall(r"AS:i:(-?\d+)", output))) != scores[:count]:
                raise SystemExit("--paired: parasail's scores are not ours")
            ours, library = in_turn(5, command, partial(in_memory, count))
            work = f"`align --paired` on {count:,} such pairs, as PAF, whole process"
            ratio = f"{ours / library:.1f}x its time"
            yield Row(work, seconds(ours), f"`align_many`: {seconds(library)}", ratio, megabytes(usage))


def stretcher_command(folder, pair):
    """The pair as two files, and the command that aligns them under our default scores."""
    a, b, matrix = (Path(folder, name) for name in ("a.fa", "b.fa", "matrix"))
    for path, letters in zip((a, b), pair, strict=True):
        path.write_text(f">{path.stem}\n{letters}\n")
    rows = [f"{row} " + " ".join("2" if row == column != "N" else "-3" for column in "ACGTN") for row in "ACGTN"]
    matrix.write_text("\n".join(["  A C G T N", *rows, ""]))
    return a, b, ["stretcher", a, b, "-gapopen", "7", "-gapextend", "2", "-datafile", matrix, "-stdout", "-auto"]


def first_use(pair):
    work = "16 kb pair, whole process, empty cache"
    if not shutil.which("stretcher"):
        yield Row(work, "skipped: EMBOSS is not installed")
        return
    times = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as folder:
            a, b, peer = stretcher_command(folder, pair)
            theirs, (report, _) = timed(partial(_run, peer))
            empty = os.environ | {"NUMBA_CACHE_DIR": folder, "TMPDIR": folder}
            mine, (output, usage) = timed(partial(_run, [_ALIGNSCOPE, "align", a, b], empty))
            if re.search(r"Score +(-?\d+)", output)[1] != re.search(r"Score: (-?\d+)", report)[1]:
                raise SystemExit(f"{work}: stretcher's score is not ours")
            times.append((mine, theirs, timed(partial(_wait_for_the_kernel, Path(folder)))[0]))
    mine, theirs, compiling = map(statistics.median, zip(*times, strict=True))
    yield Row(work, seconds(mine), f"EMBOSS stretcher: {seconds(theirs)}", f"{theirs / mine:.1f}x", megabytes(usage))
    yield Row("the compile that follows in the background", seconds(compiling))


def _run(command, environment=None):
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        return process.stdout.read(), os.wait4(process.pid, 0)[2]


def _wait_for_the_kernel(cache):
    deadline = time.monotonic() + 120
    while not any(cache.glob("*/tracing.trace_tile*.nbc")):
        if time.monotonic() > deadline:
            raise SystemExit("the first use left no compiled kernel behind")
        time.sleep(0.2)
