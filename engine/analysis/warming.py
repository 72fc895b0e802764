"""Filling the cache of compiled code, by doing a little of each kind of work that has a kernel."""

import os
import random
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from engine.analysis.dots import dotplot
from engine.analysis.searching import search
from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import printable
from engine.dp.kernels.cache import failures_to_save
from engine.dp.kernels.jit import compiled
from engine.dp.kernels.loading import LOADING_SECONDS, Batch
from engine.dp.methods.small_table import expect_small_tables
from engine.pairwise.solving import align, solve
from engine.scoring.matrices import Matrix
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings
from engine.sequences.letters import AMINO_ACIDS
from engine.sequences.record import Record

# Each width of lane has machine code of its own. By its bits, a factor on the scores that needs it.
_SCALES = {16: 1, 32: 100, 64: 10**7}
_ADVICE = "set NUMBA_CACHE_DIR to a folder that can be written"


def warm_up(job: Job, on_step: Callable[[str], None] | None = None) -> Path:
    """Compiles what the cache lacks, and gives the folder that holds it."""
    folder, work = _writable_cache(), list(_work())
    job.begin("Compiling", len(work))
    expect_small_tables(LOADING_SECONDS)
    failures_to_save.clear()
    for number, (name, run) in enumerate(work, 1):
        job.stage = f"compiling {number} of {len(work)}: {name}"
        if on_step:
            on_step(job.stage)
        with Batch(LOADING_SECONDS).next_job():  # in a long batch every kernel pays
            run()
        if failures_to_save:
            raise InputError(f"cannot write to {printable(str(folder))}: {failures_to_save[0].lower()}; {_ADVICE}")
        job.advance(1)
    return folder


def _writable_cache() -> Path:
    """Where the chosen folder cannot be written, numba would take another without a word."""
    stats = getattr(compiled(_never_called), "stats", None)
    if not (stats and stats.cache_path):
        raise InputError(f"compiled code cannot be cached; {_ADVICE}")
    folder = Path(stats.cache_path).absolute()
    if (chosen := os.environ.get("NUMBA_CACHE_DIR")) and folder.parent.resolve() != Path(chosen).resolve():
        raise InputError(f"cannot write to {printable(chosen)}; {_ADVICE}")
    return folder.parents[1] if folder.name == "__pycache__" else folder.parent


def _never_called() -> None:
    """numba chooses a function's cache folder before it compiles."""


def _work() -> Iterator[tuple[str, Callable[[], object]]]:
    """A test finds the kernels in the source, and fails for one that none of these reaches."""
    dna, protein = _letters(300_000, "ACGT"), _letters(400, AMINO_ACIDS[:20])
    a, b = dna[:1500], dna[1500:3000]
    for bits, scale in _SCALES.items():
        scoring = _scaled(scale)
        yield f"{bits}-bit tables", partial(_with_a_cell, a, b, scoring, mode="local")
        yield f"{bits}-bit search", partial(_searches, a[:200], dna, scoring)
        if bits < 64:
            yield f"{bits}-bit small pairs", partial(align, a[:150], b[:150], scoring)
        if bits > 16:
            yield f"{bits}-bit rotations", partial(_rotations, a[:400], scoring)
    yield "wavefronts", lambda: solve(dna, _edited(dna, 50))
    yield "bit vectors", lambda: align(dna[:20_000], _edited(dna[:20_000], 4), Scoring(distance=True))
    yield "counting ties", lambda: solve(dna[:20_000], _edited(dna[:20_000], 20)).ties().count
    models: dict[str, tuple[str, str, dict[str, Any]]] = {
        "introns": (a, b, {"splice": True}),
        "codons": (a, protein, {"translate": True}),
        "codons and introns": (a, protein, {"translate": True, "splice": True}),
        "a limit on gaps": (a, b, {"max_gaps": 2}),
        "joined gaps": (a, b, {"joined_gaps": True}),
        "general gaps": (a[:300], b[:300], {"gap_log": True}),
        "general joined gaps": (a[:150], b[:150], {"gap_log": True, "joined_gaps": True}),
    }
    for name, (first, second, switches) in models.items():
        yield name, partial(_with_a_cell, first, second, Scoring(**switches))
    yield "8-bit dot plots", partial(dotplot, a, b, window=20, threshold=16)
    yield "16-bit dot plots", partial(dotplot, a, b, window=200, threshold=160)
    for bits, score in ((32, 10**4), (64, 10**8)):
        yield f"{bits}-bit dot plots", partial(dotplot, a, b, window=50, threshold=40 * score, matrix=_matrix(score))


def _scaled(scale: int) -> Scoring:
    """The mismatch is off by one, or the common factor would be divided out."""
    return Scoring(match=2 * scale, mismatch=-3 * scale - 1, gap_open=5 * scale, gap_extend=2 * scale)


def _matrix(match: int) -> Matrix:
    return Matrix("warm-up", "ACGT", np.where(np.eye(4, dtype=bool), 1000 * match, -1000))


def _with_a_cell(a: str, b: str, scoring: Scoring, **settings: Any) -> None:
    """Looking at a cell takes a kernel that the alignment alone does not."""
    solve(a, b, Settings(scoring, **settings)).grid.explain(1, 1)


def _rotations(ring: str, scoring: Scoring) -> None:
    """Only a query that goes more than once round the ring needs the kernel."""
    solve(3 * (ring[200:] + ring[:200]), _edited(ring, 50), Settings(scoring, mode="local", circular=True))


def _searches(query: str, dna: str, scoring: Scoring) -> None:
    records = [Record(str(start), dna[start : start + 200]) for start in range(0, 100_000, 200)]
    for mode in ("local", "global"):
        search(query, records, Settings(scoring, mode=mode))


def _letters(count: int, alphabet: str) -> str:
    return "".join(random.Random(0).choices(alphabet, k=count))


def _edited(letters: str, spacing: int) -> str:
    """With the last letter of every `spacing` deleted, or doubled, in turn."""
    pieces = [letters[start : start + spacing] for start in range(0, len(letters), spacing)]
    return "".join(piece + piece[-1] if number % 2 else piece[:-1] for number, piece in enumerate(pieces))
