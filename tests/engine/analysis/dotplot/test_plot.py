import random

import numpy as np
import pytest

from engine.analysis.dotplot import chaining, defaults, plot, segments
from engine.analysis.dotplot.plot import dotplot
from engine.base.errors import CancelledError, InputError, LimitError
from engine.base.job import Job
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record
from tests.engine.analysis.dotplot.plain import letters

PROTEIN = "ACDEFGHIKLMNPQRSTVWY"


@pytest.mark.parametrize(
    ("a", "b", "forward"),
    [
        ("ACATTAG", "CATTAGG", [[2, 1], [3, 2], [4, 3], [5, 4]]),
        ("GATTACA", "GGATTAC", [[1, 2], [2, 3], [3, 4], [4, 5]]),
    ],
)
def test_worked_examples(a, b, forward):
    assert dotplot(a, b, window=3, threshold=3).forward().tolist() == forward


def test_positions_are_those_of_the_whole_records():
    a, b = Record("a", "NNAACGN").cut(3, 7), Record("b", "NNNNAACGNCGTT").cut(4, 13)
    found = dotplot(a, b, window=4, threshold=4)
    assert (found.forward().tolist(), found.reverse().tolist()) == ([[3, 5]], [[3, 13]])


def test_one_short_sequence_gets_the_raw_plot_against_itself():
    found = dotplot("aca")
    assert (found.window, found.threshold) == (1, 1)
    assert found.forward().tolist() == [[1, 1], [1, 3], [2, 2], [3, 1], [3, 3]]


@pytest.mark.parametrize("matrix", [None, "NUC.4.4"])
@pytest.mark.parametrize(("a", "b"), [("", ""), ("", "ACGT" * 30), ("ACGT", ""), ("N" * 90, "N" * 90)])
def test_nothing_to_find(a, b, matrix):
    found = dotplot(a, b, type="dna", matrix=matrix)
    assert found.hit_count == len(found.forward()) == len(found.best_chain()) == 0


def test_notices():
    assert "no window of 9 fits a sequence of 4" in dotplot("ACGT", window=9).notices[0]
    assert dotplot("MKULV", matrix="blosum62").notices == ("BLOSUM62 has no U: scored as X",)


def test_the_result_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        dotplot("ACGT").forward_segments.i[0] = 3


@pytest.mark.parametrize("window", [None, 25])
@pytest.mark.parametrize(
    ("alphabet", "matrix"), [("ACGT", None), ("AAAATTTTCG", None), (PROTEIN, None), (PROTEIN, "BLOSUM62")]
)
def test_defaults_leave_little_noise_yet_find_a_copy(alphabet, matrix, window):
    pairs = [(letters(900, seed, alphabet), letters(700, seed + 100, alphabet)) for seed in range(1, 21)]
    plots = [dotplot(a, b, window=window, matrix=matrix) for a, b in pairs]
    looser = [dotplot(p.a, p.b, window=p.window, threshold=p.threshold - 2, matrix=matrix) for p in plots]
    assert np.mean([p.forward_count for p in plots]) < 2 * defaults.CHANCE_HITS
    assert np.mean([p.forward_count for p in looser]) > defaults.CHANCE_HITS / 2
    a = letters(900, 0, alphabet)
    assert [301, 1] in dotplot(a, a[300:], window=window, matrix=matrix).forward().tolist()


def test_defaults_show_an_inversion_in_a_noisy_read():
    rng, genome = random.Random(1), letters(5000, 1)
    inverted = genome[:2000] + reverse_complement(genome[2000:2300]) + genome[2300:]
    read = "".join(rng.choices([base, "", rng.choice("ACGT"), base + "A"], [86, 4, 6, 4])[0] for base in inverted)
    turned = dotplot(read, genome).reverse_segments
    inside = (turned.j > 1980) & (turned.j < 2320)
    assert turned.length[inside].sum() > 200
    assert (~inside).sum() <= 2


def test_huge_pairs_get_kmers(monkeypatch):
    monkeypatch.setattr(defaults, "KMERS_FROM_CELLS", 10**6)
    found = dotplot(letters(3000, 1), letters(3000, 2))
    assert found.window == found.threshold == 12  # 4^11 < 3000^2 < 4^12


def test_defaults_tighten_where_repeats_abound(monkeypatch):
    monkeypatch.setattr(segments, "MAX_SEGMENTS", 100)
    a = "".join(letters(40, 0) + letters(20, seed) for seed in range(1, 21))
    found = dotplot(a)
    assert (found.window, found.threshold, len(found.forward_segments)) == (80, 80, 1)
    with pytest.raises(LimitError):
        dotplot(a, window=20)


def test_a_threshold_alone_gets_a_window_that_holds_it():
    assert dotplot("GATTACA", threshold=3).window == 3


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"window": 0}, "window"),
        ({"window": 2.5}, "window"),
        ({"window": 10**30}, "window"),
        ({"threshold": 0}, "threshold"),
        ({"threshold": 1.5}, "threshold"),
        ({"threshold": "3"}, "threshold"),
        ({"threshold": float("nan")}, "threshold"),
        ({"threshold": 1e300}, "threshold"),
        ({"threshold": 0.0001, "matrix": "NUC.4.4"}, "threshold"),
        ({"window": 3, "threshold": 4}, "threshold"),
        ({"matrix": "no such"}, "matrix"),
        ({"b": "MKVLEEF"}, "type"),
        ({"b": "AC!GT"}, "b"),
    ],
)
def test_bad_input_names_its_field(options, field):
    with pytest.raises(InputError) as raised:
        dotplot("ACGT" * 6, **options)
    assert raised.value.field == field


def test_limits_say_what_to_try(monkeypatch):
    with pytest.raises(LimitError, match="try k-words"):
        dotplot("ACGT" * 150_000, window=20, threshold=15)
    with pytest.raises(LimitError, match="1,000 letters at most"):
        dotplot("ACGT" * 500, window=1001, threshold=900)
    with pytest.raises(LimitError, match="higher threshold"):
        dotplot(letters(20_000, 1), window=1)
    monkeypatch.setattr(plot, "MAX_LETTERS", 7)
    with pytest.raises(LimitError, match="try a range"):
        dotplot("ACGT")


def test_poly_a_is_counted_but_not_listed():
    found = dotplot("A" * 50_000, window=20, threshold=20)
    assert found.hit_count == 49_981**2
    with pytest.raises(LimitError, match="too many to list"):
        found.forward()


@pytest.mark.parametrize("threshold", [15, 20])
@pytest.mark.parametrize("a", ["A" * 2000, letters(2000, 1)], ids=["poly-A", "random"])
def test_progress_and_cancel(a, threshold):
    seen = []
    dotplot(a, window=20, threshold=threshold, job=Job(lambda job: seen.append(job.fraction or 0)))
    assert seen == sorted(seen)
    assert seen[-1] > 0.95
    with pytest.raises(CancelledError):
        dotplot(a, window=20, threshold=threshold, job=Job(lambda job: job.fraction and job.cancel()))


def spliced(turn=str):
    """Three exons against their gene, which also holds a longer copy of the last one, out of order."""
    exons = [letters(length, length) for length in (60, 50, 80)]
    gene = "N".join([exons[2] + "ACGT", exons[0], "N" * 99, exons[1], "N" * 199, exons[2]])
    return dotplot("N".join(exons) + "ACGT", turn(gene), window=20, threshold=20, type="dna")


@pytest.mark.parametrize(("turn", "step"), [(str, 1), (reverse_complement, -1)])
def test_the_best_chain_follows_the_exons(turn, step):
    found = spliced(turn)
    chain = found.best_chain()
    assert (chain.i.tolist(), chain.length.tolist(), chain.step) == ([0, 61, 112], [60, 50, 80], step)
    assert found.chain_notice is None


def test_letters_where_runs_overlap_count_once():
    runs = segments.Segments(*map(np.array, ([0, 20], [0, 22], [30, 30])))
    assert chaining.chain_segments(runs, Job())[0] == 100 * 50 - 10 * 2


def test_chaining_only_the_longest_runs_is_said(monkeypatch):
    for module in (chaining, plot):
        monkeypatch.setattr(module, "MAX_ANCHORS", 3)
    found = spliced()
    assert found.best_chain().length.tolist() == [60, 80]
    assert found.chain_notice == "chained from the 3 longest of 4 runs"
