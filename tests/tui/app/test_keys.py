"""Bindings, the help, the palette and the key bar."""

import re
from pathlib import Path

import pytest
from textual.events import Key

import tui.app
from tests.tui.app.driving import opened, random_dna
from tui.app.hints import hints
from tui.app.keys import BY_NAME, GROUPS
from tui.app.widgets.key_bar import key_of

COMMANDS = [command for group in (*GROUPS, BY_NAME) for command in group.commands]


def test_there_are_few_keys_and_each_has_one_meaning():
    every = [key for command in COMMANDS for key in command.keys.split()]
    assert len(every) == len(set(every))
    assert sum(bool(command.keys) for command in COMMANDS) <= 44
    assert {key for command in COMMANDS for key in command.keys.split()[1:]} == {*"hjkl=", "ctrl+p"}


async def test_the_palette_lists_every_command_with_its_key():
    async with opened() as user:
        await user.press(":")
        listed = {(choice.label, choice.detail.split(" ")[0]) for choice in user.session.question.choices}
        assert {(each.title, each.shown_key) for each in COMMANDS} - listed == {("Find a command by name", ":")}


async def test_each_view_has_one_page_of_help_and_the_grid_s_has_every_key():
    async with opened(size=(80, 24)) as user:
        for key in ("2", "3", "4", "5", "7", "8", "tab", "1"):
            await user.press(key, "?")
            question = user.session.question
            assert question.title == f"Keys: {'Alignment' if key == 'tab' else user.session.tab.TITLE}"
            lines = ["".join(text for text, _ in line).strip() for line in question.lines(77)]
            assert all(line in user.screen for line in lines), user.screen
            await user.press("escape")
        shown = {*" ".join(lines).split(), "Up", "Down", "Left", "Right", "Shift+Tab", *"234567"}
        assert {each.shown_key for each in COMMANDS if each.keys} <= shown


async def test_every_name_that_a_message_gives_leads_to_a_command_that_starts_with_it():
    sources = "".join(path.read_text() for path in Path(tui.app.__file__).parent.rglob("*.py"))
    names = set(re.findall(r"""[ "'(]:([a-z][a-z-]{2,})""", sources))
    assert {"widen", "reverse", "sort"} < names
    async with opened() as user:
        await user.press(":")
        first = {name: user.session.question.matching(name)[0].label.lower() for name in names}
        assert {name for name, label in first.items() if not label.startswith(name)} == {"clone", "primer", "cluster"}


async def test_enter_in_the_palette_repeats_the_last_command():
    async with opened(random_dna(300, 1)) as user:
        window = user.session.dots.plot.window
        await user.run("window: longer")
        await user.press(":", "enter")
        assert user.session.dots.plot.window == window + 2


async def test_n_goes_to_the_next_of_what_the_key_bar_names():
    async with opened("GATTTACAGGAT", "GATTACAGCAT", size=(80, 24)) as user:
        assert "n next tie" in user.lines[-1]
        await user.press("n")
        assert user.view.tie_number == 2
        await user.press("escape", "home", "tab")
        assert "n next difference" in user.lines[-1]
        await user.press("n")
        assert user.view.alignment.differs[user.view.column]
        await user.press("tab", "/", *"GAT", "enter")
        assert "n next site" in user.lines[-1]
        await user.press("n", "n", "N")
        assert "(2 of 3)" in user.screen
        await user.press("escape")
        assert "n next tie" in user.lines[-1]


@pytest.mark.parametrize("opening", [[":"], ["ctrl+p"], ["a", "ctrl+p"]])
async def test_the_palette_runs_a_command_that_was_typed_ahead(opening):
    async with opened("AACC", "GGTTA") as user:
        user.send(*opening, *"swap", "enter", "j")
        await user.settle()
        assert user.view.result.a.letters == "GGTTA"


@pytest.mark.parametrize(
    "titles",
    [
        {"clone": "Check a clone", "primer": "Check a clone", "significance": "Significance", "sort": "Sort"},
        {"largest": "Largest", "e-value": "Significance", "save": "Export", "mutation": "Differences"},
        {"k-mer": "K-mers", "reverse complement": "Reverse", "IUPAC": "Find a motif", "chromatogram": "Chromatogram"},
    ],
)
async def test_the_palette_finds_a_command_by_the_words_that_people_try(titles):
    async with opened() as user:
        await user.press(":")
        first = {word: user.session.question.matching(word)[0].label for word in titles}
        assert {word: first[word][: len(title)] for word, title in titles.items()} == titles


@pytest.mark.parametrize(("term", "label"), [("gap penalty", "Gap penalty"), ("substitution matrix", "Scored by")])
async def test_the_palette_finds_a_setting_by_the_fields_term(term, label):
    async with opened(size=(80, 24)) as user:
        await user.press(":", *term, "enter")
        await user.until(lambda: f"▸{label}" in user.screen)
        assert user.session.panel.field.label == label


async def test_the_palette_makes_b_circular():
    async with opened("ACGTTGCA", "TGCAACGT") as user:
        await user.press(":", *"circular", "enter")
        assert user.view.result.settings.circular


async def test_a_command_of_another_tab_brings_that_tab():
    async with opened() as user:
        user.send(":", *"against itself", "enter")
        await user.settle()
        assert "A against itself" in user.screen


async def test_every_key_in_the_key_bar_is_bound_where_it_is_offered():
    async with opened() as user:
        for keys in ("", "2", "3", "4", "5", "7", ["1", "space", "space"], ["escape", "tab"], "a", ["escape", "p"]):
            await user.press(*keys)
            offered = {key_of(hint.split(" ")[0]) for hint in hints(user.session).split("  ")}
            # A field takes the key itself, and passes it on.
            passed_on = {"question_mark"} if user.session.focus == "panel" else set()
            assert offered <= set(user.main.active_bindings) | passed_on


async def test_the_key_bar_can_be_clicked_and_shows_whole_keys_only():
    async with opened(size=(80, 24)) as user:
        assert user.lines[-1].strip() == "? help  : commands  q quit  n next tie  a/b edit  o open  p parameters"
        await user.pilot.click(offset=(user.lines[-1].index("next"), 23))
        await user.settle()
        assert "alignment 2 of 3" in user.screen


async def test_keys_in_one_packet_cross_fields_dialogs_and_prompts_in_order():
    async with opened(size=(80, 24)) as user:
        user.send("a", *"GATTACA", "tab", *"GATACA", "escape", "p", "down", *"loc", "enter", "escape", "x")
        user.send("?", "escape", "s", "escape", "2", "1")
        await user.settle()
        result = user.view.result
        assert (result.a.letters, result.b.letters, result.settings.mode) == ("GATACA", "GATTACA", "local")
        user.send("g", *"3 4", "enter", "j", "g", "escape", "l")
        await user.settle()
        assert user.view.cursor == (4, 5)


async def test_a_long_sequence_that_arrives_as_keys_is_kept():
    letters = random_dna(20_000, 1)
    async with opened() as user:
        user.send("a", *letters, "escape")
        await user.settle()
        assert user.view.result.a.letters == letters


async def test_waiting_for_a_key_to_act_ends_when_the_screen_is_closing():
    async with opened() as user:
        # Textual has no public way to hold a screen half closed.
        user.main._message_queue.put_nowait(None)
        user.main._closing = True
        await user.app.on_event(Key("j", "j"))
        assert user.app.has_waiting_keys
        await user.until(lambda: not user.app.has_waiting_keys)
        assert not user.main.call_later(print)
        user.main._closing = False
