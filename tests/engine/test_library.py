"""What someone who knows Biopython would try."""

import io
import pickle
import random
import typing
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest
from Bio import Align, SeqIO
from Bio.Align import substitution_matrices
from Bio.Seq import Seq

import engine
from engine import InputError, Record, Scoring, Settings, align, align_many, read_pair, read_sequence, score, solve
from engine.scoring.keywords import Keywords
from engine.scoring.options import OPTIONS
from engine.writing.alignments import FORMATS

SAMPLES = Path(__file__).parents[2] / "samples"
ALPHA, BETA = read_pair(SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa")
MRNA, GENE = read_pair(SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa")

WAYS_IN = {
    "align": lambda *given, **keywords: align(ALPHA, BETA, *given, **keywords).score,
    "align_many": lambda *given, **keywords: next(align_many([(ALPHA, BETA)], *given, **keywords)).score,
    "score": lambda *given, **keywords: score(ALPHA, BETA, *given, **keywords),
    "solve": lambda *given, **keywords: solve(ALPHA, BETA, *given, **keywords).score,
    "search": lambda *given, **keywords: engine.search(ALPHA, [BETA], *given, **keywords).hits[0].score,
    "compare": lambda *given, **keywords: dict(engine.compare(ALPHA, BETA, *given, **keywords))["local"].score,
}


def biopython_aligner(matrix, mode):
    return Align.PairwiseAligner(substitution_matrix=matrix, open_gap_score=-11, extend_gap_score=-1, mode=mode)


@pytest.mark.parametrize("run", WAYS_IN.values(), ids=WAYS_IN)
def test_settings_may_be_given_in_any_form(run):
    matrix, scoring = substitution_matrices.load("PAM250"), Scoring(matrix="PAM250", gap_open=10)
    expected = biopython_aligner(matrix, "local").score(ALPHA.record.letters, BETA.record.letters)
    assert [
        run(matrix="PAM250", gap_open=10, mode="local"),
        run(matrix=matrix, gap_open=10, mode="local"),
        run(scoring, mode="local"),
        run(scoring=scoring, mode="local"),
        run(Settings(scoring, mode="local")),
        run(settings=Settings(scoring, mode="local")),
        run(Settings(Scoring(matrix="PAM30", gap_open=10), mode="fit"), matrix="PAM250", mode="local"),
    ] == [expected] * 7


def test_type_checkers_know_every_setting():
    assert set(typing.get_type_hints(Keywords)) == {*OPTIONS, *(field.name for field in fields(Settings))}


@pytest.mark.parametrize(
    ("given", "keywords", "words"),
    [
        ((), {"gapopen": 5}, "use gap_open"),
        ((), {"open_gap_score": -5}, "as positive costs"),
        (("local",), {}, "write mode='local'"),
        ((Scoring(),), {"settings": Settings()}, "not both"),
    ],
)
def test_a_wrong_setting_is_named(given, keywords, words):
    with pytest.raises(TypeError, match=words):
        align("ACGT", "ACT", *given, **keywords)


def test_settings_that_differ_only_in_stating_their_strand_are_not_confused():
    scoring, gene = Scoring(translate=True, splice=True), str(Seq("ATGAAATTTTGGCATTGGTGC").reverse_complement())
    assert align(gene, "MKFWHWC", Settings(scoring)).strand == "-"
    assert align(gene, "MKFWHWC", Settings(scoring, strand="forward")).strand == "+"


def test_a_matrix_file_is_read_again(tmp_path):
    path = tmp_path / "scores.txt"
    for match in 1, 7:
        path.write_text(f"A C\nA {match} 0\nC 0 {match}\n")
        assert align("ACA", "ACA", matrix=str(path)).score == 3 * match


@pytest.mark.parametrize("name", ["GONNET1992", "RAO", "BLOSUM62"])
def test_biopythons_matrices_score_as_there(name):
    matrix = substitution_matrices.load(name)
    expected = biopython_aligner(matrix, "global").score(ALPHA.record.letters, BETA.record.letters)
    assert align(ALPHA, BETA, matrix=matrix, gap_open=10).score == pytest.approx(expected)


def test_biopythons_blosum62_has_the_published_statistics():
    best = align(ALPHA, BETA, matrix=substitution_matrices.load("BLOSUM62"), mode="local")
    assert (engine.statistics(best).lambda_, best.scoring.matrix.name) == (0.267, "BLOSUM62")


def test_the_row_of_an_uneven_matrix_is_as_letter():
    matrix = substitution_matrices.Array("AC", dims=2, data=np.array([[1.0, 5.0], [-2.0, 1.0]]))
    assert (score("A", "C", matrix=matrix), score("C", "A", matrix=matrix)) == (5, -2)


def test_a_matrix_of_codons_is_refused():
    with pytest.raises(InputError, match="single and distinct"):
        Scoring(matrix=substitution_matrices.load("SCHNEIDER"))


REPORTED = [
    ("ATGAC", "ACGC", {}),
    ("GATNACA", "GATNCA", {"distance": True}),
    ("TGTAATC", "CCGATTACACC", {"mode": "fit", "strand": "reverse"}),
    ("CAGAT", "GATTACA", {"mode": "fit", "circular": True}),
    ("AAAA", "CCCC", {"mode": "local"}),
    ("GATTACAGATTACA", "GATACAGATACA", {"max_gaps": 2}),
    ("GATTACAGATTACA", "CCCGATTACAGATT", {"band": 1}),
    (ALPHA, BETA, {"mode": "local"}),
    (MRNA, GENE, {"preset": "auto"}),
]


def outcome(write):
    try:
        return write()
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(("a", "b", "keywords"), REPORTED)
def test_an_alignment_prints_what_its_result_does(a, b, keywords):
    result, alignment = solve(a, b, **keywords), align(a, b, **keywords)
    for each in alignment, pickle.loads(pickle.dumps(alignment)):
        for format in FORMATS:
            assert outcome(lambda: each.format(format)) == outcome(lambda: engine.format_alignments(result, format))  # noqa: B023
        assert (each.settings.parameters(), each.notices, engine.equivalent(each) is None) == (
            result.settings.parameters(),
            result.notices,
            engine.equivalent(result) is None,
        )
    assert alignment.format().endswith(f"\n\n{alignment}\n") or "max_gaps" in keywords
    assert f"{alignment:paf}" == alignment.format("paf")


def test_a_further_hit_knows_its_settings():
    result = solve("GATTACAGG", "TTGATTACAGGTTTTTCCTGTAATCTT", mode="local", strand="both")
    first, second, *_ = result.hits()
    assert engine.statistics(second) == engine.statistics(result)
    assert (first.strand, second.format("sam").splitlines()[-1].split("\t")[1]) == ("+", "16")


def test_part_of_a_global_alignment_has_no_equivalent():
    assert engine.equivalent(solve("GATTACA", "GATACA").grid.ending_at(3, 3)) is None


def test_identity():
    assert (align("GATTACA", "GATACA").identity, align("AAAA", "CCCC", mode="local").identity) == (6 / 7, 0)


def test_a_very_long_alignment_prints_its_start():
    letters = "".join(random.Random(1).choices("ACGT", k=3100))
    lines = str(align(letters, letters[:2000] + letters[2003:], band=5)).splitlines()
    assert (len(lines), lines[-1][:52]) == (21, "... 2,800 more columns, 3 with a mismatch or a gap; ")


@pytest.mark.parametrize("seed", range(40))
def test_biopython_reads_the_same_rows_and_score(seed):
    chance = random.Random(seed)
    a, b = (Record(name, "".join(chance.choices("ACGT", k=40)), circular=True) for name in "ab")
    a, b = (each.cut(*chance.choice([(1, 40), (5, 33), (28, 15)])) for each in (a, b))
    mode, strand = chance.choice(["global", "local", "fit"]), chance.choice(["forward", "reverse"])
    scorer = Align.PairwiseAligner(match_score=2, mismatch_score=-3, open_gap_score=-7, extend_gap_score=-2)
    for part in align(a, b, mode=mode, strand=strand).split_at_origin(of_a_too=True):
        theirs = part.to_biopython()
        assert (theirs[0], theirs[1], theirs.target.id, theirs.query.id) == (part.b_aligned, part.a_aligned, "b", "a")
        assert theirs.score == part.score == theirs.counts(scorer).score
        if all(part.letters_aligned):
            spans = [(min(row) + 1, max(row)) for row in theirs.coordinates.tolist()]
            assert spans == [(part.b_start, part.b_end), (part.a_start, part.a_end)]


def test_biopython_gets_codons_introns_and_nothing():
    assert align("ATGAAAGGGTTTTGG", "MKFW", translate=True).to_biopython().coordinates.tolist() == [
        [0, 2, 2, 4],
        [0, 6, 9, 15],
    ]
    spliced = align(MRNA, GENE, splice=True)
    assert spliced.to_biopython().counts().identities == spliced.identities
    assert align("AAAA", "CCCC", mode="local").to_biopython().coordinates.shape == (2, 0)


def test_biopython_cannot_cross_an_origin():
    with pytest.raises(InputError, match="split_at_origin"):
        align("CAGAT", "GATTACA", mode="fit", circular=True).to_biopython()


@pytest.mark.parametrize("form", [lambda each: each, lambda each: each.record, lambda each: Seq(each.record.letters)])
def test_one_sequence_serves_where_many_may_be_given(form):
    flipped, plasmid = map(form, read_pair(SAMPLES / "pmg103_flipped.fa", SAMPLES / "pmg103.embl"))
    assert [each.kind for each in engine.split_align(flipped, plasmid, threads=1).structural_variants] == ["inversion"]
    assert [each.verdict for each in engine.check(flipped, plasmid).reads] == ["differs"]
    assert len(engine.place_primers(form(read_sequence("CGCTCAGCAGTGACGTGACA")), GENE).sites) == 1
    (hit,) = engine.search(ALPHA, form(BETA)).hits
    assert align(ALPHA, hit, mode="local").score == hit.score == 285


def test_single_sequences_are_no_pairs():
    with pytest.raises(TypeError, match="pairs of sequences"):
        list(align_many([Seq("AC"), Seq("GT")]))


def test_open_files_are_read():
    assert [(each.id, each.letters) for each in engine.read_records(io.StringIO(">x\nAC\n>y\nGT\n"))] == [
        ("x", "AC"),
        ("y", "GT"),
    ]
    with (SAMPLES / "pmg103.embl").open() as file:
        assert read_sequence(file).record.letters == SeqIO.read(SAMPLES / "pmg103.embl", "embl").seq
    assert read_sequence(io.BytesIO(b">x\nAC\n")).record.letters == "AC"


def test_a_path_is_letters_only_as_text_and_then_is_pointed_out():
    path = str(SAMPLES / "hba_human.fa")
    with pytest.warns(UserWarning, match="read_sequence"):
        assert align(path, "human", type="text").a_end == len(path)


def test_a_result_serves_for_its_alignment_and_its_grid():
    result = solve("GATTACA", "GATACA")
    assert engine.differences(result) == engine.differences(result.alignment) != []
    assert engine.edits(result) == engine.edits(result.alignment) != []
    assert engine.format_grid(result) == engine.format_grid(result.grid, result=result)


@pytest.mark.parametrize("name", [name for name in engine.__all__ if name.startswith("format_")])
def test_a_writer_says_what_it_takes(name):
    with pytest.raises(TypeError, match=r"takes what [\w ]+ returns, not list"):
        getattr(engine, name)([[]])
