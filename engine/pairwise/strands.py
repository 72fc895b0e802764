"""Filling the table for the strand that was asked for, or for the better of the two."""

from dataclasses import replace

from engine.base.job import Job
from engine.dp.methods.band_bound import LeavingBound
from engine.dp.methods.fill import Fill, may_get_windows
from engine.dp.methods.method import Task
from engine.dp.methods.similarity import kmer_drift
from engine.dp.methods.windows import Windows
from engine.pairwise.circular.crossing import ceiling
from engine.pairwise.circular.opening import opened
from engine.pairwise.circular.rotating import best_rotation, tries_all_rotations
from engine.pairwise.pair import Pair
from engine.pairwise.seeded_band import chain_notices, likely_strands
from engine.scoring.numbers import format_number


def best_strand(pair: Pair, job: Job, score_only: bool) -> tuple[Pair, Fill]:
    """On a tie, the forward one. If B is circular, it comes back rotated."""
    if pair.settings.band == "seeds":
        return _best_seeded(pair, job, score_only)
    if not pair.is_circular:
        return _best_of(pair.strands(), job, score_only)
    if tries_all_rotations(pair, job):
        chosen, fill = best_rotation(pair, job, score_only)
        if pair.settings.strand == "both":
            chosen = _with_choice(chosen, f"{_score_of(fill)}; the other is no better")
        return chosen, fill
    chosen, fill = _best_of([opened(each, job) for each in pair.strands()], job, score_only)
    if pair.settings.floats_on_b and fill.best < ceiling(fill.problem):
        fill.proven = False
        notice = f"too long to try every rotation: B was opened at {chosen.b.position(1):,}, where A's start belongs"
        notice += f"; another rotation may {pair.settings.scoring.do_better}"
        chosen = replace(chosen, notices=(*chosen.notices, notice))
    return chosen, fill


def _best_of(pairs: list[Pair], job: Job, score_only: bool) -> tuple[Pair, Fill]:
    pair, strands = pairs[0], [(each, each.problem()) for each in pairs]
    threads = pair.threads
    tasks = [Task(problem, threads, score_only) for _, problem in strands]
    if len(strands) == 2 and _reverse_looks_better(tasks[0], tasks[1], pair, job):
        strands.reverse()
        tasks.reverse()
    chosen, problem = strands[0]
    fill = Fill(problem, pair.settings.band, threads, job, score_only)
    if len(strands) == 1:
        return chosen, fill

    other, problem = strands[1]
    if _is_proven_worse(tasks[1], fill, pair, job):
        scores = f"{_score_of(fill)}; the other is proven worse"
    else:
        rival = Fill(problem, pair.settings.band, threads, job, score_only)
        if (rival.best, chosen.a.reverse) > (fill.best, other.a.reverse):
            chosen, fill, rival = other, rival, fill
        fill.proven &= rival.ceiling <= fill.best
        scores = f"{_score_of(fill)} against {_score_of(rival)}"
    return _with_choice(chosen, scores), fill


def _best_seeded(pair: Pair, job: Job, score_only: bool) -> tuple[Pair, Fill]:
    (chosen, fill), *others = sorted(likely_strands(pair, job, score_only), key=lambda each: -each[1].best)
    if others:
        _, rival = others[0]
        fill.proven &= rival.proven
        chosen = _with_choice(chosen, f"{_score_of(fill)} against {_score_of(rival)}")
    elif pair.settings.strand == "both":
        chosen = _with_choice(chosen, f"{_score_of(fill)}; the other shares far fewer words")
    notices = () if score_only else chain_notices(fill)
    return replace(chosen, notices=(*chosen.notices, *notices)), fill


def _with_choice(chosen: Pair, scores: str) -> Pair:
    notice = f"chose the {'reverse' if chosen.a.reverse else 'forward'} strand of A ({scores})"
    return replace(chosen, notices=(*chosen.notices, notice))


def _reverse_looks_better(forward: Task, reverse: Task, pair: Pair, job: Job) -> bool:
    """Only the strand that is filled first can rule out the other."""
    if pair.settings.band is None and may_get_windows(forward):
        return Windows(reverse).likeness(job) > Windows(forward).likeness(job)
    return kmer_drift(forward.problem) is None and kmer_drift(reverse.problem) is not None


def _is_proven_worse(task: Task, fill: Fill, pair: Pair, job: Job) -> bool:
    """Where a narrow band or a few windows proved one strand's score, as little can rule out the other strand."""
    if pair.settings.band is None and may_get_windows(task):
        return Windows(task).rules_out(fill.best, job)
    problem = task.problem
    if not (fill.proven and fill.band_width and 4 * fill.band_width < min(problem.m, problem.n)):
        return False
    width = LeavingBound(problem).narrowest_below(fill.best)
    return Fill(problem, width, pair.threads, job, score_only=True).ceiling < fill.best


def _score_of(fill: Fill) -> str:
    return format_number(fill.problem.scheme.number(fill.best))
