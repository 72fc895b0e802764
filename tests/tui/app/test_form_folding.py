"""Which fields show, how the others are reached, and what they say of themselves."""

import pytest

from engine import score
from engine.scoring.matrices import matrix_names
from engine.sequences.letters import reverse_complement
from tests.tui.app.driving import launch, opened, random_dna, started
from tui.app.drawing.panel import EXPLANATION_LINES, WIDTH
from tui.app.state.meanings import MEANINGS, purpose
from tui.app.state.panel import EVERY_FIELD
from tui.app.style.lines import paragraph

SMALL = 80, 24
PEPTIDES = "HEAGAWGHEE", "PAWHEAE"


def shown(user):
    return [row.field.name for row in user.session.panel.rows(user.session.focus == "panel")]


def form(user):
    return " ".join(user.pane(user.main.controls.panel).replace("│", "").split())


async def by_name(user, name):
    user.send(*name, "enter")
    await user.settle()


@pytest.mark.parametrize(("sample", "pairs"), [(None, ["match", "mismatch"]), ("haemoglobin", ["matrix"])])
async def test_an_ordinary_form_is_short_and_fits_a_small_window(sample, pairs):
    async with started(launch(sample), SMALL) as user:
        await user.press("p")
        assert shown(user) == ["a", "b", "preset", "mode", *pairs, "gaps", "gap_open", "gap_extend", "band", "more"]
        for _ in shown(user):
            await user.press("down")
            assert not user.main.controls.panel.max_scroll_y


async def test_a_folded_field_shows_while_it_makes_a_difference():
    target = random_dna(400, 1)
    async with started(launch(reverse_complement(target), target)) as user:
        assert "Strand of A reverse (auto)" in form(user)
        await user.run("Form: Preset")
        await by_name(user, "needle")
        assert "Convention emboss" in form(user)
        await by_name(user, "transition")
        await user.press("up")
        assert "transition" not in shown(user)


async def test_the_last_row_unfolds_the_rest():
    async with opened() as user:
        await user.go_to_field("more")
        few, every = shown(user), [field.name for field in user.session.panel.fields]
        assert f"{len(every) - len(few)} fields folded" in form(user)
        await user.press("enter")
        assert shown(user) == every
        await user.press("left")
        assert shown(user) == few


@pytest.mark.parametrize("options", [{}, {"matrix": "BLOSUM50"}, {"preset": "stretcher"}])
@pytest.mark.parametrize("start", ["preset", "matrix", "band"])
async def test_match_is_reached_by_name_for_proteins(start, options):
    async with opened(*PEPTIDES, **options) as user:
        await user.go_to_field(start)
        before = user.view.result.settings
        await by_name(user, "match")
        assert user.view.result.settings == before
        assert "not in use; a value switches to scores by match/mismatch" in form(user)
        await by_name(user, "4")
        await user.type("-1")
        scoring = user.view.result.settings.scoring
        assert (scoring.matrix, scoring.match, scoring.mismatch, user.view.result.settings.band) == (None, 4, -1, None)


@pytest.mark.parametrize(
    ("options", "name", "text", "expected"),
    [
        ({"gap_open": "0"}, "open", "1", {"gap_open": 1}),
        ({}, "costs", "1,2", {"gap_costs": [1, 2]}),
        ({}, "k", "1", {"max_gaps": 1}),
        ({"match": "1"}, "matrix", "NUC.4.4", {"matrix": "NUC.4.4"}),
    ],
)
async def test_a_value_in_another_models_field_chooses_that_model(options, name, text, expected):
    a, b = "AACATTTTTCCGGAC", "AACAGGCCAGAC"
    async with opened(a, b, **options) as user:
        await user.press("p")
        await by_name(user, name)
        await user.type(text)
        assert user.view.result.score == score(a, b, **expected) != score(a, b)


@pytest.mark.parametrize("name", ["a", "mode", "matrix", "gap_open", "band", "a_range"])
async def test_a_question_mark_gives_help_and_keeps_the_value(name):
    async with opened(*PEPTIDES, gap_open="7", band="5", matrix="PAM250") as user:
        await user.go_to_field(name)
        await user.press("?")
        assert purpose(name)[1:] in user.screen
        await user.press("escape")
        await user.pilot.click(offset=(user.lines[-1].index("help"), len(user.lines) - 1))
        await user.settle()
        assert user.session.question.title.startswith("Help")
        assert user.session.panel.field.name == name and not user.study.was_edited


async def test_the_field_in_hand_explains_its_value():
    async with opened() as user:
        await user.go_to_field("mode")
        assert MEANINGS["mode"]["global"] in form(user)
        await user.press("right")
        assert MEANINGS["mode"]["local"] in form(user)


def test_every_explanation_keeps_to_its_lines():
    meanings = [meaning for choices in MEANINGS.values() for meaning in choices.values()]
    texts = [*meanings, *(purpose(field.name) for field in EVERY_FIELD)]
    assert [text for text in texts if len(paragraph(text, WIDTH + 1)) > EXPLANATION_LINES] == []


async def test_an_error_calls_a_field_what_the_form_calls_it():
    async with opened(preset="textbook", size=SMALL) as user:
        await user.fill("gap_extend", "-2")
        assert "Each letter -2 Each letter is a cost" in form(user)
        assert "Extend" not in user.screen


async def test_an_error_keeps_its_fields_on_screen_and_p_leads_there():
    async with opened(size=SMALL, mode="local") as user:
        await user.fill("band", "3")
        await user.run("circular b")
        await user.press("escape")
        assert "Circular B tries them all" in form(user)
        assert {"band", "circular", "mode"} <= set(shown(user))
        await user.go_to_field("mode")
        await user.press("escape", "p")
        assert user.session.panel.field.name == "band"


async def test_the_common_matrices_lead_and_none_is_missing():
    async with opened(*PEPTIDES) as user:
        await user.go_to_field("matrix")
        await user.press("enter")
        names = [choice.label for choice in user.session.question.choices]
        assert names[0] == "BLOSUM62" and {"PAM250", "NUC.4.4"} < set(names[:8])
        assert sorted(names) == sorted(matrix_names())


async def test_the_dot_plots_window_and_threshold_are_fields():
    async with opened(random_dna(300, 1), random_dna(300, 1), size=SMALL) as user:
        await user.press("p")
        await by_name(user, "window")
        assert user.session.tab is user.session.dots
        await by_name(user, "12")
        await user.type("13")
        assert "Threshold 13 a window of 12 cannot hold 13" in form(user)
        await user.press("backspace", "0", "escape")
        assert user.session.dots.command().endswith("--window 12 --threshold 10")
        await user.run("threshold: higher")
        await user.press("p")
        assert "Window 12 ▸Threshold 11" in form(user)
        await user.type("1x")
        assert "Threshold needs a number" in form(user)


async def test_a_pasted_header_leaves_the_field_to_the_letters():
    async with opened() as user:
        await user.paste(">GATA1 a header that is longer than the field\nACGTTGCA\n")
        assert "8 nt DNA ─ ACGTTGCA" in form(user)
        await user.press("a")
        assert user.main.controls.panel.fields["a"].value.startswith(">GATA1 a header")


@pytest.mark.parametrize("name", ["each", "extend"])
async def test_a_linear_gaps_cost_goes_by_both_its_names(name):
    async with opened(preset="textbook") as user:
        await user.press("p")
        await by_name(user, name)
        assert user.session.panel.field.name == "gap_extend"


@pytest.mark.parametrize("choosing", [(*"BLOSUM50", "enter"), ("down", "up", "enter", *"BLOSUM50", "enter")])
async def test_naming_another_field_keeps_the_matrix_that_was_just_chosen(choosing):
    async with started(launch("PAWHEAE", "HEAGAWGHEE")) as user:
        await user.press("p", *choosing, *"linear", "enter", "8")
        assert user.view.result.score == 1
