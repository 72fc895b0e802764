"""A check's VCF rebuilds each read, and says 0 only for the reference's allele."""

import random
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from Bio.Seq import reverse_complement

from engine import Record, check, format_check, read_sequence
from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.pileup.sample import Sample, Support
from tests.engine.analysis.clones.clones import LENGTH, Mutation, bases, fasta, other_base, plasmid, read_of, unlike
from tests.engine.analysis.split import rearranged

FAULTS = Path(__file__).parents[3] / "faults"
RING = plasmid(5)
MARKS = {"inversion": "SVTYPE=INV", "duplication": "SVTYPE=DUP", "deletion": "SVTYPE=DEL", "insertion": "SVTYPE=INS"}


def rows(result):
    return [line.split("\t") for line in format_check(result, "vcf").splitlines() if not line.startswith("#")]


def column_names(result):
    return next(line for line in format_check(result, "vcf").splitlines() if line.startswith("#CHROM")).split("\t")[9:]


@pytest.fixture
def consensus(tmp_path):
    """What bcftools builds for each column."""
    if not shutil.which("bcftools"):
        pytest.skip("bcftools is not installed")

    def bcftools(*arguments):
        done = subprocess.run(["bcftools", *arguments], capture_output=True, text=True, cwd=tmp_path, check=False)
        assert done.returncode == 0 and "overlaps" not in done.stderr and "[W::" not in done.stderr, done.stderr
        return "".join(done.stdout.splitlines()[1:])

    def built(result):
        (tmp_path / "reference.fa").write_text(fasta(result.reference))
        (tmp_path / "check.vcf").write_text(format_check(result, "vcf"))
        bcftools("view", "-Ob", "-o", "check.bcf", "check.vcf")
        bcftools("index", "-f", "check.bcf")
        return [bcftools("consensus", "-f", "reference.fa", "-s", name, "check.bcf") for name in column_names(result)]

    return built


def holds(built, letters):
    return letters in built * 2 or reverse_complement(letters) in built * 2


def with_small_changes(rng, letters):
    """Clusters of substitutions and indels that touch, away from the ends."""
    changed = list(letters)
    for start in rng.sample(range(60, len(letters) - 60), 5):
        for at in range(start, start + rng.randrange(1, 5)):
            changed[at] = rng.choice(["", other_base(rng, letters[at]), letters[at] + bases(rng, rng.randrange(1, 4))])
    return "".join(changed)


@pytest.mark.parametrize("is_flipped", [False, True])
@pytest.mark.parametrize(("lost", "gained"), [(0, 12), (9, 0), (20, 6)])
def test_consensus_rebuilds_a_plasmid_opened_at_a_small_change(lost, gained, is_flipped, consensus):
    rng = random.Random(f"opened {lost} {gained}")
    ring = bases(rng, 3000)
    middle = reverse_complement(ring[2000:2400]) if is_flipped else ring[2000:2400]
    changed = ring[:1000] + bases(rng, gained) + ring[1000 + lost : 2000] + middle + ring[2400:]
    reads = [
        Record(f"r{turn}", rearranged.opened(changed, 1000 + gained // 2, reverse=turn), circular=True)
        for turn in (0, 1)
    ]
    result = check(reads, Record("b", ring, circular=True))
    assert consensus(result) == [changed, changed]
    assert [read.unexplained for read in result.reads] == [0, 0]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("how", rearranged.HOW)
def test_consensus_rebuilds_rearranged_plasmids(how, seed, consensus):
    rng = random.Random(f"vcf {how} {seed}")
    made = rearranged.plasmid(rng)
    event = rearranged.planted(rng, made, how)
    origin = [rng.randrange(len(made.letters)), event.start, event.start + event.length // 2][seed % 3]
    reference = Record("b", rearranged.opened(made.letters, origin), circular=True)
    reads = []
    for number, start in enumerate([*rng.sample(range(len(event.letters)), 3), event.start + event.length // 2]):
        letters = rearranged.opened(event.letters, start % len(event.letters), reverse=number % 2)
        reads.append(Record(f"r{number}", with_small_changes(rng, letters) if number < 2 else letters, circular=True))
    result = check(reads, reference)
    for index, (read, built) in enumerate(zip(result.reads, consensus(result), strict=True)):
        assert holds(built, read.record.letters), read.id
        named = {field for row in rows(result) if row[9 + index].startswith("1") for field in row[7].split(";")}
        marks = {MARKS.get(each.kind, f"KIND={each.kind}") for each in read.structural_variants}
        assert not marks or named & marks
        assert {each for each in named if each.startswith("SVTYPE")} <= set(MARKS.values())


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("how", rearranged.HOW)
def test_consensus_rebuilds_a_part_of_a_linear_reference(how, seed, consensus):
    rng = random.Random(f"linear {how} {seed}")
    made = rearranged.plasmid(rng)
    letters = bases(rng, 300) + made.letters + bases(rng, 300)
    part = letters[100:300] + rearranged.planted(rng, made, how).letters + letters[-300:-100]
    part = with_small_changes(rng, part)
    result = check([Record("read", reverse_complement(part) if seed % 2 else part)], Record("b", letters))
    assert consensus(result) == [letters[:100] + part + letters[-100:]]


@pytest.mark.parametrize("seed", range(6))
def test_consensus_rebuilds_touching_changes_at_the_origin(seed, consensus):
    rng, reference, reads = random.Random(seed), plasmid(seed), []
    for number in range(12):
        mutations, position = [], LENGTH - rng.randrange(8)
        for _ in range(rng.randrange(1, 4)):
            size = rng.choice([0, 1, 1, 2, 7])
            new = bases(rng, rng.choice([0, 1, 3]) if size else 2)
            mutations.append(Mutation((position - 1) % LENGTH + 1, size, new))
            position += max(size, 1) + rng.randrange(2)
        reads.append(read_of(reference, 1301, 400, mutations, reverse=number % 2, id=f"r{number}"))
    for read, built in zip(reads, consensus(check(reads, reference)), strict=True):
        assert holds(built, read.letters), read.id


def test_a_replacement_is_one_line(consensus):
    result = check(FAULTS / "replaced.fa", FAULTS / "plasmid.gb")
    (built,) = consensus(result)
    assert (len(rows(result)), len(built)) == (1, 3010)
    assert built == read_sequence(FAULTS / "replaced.fa").record.letters


def test_a_lost_cassette_is_one_deletion():
    (row,) = rows(check(FAULTS / "ltr2_lost.fa", FAULTS / "ltr2.gb"))
    assert len(row[3]) - len(row[4]) == 5100 and row[7].startswith("SVTYPE=DEL;")


def test_a_dimer_is_named_in_the_header():
    result = check(FAULTS / "dimer.fa", FAULTS / "plasmid.gb")
    assert f"##multimer=<ID={result.reads[0].id},Copies=2>" in format_check(result, "vcf")
    assert [row[1] for row in rows(result)] == ["2001"]


def test_a_run_of_n_has_no_line():
    assert [row[1] for row in rows(check(FAULTS / "masked.fa", FAULTS / "plasmid.gb"))] == ["1501"]


def test_a_read_that_ends_inside_a_block_gets_a_symbolic_allele():
    read = Record("read", RING.letters[100:500] + reverse_complement(RING.letters[700:900]))
    found = rows(check([read], RING))
    assert [(row[1], row[4][1:], row[9]) for row in found] == [
        ("500", "]plasmid:900]", "1:."),
        ("900", "]plasmid:500]", "1:."),
    ]


def test_zero_is_only_the_allele_of_the_reference():
    first, second = sorted(set("ACGT") - {RING.letters[299]})[:2]
    mutations = [[Mutation(300, 1, first)], [], [Mutation(300, 1, second)], [Mutation(290, 20, "")]]
    mutations += [[Mutation(300, 1, "N")], [Mutation(299, 3, "NNN")], [Mutation(350, 1, "")]]
    found = rows(check([read_of(RING, 101, 400, each) for each in mutations], RING))
    (row,) = (row for row in found if (row[1], row[4]) == ("300", first))
    assert row[9:] == ["1:.", "0", ".", ".", ".", ".", "0"]
    (deletion,) = (row for row in found if len(row[3]) == 21)
    assert deletion[9:] == [".", "0", ".", "1:.", ".", ".", "0"]


def test_another_insertion_at_the_same_place_is_not_zero():
    base = min(set("ACGT") - set(RING.letters[298:300]))
    reads = [read_of(RING, 101, 400, [Mutation(300, 0, base * size)] if size else []) for size in (1, 2, 0)]
    assert [row[9:] for row in rows(check(reads, RING))] == [["1:.", ".", "0"], [".", "1:.", "0"]]


def sample_of(file, letters, covered=((1, LENGTH),), confident=True, share=0.925):
    (read,) = check([Record("read", letters)], RING).reads
    found = tuple(
        replace(each, depth=40, share=share, confident=confident) for each in read.differences if each.length < 50
    )
    support = (Support(40, share),) * len(read.structural_variants)
    return Sample(file, 40, 40.0, read.verdict, covered, read.structural_variants, found, support=support)


def test_each_sample_has_a_column(consensus):
    old = RING.letters
    mutant = old[:299] + unlike(random.Random(0), old[299]) + old[300:600] + old[800:1000] + "ACGTAC" + old[1000:]
    samples = (
        sample_of("run/mutant.fq.gz", mutant),
        sample_of("run/right one.fastq", old),
        sample_of("other/mutant.fq", old, covered=((1, 700),)),
        sample_of("noisy.fq", mutant[:500] + old[500:], confident=False, share=0.2),
    )
    result = CheckResult(RING, (), samples=samples)
    assert column_names(result) == ["mutant", "right_one", "mutant_2", "noisy"]
    assert [row[8:] for row in rows(result)] == [
        ["GT:BQ:DP:AF", "1:.:40:0.925", "0", "0", ".:.:40:0.2"],
        ["GT:BQ:DP:AF", "1:.:40:0.925", "0", ".", "0"],
        ["GT:BQ:DP:AF", "1:.:40:0.925", "0", ".", "0"],
    ]
    assert consensus(result) == [mutant, old, old, old]


def test_the_inversion_of_a_sample_is_symbolic():
    old = RING.letters
    flipped = sample_of("flipped.fq", old[:400] + reverse_complement(old[400:800]) + old[800:])
    (row,) = rows(CheckResult(RING, (), samples=(flipped, sample_of("right.fq", old))))
    assert (row[4], row[9:]) == ("<INV>", ["1:.:40:0.925", "0"])


PLASMID = Path(__file__).parents[4] / "samples" / "pmg103.embl"


def test_a_deletion_in_a_minority_has_its_depth_and_share_and_is_not_the_genotype():
    (row,) = rows(check(FAULTS / "deleted_in_35.fq.gz", PLASMID))
    assert (row[1], row[4], row[6], row[9]) == ("1999", "<DEL>", "doubtful", ".:.:40:0.35")


def test_the_second_allele_of_a_trace_has_a_line_with_its_share():
    (row,) = rows(check(FAULTS / "mixed_site.ab1", PLASMID))
    assert (row[1], row[3], row[4]) == ("4349", "T", "A") and "E36V" in row[7]
    assert float(row[9].split(":")[-1]) == pytest.approx(0.4, abs=0.05)


def test_a_piled_up_dimer_is_named_in_the_header():
    reads = [Record(f"r{start}", rearranged.opened(RING.letters * 2, start)) for start in range(0, 1200, 100)]
    assert "##multimer=<ID=reads,Copies=2>" in format_check(check(reads, RING, together=True), "vcf")


@pytest.mark.parametrize(("code", "first"), zip("RYSWKMBDHVN", "ACCAGACAAAN", strict=True))
def test_an_iupac_code_in_ref_is_the_first_of_its_bases(code, first):
    old = RING.letters
    reference = Record("b", old[:300] + code + old[301:])
    (row,) = rows(check(Record("read", old[100:290] + old[310:500]), reference))
    assert row[3][301 - int(row[1])] == first
