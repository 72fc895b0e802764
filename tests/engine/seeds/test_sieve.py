import numpy as np
import pytest

from engine import Job
from engine.seeds import sieve


@pytest.mark.parametrize("k", [8, 9, 12, 16])
def test_every_match_of_every_piece_is_found(k, monkeypatch):
    monkeypatch.setattr(sieve, "_PIECES_AT_ONCE", 7)
    rng = np.random.default_rng(k)
    read = rng.choice(5, 300, p=[0.3, 0.3, 0.19, 0.19, 0.02]).astype(np.uint8)
    read[100:140] = 0
    same_code, can_match = np.array([0, 1, 2, 2, 4], np.uint8), np.arange(5) < 4
    target = np.concatenate([read, rng.integers(0, 4, 501, np.uint8), same_code[read]])
    shared = sieve.SharedPieces(read, target, k, same_code, can_match, Job())
    kmers = [(i, same_code[read[i : i + k]].tobytes()) for i in range(len(read) - k + 1)]
    expected = {
        (j // k, j - i)
        for j in range(0, len(target) - k + 1, k)
        for i, kmer in kmers
        if 4 not in kmer and kmer == same_code[target[j : j + k]].tobytes()
    }
    found = {(piece, each) for at, piece in enumerate(shared.numbers) for each in shared.diagonals(np.array([at]))}
    assert expected <= found
    assert len(found) <= len(expected) + 2
