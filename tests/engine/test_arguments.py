"""What scripts pass to the API."""

import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

from engine import (
    InputError,
    Record,
    Scoring,
    Settings,
    compare,
    dotplot,
    format_alignments,
    read_records,
    read_sequence,
    score,
    search,
    solve,
)

A, B = "ATGAC", "ACGC"


@pytest.mark.parametrize(
    "wrap", [str, Seq, MutableSeq, lambda text: SeqRecord(Seq(text), id="x"), lambda text: Record("x", Seq(text))]
)
def test_every_kind_of_sequence(wrap):
    assert score(wrap(A), wrap(B)) == -4
    assert dotplot(wrap(A), wrap(B), window=2, threshold=2).forward().tolist() == [[4, 1]]
    assert [(hit.index, hit.score) for hit in search(wrap(A), [wrap(B), wrap(A)]).hits] == [(1, 10), (0, 4)]


def test_names_and_rows_from_biopython():
    result = solve(SeqRecord(Seq(A), id="mine"), B)
    assert result.a.id == "mine"
    assert result.rescore(Seq(A), Seq("A-CGC")).score == 2 - 7 - 3 - 3 + 2


@pytest.mark.parametrize(
    ("scoring", "more", "expected"),
    [
        ({"gap_costs": np.array([4, 6])}, {}, {"gap_costs": [4, 6]}),
        ({"gap_costs": [Decimal("0.5"), Fraction(3, 4)]}, {}, {"gap_costs": [0.5, 0.75]}),
        ({"max_gaps": np.int64(2), "distance": np.True_}, {}, {"max_gaps": 2, "distance": True}),
        ({"joined_gaps": 0, "gap_log": np.False_}, {"band": np.int32(2)}, {"band": 2, "joined_gaps": False}),
        ({}, {"strand": None, "free_ends": None, "prefer": None}, {"strand": "forward", "free_ends": []}),
    ],
)
def test_other_kinds_of_number_become_plain(scoring, more, expected):
    output = json.loads(format_alignments(solve(A, B, Settings(Scoring(**scoring), **more)), "json"))
    assert output["parameters"].items() >= expected.items()


def test_a_dot_plot_takes_mixed_kinds_of_number():
    assert dotplot(A, B, window=np.int64(2), threshold=Decimal(2)).forward().tolist() == [[4, 1]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Scoring(gap_costs="467"), "list of numbers"),
        (lambda: Scoring(distance="false"), "True or False"),
        (lambda: Scoring(match=False), "needs a number"),
        (lambda: Scoring(gap_function=3), "needs a function"),
        (lambda: Settings(band=True), "whole number"),
        (lambda: Settings(threads=1.5), "whole number"),
        (lambda: Settings.from_options({"gap_costs": "4,,7"}), "empty entry"),
        (lambda: score(A, B, Scoring(distance=True), preset="blastn"), 'preset="blastn" scores similarity'),
        (lambda: search(A, [B], top=1.5), "whole number"),
        (lambda: dotplot(A, type="rna"), "dna, protein or text"),
        (lambda: list(read_records("proteins")), "no such file"),
        (lambda: search(A, "proteins"), "no such file"),
        (lambda: score(A, "missing.fa"), "no such file"),
        (lambda: score(A, {"x": A, "y": B}), "one sequence, and this dict has 2"),
    ],
)
def test_a_value_that_could_be_misread_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: score(A, B, "local"), "must be a Settings or a Scoring"),
        (lambda: score(A.encode(), B), "sequence A must be a str or a Record"),
        (lambda: solve(A, B, {}), "must be a Settings"),
        (lambda: next(compare(A, B, 5)), "must be a Settings"),
        (lambda: Scoring(matrix={("A", "A"): 1}), "a name or the path"),
        (lambda: Settings.from_options({"gap_open": 5}), "options are text"),
        (lambda: read_sequence(A, range=(1, 2)), "100-900"),
    ],
)
def test_a_wrong_type_is_named(call, message):
    with pytest.raises(TypeError, match=message):
        call()
