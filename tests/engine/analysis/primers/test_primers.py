import json
import random

import pytest

from engine import InputError, Record, check, format_primers, place_primers
from engine.sequences.letters import reverse_complement
from tests.faults import FAULTS


def bases(rng, length):
    return "".join(rng.choices("ACGT", k=length))


def other(base):
    return {"A": "C", "C": "A", "G": "T", "T": "G"}[base]


def placed(primers, letters, circular=False):
    oligos = [Record(f"p{number}", each) for number, each in enumerate(primers)]
    return place_primers(oligos, Record("ref", letters, circular=circular))


def spans(result):
    return [(site.start, site.end, site.strand) for site in result.sites]


def test_a_pair_with_a_tail():
    result = place_primers(FAULTS / "primers.fa", FAULTS / "plasmid.gb")
    assert spans(result) == [(401, 421, "+"), (1181, 1202, "-")]
    assert [site.tail for site in result.sites] == ["", "GCGGAATT"]
    assert [product.length for product in result.products] == [810]
    assert "one product of 810 bp" in format_primers(result)
    assert json.loads(format_primers(result, "json"))["products"][0]["length"] == 810
    assert format_primers(result, "tsv").splitlines()[2].split("\t")[:4] == ["reverse", "-", "1181", "1202"]


def test_a_check_of_primers_says_how_to_place_them():
    assert any("alignscope primers" in line for line in check(FAULTS / "primers.fa", FAULTS / "plasmid.gb").notices)
    assert not check(FAULTS / "exact_read.fa", FAULTS / "exact_ref.fa").notices


@pytest.mark.parametrize("seed", range(20))
def test_the_product_is_the_same_wherever_the_circle_is_opened_and_on_either_strand(seed):
    rng = random.Random(seed)
    plasmid, length = bases(rng, 1500), rng.randrange(45, 1400)
    primers = bases(rng, 6) + plasmid[:22], bases(rng, 7) + reverse_complement(plasmid[length - 21 : length])
    for opened in (0, 5, 22, length - 21, length - 3, length, rng.randrange(1500)):
        turned = plasmid[opened:] + plasmid[:opened]
        for letters in (turned, reverse_complement(turned)):
            (product,) = placed(primers, letters, circular=True).products
            assert product.length == length + 13
    inside = plasmid[length // 2 :] + plasmid[: length // 2]
    assert placed(primers, inside, circular=True).products[0].crosses_origin
    assert not placed(primers, inside).products


@pytest.mark.parametrize("seed", range(10))
def test_the_sites_are_those_that_brute_force_finds(seed):
    rng = random.Random(seed)
    primer = bases(rng, 18)

    def worn():
        copy = "".join(other(base) if rng.random() < 0.12 else base for base in primer)
        return rng.choice([copy, reverse_complement(copy)])

    letters = primer[4:] + "".join(bases(rng, 50) + worn() for _ in range(12)) + bases(rng, 50) + primer[:13]
    expected = []
    for strand, text in (("+", letters), ("-", reverse_complement(letters))):
        padded = "-" * 18 + text + "-" * 18
        for start in range(len(padded) - 17):
            scores = [1 if x == y else -2 for x, y in zip(primer, padded[start:], strict=False)]
            best = max(sum(scores[first:last]) for last in range(19) for first in range(last + 1))
            expected += [(strand, best)] * (best >= 11)
    assert len(expected) > 3
    assert sorted((site.strand, site.score) for site in placed([primer], letters).sites) == sorted(expected)


def test_mismatches_loops_and_loose_ends():
    letters = bases(random.Random(1), 2000)
    site, back = letters[100:124], reverse_complement(letters[700:722])
    (mismatched,) = placed([site[:12] + other(site[12]) + site[13:]], letters).sites
    assert (mismatched.start, mismatched.end, mismatched.mismatches) == (101, 124, 1)
    deleting = placed([letters[100:118] + letters[127:145], back], letters)
    assert (*spans(deleting)[0], deleting.sites[0].gaps, deleting.sites[0].tail) == (101, 145, "+", 9, "")
    assert [product.length for product in deleting.products] == [622 - 9]
    (doubtful,) = placed([site[:-1] + other(site[-1]), back], letters).products
    assert (doubtful.length, doubtful.is_doubtful) == (622, True)
    blocked = placed([site + "".join(map(other, letters[124:129])), back], letters)
    assert not blocked.products
    assert "cannot prime" in format_primers(blocked)


def test_a_degenerate_primer_pairs_and_a_run_of_n_does_not():
    letters = bases(random.Random(2), 500)
    primer = letters[100:108] + "N" + letters[109:120]
    (site,) = placed([primer], letters + "N" * 100).sites
    assert (site.start, site.mismatches) == (101, 0)


def test_what_cannot_be_placed_is_named():
    result = placed(["ACG", "GATTACAGATTACAGATTACA"], "C" * 200)
    assert result.failures == ("p0 has 3 bases; a primer has 6 to 300",)
    assert "1 with no site" in format_primers(result)
    assert format_primers(result, "tsv").splitlines()[1].rstrip("\t") == "p1"
    with pytest.raises(InputError, match="is not DNA"):
        placed(["GATTACAGATTACA"], "MKVLEEFIPLQW" * 5)


def test_a_primer_with_countless_sites_says_how_many_are_left_out():
    result = placed(["AT" * 10], "AT" * 1500)
    assert len(result.sites) == len(result.products) == 1000
    assert len(result.notices) == 2


def test_every_record_of_the_reference_is_searched():
    result = place_primers(FAULTS / "parts_primers.fa", FAULTS / "parts.gb")
    assert "500 bp: pF and pR, part2:201-700" in format_primers(result)
    assert json.loads(format_primers(result, "json"))["products"][0]["reference_id"] == result.reference.id == "part2"
    assert [line.split("\t")[-1] for line in format_primers(result, "tsv").splitlines()][:2] == [
        "reference_id",
        "part2",
    ]


@pytest.mark.parametrize("seed", range(5))
def test_records_together_have_the_sites_and_products_of_each_alone(seed):
    rng = random.Random(seed)
    forward, reverse = bases(rng, 20), bases(rng, 26)
    parts = forward, forward[:13], forward[7:], reverse_complement(reverse), reverse[5:], bases(rng, 70)
    records = [
        Record(f"contig{number}", "".join(rng.choices(parts, k=rng.randrange(1, 6))), circular=rng.random() < 0.4)
        for number in range(12)
    ]
    together, alone = (
        place_primers([forward, reverse], records),
        [place_primers([forward, reverse], x) for x in records],
    )
    assert set(together.sites) == {site for each in alone for site in each.sites}
    assert list(together.products) == [product for each in alone for product in each.products] != []


@pytest.mark.parametrize("length", [6, 127, 128, 300])
def test_a_primer_of_any_length_is_found_across_the_pieces_of_the_scan(length, monkeypatch):
    monkeypatch.setattr("engine.analysis.primers.scanning._CHUNK", 128)
    letters = bases(random.Random(length), 700)
    for start in range(0, 400, 19):
        primer = letters[start : start + length]
        for strand, oligo in (("+", primer), ("-", reverse_complement(primer))):
            found = {(site.start, site.strand, site.score) for site in placed([oligo], letters).sites}
            assert (start + 1, strand, length) in found


@pytest.mark.parametrize("opened", [0, 110, 119, 120, 400, 700, 710])
def test_a_product_has_the_tails_and_changes_of_its_primers_wherever_the_circle_is_opened(opened):
    plasmid = bases(random.Random(5), 1500)
    changed = plasmid[100:110] + other(plasmid[110]) + plasmid[111:120]
    primers = {"F": "GGATCC" + changed, "R": reverse_complement(plasmid[700:722] + "TTAATTAA")}
    result = place_primers(primers, plasmid[opened:] + plasmid[:opened], circular=True)
    header, *lines = format_primers(result, "fasta").splitlines()
    assert header.startswith(">product1 636 bp: F and R")
    assert "".join(lines) == "GGATCC" + changed + plasmid[120:722] + "TTAATTAA"
