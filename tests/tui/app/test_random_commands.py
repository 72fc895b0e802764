"""Random commands over every kind of input. By hand: RANDOM_SEEDS=20 RANDOM_STEPS=100 pytest THIS_FILE."""

import os
import queue
import random
import time
from dataclasses import replace

import pytest

from samples import SAMPLES
from tests.faults import FAULTS
from tests.tui.app.driving import launch, random_dna, started
from tui.app import keys
from tui.app.actions import paths
from tui.app.actions.answers import answer
from tui.app.drawing.alignment import alignment_lines
from tui.app.drawing.bars import note_lines, status_lines, top_line
from tui.app.drawing.dots import dot_lines
from tui.app.drawing.grid import GridPicture
from tui.app.drawing.inspector import inspector_lines
from tui.app.drawing.lists.pages import page_of
from tui.app.drawing.panel import backdrop
from tui.app.drawing.ties import tie_lines
from tui.app.hints import hints
from tui.app.state.appearance import Appearance
from tui.app.state.questions import Ask, AskBriefly, Confirm, Pick, PickFile, Read
from tui.app.state.session import Host, Session
from tui.app.state.tabs.listing import ListTab
from tui.app.style.look import Look, look_of

SEEDS = range(int(os.environ.get("RANDOM_SEEDS", 1)))
STEPS = int(os.environ.get("RANDOM_STEPS", 40))
SIZES = (80, 24), (160, 45), (44, 14)
LOOKS = Look("true", dark=True, ascii=False), Look("none", dark=False, ascii=True)
FOLDER = SAMPLES[0].a.parent
TRACE, PLASMID = (
    FOLDER / "simulated_reads" / "sim_missense.ab1",
    next(each.b for each in SAMPLES if each.name == "clone"),
)
GENE = "ATGGCTTGGAAACATTGTGAATGGTTT" + "GTAAGT" + "C" * 30 + "TTTCAG" + "TATTGGCATAAAATGTGCTGGCCATAA"
TEXTS = "", "0", "1", "7", "-5", "3,4", "2-6", "9999999", "GAT", "AC-GT", "[bold]x", "x.txt"
FILES = TRACE, TRACE.parent, PLASMID, FAULTS / "genpept.gp", FAULTS / "primers.fa", FAULTS / "flipped.fa", "missing"
_PATIENCE = 2


def reads(*files):
    *files, reference = map(str, files)
    first = files[0] if os.path.isfile(files[0]) else TRACE
    return replace(launch(first, reference), reads=tuple(files))


def emptied(a, b):
    given = launch("A", "A")
    sides = {
        side: replace(given.a, record=replace(given.a.record, letters=letters))
        for side, letters in (("a", a), ("b", b))
    }
    return replace(given, **sides, a_source=None, b_source=None)


INPUTS = {
    "both empty": lambda: emptied("", ""),
    "one empty": lambda: emptied("", "ACGT"),
    "one letter": lambda: launch("A", "C"),
    "nothing in common": lambda: launch("AAAAAA", "CCCCCCC", mode="local"),
    "unrelated": lambda: launch(random_dna(900, 1), random_dna(1100, 2)),
    "long and nothing in common": lambda: launch("A" * 300, "C" * 300, mode="overlap", strand="forward"),
    "proteins": lambda: launch("haemoglobin"),
    "a protein with a CDS": lambda: launch(FAULTS / "genpept.gp", FAULTS / "genpept.gp"),
    "text": lambda: launch("edit-distance"),
    "linear gaps": lambda: launch("textbook-dna"),
    "logarithmic gaps": lambda: launch("GATTACAGG", "GACAGTG", gap_log="true"),
    "joined gaps": lambda: launch("GATTACAGG", "GACAGTG", joined_gaps="true"),
    "at most one gap": lambda: launch("GATTACAGG", "GACAGTG", max_gaps="1"),
    "a band": lambda: launch("GATTACAGGTTA", "GACAGTGTT", band="2"),
    "circular": lambda: launch("GGTTAGATTACA", "GATTACACCCCGGTTA", circular="true", mode="fit"),
    "translated": lambda: launch("ATGTGGCATTGGAAATATCTGGTGTCACTGGAAT", "MWHWKYWCHWN", translate="true"),
    "spliced": lambda: launch(GENE[:27] + GENE[-27:], GENE, splice="true"),
    "a protein on its gene": lambda: launch(GENE, "MAWKHCEWFYWHKMCWP", splice="true", translate="true"),
    "one sequence": lambda: launch(random_dna(200, 3) * 2),
    "a trace": lambda: launch(TRACE, PLASMID),
    "a trace on the wrong strand": lambda: launch(TRACE, random_dna(500, 4), mode="overlap", strand="forward"),
    "rearranged": lambda: launch(FAULTS / "flipped.fa", FAULTS / "plasmid.gb"),
    "reads": lambda: reads(TRACE.parent, PLASMID),
    "strange reads": lambda: reads(TRACE, FAULTS / "dimer.fa", FAULTS / "stranger.fa", FAULTS / "plasmid.gb"),
    "primers": lambda: reads(FAULTS / "primers.fa", FAULTS / "plasmid.gb"),
}


def reply(question, rng):
    match question:
        case Pick(choices=choices) if choices:
            return rng.choice(choices).value
        case PickFile():
            return str(rng.choice(FILES))
        case Ask(texts=texts):
            return [rng.choice(TEXTS) for _ in texts]
        case AskBriefly():
            return rng.choice(TEXTS)
        case Confirm():
            return rng.random() < 0.5
    return None


class Headless:
    """The session and all its drawing without Textual's layout, which would take fifty times as long."""

    def __init__(self, given, look):
        self.posted = queue.SimpleQueue()
        appearance = Appearance(look.depth, look.dark, look.ascii)
        host = Host(self.posted.put, lambda: "<svg/>", lambda _: None, lambda _: None, lambda: None)
        self.session, self.picture = Session(given, appearance, host), GridPicture()
        self.session.has_drawn_a_result = True

    def draw(self, width, height):
        session = self.session
        session.catch_up((width, height))
        layout = session.layout
        tab, look = session.tab, look_of(session.appearance)
        lines = [top_line(session), *status_lines(session), [(hints(session), "")]]
        if not layout.tab.height:
            assert session.is_grid_folded or height < 18
        elif tab.note:
            lines += note_lines(tab, True)
        elif isinstance(tab, ListTab):
            page = page_of(tab, look)
            cells = (cell for row in page.rows for cell in row)
            lines += [*page.above, *page.remarks, *(cell for cell in cells if not isinstance(cell, str))]
        elif tab is session.grid:
            lines += self.picture.lines(tab, look, True, not layout.inspector.height)
        else:
            lines += dot_lines(tab, True)
        for area, draw in ((layout.inspector, inspector_lines), (layout.ties, tie_lines)):
            lines += draw(session.grid, area.width, area.height) if area.height else []
        lines += alignment_lines(session.blocks, session.focus == "alignment", look) if layout.alignment.height else []
        lines += backdrop(session.panel, session.panel.rows(session.focus == "panel"), True)[0]
        if isinstance(session.question, Read):
            lines += session.question.lines(width)
        for line in lines:
            look.rich(line)
        assert "unexpected" not in f"{lines} {tab.note} {session.question and session.question.error}"

    def settle(self, size):
        """Random settings can ask for minutes of work, which a user would stop."""
        self.draw(*size)
        deadline = time.monotonic() + _PATIENCE
        while not self.session.study.is_idle:
            try:
                self.posted.get(timeout=max(deadline - time.monotonic(), 0.01))()
            except queue.Empty:
                self.session.study.tasks.stop()
            self.draw(*size)


def random_action(session, rng):
    """What to do, and its name for the report of a failure."""
    if question := session.question:
        if question.error or (value := reply(question, rng)) is None:
            return Session.close, "close"
        label = next((each.label for each in getattr(question, "choices", ()) if each.value is value), value)
        return lambda each: answer(each, value), f"{question.title}: {label}"
    if session.focus == "panel" and session.panel.field.typed and rng.random() < 0.3:
        text = rng.choice(TEXTS)
        return lambda each: each.panel.store(text), f"type {text!r} in {session.panel.field.name}"
    if rng.random() < 0.3:
        return keys.show_palette, "palette"
    commands = [each for group in keys.GROUPS if group.applies(session) for each in group.commands if each.keys]
    command = rng.choice(commands)
    return command.run, command.title


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", INPUTS)
def test_no_command_crashes_the_app(kind, seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = random.Random(f"{kind} {seed}")
    app = Headless(INPUTS[kind](), rng.choice(LOOKS))
    try:
        for _ in range(STEPS):
            for size in rng.sample(SIZES, len(SIZES)):
                app.settle(size)
            action, name = random_action(app.session, rng)
            print(size, name)
            app.session.run(action)
    finally:
        app.session.study.tasks.forget()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["nothing in common", "rearranged", "reads"])
async def test_no_key_crashes_the_widgets(kind, seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = random.Random(f"{kind} {seed}")
    pressable = {key for group in keys.GROUPS for each in group.commands for key in each.keys.split()}
    async with started(INPUTS[kind](), SIZES[0]) as user:
        user.session.host = replace(user.session.host, quit=lambda: None, press=lambda _: None)
        for key in rng.choices(sorted(pressable - {"ctrl+z"}), k=STEPS // 2):
            print(key)
            await user.press(key)
        assert user.app.is_running


@pytest.mark.parametrize("kind", ["proteins", "a trace", "translated", "spliced", "a protein on its gene"])
def test_an_empty_alignment_is_shown(kind):
    app = Headless(INPUTS[kind](), LOOKS[0])
    app.settle(SIZES[0])
    app.session.study.view.go_to(0, 0)
    app.session.run(paths.show_ending)
    for size in SIZES:
        app.settle(size)
    assert app.session.study.view.alignment.length == 0
