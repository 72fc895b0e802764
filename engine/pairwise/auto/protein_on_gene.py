"""Whether DNA that codes for a protein has introns, going by the scores with and without them."""

from dataclasses import replace

from engine.base.errors import InputError
from engine.base.job import Job
from engine.dp.methods.fill import Fill
from engine.pairwise.alignment import Alignment
from engine.pairwise.auto.shared import Shared
from engine.pairwise.pair import Pair
from engine.scoring.options import INTRON_ENDS
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings

GENE = "the gene has introns"
# Under the default scores, a chance exon in a gene's flanks seldom repays its intron by this much.
_CLEAR_GAIN = 25
# One deletion may happen to read GT...AG, but hardly two.
_FEWEST_IN_A_PLASMID = 2


def has_introns(pair: Pair, shared: Shared | None, job: Job) -> bool:
    """`shared` is what DNA and protein share without introns, under the default scores."""
    given = pair.settings.scoring
    if not shared or shared.is_chance or not given.translate or given.given("splice"):
        return False
    pair = pair.on_strand(shared.reverse)
    plain = Scoring(translate=True, genetic_code=given.genetic_code)
    with_introns = replace(plain, model_settings=(("splice", True),))
    try:
        gain = _local(pair, with_introns, job, score_only=True)[0] - shared.score
    except InputError:
        return False
    if gain > 0 and pair.a.record.circular:  # in a plasmid a deletion is far likelier than an intron
        spliced = _local(pair, with_introns, job)[1]
        return bool(spliced and _introns_with_signals(spliced) >= _FEWEST_IN_A_PLASMID)
    if gain <= 0 or gain >= _CLEAR_GAIN:
        return gain > 0
    # A short intron gains little, but it explains a gap away, where a chance exon brings new differences.
    spliced, unspliced = (_local(pair, scoring, job)[1] for scoring in (with_introns, plain))
    return bool(spliced and unspliced and spliced.differs.sum() <= unspliced.differs.sum())


def _introns_with_signals(alignment: Alignment) -> int:
    rows, bases = alignment.cells[0], alignment.a.letters.replace("U", "T")
    introns = (bases[rows[start] : rows[stop]] for start, stop in alignment.skips)
    return sum((intron[:2], intron[-2:]) in INTRON_ENDS for intron in introns)


def _local(pair: Pair, scoring: Scoring, job: Job, score_only: bool = False) -> tuple[float, Alignment | None]:
    pair = replace(pair, settings=Settings(scoring, mode="local", threads=pair.settings.threads).in_force("dna"))
    fill = Fill(pair.problem(), None, pair.threads, job, score_only)
    path = None if score_only else fill.path(pair.prefer, job)
    return fill.problem.scheme.number(fill.best), path and Alignment(pair.a, pair.b, fill.model, path, fill.best, True)
