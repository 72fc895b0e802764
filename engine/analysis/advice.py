"""Notices for an answer that is exact, yet far poorer than the one that the preset "auto" would give."""

from collections.abc import Iterator
from typing import Literal

from engine.base.job import Job
from engine.base.messages import use
from engine.pairwise.alignment import Alignment
from engine.pairwise.auto.choosing import LONGEST_TYPED, has_degenerate_primer, is_exercise, survey
from engine.pairwise.auto.modes import suitable_modes
from engine.pairwise.auto.paralogues import joined_paralogues
from engine.pairwise.auto.shared import FAR_BETTER, Shared
from engine.pairwise.auto.splicing import TRANSCRIPT, which_is_transcript
from engine.pairwise.pair import Pair
from engine.pairwise.result import Result
from engine.pairwise.significance import repeat_notice
from engine.scoring.presets import AUTO
from engine.scoring.settings import Settings
from engine.sequences.axis import Axis

# Advice is unasked, so it fills only tables that take a few milliseconds.
_MOST_CELLS = 300_000
_NEARLY_ALL = 0.9
_MANY_LETTERS = 20
# Unrelated DNA, aligned from end to end, is about half identical.
_ALIKE = 0.6
_TRY_AUTO = use("preset", AUTO, verb="try")
_OR_AUTO = ", or " + use("preset", AUTO, verb="")
_GENE_FIRST = "B is a transcript of A, which has introns; to see them, give the transcript first"


def better_settings(result: Result, given: Settings, job: Job) -> Iterator[str]:
    """`given` are the settings as the user stated them. What they state is not questioned."""
    settings, alignment = result.settings, result.alignment
    pair = Pair(Axis(result.a), Axis(result.b), settings)
    if settings.type == "text" or is_exercise(pair):
        return
    if given.preset == AUTO:
        if unspliced_transcript(alignment, settings, job) == "B":
            yield _GENE_FIRST
    else:
        yield from filter(None, [repeat_notice(result)])
        if joined := joined_paralogues(alignment, job):
            yield f"{joined.joins}; to stay within one, " + joined.mend + (_OR_AUTO if joined.max_intron else "")
        yield from _missed_by(pair, alignment, given, job)
    if settings.type != "dna":
        return
    from engine.analysis.split.hidden import hidden_event  # an exercise or a protein need not wait for that import

    notice = hidden_event(alignment, settings, job.quiet())
    if notice and not unspliced_transcript(alignment, settings, job):  # introns are no deletions
        yield notice


def _missed_by(pair: Pair, alignment: Alignment, given: Settings, job: Job) -> Iterator[str]:
    settings = pair.settings
    if not settings.scoring.ambiguity and has_degenerate_primer(pair) and alignment.identities < alignment.length:
        yield "ambiguity codes count as mismatches; " + use("ambiguity", "match", verb="try") + _OR_AUTO
    shorter = min(len(pair.a), len(pair.b))
    if alignment.identities > max(alignment.length * 0.99, shorter - _MANY_LETTERS // 2):
        return
    shared = survey(pair, given, _MOST_CELLS, job.quiet())
    if not shared or shared.is_chance or shared.repeat:
        return
    introns = None if given.circular else missed_introns(alignment, settings, job, shared.reverse)
    if notice := introns or _what_is_missed(shared, pair, alignment, given):
        yield notice


def missed_introns(alignment: Alignment, settings: Settings, job: Job, reverse: bool | None = None) -> str | None:
    """How to see them, if one of the two is a transcript of the other."""
    transcript = unspliced_transcript(alignment, settings, job, reverse)
    if transcript == "B":
        return _GENE_FIRST + ("" if settings.scoring.given("splice") else ", and " + use("splice"))
    return f"{TRANSCRIPT}; " + use("splice", verb="try") + _OR_AUTO if transcript else None


def unspliced_transcript(
    alignment: Alignment, settings: Settings, job: Job, reverse: bool | None = None
) -> Literal["A", "B", None]:
    """Which of the two is a transcript of the other, if the settings in force miss its introns.

    `reverse` says that they lie on opposite strands; by default they lie as they were aligned.
    """
    scoring, a, b = settings.scoring, alignment.a.record, alignment.b.record
    if settings.type != "dna" or scoring.distance or not (scoring.is_affine or scoring.given("splice")):
        return None
    if len(a) < len(b) and scoring.given("splice"):
        return None
    return which_is_transcript(a, b, job.quiet(), alignment.a.reverse if reverse is None else reverse)


def _what_is_missed(shared: Shared, pair: Pair, alignment: Alignment, given: Settings) -> str | None:
    is_other_strand = shared.reverse != alignment.a.reverse
    if is_other_strand and shared.lead >= FAR_BETTER:
        return "A matches B on its other strand; " + _TRY_AUTO
    if shared.b.stop > len(pair.b) and given.circular is None and not is_other_strand:
        cause = (
            "B is circular, and A runs over its origin; " if pair.b.record.circular else "A runs over B's two ends; "
        )
        return cause + use("circular", verb="try") + _OR_AUTO
    if given.mode or given.free_ends or given.preset or given.scoring.distance or pair.settings.mode != "global":
        return None
    if any(model.whole_sequences for model in given.scoring.models):
        return None
    best = suitable_modes(pair, shared)[0]
    is_much_left = len(shared.a) + len(shared.b) < _NEARLY_ALL * (len(pair.a) + len(pair.b))
    if is_much_left and (best.mode != "global" or best.free_ends) and not _is_rest_alike(alignment, shared):
        return f"{best.reason}, but all of both was aligned; " + _TRY_AUTO
    return None


def _is_rest_alike(alignment: Alignment, shared: Shared) -> bool:
    """Distant relatives share few k-mers, so what those find may be only a part of their likeness."""
    rows, columns = (cells[:-1] for cells in alignment.cells)
    is_outside = (rows < shared.a.start) | (rows >= shared.a.stop)
    is_outside |= (columns < shared.b.start) | (columns >= shared.b.stop)
    return alignment.differs[is_outside].sum() < (1 - _ALIKE) * is_outside.sum()


def leaves_much_out(alignment: Alignment) -> bool:
    """Whether its identity says too little. A read that is aligned whole need not cover its genome."""
    lengths = len(alignment.a), len(alignment.b)
    if not alignment.length or max(lengths) <= LONGEST_TYPED:
        return False
    pairs = zip(alignment.letters_aligned, lengths, strict=True)
    return all(part <= max(_NEARLY_ALL * whole, whole - _MANY_LETTERS) for part, whole in pairs)
