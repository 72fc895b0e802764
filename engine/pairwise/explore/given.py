"""An alignment that the user wrote, as a path through the grid."""

import numpy as np

from engine.base.errors import InputError
from engine.base.messages import drop, use
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.table.traceback import Path
from engine.pairwise.alignment import Alignment
from engine.sequences.axis import Axis
from engine.sequences.letters import as_letters, upper_case


def path_of_rows(a_row: str, b_row: str, problem: Problem, best: Alignment, b: Axis) -> Path:
    """Columns of two gaps are skipped, and overhangs that the mode frees are left out."""
    for model in problem.scheme.scoring.models:
        if not model.rescores:
            switch = model.switch.name
            raise InputError(f"a given alignment cannot be scored as {model.name}; " + drop(switch), switch)
    if len(a_row) != len(b_row):
        raise InputError(f"the rows have {len(a_row)} and {len(b_row)} columns; pad the shorter one with '-'")
    a_row, b_row = (upper_case(as_letters(row, "a row")) for row in (a_row, b_row))
    in_a, in_b = (np.array(list(row), "U1") != "-" for row in (a_row, b_row))
    steps = np.where(in_a, np.where(in_b, DIAGONAL, UP), LEFT).astype(np.uint8)[in_a | in_b]
    i = _locate(a_row.replace("-", ""), best.a.letters, int(best.cells[0][0]), "A")
    j = _locate(b_row.replace("-", ""), b.letters, int(best.cells[1][0]), "B")

    # Gaps at either end are dropped for as long as the alignment may start later or end sooner.
    first, end = 0, len(steps)
    end_i, end_j = i + int(in_a.sum()), j + int(in_b.sum())
    while first < end and steps[first] != DIAGONAL:
        onward = (i + 1, j) if steps[first] == UP else (i, j + 1)
        if not problem.may_start(*onward):
            break
        (i, j), first = onward, first + 1
    while first < end and steps[end - 1] != DIAGONAL:
        back = (end_i - 1, end_j) if steps[end - 1] == UP else (end_i, end_j - 1)
        if not problem.may_end(*back):
            break
        (end_i, end_j), end = back, end - 1
    if not (problem.may_start(i, j) and problem.may_end(end_i, end_j)):
        raise InputError(
            "the rows leave out letters that this mode must align; paste whole rows, or " + use("mode", "local")
        )

    steps = steps[first:end]
    best.traits.check_given(steps)
    return Path(int(i), int(j), steps)


def rotated_to_hold(b: Axis, row: str) -> Axis:
    """A circular B, opened elsewhere if the row's letters run over its ends."""
    part = upper_case(as_letters(row, "a row")).replace("-", "")
    return b if part in b.letters else b.rotated(max((b.letters * 2).find(part), 0))


def _locate(part: str, whole: str, likely: int, name: str) -> int:
    index = likely if whole.startswith(part, likely) else whole.find(part)
    if index < 0:
        raise InputError(f"without its gaps, row {name} is not sequence {name} or a part of it", name.lower())
    return index
