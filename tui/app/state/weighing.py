"""The confidence of the alignment on show, which follows it in the background."""

from engine import Alignment, InputError, Job
from engine.pairwise.confidence.chances import Chances
from engine.pairwise.reliability import Confidence
from tui.app.state.study import Study
from tui.app.state.view import EXTREMES, View

# A longer pair's sums take seconds and hundreds of megabytes, so they wait to be asked for.
_MOST_COLUMNS_UNASKED = 100_000


def follow_confidence(study: Study) -> None:
    """Give the view its chances once they are there. A hit or a user's own alignment is a rival, and has none."""
    if study.stale or not (solved := study.solved) or solved.draft:
        return
    view, result = solved.view, solved.result
    alignment, is_optimal = view.alignment, not view.label or view.label in EXTREMES
    if view.confidence or not (is_optimal and alignment.length and _is_wanted(view)):
        return

    def work(job: Job) -> tuple[Chances, Alignment, Confidence]:
        chances = result.chances(job)
        return chances, alignment, chances.of(alignment, job)

    found = study.tasks.fetch("confidence", "Weighing the rival alignments", (result, alignment), work)
    if isinstance(found, tuple):
        view.chances, view.weighed = found[0], found[1:]
    elif found and view.is_confidence_asked_for:
        view.is_confidence_asked_for = False
        study.complain(found)


def ask_for_confidence(view: View) -> None:
    if why := view.result.why_no_confidence:
        raise InputError(why)
    view.is_confidence_asked_for = True


def _is_wanted(view: View) -> bool:
    """The costs of a distance are no odds, and a band may leave out the rivals, so their chances say little."""
    is_telling = view.result.proven_optimal and not view.result.settings.scoring.distance
    is_usual = is_telling and view.alignment.length <= _MOST_COLUMNS_UNASKED
    return (is_usual or view.is_confidence_asked_for) and not view.result.why_no_confidence
