import pytest

from engine.writing.tsv import Verbatim, tsv_row


@pytest.mark.parametrize("text", ["=1+1", "+x", "-", "@sum", '"open', " =1"])
def test_text_that_a_spreadsheet_would_evaluate_is_escaped(text):
    assert tsv_row([text]) == f"'{text}\n"


def test_text_cannot_add_a_field_or_a_row():
    assert tsv_row(["a\tb", "c\nd"]) == "a\\tb\tc\\nd\n"


def test_numbers_strands_and_missing_values_are_not_text():
    assert tsv_row([-3, -0.5, Verbatim("-"), None, True, False]) == "-3\t-0.5\t-\t\ttrue\tfalse\n"


def test_sam_keeps_its_own_signs():
    assert tsv_row(["@HD", "=", "+II", 0], escape=False) == "@HD\t=\t+II\t0\n"
