import random
from itertools import islice, pairwise

import numpy as np
import pytest
from Bio.Seq import Seq

from engine import InputError, Scoring, Settings, align, differences, format_alignments, solve
from engine.dp.models.contract import Model
from engine.pairwise.auto.choosing import choose_settings
from engine.variants.residues import codon_residues
from tests.engine.dp.models.brute_spliced_codons import BruteGene
from tests.engine.plain import ORDERS, letters, mutated, whole_grid

SPLICED = Scoring(splice=True, translate=True)
ENDS = ("GTAG", "GCAG", "ATAC", "CCTT")


def coding(rng, residues):
    codons = (letters(rng, 3, "ACGT") for _ in range(3 * residues))
    bases = "".join(islice((codon for codon in codons if codon not in ("TAA", "TAG", "TGA")), residues))
    return bases, str(Seq(bases).translate())


def with_introns(rng, bases, cuts, length, ends="GTAG"):
    for cut in sorted(cuts, reverse=True):
        bases = bases[:cut] + ends[:2] + letters(rng, length - 4, "ACGT") + ends[2:] + bases[cut:]
    return bases


def tiny_case(seed):
    rng = random.Random(seed)
    bases, protein = coding(rng, 3)
    cuts = [rng.randint(3, 5), rng.randint(6, 8)] if seed % 12 == 0 else [rng.randint(3, 8)]
    gene = with_introns(rng, bases, cuts, rng.choice([29, 30, 30, 31, 33]), rng.choice(ENDS))
    gene = mutated(rng, gene, 0.04, "ACGTN", 1) if seed % 5 == 0 else gene
    costs = {"intron_cost": 1, "minor_intron_cost": rng.choice([2, 30]), "other_intron_cost": rng.choice([1, 4, 20])}
    gaps = {"gap_open": rng.choice([1, 3]), "gap_extend_dna": rng.choice([0, 0.5]), "frameshift": rng.choice([0, 5])}
    costs["max_intron"] = rng.choice([30, 30, 31]) if seed >= 36 else None
    scoring = Scoring(
        splice=True, translate=True, match=9, mismatch=-4, genetic_code=rng.choice([1, 2]), **costs, **gaps
    )
    mode = ("global", "local", "overlap")[seed % 3]
    return gene, protein, Settings(scoring, mode=mode, type="dna", strand="forward", prefer=rng.choice(ORDERS))


@pytest.mark.parametrize("seed", range(60))
def test_tables_ties_and_hits_equal_brute_force(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(Model, "leaf", 1 + seed % 7)
    gene, protein, settings = tiny_case(seed)
    result = solve(gene, protein, settings)
    brute, grid, table = BruteGene(gene, protein, result.settings), result.grid, whole_grid(result.grid)

    expected = {0: brute.best_with_last_gap(), 1: brute.best_by_cell()}
    expected |= {5 + phase: brute.best_by_cell(lambda chain, p=phase: chain.phase == p) for phase in range(3)}
    for layer, values in expected.items():
        found = {cell: table[layer][cell] for cell in brute.cells if not np.isnan(table[layer][cell])}
        assert found == values
        for cell in list(values)[::5]:
            assert max(each.total for each in grid.explain(*cell, layer)) == values[cell]
            assert sum(grid.ending_at(*cell, layer).column_scores) == values[cell]
    assert sum(result.alignment.column_scores) == result.score
    if settings.mode == "global":
        assert result.ties().count == brute.global_ties()
    if settings.mode == "local":
        assert result.ties().count == sum(chain.ways for chain in brute.best_local())
        blocked = set()
        for hit in islice(result.hits(), 5):
            pairs = tuple(map(tuple, hit.paired_cells.tolist()))
            assert (hit.score, pairs) in [(chain.score, chain.pairs) for chain in brute.best_local(blocked)]
            blocked.update(pairs)
    if (count := result.ties().count) < 200:
        assert len(set(result.alignments())) == count


@pytest.mark.parametrize("longest", [None, 70])
@pytest.mark.parametrize("mode", ["local", "global"])
def test_the_kernel_in_tiles_equals_its_source_in_one_piece(mode, longest, uncompiled, monkeypatch):
    rng = random.Random(mode)
    bases, protein = coding(rng, 70)
    gene = mutated(rng, with_introns(rng, bases, [50, 100, 150], 100), 0.02, "ACGTN", 1)

    def answers(leaf):
        monkeypatch.setattr(Model, "leaf", leaf)
        result = solve(gene, protein, Settings(SPLICED, mode=mode, strand="forward"), max_intron=longest)
        return whole_grid(result.grid), result.alignment

    with uncompiled():
        expected = answers(10**6)
    np.testing.assert_equal(answers(32), expected)


@pytest.mark.parametrize("mode", ["local", "global", "overlap"])
def test_a_limit_that_no_intron_can_pass_changes_nothing(mode, monkeypatch):
    monkeypatch.setattr(Model, "leaf", 25)
    rng = random.Random(mode)
    bases, protein = coding(rng, 70)
    gene = mutated(rng, with_introns(rng, bases, [50, 100, 150], 100), 0.02, "ACGTN", 1)
    free, limited = (solve(gene, protein, SPLICED, mode=mode, max_intron=each) for each in (None, len(gene)))
    np.testing.assert_equal(whole_grid(limited.grid), whole_grid(free.grid))
    assert limited.alignment == free.alignment


@pytest.mark.parametrize("phase", range(3))
def test_an_intron_may_be_as_long_as_the_limit_and_no_longer(phase):
    gene, protein = gene_with_intron(phase)
    assert align(gene, protein, SPLICED, max_intron=200).cigar == "30=200N31="
    shorter = align(gene, protein, SPLICED, max_intron=199)
    assert 0 < max(stop - start for start, stop in shorter.skips) < 200


def gene_with_intron(phase, ends="GTAG"):
    rng = random.Random(7)
    (before, start), (after, end) = coding(rng, 30), coding(rng, 30)
    return with_introns(rng, before + "TGG" + after, [90 + phase], 200, ends), f"{start}W{end}"


@pytest.mark.parametrize("ends", ENDS[:3])
@pytest.mark.parametrize("phase", range(3))
def test_an_intron_in_any_phase_on_either_strand_in_either_order(phase, ends):
    gene, protein = gene_with_intron(phase, ends)
    for a, b, first in (gene, protein, 91 + phase), (protein, str(Seq(gene).reverse_complement()), 94 - phase):
        alignment = align(a, b, SPLICED)
        assert (alignment.identities, alignment.length, alignment.gaps) == (61, 61, 0)
        assert alignment.cigar == "30=200N31="
        assert alignment.traits.data(alignment) == {
            "frameshifts": [],
            "introns": [[first, first + 199]],
            "intron_phases": [phase],
        }
        assert differences(alignment) == []


@pytest.mark.parametrize(("phase", "name"), [(1, "C" + 17 * " " + "ys"), (2, "Cy" + 17 * " " + "s")])
def test_a_split_codon_is_shown_on_both_sides_of_the_fold(phase, name):
    gene, protein = gene_with_intron(phase)
    alignment = align(gene, protein[:30] + "C" + protein[31:], SPLICED)
    start, stop = 30, 231 + phase
    part = alignment.shown(start, stop, three_letter_names=True)
    assert part.a == f"{gene[90 : 95 + phase]}..200..{gene[285 + phase : 293]}"
    assert (part.b, part.marks) == (name, "." * phase + ">" * 17 + "." * (3 - phase))
    assert codon_residues(alignment, start, stop, three_letter_names=True).replace(" ", "") == "Trp"
    assert [each.words for each in differences(alignment)] == ["31 C>W (TGG)"]
    for width in range(3, 30):
        edges = [*alignment.line_starts(width), alignment.column_count]
        rows = [alignment.shown(*line).a for line in pairwise(edges)]
        assert "".join(rows) == alignment.shown(0, alignment.column_count).a


def test_a_frameshift_and_a_stop_beside_an_intron():
    gene, protein = gene_with_intron(1)
    alignment = align(gene[:30] + "TAA" + gene[33:330] + "C" + gene[330:], protein, SPLICED)
    data = alignment.traits.data(alignment)
    assert (len(data["frameshifts"]), data["introns"]) == (1, [[92, 291]])
    assert differences(alignment)[0].alt == "*"


def test_the_path_passes_the_layer_of_its_intron():
    result = solve(*gene_with_intron(2), Settings(SPLICED))
    assert result.grid.path_in(result.grid.layers.index("after a phase 2 intron")) == [(293, 31)]
    assert [each.label for each in result.grid.explain(293, 31) if each.best] == ["intron of 200, GT...AG, phase 2"]


def test_the_suffix_table_is_refused():
    result = solve(*gene_with_intron(0), Settings(SPLICED))
    for ask in result.suffix_grid, lambda: result.through(3, 1):
        with pytest.raises(InputError, match="no suffix table"):
            ask()


def test_auto_splices_only_a_gene_with_introns():
    gene, protein = gene_with_intron(1)
    assert "splice" in choose_settings(protein, gene).options
    assert "splice" not in choose_settings(protein, gene[:91] + gene[291:]).options


def test_auto_finds_a_short_intron_that_keeps_the_frame():
    rng = random.Random(3)
    bases, protein = coding(rng, 120)
    assert "splice" in choose_settings(with_introns(rng, bases, [180], 60), protein).options


def test_the_differences_name_the_introns():
    result = solve(*gene_with_intron(2), Settings(SPLICED))
    assert "1, at A 93-292 (phase 2)" in format_alignments(result, "differences")
