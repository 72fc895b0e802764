import random

import pytest
from Bio.Data.IUPACData import ambiguous_dna_values
from Bio.Seq import reverse_complement

from engine import InputError, Record
from engine.sequences import motifs
from engine.sequences.motifs import find_motif


def plain_sites(motif, letters, circular):
    def fits(pattern, piece):
        pairs = zip(pattern, piece, strict=True)
        return all(set(ambiguous_dna_values[own]) <= set(ambiguous_dna_values[code]) for code, own in pairs)

    n, k = len(letters), len(motif)
    for start in range(0 if k > n else n if circular else n - k + 1):
        piece = (letters * 2)[start : start + k]
        if strand := "+" if fits(motif, piece) else "-" * fits(reverse_complement(motif), piece):
            yield start + 1, (start + k - 1) % n + 1, strand


@pytest.mark.parametrize("circular", [False, True])
def test_against_a_plain_search(circular, monkeypatch):
    monkeypatch.setattr(motifs, "_CHUNK", 7)
    dice, total = random.Random(1), 0
    for _ in range(400):
        letters = "".join(dice.choices("AAAACGTTTTRN", k=dice.randrange(1, 40)))
        motif = "".join(dice.choices("ACGTRYSKMBDHVWWWWNNNN", k=dice.randrange(1, 10)))
        sites = list(find_motif(motif, Record("r", letters), "dna", circular))
        assert sites == list(plain_sites(motif, letters, circular))
        total += len(sites)
    assert total > 1000


def test_a_palindrome_is_listed_once_and_u_is_t():
    assert list(find_motif("gaauuc", Record("r", "CCGAATTCCGAAUUC"), "dna")) == [(3, 8, "+"), (10, 15, "+")]


def test_a_stretch_keeps_its_positions_and_is_no_ring():
    stretch = Record("r", "TTGGCAACCTT").cut(3, 9)
    assert find_motif("TTG", stretch, "dna")[:] == [(5, 7, "-")]
    assert not find_motif("CCGG", stretch, "dna", circular=True)


def test_other_letters_match_plainly():
    assert list(find_motif("ana", Record("r", "banana"), "text")) == [(2, 4, "+"), (4, 6, "+")]
    assert list(find_motif("NK", Record("r", "MAKNKé"), "protein")) == [(4, 5, "+")]
    assert not find_motif("", Record("r", "MAK"), "protein")


def test_a_stray_letter_is_named():
    with pytest.raises(InputError, match="'E', which is no nucleotide code"):
        find_motif("GAE", Record("r", "GATTACA"), "dna")
