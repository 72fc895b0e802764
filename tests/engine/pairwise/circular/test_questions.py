"""Hits, searches, given rows, ranges and plots on a circular B."""

import random
from itertools import islice

import numpy as np
import pytest

from engine import InputError, Job, Record, Scoring, Settings, dotplot, score, search, solve
from engine.analysis.dotplot.reports.labels import axis_ticks
from engine.dp.models.choose import model_for
from engine.dp.table.table import Table
from engine.pairwise.pair import Pair
from engine.reading import read_sequence
from engine.sequences.axis import Axis
from engine.sequences.letters import reverse_complement
from tests.engine.pairwise.circular.test_rotations import bases, mutated, read_and_plasmid, rotations

RING = bases(random.Random(0), 300)
LOCAL = Settings(mode="local", circular=True)


def pairs_of(hit):
    rows, columns = hit.cells
    paired = (np.diff(rows) > 0) & (np.diff(columns) > 0)
    return {
        (i, hit.b.position(j)) for i, j in zip(rows[1:][paired].tolist(), columns[1:][paired].tolist(), strict=True)
    }


def best_without(a, b, settings, used):
    scores = []
    for start, turned in enumerate(rotations(b)):
        cells = np.array([(i, (j - start - 1) % len(b) + 1) for i, j in used], np.int64).reshape(-1, 2)
        problem = Pair.checked(a, turned, settings).problem().without_pairs(cells)
        scores.append(problem.scheme.number(Table(model_for(problem), 1, Job()).best))
    return max(scores)


@pytest.mark.parametrize("scoring", [Scoring(), Scoring(match=3, mismatch=-1, gap_open=1, joined_gaps=True)])
def test_each_hit_is_the_best_of_all_rotations_without_the_earlier_pairs(scoring):
    rng, settings = random.Random(1), Settings(scoring, mode="local", type="dna", circular=True)
    for _ in range(12):
        (a, b), used = read_and_plasmid(rng, 10), set()
        hits = list(islice(solve(a, b, settings).hits(), 4))
        for hit in hits:
            assert hit.score == best_without(a, b, settings, used) == sum(hit.column_scores)
            assert not used & pairs_of(hit)
            used |= pairs_of(hit)
        assert len(hits) == 4 or best_without(a, b, settings, used) == 0


@pytest.mark.parametrize("band", [None, "auto"])
def test_a_second_site_over_the_origin_is_one_hit(band):
    site = RING[100:130]
    ring = reverse_complement(site)[15:] + RING + reverse_complement(site)[:15]
    hits = solve(site, ring, Settings(mode="local", strand="both", band=band, circular=True)).hits()
    assert [(hit.strand, hit.b_start, hit.b_end) for hit in islice(hits, 2)] == [("+", 116, 145), ("-", 316, 15)]


def test_the_hint_tries_the_other_strands_rotations():
    read = reverse_complement(RING[260:] + RING[:40])
    assert solve(read, RING, LOCAL).far_better_strand_score() == 160
    assert (
        solve(reverse_complement(RING[70:] + RING[:70]), RING, Settings(circular=True)).far_better_strand_score() == 600
    )


def test_given_rows_may_run_over_any_point_of_the_circle():
    read = RING[100:160]
    result = solve(read, RING, LOCAL)
    given = result.rescore(read[:8], RING[-4:] + RING[:4])
    assert (given.b_start, given.b_end) == (297, 4)
    assert given.score == sum(2 if x == y else -3 for x, y in zip(read[:8], RING[-4:] + RING[:4], strict=True))
    with pytest.raises(InputError, match="not sequence B"):
        result.rescore("-" * 301, RING + RING[0])


@pytest.mark.parametrize("settings", [{"mode": "local"}, {"mode": "fit", "strand": "both"}, {"mode": "global"}])
def test_a_search_ranks_circular_records_as_each_pair_scores(settings):
    rng = random.Random(2)
    unit = bases(rng, 25)
    # Written out twice, the short circular records promise more than they hold.
    records = [rng.choice(rotations(mutated(rng, unit * rng.randint(1, 2), 0.1))) for _ in range(24)]
    scores = [score(unit * 2, each, circular=True, **settings) for each in records]
    found = search(unit * 2, records, Settings(circular=True, **settings), top=5)
    assert [(-hit.score, hit.index) for hit in found.hits] == sorted((-each, at) for at, each in enumerate(scores))[:5]


def test_an_arc_keeps_the_whole_records_positions():
    ring = Record("ring", RING, quality="".join(chr(33 + at % 60) for at in range(300)), circular=True)
    arc = ring.cut(231, 50)
    assert (arc.letters, arc.quality) == (RING[230:] + RING[:50], ring.quality[230:] + ring.quality[:50])
    assert (arc.span, arc.whole_length, arc.highest_position) == ((231, 50), 300, 300)
    assert arc.cut(290, 10) == ring.cut(290, 10)
    assert (arc.cut(5, 10), arc.cut(240, 300)) == (ring.cut(5, 10), ring.cut(240, 300))
    for start, end in ((10, 290), (60, 70), (230, 5), (295, 305), (40, 30)):
        with pytest.raises(InputError, match="spans 231-50"):
            arc.cut(start, end)


@pytest.mark.parametrize("span", [(1, 300), (231, 230), (231, 50), (20, 80)])
@pytest.mark.parametrize("reverse", [False, True])
def test_an_axis_finds_each_letter(span, reverse):
    record = Record("ring", RING, circular=True).cut(*span)
    for rotation in (0, 1, 70, 299) if len(record) == 300 else (0,):
        axis = Axis(record, reverse, rotation)
        positions = [axis.position(index) for index in range(1, len(axis) + 1)]
        letters = "".join(RING[position - 1] for position in positions)
        assert axis.letters == (reverse_complement(letters)[::-1] if reverse else letters)
        assert [axis.index(position) for position in positions] == list(range(1, len(axis) + 1))
        assert not any(1 <= axis.index(position) <= len(axis) for position in set(range(-5, 310)) - set(positions))
        assert axis.origin == next(
            (at for at in range(1, len(axis)) if abs(positions[at] - positions[at - 1]) > 1), None
        )


def test_a_backward_range_needs_a_circular_record():
    with pytest.raises(InputError, match="write 50-231 and choose the strand, or use circular") as refused:
        read_sequence(RING, range="231-50")
    assert refused.value.field == "range"
    assert read_sequence(RING, range="231-50", circular=True).record.letters == RING[230:] + RING[:50]


def test_an_arc_is_not_rotated_again():
    arc = Record("ring", RING, circular=True).cut(231, 50)
    assert solve(arc.letters[-20:] + arc.letters[:30], arc, LOCAL).score < 70


def test_a_dot_plot_of_an_arc_has_the_whole_records_positions():
    arc = Record("ring", RING, circular=True).cut(231, 50)
    assert dotplot(RING[9:29], arc, window=20, threshold=20).forward().tolist() == [[1, 10]]
    assert axis_ticks(Axis(arc), range(120), 8) == {9: 240, 29: 260, 49: 280, 69: 300, 89: 20, 109: 40}
