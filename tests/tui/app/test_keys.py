"""Bindings, the help, the palette and the key bar."""

import pytest
from textual.events import Key

from tests.tui.app.driving import opened, random_dna
from tui.app.hints import hints
from tui.app.keys import GROUPS
from tui.app.widgets.key_bar import key_of


async def test_the_help_and_the_palette_list_every_command_with_its_key():
    async with opened(size=(120, 200)) as user:
        await user.press("4", "?")
        words = " ".join(user.screen.split())
        commands = [command for group in GROUPS for command in group.commands]
        assert [each.title for each in commands if f"{each.shown_keys} {each.title}" not in words] == []
        await user.press("escape", ":")
        listed = {(choice.label, choice.detail.split()[0]) for choice in user.session.question.choices}
        assert {(each.title, each.shown_keys.split()[0]) for each in commands} - listed == {
            ("Find a command by name", ":"),
            ("Find a command by name", "Ctrl+P"),
            ("Sort by position, or largest first", "Right"),  # only where there is a split alignment
        }


@pytest.mark.parametrize("opening", [[":"], ["ctrl+p"], ["a", "ctrl+p"]])
async def test_the_palette_runs_a_command_that_was_typed_ahead(opening):
    async with opened("AACC", "GGTTA") as user:
        user.send(*opening, *"swap", "enter", "j")
        await user.settle()
        assert user.view.result.a.letters == "GGTTA"


@pytest.mark.parametrize(
    ("term", "key"),
    [
        ("k-mer", "K"),
        ("anchor", "c"),
        ("indel", "}"),
        ("reverse complement", "r"),
        ("IUPAC", "/"),
        ("Sanger", "Q"),
        ("chromatogram", "Q"),
    ],
)
async def test_the_palette_finds_a_key_by_the_fields_term(term, key):
    async with opened(size=(80, 24)) as user:
        await user.press(":", *term)
        assert any(term.lower() in line.lower() and f"  {key}  " in line for line in user.lines), user.screen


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
        for keys in ("", "2", "3", "4", "5", "6", "1.", ["escape", "tab"], "a", ["escape", "p"]):
            await user.press(*keys)
            offered = {key_of(hint.split(" ")[0]) for hint in hints(user.session).split("  ")}
            assert offered <= set(user.main.active_bindings)


async def test_the_key_bar_can_be_clicked_and_shows_whole_keys_only():
    async with opened(size=(80, 24)) as user:
        assert user.lines[-1].strip() == "? help  : commands  q quit  a/b edit  o open  p parameters  +/- zoom  n next"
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
