"""The quality that the app was opened with holds in every tab."""

from tests.tui.app.driving import random_dna, started
from tui.commands.opening import launch_for
from tui.commands.request import Request


async def test_a_base_below_it_is_doubtful_everywhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    reference = random_dna(300, 1)
    read = reference[:150] + ("A" if reference[150] != "A" else "C") + reference[151:]
    quality = "I" * 150 + chr(33 + 25) + "I" * 149
    (tmp_path / "reads.fq").write_text("".join(f"@{name}\n{read}\n+\n{quality}\n" for name in "xy"))
    (tmp_path / "reference.fa").write_text(f">reference\n{reference}\n")
    async with started(launch_for(Request(("reads.fq", "reference.fa"), {"min_quality": "30"}))) as user:
        assert user.session.reads.command().endswith("--min-quality 30")
        await user.press("enter", "3")
        assert [change.confident for change in user.study.changes()] == [False]
        assert not len(user.view.outline.trusted)
