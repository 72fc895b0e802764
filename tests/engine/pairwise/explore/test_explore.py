import random
from itertools import islice
from math import comb

import numpy as np
import pytest

from engine import InputError, Scoring, Settings, solve
from engine.dp.models.affine import AffineModel
from engine.pairwise.explore.fill_order import ORDERS, FillOrder
from engine.reading import read_sequence
from engine.sequences.letters import reverse_complement
from samples import SAMPLES
from tests.engine.plain import letters, mutated, random_settings

TEXTBOOK = Settings(Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=2))


def test_listing_is_lazy_where_the_count_is_huge():
    result = solve("A" * 200, "A" * 100, Settings(Scoring(gap_open=0)))
    assert result.ties().count == comb(200, 100)
    first = list(islice(result.alignments(), 5))
    assert (first[0], len(set(first))) == (result.alignment, 5)


def test_upmost_and_downmost():
    result = solve("CCGAAAATGG", "CCGAAATGG")
    assert result.preferring("up,diagonal,left").b_aligned == "CCGAAA-TGG"
    assert result.preferring("left,diagonal,up").b_aligned == "CCG-AAATGG"


def test_a_local_alignment_that_passes_the_best_score_early_does_not_count():
    """The dead ends are exponentially many, and must not be walked one by one."""
    scoring = Scoring(match=1, mismatch=0, gap_open=0, gap_extend=0)
    result = solve("G" + "A" * 25, "G" + "C" * 25, Settings(scoring, mode="local"))
    assert [each.a_aligned for each in result.alignments()] == ["G"]
    assert result.ties().mask(range(27), range(27)).sum() == 2


@pytest.mark.parametrize(
    ("rows", "columns"),
    [(("ATGAC", "A-CGC"), [1, -2, -1, -1, 1]), (("ATGAC--", "---ACGC"), [-2, -2, -2, 1, 1, -2, -2])],
)
def test_a_given_alignment_is_scored_by_column(rows, columns):
    result = solve("ATGAC", "ACGC", TEXTBOOK)
    given = result.rescore(*rows)
    assert (given.column_scores, given.score, result.loss(given)) == (columns, sum(columns), -sum(columns))


def test_free_overhangs_of_a_given_alignment_cost_nothing():
    result = solve("GAAT", "AGAATA", Settings(mode="fit"))
    assert result.rescore("-gaat-", "AGAATA") == result.rescore("GAAT", "GAAT") == result.alignment


@pytest.mark.parametrize(
    ("rows", "message"),
    [(("ATGAC", "ACGC"), "5 and 4 columns"), (("ATGAA", "A-CGC"), "row A is not"), (("TGAC", "ACGC"), "leave out")],
)
def test_rows_that_do_not_fit(rows, message):
    with pytest.raises(InputError, match=message):
        solve("ATGAC", "ACGC", TEXTBOOK).rescore(*rows)


def test_a_primer_that_binds_three_times_shows_each_site():
    rng = random.Random(2)
    primer = letters(rng, 22)
    target = letters(rng, 300).join(["", primer, reverse_complement(primer), primer, ""])
    hits = islice(solve(primer, target, Settings(mode="local", strand="both")).hits(), 3)
    assert [(hit.score, hit.b_start, hit.strand) for hit in hits] == [(44, 301, "+"), (44, 945, "+"), (44, 623, "-")]


def test_the_fau_mrna_shows_its_exons_in_the_gene():
    sample = next(sample for sample in SAMPLES if sample.a.name == "fau_mrna.fa")
    mrna, gene = read_sequence(sample.a).record, read_sequence(sample.b).record
    hits = sorted(islice(solve(mrna, gene, Settings(mode="local")).hits(), 5), key=lambda hit: hit.b_start)
    # The exons that EMBL's X65921 annotates, by their last base.
    assert [hit.b_end for hit in hits] == pytest.approx([504, 856, 1095, 1612, 1963], abs=12)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize(("m", "n"), [(0, 0), (0, 3), (4, 2), (3, 7)])
def test_a_fill_order_reaches_each_cell_once_and_after_its_sources(order, backwards, m, n):
    fill = FillOrder(m, n, order, backwards)
    steps = fill.steps(range(m + 1), range(n + 1))
    assert [steps[fill.cell(step)] for step in range(len(fill))] == list(range(steps.size))
    sign = -1 if backwards else 1
    assert (sign * np.diff(steps, axis=0) > 0).all()
    assert (sign * np.diff(steps, axis=1) > 0).all()


@pytest.mark.parametrize("seed", range(40))
def test_skipping_forced_pairs_changes_no_answer(seed, monkeypatch):
    def answers():
        result = solve(a, b, settings)
        ties = result.ties()
        mask = ties.mask(range(len(a) + 1), range(len(b) + 1))
        return ties.count, mask.tolist(), list(islice(result.alignments(), 30))

    rng = random.Random(seed)
    a = letters(rng, 150)
    b = mutated(rng, a, 0.05)
    settings = random_settings(rng, band=rng.choice([None, 9]))
    skipping = answers()
    monkeypatch.setattr(AffineModel, "forced_pairs", lambda *_: 0)
    assert answers() == skipping
