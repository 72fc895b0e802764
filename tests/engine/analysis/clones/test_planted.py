"""Planted mutations come back, and nothing else."""

import random
import re
from dataclasses import replace

import pytest

from engine import Record, Settings, check, solve
from tests.engine.analysis.clones.clones import (
    GENES,
    LENGTH,
    Mutation,
    as_vcf,
    bases,
    coding_positions,
    mutated,
    other_base,
    planted,
    plasmid,
    protein,
    read_of,
    unlike,
)


def only(read, reference, **options):
    (checked,) = check([read], reference, **options).reads
    return checked


def alleles(read):
    return [(each.position, each.ref, each.alt) for each in read.differences]


@pytest.mark.parametrize("seed", range(60))
def test_planted_mutations_come_back(seed):
    rng, reference = random.Random(f"read {seed}"), plasmid(seed)
    start, length, reverse = rng.randrange(LENGTH) + 1, rng.randrange(200, 900), rng.random() < 0.5
    mutations = planted(rng, reference, start, length)
    read = only(read_of(reference, start, length, mutations, reverse, poor_ends=rng), reference)
    assert alleles(read) == [as_vcf(reference, each) for each in mutations]
    for each, (position, _, _) in zip(read.differences, mutations, strict=True):
        is_beside_noise = not 2 <= (position - start) % LENGTH < length - 2
        assert (each.confident, each.quality == 55) == (not is_beside_noise, not is_beside_noise)
    verdict = "differs" if any(each.confident for each in read.differences) else "matches"
    assert (read.verdict, read.strand, read.unexplained) == (verdict, "-" if reverse else "+", 0)
    assert (read.ref_start, read.ref_end) == (start, (start + length - 2) % LENGTH + 1)
    assert range(read.read_start, read.read_end + 1) == read.good_part


def with_change(residues, change):
    """A protein after P100L, K7del, K7_L8insA or K7_L8delinsM."""
    old, first, last, kind, new = re.fullmatch(r"(\D)(\d+)(?:_\D(\d+))?(delins|del|ins|)(\D*)", change).groups()
    first, last = int(first), int(last or first)
    assert residues[first - 1] == old
    return residues[:first] + new + residues[first:] if kind == "ins" else residues[: first - 1] + new + residues[last:]


@pytest.mark.parametrize("gene", GENES, ids=lambda gene: gene.name)
@pytest.mark.parametrize("seed", range(12))
def test_effects_are_those_of_translating_the_mutant(gene, seed):
    rng, reference = random.Random(f"{gene.name} {seed}"), plasmid(seed)
    positions, before = coding_positions(gene), protein(gene, list(reference.letters))
    codon = rng.choice([0, len(before) - 1, 23, 33, rng.randrange(len(before))])  # 23 and 33 span two parts
    hit = rng.sample(positions[3 * codon : 3 * codon + 3], rng.choice([1, 2]))
    substitutions = [Mutation(p, 1, other_base(rng, reference.letters[p - 1])) for p in hit]
    inside, size = gene.spans[0].start + 30, rng.choice([1, 2, 3, 6])
    gap = rng.choice([Mutation(inside, size, ""), Mutation(inside, 0, bases(rng, size))])
    for mutations in (substitutions, [gap]):
        start = (min(gene.spans)[0] if gene.name != "over the origin" else 1401) - 50
        read = only(read_of(reference, start, 420, mutations, reverse=seed % 2), reference)
        (effect,) = {effect for each in read.differences for effect in each.effects}
        after = protein(gene, mutated(reference, mutations))
        assert effect.feature == gene.name
        if mutations == [gap] and size % 3:
            assert effect.kind == "frameshift"
        elif mutations == [gap]:
            changed = with_change(before, effect.change)
            assert changed.split("*")[0] == after.split("*")[0]
            assert effect.kind == ("nonsense" if "*" in after[:-1] else "in-frame")
        else:
            assert with_change(before, effect.change) == after
            kinds = {"silent": before == after, "start lost": codon == 0, "stop lost": before[codon] == "*"}
            kinds |= {"nonsense": after[codon] == "*", "missense": True}
            assert effect.kind == next(kind for kind, holds in kinds.items() if holds)


@pytest.mark.parametrize("seed", range(10))
def test_with_small_changes_the_score_is_that_of_the_whole_table(seed):
    rng, reference = random.Random(f"read {seed}"), plasmid(seed, circular=False)
    mutations = [each for each in planted(rng, reference, 300, 500)[1:-1] if each.size + len(each.new) < 10]
    read = read_of(reference, 300, 500, mutations)
    assert only(read, reference).alignment.score == solve(read, reference, Settings(mode="fit")).score


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("size", [40, 300, 900])
@pytest.mark.parametrize("flank", [30, 200])
def test_a_long_gap_is_one_difference(size, flank, reverse):
    rng, reference = random.Random(size + flank), plasmid(99)
    for mutation in (Mutation(301, size, ""), Mutation(301, 0, bases(rng, size))):
        read = only(read_of(reference, 101, 200 + mutation.size + flank, [mutation], reverse), reference)
        assert (alleles(read), read.unexplained) == ([as_vcf(reference, mutation)], 0)


@pytest.mark.parametrize("at_start", [False, True])
@pytest.mark.parametrize(("size", "flank"), [(1, 7), (3, 7), (12, 8), (100, 10)])
def test_a_gap_near_an_end_counts(size, flank, at_start):
    rng, reference = random.Random(size + flank), plasmid(99)
    for mutation in (Mutation(301, size, ""), Mutation(301, 0, bases(rng, size))):
        start = 301 - (flank if at_start else 200)
        read = only(read_of(reference, start, 200 + mutation.size + flank, [mutation]), reference)
        assert (alleles(read), read.unexplained) == ([as_vcf(reference, mutation)], 0)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize(("old", "new"), [(20, 20), (20, 27), (150, 150), (300, 90)])
def test_a_replaced_stretch_is_told_as_one(seed, old, new):
    rng, reference = random.Random(f"insert {seed}"), plasmid(seed)
    record = read_of(reference, 301, 200 + old + 40, [Mutation(501, old, bases(rng, new))])
    read = only(record, reference)
    (stretch,) = read.stretches
    rebuilt = (
        reference.letters[300 : stretch.position - 1] + stretch.alt + reference.letters[stretch.end : read.ref_end]
    )
    assert (rebuilt, read.unexplained) == (record.letters, 0)
    assert len(read.differences) <= 20


def test_a_new_guide_is_shown_whole_though_its_ends_agree():
    rng, reference = random.Random(1), plasmid(2)
    reference = replace(
        reference, features=(replace(GENES[0], type="misc_RNA", spans=(GENES[0].spans[0]._replace(end=220),)),)
    )
    old = reference.letters[200:220]
    new = old[:2] + unlike(rng, old[2:19]) + old[19]
    (stretch,) = only(read_of(reference, 101, 300, [Mutation(201, 20, new)]), reference).stretches
    assert stretch.words == f"201-220 {old}>{new}"


@pytest.mark.parametrize("seed", range(10))
def test_a_whole_plasmid_from_any_start(seed):
    rng, reference = random.Random(f"read {seed}"), plasmid(seed, circular=False)
    start = rng.randrange(30, LENGTH - 30)
    mutations = planted(rng, reference, start, LENGTH)
    result = check([read_of(reference, start, LENGTH, mutations, reverse=seed % 2)], reference)
    assert alleles(result.reads[0]) == [as_vcf(reference, each) for each in mutations]
    assert result.reference.circular and result.covered == ((1, LENGTH),)


def test_a_noisy_long_read_is_aligned_from_end_to_end():
    rng = random.Random(5)
    reference = Record("reference", bases(rng, 6000))
    noise = lambda base: rng.choices([base, "", base + rng.choice("ACGT"), rng.choice("ACGT")], [90, 3, 3, 4])[0]  # noqa: E731
    read = only(Record("read", "".join(map(noise, reference.letters[1000:3000]))), reference)
    assert read.unexplained < 20 and abs(read.ref_start - 1001) < 20 and abs(read.ref_end - 3000) < 20
    assert read.alignment.identities > 0.88 * read.alignment.length


def test_unrelated_reads_do_not_match():
    rng = random.Random(7)
    reads = [Record("read", bases(rng, rng.choice([30, 60, 300, 1000]))) for _ in range(200)]
    result = check(reads, plasmid(8))
    assert {read.verdict for read in result.reads} == {"no match"} and result.covered == ()


def test_sequences_rich_in_a_and_t_do_not_match_by_that_alone():
    rng = random.Random(7)
    reference, *reads = (Record("rich", "".join(rng.choices("ACGT", [9, 1, 1, 9], k=k))) for k in [5000] + [300] * 30)
    verdicts = [read.verdict for read in check([*reads, reference.cut(101, 200)], reference).reads]
    assert verdicts == ["no match"] * 30 + ["matches"]
