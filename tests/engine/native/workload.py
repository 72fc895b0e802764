"""A little of each kind of work that has a kernel, in every type of lane. It needs only numpy and the engine.

`python -m tests.engine.native.workload` prints the answers as JSON, to compare one machine with another.
"""

import json
import random
import zlib
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from engine import (
    Alignment,
    Record,
    Scoring,
    Settings,
    align,
    align_many,
    check,
    dotplot,
    place_primers,
    search,
    solve,
    split_align,
)
from engine.base.job import Job
from engine.scoring.matrices import Matrix
from engine.seeds.anchors import find_anchors
from engine.seeds.chaining import chain_anchors
from engine.seeds.kmers import Sampling, as_bases

# Each width of lane has machine code of its own. By its bits, a factor on the scores that needs it.
SCALES = {16: 1, 32: 100, 64: 10**7}


def main() -> None:
    print(json.dumps(answers(), indent=1))


def answers() -> dict[str, object]:
    return {name: run() for name, run in work()}


def work() -> Iterator[tuple[str, Callable[[], object]]]:
    """`test_levels.py` fails for a kernel that none of these reaches."""
    dna, protein = letters(150_000, "ACGT"), letters(100, "ACDEFGHIKLMNPQRSTVWY")
    a, b = dna[:1500], dna[1500:1700] + edited(dna[300:1400], 7)
    shortened = edited(dna[:25_000] + dna[26_000:51_000], 150)
    yield "strided seeds", partial(_chained, shortened, dna, Sampling(16, 4, is_strided=True))
    for bits, scale in SCALES.items():
        scoring = scaled(scale)
        yield f"{bits}-bit tables", partial(_solved, a, b, scoring, mode="local")
        yield f"{bits}-bit band", partial(_solved, a, b, scoring, band=150)
        for mode in ("local", "global"):
            yield f"{bits}-bit {mode} search", partial(_ranked, edited(dna[250:400], 9), dna, scoring, mode)
        if bits < 64:
            yield f"{bits}-bit small pairs", partial(_aligned, a[300:450], b[200:350], scoring)
            yield f"{bits}-bit reads", partial(_batched, a, scoring)
        if bits > 16:
            # Only a query that goes more than once round the ring needs the kernel.
            query, ring = 3 * (a[200:400] + a[:200]), edited(a[:400], 50)
            yield f"{bits}-bit rotations", partial(_aligned, query, ring, scoring, mode="local", circular=True)
    yield "wavefronts", partial(_aligned, dna, edited(dna, 50), Scoring())
    yield "bit vectors", partial(_aligned, dna[:20_000], edited(dna[:20_000], 4), Scoring(distance=True))
    for bits, length in ((32, 22), (64, 150)):
        read = edited(dna[700 : 700 + length], 19)
        yield f"{bits}-bit short reads", partial(_aligned, read, dna + dna[::-1], Scoring(distance=True), mode="fit")
    yield "split", partial(_split, [dna[:200] + dna[203:400], edited(dna[5000:9000] + dna[:5000], 90)], dna[:20_000])
    yield "split reads", partial(_split, [edited(dna[80_000:80_400], 30), dna[70_000:70_060]], letters(510_000, "ACGT"))
    yield "counting ties", lambda: str(solve(dna[:3000], edited(dna[:3000], 20)).ties().count)
    yield "confidence", partial(_weighed, a[300:700], b[200:600])
    gene = a[:150] + "GT" + a[500:600] + "AG" + a[150:300]
    models = {
        "32-bit introns": (edited(a[:300], 40), gene, Scoring(splice=True)),
        "64-bit introns": (edited(a[:300], 40), gene, scaled(SCALES[64], splice=True)),
        "codons": (gene, protein, Scoring(translate=True)),
        "codons and introns": (gene, protein, Scoring(translate=True, splice=True)),
        "short introns": (edited(a[:300], 40), gene, Scoring(splice=True, max_intron=60)),
        "codons and short introns": (gene, protein, Scoring(translate=True, splice=True, max_intron=60)),
        "a limit on gaps": (a[300:600], b[200:500], Scoring(max_gaps=2)),
        "joined gaps": (a[300:600], b[200:500], Scoring(joined_gaps=True)),
        "general gaps": (a[300:400], b[200:300], Scoring(gap_log=True)),
        "general joined gaps": (a[300:370], b[200:270], Scoring(gap_log=True, joined_gaps=True)),
    }
    for name, arguments in models.items():
        yield name, partial(_solved, *arguments)
    for bits, length in ((8, 24), (16, 200)):
        yield f"{bits}-bit primers", partial(_primed, edited(dna[700 : 700 + length], 19), dna)
    yield "pile-ups", partial(_piled_up, [edited(a, spacing) for spacing in range(30, 42)], a)
    yield "8-bit dot plots", partial(_plotted, a, b, window=20, threshold=13)
    yield "16-bit dot plots", partial(_plotted, a, b, window=200, threshold=68)
    for bits, score in ((32, 10**4), (64, 10**8)):
        matrix = Matrix("large scores", "ACGT", np.where(np.eye(4, dtype=bool), 1000 * score, -1000))
        yield f"{bits}-bit dot plots", partial(_plotted, a, b, window=50, threshold=24 * score, matrix=matrix)


def scaled(scale: int, **others: bool) -> Scoring:
    """The mismatch is off by one, or the common factor would be divided out."""
    return Scoring(match=2 * scale, mismatch=-3 * scale - 1, gap_open=5 * scale, gap_extend=2 * scale, **others)


def letters(count: int, alphabet: str) -> str:
    return "".join(random.Random(0).choices(alphabet, k=count))


def edited(sequence: str, spacing: int) -> str:
    """With the last letter of every `spacing` deleted, or doubled, in turn."""
    pieces = [sequence[start : start + spacing] for start in range(0, len(sequence), spacing)]
    return "".join(piece + piece[-1] if number % 2 else piece[:-1] for number, piece in enumerate(pieces))


def _aligned(a: str, b: str, scoring: Scoring, **settings: object) -> dict[str, object]:
    return _summary(align(a, b, Settings(scoring, **settings)))


def _batched(dna: str, scoring: Scoring) -> dict[str, object]:
    reads = [dna[start : start + 150] for start in range(0, 600, 100)]
    alignments = align_many([(read, edited(read, 30)) for read in reads], scoring)
    return {"reads": list(map(_summary, alignments))}


def _solved(a: str, b: str, scoring: Scoring, **settings: object) -> dict[str, object]:
    """Looking at cells takes a kernel that the alignment alone does not."""
    result = solve(a, b, Settings(scoring, **settings))
    grid = result.grid
    cells = grid.values(range(grid.m - 40, grid.m + 1), range(grid.n - 40, grid.n + 1), 0)
    return _summary(result.alignment) | {"last cells": _checksum(cells.tolist())}


def _chained(a: str, b: str, sampling: Sampling) -> dict[str, object]:
    chain = chain_anchors(find_anchors(as_bases(a), as_bases(b), sampling, Job()), Job())
    return {"score": chain.score, "anchors": _checksum(np.array(chain.anchors).tolist())}


def _split(a: list[str], b: str) -> list[dict[str, object]]:
    return [_summary(each) for each in split_align(a, b).alignments]


def _weighed(a: str, b: str) -> dict[str, object]:
    result = solve(a, b, confidence=True)
    picture = result.chances().picture(range(len(a)), range(len(b)), 30, 30)
    return {"columns": _checksum(result.alignment.confidence), "picture": _checksum(picture.round(6).tolist())}


def _ranked(query: str, dna: str, scoring: Scoring, mode: str) -> dict[str, object]:
    records = [Record(str(start), dna[start : start + 200 - start % 7]) for start in range(0, 16_000, 200)]
    hits = search(query, records, Settings(scoring, mode=mode), top=len(records)).hits
    found = [(hit.index, hit.score) for hit in hits]
    return {"best": list(found[0]), "ranking": _checksum(found)}


def _plotted(a: str, b: str, **options: object) -> dict[str, object]:
    plot = dotplot(a, b, **options)
    return {"count": int(plot.hit_count), "hits": _checksum([plot.forward().tolist(), plot.reverse().tolist()])}


def _primed(primer: str, dna: str) -> dict[str, object]:
    sites = place_primers(Record("primer", primer), Record("dna", dna)).sites
    return {"sites": [[site.start, site.end, site.score] for site in sites]}


def _piled_up(reads: list[str], reference: str) -> dict[str, object]:
    (sample,) = check(reads, reference, together=True).samples
    return {"depth": sample.depth, "weights": _checksum(sample.weights[0][1].tolist())}


def _summary(alignment: Alignment) -> dict[str, object]:
    return {"score": alignment.score, "path": _checksum(alignment.cigar)}


def _checksum(value: object) -> str:
    return f"{zlib.crc32(json.dumps(value).encode()):08x}"


if __name__ == "__main__":
    main()
