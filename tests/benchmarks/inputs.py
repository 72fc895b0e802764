"""Seeded stand-ins for real pairs."""

import numpy as np

DNA = "ACGT"
PROTEIN = "ACDEFGHIKLMNPQRSTVWY"


def random_letters(seed, length, alphabet=DNA):
    return np.random.default_rng(seed).choice(np.frombuffer(alphabet.encode(), np.uint8), length).tobytes().decode()


def related_pair(seed, length, substitutions, indels, alphabet=DNA):
    """A random sequence, and a copy with those fractions of its letters changed, and inserted or deleted."""
    rng = np.random.default_rng(seed + 1)
    original = random_letters(seed, length, alphabet)
    copies = rng.choice(3, length, p=[indels / 2, 1 - indels, indels / 2])
    codes = np.frombuffer(original.encode(), np.uint8).repeat(copies)
    changed = rng.random(len(codes)) < substitutions * len(alphabet) / (len(alphabet) - 1)
    codes[changed] = rng.choice(np.frombuffer(alphabet.encode(), np.uint8), changed.sum())
    return original, codes.tobytes().decode()


def protein_database(seed, count):
    lengths = np.random.default_rng(seed).gamma(2.5, 140, count).astype(int) + 30
    letters, ends = random_letters(seed, lengths.sum(), PROTEIN), lengths.cumsum()
    return [letters[end - length : end] for length, end in zip(lengths, ends, strict=True)]
