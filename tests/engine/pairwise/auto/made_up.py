"""Seeded sequences, and changes to them."""

import random

from engine.sequences.letters import reverse_complement

__all__ = ["bases", "mutated", "reverse_complement", "substituted"]


def bases(length, seed, letters="ACGT"):
    return "".join(random.Random(seed).choices(letters, k=length))


def substituted(letters, *indices):
    changed = list(letters)
    for index in indices:
        changed[index] = "CGTA"["ACGT".index(changed[index])]
    return "".join(changed)


def mutated(letters, rate, seed):
    """One change in five is an insertion or a deletion."""
    dice = random.Random(seed)

    def changed(letter):
        return dice.choices([substituted(letter, 0), "", letter + dice.choice("ACGT")], [8, 1, 1])[0]

    return "".join(changed(letter) if dice.random() < rate else letter for letter in letters)
