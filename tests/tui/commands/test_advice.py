"""Answers that would mislead come with a notice, and good ones with none."""

import pytest

from tests.engine.pairwise.auto.made_up import bases, mutated, reverse_complement, substituted
from tests.tui.commands.shell import SAMPLES, alignscope, as_json, printed, refusal

RING = bases(300, 1)
ACROSS, ROTATED, INSIDE = RING[230:] + RING[:50], RING[130:] + RING[:130], RING[100:160]
PRIMER, SITE = "GTGYCAGCMGCCGCGGTAA", "GTGCCAGCAGCCGCGGTAA"
TEMPLATE = bases(52, 2) + SITE + bases(50, 3)


@pytest.fixture
def database(tmp_path):
    (tmp_path / "db.fa").write_text(f">other\n{bases(200, 4)}\n>template\n{TEMPLATE}\n")
    return tmp_path / "db.fa"


def best(*arguments):
    found = as_json("align", *arguments)["alignments"][0]
    return found["identities"], found["length"], found["b_start"], found["b_end"]


def test_a_read_over_the_origin():
    _, out, err = alignscope("align", ACROSS, RING, "--mode", "local")
    assert "70/70" in out and "Coverage" not in out
    assert "try --circular" in err and "A 70/120 (58.3%), B 70/300 (23.3%)" in err
    assert best(ACROSS, RING, "--mode", "local", "--circular") == best(ACROSS, RING, "--preset", "auto")
    assert best(ACROSS, RING, "--preset", "auto") == (120, 120, 231, 50)


def test_the_same_ring_rotated():
    assert "try --circular" in alignscope("align", ROTATED, RING).err
    assert best(ROTATED, RING, "--preset", "auto") == (300, 300, 131, 130)


@pytest.mark.parametrize("format", ["text", "json", "paf"])
@pytest.mark.parametrize("a", [INSIDE, reverse_complement(INSIDE)])
def test_an_exact_part(a, format):
    assert "try --preset auto" in alignscope("align", a, RING, "--format", format).err
    assert best(a, RING, "--preset", "auto") == (60, 60, 101, 160)


def test_a_degenerate_primer():
    assert best(PRIMER, TEMPLATE, "--mode", "fit") == (17, 19, 53, 71)
    assert "try --ambiguity match" in alignscope("align", PRIMER, TEMPLATE, "--mode", "fit").err
    assert best(PRIMER, TEMPLATE, "--mode", "fit", "--ambiguity", "match") == (19, 19, 53, 71)


@pytest.mark.parametrize(
    "arguments",
    [
        ("GATTACA", "GCATGCT"),
        ("GATTACA", "TTTTACAGG", "--mode", "local"),
        (mutated(RING, 0.15, 1), RING),
        (RING[:150] + RING[170:], RING),
        (INSIDE, RING, "--mode", "fit"),
        (substituted(INSIDE, 1, 30), RING, "--mode", "local"),
        (INSIDE, RING, "--mode", "global"),
        (INSIDE, RING, "--distance"),
        (ROTATED, RING, "--no-circular", "--mode", "global"),
        (SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa"),
        (SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa", "--mode", "local"),
    ],
)
def test_good_answers_and_stated_choices_get_no_notice(arguments):
    assert alignscope("align", *arguments)[::2] == (0, "")


def test_distant_relatives_are_not_said_to_share_only_a_part():
    for seed in range(10):
        gene, unrelated = bases(2000, seed), bases(1000, seed + 10)
        assert "only a part" not in alignscope("align", mutated(gene, 0.33, seed + 20), gene).err
        assert "only a part" in alignscope("align", mutated(gene[:1000], 0.2, seed + 20) + unrelated, gene).err


def test_auto_tells_its_choice_and_the_coverage():
    _, out, err = alignscope("align", reverse_complement(ACROSS), RING, "--preset", "auto")
    assert err == "alignscope: auto: fit, reverse strand, circular: A lies inside B; A runs over B's origin\n"
    assert "Coverage    A 120/120 (100.0%), B 120/300 (40.0%)\n" in out
    parameters = as_json("align", reverse_complement(ACROSS), RING, "--preset", "auto")["parameters"]
    assert [parameters[name] for name in ("mode", "strand", "circular", "preset")] == ["fit", "reverse", True, "auto"]


def test_auto_in_the_other_commands(database):
    read = reverse_complement(TEMPLATE[52:91])
    assert as_json("grid", read, TEMPLATE, "--preset", "auto")["score"] == 78
    assert as_json("search", read, database, "--preset", "auto")["hits"][0]["score"] == 78
    assert "Mode        fit" in printed("score", "--preset", "auto", "--", "-" * 52 + SITE + "-" * 50, TEMPLATE)
    protein = SAMPLES / "hba_human.fa"
    assert "cannot pair codons" in refusal("align", RING, protein, "--preset", "auto", "--format", "sam")


def test_a_search_that_missed_the_other_strand(database):
    read = reverse_complement(TEMPLATE[52:91])
    notice = "alignscope: the other strand of the query scores 78; try --strand both\n"
    assert alignscope("search", read, database).err == notice
    for quiet in ([read, "--strand", "both"], [read, "--strand", "forward"], [TEMPLATE[52:91]], [bases(40, 9)]):
        assert alignscope("search", quiet[0], database, *quiet[1:])[::2] == (0, "")


@pytest.mark.parametrize("more", [("--strand", "both", "--ambiguity", "match"), ("--preset", "auto")])
@pytest.mark.parametrize("scoring", [(), ("--distance",)])
def test_every_site_of_a_primer(more, scoring):
    b = TEMPLATE + reverse_complement(TEMPLATE)
    hits = as_json("align", PRIMER, b, "--hits", 2, "--mode", "fit", *more, *scoring)["alignments"]
    assert [(hit["b_start"], hit["strand"], hit["cigar"]) for hit in hits] == [(53, "+", "19="), (172, "-", "19=")]


def test_a_search_says_what_its_alignments_leave_out(database):
    err = alignscope("search", TEMPLATE[:60] + "N" * 40, database, "--alignments").err
    assert "for the best record, A 60/100 (60.0%), B 60/121 (49.6%)" in err


def test_a_large_database_with_no_match_on_this_strand(database, monkeypatch):
    monkeypatch.setattr("tui.commands.search._SAMPLE_LETTERS", 100)
    assert "only the forward strand" in alignscope("search", reverse_complement(TEMPLATE[52:91]), database).err
    assert alignscope("search", TEMPLATE[:60] + bases(40, 9), database).err == ""


@pytest.mark.parametrize("more", [(), ("--mode", "local"), ("--splice",), ("--preset", "auto")])
def test_a_gene_given_before_its_transcript(more):
    err = alignscope("align", SAMPLES / "fau_gene.fa", SAMPLES / "fau_mrna.fa", *more).err
    assert "give the transcript first" in err
    assert "try --circular" not in err
    assert "transcript first" not in alignscope("align", SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa", *more).err


def test_comparing_the_modes_of_a_transcript_names_the_model_that_it_needs():
    assert "try --splice" in alignscope("compare", SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa").err
    assert not alignscope("compare", INSIDE, RING).err


def test_short_repeats_can_be_left_out_of_two_genomes_plot(tmp_path):
    repeat, a, b = bases(30, 0), tmp_path / "a.fa", tmp_path / "b.fa"
    genome = "".join(bases(10_000, seed) + repeat for seed in range(1, 41))
    inverted = genome[:100_000] + reverse_complement(genome[100_000:200_000]) + genome[200_000:]
    a.write_text(f">a\n{mutated(inverted, 0.02, 1)}\n")
    b.write_text(f">b\n{genome}\n")
    words = "dotplot", a, b, "--window", 20, "--threshold", 20, "--ascii"
    crowded, dense = alignscope(*words), alignscope(*words, "--dense")
    assert "try --dense" in crowded.err and dense.err == "" and "short repeats left out" in dense.out
    for line in dense.out.splitlines()[5:-2]:
        assert len(line[9:-1].split()) <= 2
    assert 8 <= "".join(dense.out.splitlines()[5:-2]).count("/") < crowded.out.count("/") / 5
    figure = printed(*words, "--dense", "--format", "svg")
    assert "short repeats left out" in figure and len(figure) < len(alignscope(*words, "--format", "svg").out) / 2
    assert "JSON lists every hit" in refusal(*words, "--dense", "--format", "json")
    assert alignscope(*words, "--a-range", "1-20000").err == ""
