"""Driving the app by keys, without a terminal."""

import asyncio
import random
import time
from contextlib import asynccontextmanager
from unittest.mock import patch

from textual import events
from textual.keys import _character_to_key

from engine.reading import read_sequence
from engine.scoring.matrices import load_matrix
from samples import SAMPLES
from tui.app.actions.fields import named_fields
from tui.app.application import Alignscope
from tui.app.style.look import Look
from tui.commands.invocation import Launch, Source

TEXTBOOK = {"match": "1", "mismatch": "-1", "gap_open": "0", "gap_extend": "2"}
_PATIENCE = 90


def launch(a=None, b=None, **options):
    """`a` is letters, a path or the name of a sample."""
    if sample := next((each for each in SAMPLES if each.name == a), None):
        a, b, options = sample.a, sample.b, sample.options | options
    readings = [None if each is None else read_sequence(each, type=options.get("type")) for each in (a, b)]
    sources = [None if each is None else Source(str(each)) for each in (a, b)]
    matrix = load_matrix(options["matrix"]) if "matrix" in options else None
    return Launch(*readings, *sources, options, matrix=matrix)


def random_dna(length, seed):
    return "".join(random.Random(seed).choices("ACGT", k=length))


def key_event(key):
    character = " " if key == "space" else "," if key == "comma" else key if len(key) == 1 else None
    return events.Key(_character_to_key(character) if character else key, character)


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app
        self.main, self.session = self.app.main, self.app.session
        self.study, self.canvas = self.session.study, self.main.views.canvas

    @property
    def view(self):
        return self.study.view

    @property
    def lines(self):
        """What is on the screen."""
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    @property
    def screen(self):
        return "\n".join(self.lines)

    def pane(self, pane):
        region = pane.region
        return "\n".join(line[region.x : region.right].rstrip() for line in self.lines[region.y : region.bottom])

    def cells_in(self, role):
        """The texts that the grid draws in a role."""
        return [text.strip() for line in self.canvas.lines for text, own in line[2:] if role in own.split()]

    def send(self, *keys):
        """All at once, as a slow link delivers them."""
        for key in keys:
            self.app.post_message(key_event(key))

    async def press(self, *keys):
        for key in keys:
            self.send(key)
            await self.settle()

    async def type(self, text):
        self.send(*text)
        await self.settle()

    async def run(self, *names):
        """Each command as the palette finds it first."""
        for name in names:
            self.send("ctrl+p", *name)
            await self.settle()
            assert self.session.question.matching(name), f"no command is called {name}"
            await self.press("enter")

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self.settle()

    async def go_to_field(self, name):
        """By its key, or by its name in the palette."""
        if self.session.focus == "panel":
            await self.press("escape")
        label = next((field.label for field in named_fields(self.session) if field.name == name), "")
        await (self.run(f"Form: {label}") if label else self.press(name))
        assert self.session.panel.field.name == name

    async def fill(self, name, text):
        await self.go_to_field(name)
        await self.type(text)

    async def until(self, condition):
        deadline = time.monotonic() + _PATIENCE
        while not condition():
            assert time.monotonic() < deadline, self.screen
            await asyncio.sleep(0.002)

    async def settle(self):
        """Wait until every message is handled, all work is done, and the screen is laid out."""
        quiet = 0
        while quiet < 3:
            await self.until(lambda: not self.app.message_queue_size and self.app.is_settled)
            for _ in range(3):
                await asyncio.sleep(0)
            screen = self.app.screen
            is_laid_out = not (screen._layout_required or screen._callbacks)
            screen._on_timer_update()
            is_busy = any(
                each.message_queue_size or not each.is_mounted for each in screen.walk_children(with_self=True)
            )
            quiet = quiet + 1 if is_laid_out and self.app.is_settled and not is_busy else 0
        assert "unexpected" not in str(self.main.status.lines + self.canvas.lines).lower(), self.screen


@asynccontextmanager
async def started(given, size=(120, 40), look=None):
    """The app as a user meets it. A failure shows the screen."""
    async with Alignscope(given, look or Look("true", dark=True, ascii=False)).run_test(size=size) as pilot:
        user = User(pilot)
        await user.settle()
        try:
            yield user
        except AssertionError as error:
            error.add_note(user.screen)
            raise


@asynccontextmanager
async def opened(a=None, b=None, *, size=(120, 40), look=None, **options):
    """With no automatic settings, and on the numbers at any length."""
    with patch("tui.app.state.view.LONGEST_TYPED", 10**9):
        async with started(launch(a, b, **{"preset": ""} | options), size, look) as user:
            yield user
