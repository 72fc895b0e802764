"""Seeded sequences and settings for each model."""

import random

import numpy as np

from engine import Scoring, Settings
from engine.scoring.matrices import Matrix
from tests.engine.plain import ENDS, ORDERS, letters, mutated

MODELS = ("joined", "separate general", "joined general", "gap limit", "translated")
CODONS = {"K": "AAA", "N": "AAT", "F": "TTT", "I": "ATA", "Y": "TAT"}
SHAPES = (
    {"gap_costs": [1, 5]},
    {"gap_costs": [4, 6, 7]},
    {"gap_costs": [1]},
    {"gap_costs": [2, 2]},
    {"gap_costs": [0, 0, 9]},
    {"gap_costs": [0.5, 3, 3, 8]},
    {"gap_log": True, "gap_open": 1, "gap_extend": 1.5},
    {"gap_function": lambda length: length**2 / 3},
)


def random_case(model, seed, longest):
    rng = random.Random(f"{model} {seed}")
    a, b = (letters(rng, rng.choice([rng.randint(0, longest), longest, longest - 1]), "AAC") for _ in "ab")
    if longest > 10 and seed % 2:
        b = mutated(rng, a, 0.3)
    if model == "translated":
        b = letters(rng, min(len(b), longest * 3 // 4), "KNFIY")
        bases = mutated(rng, "".join(map(CODONS.get, b)), 0.3, "AT", 2) if seed % 3 else letters(rng, 2 * len(a), "AT")
        a = bases[: 2 * longest]
    numbers = _pair_scores(rng, model) | _gap_costs(rng, model)
    if model == "gap limit" and len(a) != len(b):
        numbers["max_gaps"] = numbers["max_gaps"] or 1
    mode = "global" if model == "gap limit" else rng.choice(["global", "local", "local", "overlap", "fit", "ends"])
    if mode == "ends" or (mode == "local" and numbers.get("distance")):
        where = {"free_ends": [end for end in ENDS if rng.random() < 0.5]}
    else:
        where = {"mode": mode}
    return a, b, Settings(Scoring(**numbers), prefer=rng.choice(ORDERS), type="dna", **where)


def _pair_scores(rng, model):
    if model == "translated":
        return rng.choice([{}, {"match": 9, "mismatch": -20}])
    if model == "per letter":
        scores = 1000 * np.array([rng.choices(range(-5, 6), k=5) for _ in range(5)])
        scores[-1], scores[:, -1] = -abs(scores[-1]), -abs(scores[:, -1])
        distance = rng.random() < 0.3
        return {"matrix": Matrix("priced", "ACGT-", abs(scores) if distance else scores), "distance": distance}
    lopsided = Matrix("lopsided", "ACGT", 1000 * np.array([rng.choices(range(-5, 6), k=4) for _ in range(4)]))
    return rng.choice(
        [
            {"match": 2, "mismatch": -1},
            {"match": 5, "mismatch": -40},
            {"match": 7.5, "mismatch": -3},
            {"matrix": lopsided},
            {"distance": True, "mismatch": rng.choice([1, 7])},
        ]
    )


def _gap_costs(rng, model):
    affine = {"gap_open": rng.choice([0, 0, 1, 3]), "gap_extend": rng.choice([0, 0.5, 1, 1])}
    return {
        "affine": affine,
        "per letter": {},
        "joined": {**affine, "joined_gaps": True},
        "separate general": rng.choice(SHAPES),
        "joined general": {**rng.choice(SHAPES), "joined_gaps": True},
        "gap limit": {"max_gaps": rng.choice([0, 1, 2, 2, 3, 7])},
        "translated": {
            **affine,
            "translate": True,
            "gap_extend_dna": rng.choice([0, 0.5, 0.5]),
            "frameshift": rng.choice([0, 1, 15]),
            "genetic_code": rng.choice([1, 2]),
        },
    }[model]
