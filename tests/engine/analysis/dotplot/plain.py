"""Dot plots straight from their definition, and seeded sequences to plot."""

import random

COMPLEMENT = dict(zip("ACGTUNRY", "TGCAANYR", strict=True))


def equal_bases(x, y):
    return x in "ACGTU" and x.replace("U", "T") == y.replace("U", "T")


def plain_hits(a, b, window, threshold, score, step, complement=False):
    if step == -1 and window == 1:
        return []
    if step == -1 and complement:
        b = [COMPLEMENT[letter] for letter in b]
    return [
        [i + 1, j + 1]
        for i in range(len(a) - window + 1)
        for j in range(len(b))
        if 0 <= j + step * (window - 1) < len(b)
        and sum(score(a[i + k], b[j + step * k]) for k in range(window)) >= threshold
    ]


def letters(length, seed, alphabet="ACGT"):
    return "".join(random.Random(seed).choices(alphabet, k=length))


def related_pair(rng, alphabet, length, turn):
    """B is made of pieces of A, some of them turned, with stray letters between."""
    a = "".join(rng.choices(alphabet, k=rng.randint(length // 2, length)))
    pieces = [a[rng.randrange(len(a) // 3) :][: rng.randint(1, length)] for _ in range(2)]
    return a, pieces[0] + "".join(rng.choices(alphabet, k=rng.randint(0, 3))) + turn(pieces[1])
