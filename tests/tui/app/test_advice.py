"""What the status line suggests."""

from engine.base.job import Job
from engine.sequences.letters import reverse_complement
from tests.tui.app.driving import opened, random_dna
from tui.app.drawing.bars import _progress
from tui.app.state.tasks import Task

PLASMID = random_dna(900, 1)
READ = PLASMID[300:420] + reverse_complement(PLASMID[420]) + PLASMID[421:550]


def status(user):
    return user.lines[-2].strip()


async def test_the_example_says_what_to_press_until_it_is_changed():
    async with opened(size=(80, 24)) as user:
        await user.press("down")
        assert status(user) == "An example. Press a or b to type your own, o to open a file, s for samples."
        await user.fill("a", "GATTACA")
        await user.press("escape")
        assert not status(user)
    async with opened("GATTACA", "GATACA") as user:
        assert not status(user)


async def test_sequences_look_like_fields_before_they_are_entered():
    async with opened() as user:
        letters, rest_of_field, panel = (user.main.get_style_at(*at).bgcolor for at in ((2, 2), (28, 2), (28, 3)))
        assert letters == rest_of_field != panel


async def test_the_advice_leads_from_a_reversed_read_to_its_mutation():
    async with opened(reverse_complement(READ), PLASMID, size=(80, 24)) as user:
        assert status(user).endswith("Type :reverse to turn it.")
        await user.run("reverse")
        assert status(user) == "A is far shorter, so this is mostly gaps. Press G to choose a mode that suits."
        await user.press("4", "down", "down", "enter", "1")
        assert status(user) == "1 column differs: 3 lists them."
        await user.run("next difference")
        assert user.view.cursor == (121, 421)


async def test_a_mode_that_was_asked_for_is_not_questioned():
    async with opened(PLASMID, READ) as user:
        assert status(user).startswith("B is far shorter")
    async with opened(PLASMID, READ, mode="global") as user:
        assert not status(user)


async def test_advice_does_not_hide_that_there_are_notices(tmp_path):
    (tmp_path / "reads.fa").write_text(f">one\n{reverse_complement(READ)}\n>two\nACGT\n")
    async with opened(tmp_path / "reads.fa", PLASMID, size=(80, 24)) as user:
        assert status(user).endswith("Type :reverse to turn it.  ! notices")


def test_a_stage_with_no_bar_is_spelled_out_in_a_narrow_window():
    label = "Finding where the optimal alignments end"
    assert f"{label}…" in "".join(text for text, _ in _progress(Task(label, Job(), print), 80))
