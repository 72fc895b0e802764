import ast
import copy
import json
import pickle
import re
from pathlib import Path

import pytest

import engine
from engine import InputError, Record, Scoring, Settings, align, search, solve
from tui.app.state.form import in_form_words
from tui.commands.spelling import in_flag_words

DNA, PROTEIN = "ATGAAACCCGGGTTTAAACCCGGT", "MKPGFKPGW"
MENTIONS = {"named", "use", "drop", "RANGES"}


def nodes(kind):
    for path in Path(engine.__file__).parent.rglob("*.py"):
        if kind is ast.Constant or "engine.base.messages" in path.read_text():
            yield from ((path, node) for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, kind))


def test_the_engine_spells_no_flag():
    """The library's build is a command of its own, with flags of its own."""
    constants = ((path, node) for path, node in nodes(ast.Constant) if path.parent.name != "building")
    texts = [(path.name, node.value) for path, node in constants if isinstance(node.value, str)]
    assert len(texts) > 1000
    assert not [(name, text) for name, text in texts if re.search(r"(?<![\w-])--([a-z]|$)", text)]


def test_no_mention_is_flattened_by_an_f_string():
    flattened = [
        (path.name, node.lineno)
        for path, node in nodes(ast.FormattedValue)
        if any(isinstance(each, ast.Name) and each.id in MENTIONS for each in ast.walk(node))
    ]
    assert not flattened


@pytest.mark.parametrize(
    ("call", "keywords", "flags", "labels"),
    [
        (lambda: Scoring(gap_open=-1), "gap_open is a cost", "--gap-open is a cost", "Open is a cost"),
        (lambda: align(DNA, DNA, Scoring(translate=True)), "drop translate", "drop --translate", "turn Translate off"),
        (lambda: align(DNA, PROTEIN), "or type to read", "or --type to read", "or set Letters to read"),
        (lambda: solve("A", "A").hits(), 'use mode="local"', "use --mode local", "set Mode to local"),
        (lambda: align("A", "AA", Scoring(max_gaps=0)), "use max_gaps=1 or", "use --max-gaps 1 or", "set K to 1 or"),
        (
            lambda: search(DNA, [Record("{x}", "AC#T")], Settings(type="dna")),
            'set type="protein" or type="text"',
            "set --type protein or --type text",
            "set Letters to protein or text",
        ),
    ],
)
def test_each_interface_spells_a_setting_its_own_way(call, keywords, flags, labels):
    with pytest.raises(InputError) as caught:
        call()
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert keywords in str(error)
        assert flags in in_flag_words(error)
        assert labels in in_form_words(error)


def test_a_notice_is_text_that_keeps_its_parts():
    (notice,) = solve(PROTEIN, DNA, Settings(Scoring(translate=True))).notices
    words = "A and B changed places, since {} takes the DNA as A"
    assert "; ".join([notice]) == json.loads(json.dumps(notice)) == notice == words.format("translate")
    for same in (pickle.loads(pickle.dumps(notice)), copy.deepcopy(notice), "" + notice + ""):
        assert (in_flag_words(same), in_form_words(same)) == (words.format("--translate"), words.format("Translate"))


def test_the_users_text_is_not_taken_for_a_setting():
    with pytest.raises(InputError) as caught:
        Settings.from_options({"mode": "--gap-open {} gap_open"})
    assert all(
        spell(caught.value).endswith("'--gap-open {} gap_open'") for spell in (str, in_flag_words, in_form_words)
    )
