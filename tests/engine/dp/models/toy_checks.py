"""What the toy model's class alone must bring about. `test_adding_a_model.py` runs these in a fresh process."""

import pickle
from dataclasses import replace

import pytest

import tests.engine.dp.models.toy  # noqa: F401  before the flags and the form are built
from engine import InputError, Scoring, Settings, align, convert_scoring, search
from tests.tui.commands.shell import as_json, printed, refusal
from tui.app.state.form import fields_of, in_form_words, options_of, parameters, shown_value

A, B = "ACGTACGTACGGATCCGGAA", "ACGTACGTAC" + "T" * 8 + "GGATCCGGAA"
# Twenty matches, and one gap of eight letters.
SCORE = 20 * 2 - 5 - 8 * 0.25


def test_it_is_a_setting_like_any_other():
    settings = Settings.from_options({"lopsided": "true", "skip_cost": "0,5"})
    scoring = settings.scoring
    assert scoring == Scoring(skip_cost=0.5, lopsided=True) == pickle.loads(pickle.dumps(scoring))
    assert settings.to_options() == {"lopsided": "true", "skip_cost": "0.5"}
    assert replace(scoring, match=1).skip_cost == 0.5
    assert replace(scoring, lopsided=False, skip_cost=None) == Scoring()
    assert Scoring().lopsided is False and "lopsided" not in Settings().parameters()
    assert "lopsided=True" in repr(scoring)
    assert Settings(scoring).in_force("dna").mode == "local"
    assert convert_scoring(scoring) is None


def test_it_aligns_and_searches():
    scoring = Scoring(lopsided=True)
    alignment = align(A, B, scoring)
    assert (alignment.score, alignment.cigar) == (SCORE, "10=8N10=")
    assert align(A, B, scoring, preset="blastn").score == SCORE
    assert [hit.score for hit in search(A, [B, A], Settings(scoring)).hits] == [40, SCORE]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--skip-cost 1", "--skip-cost is for lopsided gaps; add --lopsided"),
        ("--lopsided --skip-cost -1", "--skip-cost is a cost"),
        ("--lopsided --distance", "it scores similarity"),
        ("--lopsided --gap-log", "different models"),
        ("--lopsided --band 3", "drop it or --lopsided"),
        ("--lopsided --type protein", "--lopsided reads both as DNA"),
        ("--lopsided --format sam", "use text or json or paf"),
    ],
)
def test_its_limits_are_held(flags, words):
    assert words in refusal("align", A, B, *flags.split())


def test_the_flags_and_writers_know_it():
    assert "Lopsided gaps:\n  --lopsided " in printed("align", "--help")
    assert "needs nucleotides" in refusal("align", "MKVLW", "MKVW", "--lopsided")
    text = printed("align", A, B, "--lopsided")
    assert all(words in text for words in ("Gap cost    0.25 a skipped letter", "Skipped     8", "|>>>>>>>>|"))
    data = as_json("align", A, B, "--lopsided", "--skip-cost", "0.5")
    assert (data["score"], data["parameters"]["skip_cost"], data["alignments"][0]["skipped"]) == (31, 0.5, 8)


def test_the_form_knows_it():
    form = {"lopsided": "true", "band": "8"}
    in_force = Settings.from_options(options_of(form)).in_force("dna")
    fields = {field.name: field for field in fields_of(form, in_force)}
    assert (fields["skip_cost"].label, shown_value(fields["skip_cost"], "", in_force)) == ("Skip", "0.25")
    assert not fields.keys() & {"band", "gaps", "distance", "joined_gaps"}
    assert {"lopsided", "skip_cost"} & {field.name for field in fields_of({}, None)} == {"lopsided"}
    assert parameters(in_force) == "local  2/-3  skip 0.25"
    with pytest.raises(InputError) as caught:
        Scoring(skip_cost=1)
    assert in_form_words(caught.value) == "Skip is for lopsided gaps; turn Lopsided on or drop it"
