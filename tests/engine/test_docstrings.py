"""`help` on any public name says what its arguments are, and shows an example that works."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import engine
from engine.scoring.options import OPTIONS

PUBLIC = {name: getattr(engine, name) for name in engine.__all__}
# Only the engine makes these, from its own parts.
NEVER_CALLED = ("Alignment", "CancelledError", "Grid", "Result")


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_prints_what_it_says(name, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), dict(PUBLIC), name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@pytest.mark.parametrize("name", [name for name in PUBLIC if name not in NEVER_CALLED])
def test_every_argument_is_described(name):
    described = " ".join(re.findall(r"^    ([\w, ]+): ", inspect.getdoc(PUBLIC[name]), re.M)).replace(",", "").split()
    arguments = {*inspect.signature(PUBLIC[name]).parameters, *(OPTIONS if name == "Scoring" else ())}
    assert sorted(described) == sorted(arguments)
