"""Seeded pairs of related sequences."""

import random

BASES = "ACGT"
RESIDUES = "ACDEFGHIKLMNPQRSTVWY"


def related(seed, alphabet=BASES, shortest=30, longest=160):
    """Two descendants of one sequence, each with flanks of its own."""
    chance = random.Random(seed)
    ancestor = chance.choices(alphabet, k=chance.randint(shortest, longest))

    def descendant():
        letters = chance.choices(alphabet, k=chance.randint(0, 9))
        for letter in ancestor:
            roll = chance.random()
            letters += [letter] if roll > 0.1 else chance.choices(alphabet, k=chance.choice([0, 1, 1, 1, 4]))
        return "".join(letters + chance.choices(alphabet, k=chance.randint(0, 9)))

    return descendant(), descendant()
