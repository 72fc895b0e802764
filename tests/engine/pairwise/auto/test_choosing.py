import pickle
from dataclasses import replace

import pytest

from engine import Record, Scoring, Settings, align, compare, read_sequence, score, search, solve
from engine.pairwise.auto.choosing import choose_settings
from samples import SAMPLES
from tests.engine.native.recording import recorded_calls
from tests.engine.pairwise.auto.made_up import bases, mutated, reverse_complement, substituted
from tests.tui.commands.shell import ROOT

AUTO = Settings(preset="auto")
B = bases(3000, 1)
PRIMER, SITE = "GTGYCAGCMGCCGCGGTAA", "GTGCCAGCAGCCGCGGTAA"
B_INSIDE = {"mode": "global", "free_ends": "a-start,a-end"}
RING = {"circular": "true"}


def sample(name):
    return read_sequence(str(ROOT / "samples" / f"{name}.fa")).record


PAIRS = {
    "alike": (mutated(B, 0.05, 2), B, {"mode": "global"}),
    "distant": (mutated(B[:900], 0.27, 2), B[:900], {"mode": "global"}),
    "a long insertion": (B[:1500] + bases(600, 3) + B[1500:], B, {"mode": "global"}),
    "inside": (mutated(B[700:1500], 0.02, 2), B, {"mode": "fit"}),
    "inside, at the start": (B[:800], B, {"mode": "fit"}),
    "noisy, inside": (mutated(B[700:2200], 0.12, 2), B, {"mode": "fit"}),
    "around": (B, B[700:1500], B_INSIDE),
    "overlap": (B[:1800], B[1200:], {"mode": "overlap"}),
    "overlap, the other way": (B[1200:], B[:1800], {"mode": "overlap"}),
    "a part": (bases(400, 4) + B[700:1200] + bases(400, 5), B, {"mode": "local"}),
    "adapters": (bases(30, 4) + B[700:1400] + bases(30, 5), B, {"mode": "local"}),
    "ends of N": ("N" * 8 + B[700:1400] + "N" * 8, B, {"mode": "local"}),
    "over the origin": (B[-400:] + B[:300], B, {"mode": "fit"} | RING),
    "just over the origin": (B[-700:] + B[:11], B, {"mode": "fit"} | RING),
    "just before the origin": (B[-11:] + B[:700], B, {"mode": "fit"} | RING),
    "past the end": (B[-400:] + bases(300, 6), B, {"mode": "overlap"}),
    "rotated": (mutated(B[1100:] + B[:1100], 0.03, 2), B, {"mode": "global"} | RING),
    "primer": (substituted(B[500:522], 9), B, {"mode": "fit"}),
    "primer over the origin": (B[-12:] + B[:12], B, {"mode": "fit"} | RING),
    "primer with a tail": (bases(30, 7) + B[500:525], B, {"mode": "local"}),
    "degenerate primer": (PRIMER, B[:900] + SITE + B[900:], {"mode": "fit", "ambiguity": "match"}),
}


@pytest.mark.parametrize("strand", ["forward", "reverse"])
@pytest.mark.parametrize("name", PAIRS)
def test_each_kind_of_pair(name, strand):
    a, b, options = PAIRS[name]
    chosen = choose_settings(reverse_complement(a) if strand == "reverse" else a, b, AUTO)
    assert (chosen.options, chosen.is_chance) == (options | {"strand": strand}, False)
    assert chosen.settings == Settings.from_options(chosen.options)
    assert len(chosen.reason) < 100 and "--" not in chosen.reason


def test_a_file_that_says_circular_makes_a_ring():
    ring = Record("ring", B, circular=True)
    assert choose_settings(B[100:700], ring).options == {"mode": "fit", "strand": "forward"} | RING
    assert "circular" not in choose_settings(B[100:700], ring.cut(1, 2000)).options
    found = align(B[-3:] + B[:700], ring, preset="auto")
    assert (found.b_start, found.b_end, found.identities) == (2998, 700, 703)


def test_poor_ends_are_told_by_quality():
    read = Record("read", B[700:1500], quality="#" * 30 + "I" * 700 + "#" * 70)
    assert choose_settings(read, B).reason == "local: A has poor ends"


@pytest.mark.parametrize("distance", [0, 1, 2, 5, 9])
def test_a_difference_near_the_end_of_a_read_stays_in_view(distance):
    found = align(substituted(B[700:1500], distance, -1 - distance), B, preset="auto")
    assert (found.a_start, found.a_end, found.identities) == (1, 800, 798)


@pytest.mark.parametrize(("a", "b"), [("GATTACA", "TGTAATC"), ("ACGT", B[:40]), ("PAWHEAE", "HEAGAWGHEE"), ("", B)])
def test_short_pairs_stay_global_and_forward(a, b):
    assert align(a, b, preset="auto") == align(a, b)


@pytest.mark.parametrize("letters", ["ACGT", "AAAATTTTCG", "ACDEFGHIKLMNPQRSTVWY"])
def test_unrelated_sequences_are_called_chance(letters):
    for seed in range(8):
        chosen = choose_settings(bases(150, seed, letters), bases(400, seed + 100, letters))
        assert chosen.is_chance and "beyond chance" in chosen.reason


def test_long_tandem_repeats_are_not_called_chance():
    assert choose_settings("AC" * 40_000, "AC" * 39_000).reason == "global: going by the lengths alone"


def test_a_gene_may_hang_over_its_protein():
    gene, protein = sample("laci_gene").letters[:270], sample("laci_ecoli").letters[:80]
    assert choose_settings(gene, protein).options == B_INSIDE | {"strand": "forward", "translate": "true"}


def test_a_record_is_aligned_as_the_search_scored_it():
    found = search(B[-60:] + B[:40], [B, bases(200, 9)], AUTO)
    assert solve(found.query, B, found.settings).score == found.hits[0].score == 120


def test_real_proteins():
    assert choose_settings(sample("hba_human"), sample("hbb_human")).options == {"mode": "global"}
    assert choose_settings(sample("hba_human"), sample("laci_ecoli")).is_chance
    assert choose_settings(sample("laci_ecoli").cut(60, 200), sample("laci_ecoli")).options == {"mode": "fit"}


def test_dna_against_protein_in_either_order_and_on_either_strand():
    gene, protein = sample("laci_gene").letters[:300], sample("laci_ecoli").letters[:80]
    best = align(gene, protein, preset="auto")
    assert best.translated and best.identities >= 79
    assert score(protein, gene, preset="auto") == best.score
    turned = align(protein, reverse_complement(gene), preset="auto")
    assert (turned.strand, turned.score) == ("-", best.score)


def test_a_run_of_n_does_not_draw_a_degenerate_primer():
    found = align(PRIMER, B[:300] + "N" * 50 + B[300:600] + SITE + B[600:900], preset="auto")
    assert found.b_start == 651


@pytest.mark.parametrize(
    "given",
    [
        {"strand": "forward"},
        {"strand": "both"},
        {"mode": "global"},
        {"free_ends": "a-end"},
        {"circular": "false"},
        {"ambiguity": "mismatch"},
        {"distance": "true"},
        {"max_gaps": "2"},
        {"band": "5"},
    ],
    ids=str,
)
def test_what_is_given_is_kept(given):
    b = SITE[10:] + B[:100] + SITE[:10]
    settings = Settings.from_options(given | {"preset": "auto"})
    chosen = choose_settings(reverse_complement(PRIMER), b, settings)
    assert not set(chosen.options) & set(given)
    assert chosen.settings == Settings.from_options(given | chosen.options)
    assert (
        solve(reverse_complement(PRIMER), b, settings).score
        == solve(reverse_complement(PRIMER), b, chosen.settings).score
    )


def test_a_stated_forward_strand_differs_from_none():
    stated = Settings(preset="auto", strand="forward")
    assert stated != AUTO == replace(Settings(), preset="auto") == pickle.loads(pickle.dumps(AUTO))
    assert (stated.to_options(), AUTO.to_options()) == ({"strand": "forward", "preset": "auto"}, {"preset": "auto"})
    assert replace(AUTO, preset=None) == Settings() and Settings().strand == "forward"
    a = reverse_complement(B[100:200])
    assert [align(a, B, preset="auto", **more).strand for more in ({}, {"strand": "forward"})] == ["-", "+"]


def test_a_distance_is_never_local_nor_an_overlap():
    for name in ("a part", "overlap"):
        a, b, _ = PAIRS[name]
        assert choose_settings(a, b, Settings(Scoring(distance=True))).options["mode"] in ("global", "fit")


def test_the_result_tells_the_choice():
    result = solve(reverse_complement(B[100:200]), B, AUTO)
    assert result.notices == ("auto: fit, reverse strand: A lies inside B",)
    assert (result.settings.mode, result.settings.strand, result.score) == ("fit", "reverse", 200)
    assert {each.strand for _, each in compare(reverse_complement(B[100:200]), B[:300], AUTO)} == {"-"}


def test_search_tries_both_strands_and_the_model():
    records = [bases(200, 9), reverse_complement(B[:100] + SITE + B[100:200])]
    best = search(PRIMER, records, AUTO).hits[0]
    assert (best.index, best.strand, best.score) == (1, "-", 38)
    found = search(sample("laci_gene").cut(1, 200), [sample("hba_human"), sample("laci_ecoli")], AUTO)
    assert found.settings.scoring.translate and found.hits[0].index == 1


@pytest.mark.parametrize("each", SAMPLES, ids=lambda each: each.name)
def test_no_sample_is_called_chance(each):
    a, b = (read_sequence(str(path), type=each.options.get("type")).record for path in (each.a, each.b))
    assert not choose_settings(a, b, Settings(type=each.options.get("type"))).is_chance


def test_large_rings_are_placed_by_words_alone():
    b = bases(400_000, 1)
    a = reverse_complement(mutated(b[150_000:] + b[:150_000], 0.01, 2))
    with recorded_calls() as calls:
        assert choose_settings(a, b).options == RING | {"strand": "reverse", "mode": "global"}
        assert choose_settings(b[900:1900], b[:10_000]).options == {"strand": "forward", "mode": "fit"}
    assert all(call.kernel.name.startswith("engine.seeds.") for call in calls)
