"""Scores in every mode, and global ties, against an outside aligner."""

import random

import pytest
from Bio.Align import PairwiseAligner, substitution_matrices

from engine import Scoring, Settings, score, solve
from tests.engine.plain import PROTEIN, letters, mutated, random_pair, random_settings


def biopython(settings):
    scoring = settings.scoring
    aligner = PairwiseAligner(mode="local" if settings.mode == "local" else "global")
    if scoring.matrix:
        aligner.substitution_matrix = substitution_matrices.load(scoring.loaded_matrix.name)
    else:
        aligner.match_score, aligner.mismatch_score = scoring.match, scoring.mismatch
    aligner.open_gap_score, aligner.extend_gap_score = -scoring.gap_cost(1), -scoring.gap_extend
    for end in settings.free_ends:
        side, kind = "left" if "start" in end else "right", "deletion" if end.startswith("a") else "insertion"
        setattr(aligner, f"{side}_{kind}_score", 0)
    return aligner


@pytest.mark.parametrize("seed", range(60))
def test_dna_scores(seed, each_form):
    rng = random.Random(seed)
    a, b = random_pair(rng, 400, shortest=1)
    settings = random_settings(rng)
    result = solve(a, b, settings)
    assert result.score == biopython(result.settings).score(a, b) == sum(result.alignment.column_scores)
    assert result.score == score(a, b, settings.scoring, settings.mode, free_ends=settings.free_ends)


@pytest.mark.parametrize("mode", ["global", "local", "overlap", "fit"])
@pytest.mark.parametrize("matrix", ["BLOSUM62", "BLOSUM45", "PAM250"])
@pytest.mark.parametrize("convention", ["blast", "emboss"])
def test_protein_scores(mode, matrix, convention):
    rng = random.Random(mode + matrix)
    a = letters(rng, 250, PROTEIN)
    b = letters(rng, 30, PROTEIN) + mutated(rng, a, 0.4, PROTEIN)
    scoring = Scoring(matrix=matrix, gap_open=10, gap_extend=0.5, gap_convention=convention)
    result = solve(a, b, Settings(scoring, mode=mode))
    assert result.score == biopython(result.settings).score(a, b)


@pytest.mark.parametrize("seed", range(80))
def test_global_counts_and_sets(seed, tiny_tiles):
    rng = random.Random(seed)
    a, b = random_pair(rng, 30, shortest=1)
    result = solve(a, b, Settings(random_settings(rng).scoring))
    theirs = biopython(result.settings).align(a, b)
    assert result.ties().count == len(theirs)
    if len(theirs) <= 300:
        assert sorted((each.a_aligned, each.b_aligned) for each in result.alignments()) == sorted(map(tuple, theirs))
