"""References with known edits: truth for reads whose own errors are not known."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tests.engine.plain import letters

KINDS = ("substitution", "base added", "base removed", "run longer", "run shorter", "bases added", "unit added")


class Edit(NamedTuple):
    """It was made at `original`, and is the indices `start` up to `stop` of the edited reference."""

    kind: str
    original: int
    start: int
    stop: int

    def lies_in(self, is_in):
        """Where bases were removed, that takes the two that are now neighbours."""
        return (
            is_in[self.start : self.stop].any()
            if self.start < self.stop
            else is_in[self.start - 1 : self.start + 1].all()
        )


def edited(rng, reference, spacing=60):
    """The reference without its features and with an edit about every `spacing` bases, and the edits."""
    old, new, done, edits = reference.letters, "", 0, []
    for at in range(rng.randrange(20, 20 + spacing), len(old) - 40, spacing):
        kind = rng.choice(KINDS + ("substitution",) * 3)
        if kind.startswith("run"):  # the longest one nearby
            at = max(
                range(at, at + 15),
                key=lambda each: len(old[each : each + 9]) - len(old[each : each + 9].lstrip(old[each])),
            )
        size, put = {
            "substitution": (1, rng.choice([base for base in "ACGT" if base != old[at]])),
            "base added": (0, letters(rng, 1)),
            "base removed": (1, ""),
            "run longer": (0, old[at]),
            "run shorter": (1, ""),
            "bases added": (0, letters(rng, rng.randrange(2, 7))),
            "unit added": (0, old[at : at + rng.randrange(2, 20)]),
        }[kind]
        new += old[done:at]
        edits.append(Edit(kind, at, len(new), len(new) + len(put)))
        new, done = new + put, at + size
    return replace(reference, letters=new + old[done:], features=()), edits


def shortened_runs(reference, least=5):
    """The reference with a base less in each long homopolymer that is well apart from the one before, and the edits."""
    old, new, done, edits = reference.letters, "", 0, []
    for run in re.finditer(rf"([ACGT])\1{{{least - 1},}}", old):
        if done + 30 < run.start() < len(old) - 40:
            new, done = new + old[done : run.start() + 1], run.start() + 2
            edits.append(Edit("run shorter", run.start(), len(new), len(new)))
    return replace(reference, letters=new + old[done:], features=()), edits


def mask_of(intervals, length):
    mask = np.zeros(length, bool)
    for first, last in intervals:
        mask[first - 1 : last] = True
    return mask


def weights_of(read, length):
    """One read's weight at each base of the reference."""
    weights = np.zeros(length, int)
    for start, values in read.weights:
        weights[np.arange(start, start + len(values)) % length] = values
    return weights
