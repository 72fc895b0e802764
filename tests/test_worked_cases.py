"""Commands whose right answers come from Biopython or from brute force."""

import json
from pathlib import Path

import pytest

from tests.tui.commands.shell import as_json

CASES = json.loads(Path(__file__).with_name("worked_cases.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['group']}: {case['name']}")
def test_worked_case(case):
    output = as_json(*case["args"])
    found = {key: output[key] if key in output else output["alignments"][0][key] for key in case["expect"]}
    assert found == case["expect"]
