import random
from itertools import groupby, islice, pairwise

import numpy as np
import pytest

from engine import InputError, Scoring, Settings, align, solve
from engine.dp.models import limited_introns, spliced, spliced_fill
from engine.dp.models.contract import Model
from engine.dp.table import block
from engine.reading import read_sequence
from engine.scoring.options import OPTIONS
from engine.sequences.letters import reverse_complement
from tests.engine.dp.models.brute import Brute, Found, exact
from tests.engine.dp.models.test_against_brute_force import (
    cells_of,
    check_rescoring,
    check_suffix_table,
    check_through,
    check_ties,
    column_total,
)
from tests.engine.plain import whole_grid
from tests.tui.commands.shell import SAMPLES, alignscope, as_json, printed, refusal

FAU = SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa"
# As est2genome 6.6.0 gives them.
INTRONS = [[505, 773], [857, 950], [1096, 1556], [1613, 1786]]
SPLICE = Scoring(splice=True)
TINY_INTRON = 4
MINOR_ENDS = "GCAG", "CTGC", "ATAC", "GTAT"
FAULTS = SAMPLES.parent / "tests" / "faults"


class SplicedBrute(Brute):
    def allowed(self, columns):
        return True

    def scored(self, start, columns):
        (i, j), score, cells, milestones = start, 0, [start], []
        for column, run in groupby(columns):
            length, first = len(list(run)), j
            for _ in range(length):
                i, j = i + (column != "L"), j + (column != "U")
                cells.append((i, j))
                if column == "D":
                    score += self.pair(i, j)
                    milestones.append((score, (i, j)))
            if column != "D":
                score -= exact(min([self.scoring.gap_cost(length), *self.intron_costs(first, j)]))
                milestones.append((score, (i, j)))
        return Found(score, tuple(cells), columns, tuple(milestones))

    def intron_costs(self, start, stop):
        letters = self.b[self.n - stop : self.n - start] if self.backwards else self.b[start:stop]
        if TINY_INTRON <= len(letters) <= (self.scoring.max_intron or self.n):
            yield self.scoring.other_intron_cost
            if letters[:2] + letters[-2:] in ("GTAG", "CTAC"):
                yield self.scoring.intron_cost
            if letters[:2] + letters[-2:] in MINOR_ENDS:
                yield self.scoring.minor_intron_cost


def check_table(grid, brute):
    """A gap layer may hold a run that is cheaper as an intron, so only the best layer's paths are scored again."""
    table = whole_grid(grid)
    np.testing.assert_array_equal(table[0], brute.best_by_cell())
    for layer, i, j in np.argwhere(~np.isnan(table)).tolist():
        assert max(each.total for each in grid.explain(i, j, layer)) == table[layer, i, j]
        assert layer or column_total(grid.ending_at(i, j)) == exact(table[0, i, j])


@pytest.fixture
def tiny_introns(monkeypatch, uncompiled):
    """The shortest intron is built into the library, so the kernel runs from its source."""
    for module in (spliced, spliced_fill):
        monkeypatch.setattr(module, "SHORTEST_INTRON", TINY_INTRON)
        monkeypatch.setattr(module, "PAST", spliced_fill.DONORS + TINY_INTRON - 1)
    monkeypatch.setattr(limited_introns, "SHORTEST_INTRON", TINY_INTRON)
    monkeypatch.setitem(OPTIONS, "max_intron", OPTIONS["max_intron"]._replace(least=TINY_INTRON))
    with uncompiled():
        yield


@pytest.mark.parametrize("seed", range(70))
def test_every_answer_equals_brute_force(seed, tiny_introns, monkeypatch):
    monkeypatch.setattr(spliced, "_COLUMNS_AT_ONCE", 2)
    monkeypatch.setattr(Model, "leaf", [1, 2, 3, 256][seed % 4])
    chance = random.Random(seed)
    a = "".join(chance.choices("ACGT", k=chance.randint(2, 3)))
    cut = chance.randint(0, len(a))
    b = (a[:cut] + chance.choice(["GTAG", "CTAC", "GTCAG", "GTAC", "TTTTT", "GTAGAG", "GCAC", *MINOR_ENDS]) + a[cut:])[
        :8
    ]
    costs = {"gap_open": chance.choice([0, 1, 2]), "gap_extend": 1, "intron_cost": chance.choice([1, 2, 5])}
    costs["minor_intron_cost"] = chance.choice([1, 3, 7])
    costs["max_intron"] = chance.choice([4, 4, 5]) if seed >= 40 else None
    scoring = Scoring(splice=True, match=6, mismatch=-2, other_intron_cost=chance.choice([3, 5, 6]), **costs)
    settings = Settings(scoring, mode=chance.choice(["global", "local", "fit", "overlap"]), type="dna")
    result = solve(a, b, settings)
    brute = SplicedBrute(a, b, result.settings)
    check_table(result.grid, brute)
    check_ties(result, brute)
    check_through(result, brute)
    check_suffix_table(result, SplicedBrute(a, b, result.settings, backwards=True))
    if brute.local:
        assert [cells_of(hit) for hit in result.hits()] == [hit.cells for hit in brute.hits()]
    if settings.mode == "global":
        check_rescoring(result, brute)


def gene_and_transcript(seed, exons=3, exon=40, intron=90):
    chance = random.Random(seed)

    def letters(count):
        return "".join(chance.choices("ACGT", k=count))

    parts = [letters(exon) for _ in range(exons)]
    return letters(50) + "".join(f"{part}GT{letters(intron)}AG" for part in parts), "".join(parts)


def every_answer(transcript, gene, settings):
    result = solve(transcript, gene, settings)
    grid, cells = result.grid, [(0, 0), (0, 77), (31, 0), (40, 130), (55, 128), (len(transcript), len(gene))]
    found = [result.alignment, *map(result.through, *zip(*cells, strict=True))]
    found += islice(result.hits(), 3) if settings.mode == "local" else []
    return whole_grid(grid), [(each.score, each.b_start, each.cigar) for each in found if each]


@pytest.mark.parametrize("mode", ["global", "local", "fit", "overlap"])
def test_the_compiled_sweep_equals_its_source(mode, uncompiled):
    gene, transcript = gene_and_transcript(2, exons=2, exon=18, intron=30)
    gene, transcript = gene[40:] + reverse_complement(gene[50:125]), transcript[:8] + "ACGT" + transcript[8:]
    settings = Settings(Scoring(splice=True, intron_cost=8, minor_intron_cost=11), mode=mode, strand="forward")

    def answers():
        result = solve(transcript, gene, settings)
        return whole_grid(result.grid), result.alignment, list(islice(result.hits(), 2)) if mode == "local" else None

    with uncompiled():
        expected = answers()
    assert "N" in expected[1].cigar
    np.testing.assert_equal(answers(), expected)


@pytest.mark.parametrize("scale, longest", [(1, None), (10**5, None), (1, 93), (1, 94), (10**7, 150)])
@pytest.mark.parametrize("mode", ["global", "local", "fit", "overlap"])
def test_tiles_give_the_answers_of_one_piece(mode, scale, longest, monkeypatch):
    gene, transcript = gene_and_transcript(1)
    gene += reverse_complement(gene)
    transcript = transcript[:50] + "ACGT" * 9 + transcript[50:100] + transcript[103:] + "A" * 20
    numbers = {"match": 2, "mismatch": -3, "gap_open": 5, "gap_extend": 1, "intron_cost": 20, "other_intron_cost": 31}
    numbers["minor_intron_cost"] = 24
    numbers = {name: scale * each + 1 for name, each in numbers.items()}
    settings = Settings(Scoring(splice=True, max_intron=longest, **numbers), mode=mode)
    monkeypatch.setattr(Model, "leaf", 10**6)
    table, alignments = every_answer(transcript, gene, settings)
    for leaf, tile, columns in (17, 68, 50), (64, 1024, 1024):
        monkeypatch.setattr(Model, "leaf", leaf)
        monkeypatch.setattr(block, "SMALLEST_FAST_TILE", tile)
        monkeypatch.setattr(spliced, "_COLUMNS_AT_ONCE", columns)
        tiled_table, tiled_alignments = every_answer(transcript, gene, settings)
        np.testing.assert_array_equal(tiled_table, table)
        assert tiled_alignments == alignments


@pytest.mark.parametrize("mode", ["global", "local", "fit", "overlap"])
def test_a_limit_that_no_intron_can_pass_changes_nothing(mode, monkeypatch):
    monkeypatch.setattr(Model, "leaf", 50)
    gene, transcript = gene_and_transcript(5)
    free, limited = (Settings(Scoring(splice=True, max_intron=each), mode=mode) for each in (None, len(gene)))
    np.testing.assert_equal(every_answer(transcript, gene, limited), every_answer(transcript, gene, free))


@pytest.mark.parametrize("longest", [30, 45, 93, 94])
def test_the_intron_layer_is_the_best_over_every_start_in_reach(longest, monkeypatch):
    monkeypatch.setattr(Model, "leaf", 16)
    gene, transcript = gene_and_transcript(6, exons=2)
    table = whole_grid(solve(transcript, gene, splice=True, max_intron=longest, mode="global").grid)
    table = np.nan_to_num(table, nan=-np.inf)
    exon = np.maximum(table[1], table[spliced_fill.GAP_IN_B])
    costs = dict.fromkeys(MINOR_ENDS, 40) | {"GTAG": 30, "CTAC": 30}
    for j in range(30, len(gene) + 1):
        starts = range(max(j - longest, 0), j - 29)
        best = np.max([exon[:, s] - costs.get(gene[s : s + 2] + gene[j - 2 : j], 60) for s in starts], axis=0)
        np.testing.assert_array_equal(table[spliced_fill.INTRON, :, j], best)


def test_an_intron_may_be_as_long_as_the_limit_and_no_longer():
    (found,) = as_json("align", *FAU, "--splice", "--max-intron", 461)["alignments"]
    assert found["introns"] == INTRONS
    (found,) = as_json("align", *FAU, "--splice", "--max-intron", 460)["alignments"]
    assert max(last - first + 1 for first, last in found["introns"]) <= 460
    assert "an intron (at most 460 bases)" in printed("align", *FAU, "--splice", "--max-intron", 460)
    assert "30 or more" in refusal("align", *FAU, "--splice", "--max-intron", 29)
    assert "add --splice" in refusal("align", *FAU, "--max-intron", 500)


@pytest.mark.parametrize("usual, other, minor", [(100, 200, 133), (50, None, 53), (10, 20, 20), (20, 90, 40)])
def test_a_minor_intron_costs_between_the_others(usual, other, minor):
    alignment = align(*fault("gcag"), splice=True, intron_cost=usual, other_intron_cost=other)
    assert alignment.scoring.minor_intron_cost == minor
    assert 800 - minor <= alignment.score <= 800 - usual


@pytest.mark.parametrize("turn", [str, reverse_complement])
def test_biopython_writes_introns_as_n_and_a_deletion_as_d(turn):
    gene, transcript = gene_and_transcript(3)
    alignment = align(turn(transcript[:60] + transcript[63:]), gene, SPLICE, strand="both")
    cigar = alignment.to_biopython().format("sam").split("\t")[5]
    assert cigar == alignment.cigar.replace("=", "M")
    assert (cigar.count("N"), cigar.count("D")) == (2, 1)


@pytest.mark.parametrize("flags", [["--splice"], ["--preset", "auto"]])
def test_the_fau_introns(flags):
    (found,) = as_json("align", *FAU, *flags)["alignments"]
    assert found["introns"] == INTRONS
    assert found["cigar"].count("N") == 4
    assert (found["length"], found["gaps"]) == (509, 0)


def fault(name):
    return [read_sequence(FAULTS / f"{name}_{part}.fa").record.letters for part in ("mrna", "gene")]


@pytest.mark.parametrize("name", ["gcag", "atac"])
@pytest.mark.parametrize("turn", [str, reverse_complement])
def test_a_minor_intron_on_either_strand(name, turn):
    result = solve(*map(turn, fault(name)), Settings(SPLICE))
    assert (result.alignment.cigar, result.score) == ("200=600N200=", 800 - 40)
    assert result.through(200, 800).score == result.score


@pytest.mark.parametrize("turn, tail", [(str, [401, 440]), (reverse_complement, [1, 40])])
def test_a_poly_a_tail_is_left_out(turn, tail):
    result = solve(*map(turn, fault("polya")), Settings(SPLICE))
    alignment = result.alignment
    assert (alignment.cigar, result.score) == ("200=600N200=", 800 - 30)
    assert alignment.traits.data(alignment)["poly_a_tails"] == [tail]
    assert np.nanmax(whole_grid(result.suffix_grid())) == result.score


def test_the_report_names_the_tail():
    text = printed("align", FAULTS / "polya_mrna.fa", FAULTS / "polya_gene.fa", "--splice")
    assert "Poly-A tail left out, at A 401-440" in text


@pytest.mark.parametrize("last_exon", ["AAGAAAACAAATAAAGAACA" * 2, "AAAAAAAGAA" * 5, "CTGCATCGGATCCGTC" + "A" * 30])
def test_an_a_rich_last_exon_stays(last_exon):
    gene, transcript = gene_and_transcript(4)
    alignment = align(transcript + last_exon, gene + last_exon + "CCGT", SPLICE)
    assert (alignment.cigar.count("N"), alignment.identities) == (3, len(transcript + last_exon))
    assert "poly_a_tails" not in alignment.traits.data(alignment)


def test_a_gene_on_the_other_strand():
    transcript, gene = (read_sequence(path).record.letters for path in FAU)
    alignment = solve(transcript, reverse_complement(gene), Settings(preset="auto")).alignment
    mirrored = [[len(gene) + 1 - last, len(gene) + 1 - first] for first, last in reversed(INTRONS)]
    assert (alignment.strand, alignment.traits.data(alignment)["introns"]) == ("-", mirrored)


def test_a_gene_given_first_does_not_make_its_transcript_circular():
    notices = alignscope("align", *FAU[::-1], "--preset", "auto").err
    assert "give the transcript first" in notices
    assert "circular" not in notices


def test_a_plain_deletion_is_no_transcript():
    gene = gene_and_transcript(2, exon=300)[0]
    assert not solve(gene[:200] + gene[300:], gene, Settings(preset="auto")).settings.scoring.splice


def test_introns_are_folded_and_are_no_differences():
    text = printed("align", *FAU, "--splice")
    assert "Introns     4, at B 505-773, 857-950, 1096-1556, 1613-1786" in text
    assert "..269.." in text
    assert text.count("\n") < 70
    assert " 0 deletions" in printed("align", *FAU, "--splice", "--format", "differences")
    assert "\tNM:i:1\t" in printed("align", *FAU, "--splice", "--format", "sam")


def test_every_wrapping_shows_the_same_characters():
    gene, transcript = gene_and_transcript(3)
    alignment = align(transcript, gene, SPLICE)
    whole = alignment.shown(0, alignment.column_count)
    for width in 3, 7, 20, 45:
        starts = [*alignment.line_starts(width), alignment.column_count]
        lines = [alignment.shown(*ends) for ends in pairwise(starts)]
        assert "".join(line.b for line in lines) == whole.b
        assert max(len(line.a) for line in lines) <= width


def test_the_plain_alignment_points_to_splicing():
    assert "try --splice" in alignscope("align", *FAU).err


def test_what_does_not_go_with_it():
    assert "do not go together" in refusal("align", *FAU, "--splice", "--circular")
    assert "introns from gaps" in refusal("align", *FAU, "--splice", "--format", "clustal")
    with pytest.raises(InputError, match="different models"):
        Scoring(splice=True, gap_log=1)
