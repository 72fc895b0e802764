import pytest

from engine import Settings, solve
from engine.scoring.settings import CHOICES
from tui.app.state.form import fields_of, gap_note, options_of, parameters, value_of, with_value
from tui.app.state.meanings import MEANINGS


def in_force(form):
    return Settings.from_options(options_of(form)).in_force("dna")


def names(form):
    return {field.name for field in fields_of(form, in_force(form))}


@pytest.mark.parametrize("start", [{}, {"gap_open": "7"}, {"preset": "needle"}, {"gap_convention": "emboss"}])
def test_linear_gaps_have_one_cost_a_letter(start):
    form = with_value(with_value(start, "gaps", "linear", None), "gap_extend", "3", None)
    assert [in_force(form).scoring.gap_cost(length) for length in (1, 2, 5)] == [3, 6, 15]
    assert not names(form) & {"gap_open", "gap_convention"}
    assert solve("ACGT", "ACT", in_force(form)).alignment.length
    back = with_value(form, "gaps", "affine", None)
    assert in_force(back).scoring.gap_open == in_force(start).scoring.gap_open


def test_no_opening_cost_is_called_linear_but_not_while_it_is_typed():
    launched = {"gap_open": "0"}
    assert value_of(launched, "gaps", None) == "linear"
    assert in_force(with_value(launched, "gaps", "affine", None)).scoring.gap_open == 5
    assert "gap_open" in names(with_value({}, "gap_open", "0", None))


def test_every_preset_says_what_it_is():
    assert tuple(MEANINGS["preset"]) == CHOICES["preset"]


@pytest.mark.parametrize(
    ("form", "title", "note"),
    [
        ({}, "global  2/-3  gap 5+2k", "gap of 1 costs 7; 2 cost 9"),
        ({"preset": "needle"}, "overlap  EDNAFULL  gap 10+0.5(k-1)", "gap of 1 costs 10; 2 cost 10.5"),
        ({"distance": "true"}, "global  0/1  gap 1 per letter", "gap of 1 costs 1; 2 cost 2"),
        ({"gap_costs": "4,6,7", "joined_gaps": "true"}, "global  2/-3  gap 4,6,7 joined", "gap of 1 costs 4; 2 cost 6"),
        ({"gap_log": "true"}, "global  2/-3  gap 5+2 ln k", "gap of 1 costs 5; 2 cost 6.386"),
        ({"max_gaps": "3"}, "global  2/-3  at most 3 gaps", ""),
        ({"translate": "true"}, "global  BLOSUM62  gap 11+k", "gap of 1 residue costs 12; 2 cost 13"),
    ],
)
def test_each_model_words_its_gaps(form, title, note):
    assert (parameters(in_force(form)), gap_note(in_force(form).scoring)) == (title, note)
