"""The manual's examples run, and print what it says."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import engine
from tests.tui.commands.shell import alignscope

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def console_examples():
    for page in PAGES:
        for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
            for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
                command, _, output = example.partition("\n")
                yield pytest.param(command, output, id=f"{page.name}: {command[:60]}")


@pytest.fixture(autouse=True)
def at_the_root(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize(("command", "shown"), list(console_examples()))
def test_console_example(command, shown):
    program, *arguments = shlex.split(command)
    outcome = alignscope(*arguments)
    lines = [
        r"(.*\n)*" if line == "..." else re.escape(line.rstrip()) + r"[ \t]*\n" for line in shown.rstrip().split("\n")
    ]
    assert program == "alignscope"
    assert re.fullmatch("".join(lines), outcome.err + outcome.out), outcome.err + outcome.out


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_python_examples(page):
    outcome = doctest.testfile(str(ROOT / page), module_relative=False)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_every_public_name_is_in_the_manual():
    page = (ROOT / "docs/python.md").read_text()
    assert [name for name in engine.__all__ if not re.search(rf"\b{name}\b", page)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```|^    .*?$", "", page.read_text(), flags=re.M | re.S)
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
