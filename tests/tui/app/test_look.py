"""Colour depths, ASCII, window sizes, the help, and any keys in any order."""

import itertools
import random

import pytest

from tests.tui.app.driving import User, launch, opened
from tui.app.application import Alignscope
from tui.app.keys import GROUPS
from tui.app.state.appearance import HEAT_LEVELS
from tui.app.style.look import Look


def luminance(colour):
    linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.get_truecolor().normalized)
    return sum(weight * channel for weight, channel in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def contrast(first, second):
    low, high = sorted(map(luminance, (first, second)))
    return (high + 0.05) / (low + 0.05)


@pytest.mark.parametrize(("depth", "dark"), itertools.product(("true", "256"), (True, False)))
def test_text_is_legible_on_every_cell_and_the_cursor_stands_out_by_lightness(depth, dark):
    look = Look(depth, dark, ascii=False)
    heat = [f"heat{level}" for level in range(HEAT_LEVELS)]
    for role in (*heat, "path", "tie", "cursor", "source", "chosen", "dim", "change", "error", "green", "grey", "red"):
        style = look.style(f"base {role}")
        assert contrast(style.color, style.bgcolor) >= 3, role
    assert all(contrast(look.style("cursor").bgcolor, look.style(role).bgcolor) >= 3 for role in heat)


def test_without_colour_the_marks_differ_by_attribute():
    look = Look.detected("truecolor", {"NO_COLOR": "1"}, ascii=False)
    styles = [look.style(role) for role in ("heat9", "path", "tie", "cursor", "source", "outside")]
    assert len(set(styles)) == len(styles)
    assert not any(style.color or style.bgcolor for style in styles)


async def test_a_light_terminal_is_noticed_and_a_key_switches():
    async with opened(look=Look.detected("256", {"COLORFGBG": "0;15"}, ascii=False)) as user:
        assert luminance(user.main.get_style_at(60, 39 - 1).bgcolor) > 0.8
        await user.run("dark")
        assert luminance(user.main.get_style_at(60, 39 - 1).bgcolor) < 0.1


@pytest.mark.parametrize(
    ("a", "b", "options", "size"),
    [
        (None, None, {}, (80, 24)),
        ("haemoglobin", None, {"band": "3", "mode": "local"}, (200, 50)),
        ("ATGAAATGGTTTCATGAACTGCCG", "MKWFHELP", {"translate": "true"}, (60, 18)),
        ("grüße世界", "größe界", {"type": "text", "max_gaps": "2"}, (101, 31)),
    ],
)
async def test_any_keys_leave_a_whole_screen_of_ascii(a, b, options, size, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chance = random.Random(size[0])
    async with opened(a, b, size=size, look=Look("16", dark=True, ascii=True), **options) as user:
        bound = {key for group in GROUPS for command in group.commands for key in command.keys.split()}
        # Nothing that quits, plays, or could wander into the machine's files.
        keys = sorted(bound - {":", "ctrl+p", "q", "space", "o", "O", "s", "7", "/"})
        for _ in range(25):
            user.send(*chance.choices(keys + ["escape"] * 12, k=4))
            await user.settle()
            assert user.screen.isascii()
            assert {len(line) for line in user.lines} == {size[0]}


@pytest.mark.parametrize(
    ("sample", "size", "keys"),
    [("example", (80, 24), ["tab", *"llllll", "tab"]), ("haemoglobin", (200, 50), "z"), ("example", (120, 40), "2p")],
    ids=["small", "large", "dots"],
)
def test_snapshot(snap_compare, sample, size, keys):
    async def drive(pilot):
        user = User(pilot)
        await user.settle()
        await user.press(*keys)

    assert snap_compare(Alignscope(launch(sample), Look("true", True, False)), terminal_size=size, run_before=drive)
