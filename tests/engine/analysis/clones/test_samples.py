"""Long noisy reads, judged by their pile-up."""

import json
import random
from itertools import pairwise
from pathlib import Path

import pytest

from engine import InputError, Record, check, format_check
from tests.benchmarks.inputs import (
    genbank_plasmid,
    nanopore_reads,
    other_strand,
    random_letters,
    sanger_reads,
    write_noisy_fastq,
)
from tests.engine.analysis.clones.edits import edited, mask_of
from tests.engine.analysis.split.rearranged import HOW, planted, plasmid

FAULTS = Path(__file__).parents[3] / "faults"
MUTANT, RIGHT, MAP = (FAULTS / name for name in ("nanopore_mutant.fq.gz", "nanopore_right.fq.gz", "plasmid.gb"))
RING = random_letters(1, 1000) + "CAAAAAAG" + random_letters(2, 992) + "ACCAGGT" + random_letters(3, 1000)
SEEDS = range(2)


def checked(reads, reference=RING, circular=True):
    records = [Record(f"read{number}", read) for number, read in enumerate(reads)]
    return check(records, Record("ring", reference, circular=circular), together=True)


def sample_of(reads, reference=RING, circular=True):
    return checked(reads, reference, circular).samples[0]


def mixture(*parts):
    return [read for seed, (letters, count) in enumerate(parts) for read in nanopore_reads(seed, letters, count)]


def substituted(letters, at):
    return letters[:at] + other_strand(letters[at]) + letters[at + 1 :]


def confident(sample):
    return [(each.position, each.ref, each.alt) for each in sample.differences if each.confident]


def test_each_file_is_one_sample():
    result = check([MUTANT, RIGHT], MAP)
    mutant, right = result.samples
    assert (mutant.verdict, confident(mutant)) == ("differs", [(1201, "G", "T"), (2000, "GC", "G")])
    assert (right.verdict, right.reads, right.covered, confident(right)) == ("matches", 40, ((1, 3000),), [])
    assert not result.reads
    assert "together=False" in result.notices[0]


def test_sanger_reads_and_contigs_beside_a_sample_stay_single(tmp_path):
    (tmp_path / "a.fq").write_text(sanger_reads(1, RING, 3, length=1600))
    write_noisy_fastq(tmp_path / "b.fq", nanopore_reads(1, RING, 20))
    (tmp_path / "c.fq").write_text(f"@consensus\n{RING}\n+\n{'I' * len(RING)}\n")
    result = check(tmp_path, Record("ring", RING, circular=True))
    assert [Path(each.file).name for each in result.samples] == ["b.fq"]
    assert len(result.reads) == 4
    assert "5 clones against" in format_check(result)


def test_read_by_read_none_is_trimmed_to_a_sliver_that_matches():
    reads = check(MUTANT, MAP, together=False).reads
    assert len(reads) == 40
    assert all(read.reference_share > 0.95 and read.verdict != "matches" for read in reads)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("how", HOW)
def test_a_structural_variant_is_named_once(how, seed):
    rng = random.Random(f"{how} {seed}")
    made = plasmid(rng)
    event = planted(rng, made, how)
    sample = sample_of(nanopore_reads(seed, event.letters, 24), made.letters, circular=bool(seed % 2))
    assert (sample.verdict, "mixed" in sample.summary) == ("differs", False)
    assert [each.kind for each in sample.structural_variants] == [event.kind]
    assert (confident(sample), sample.breakpoints) == ([], ())


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("lost", "gained"), [(1, 0), (0, 1), (2, 0), (0, 3), (12, 0), (0, 30), (49, 0), (0, 50), (20, 20)]
)
def test_a_small_change_never_matches(lost, gained, seed):
    rng = random.Random(f"{lost} {gained} {seed}")
    letters = plasmid(rng).letters
    at = rng.randrange(len(letters) - lost)
    clone = letters[:at] + random_letters(seed, gained) + letters[at + lost :]
    assert sample_of(nanopore_reads(seed, clone, 30), letters).verdict == "differs"


@pytest.mark.parametrize("seed", range(4 * len(SEEDS)))
def test_a_right_clone_rich_in_repeats_matches(seed):
    letters = plasmid(random.Random(seed)).letters
    reads = nanopore_reads(seed, letters, 30, errors=(0.02, 0.07)[seed % 2], start=700 if seed % 3 == 2 else None)
    assert sample_of(reads, letters, circular=seed % 4 < 2).verdict == "matches"


@pytest.mark.parametrize("at", [0, 1500, len(RING) - 1])
def test_a_substitution_is_found_anywhere_on_a_ring_that_is_not_declared(at):
    sample = sample_of(mixture((substituted(RING, at), 25)), circular=False)
    assert confident(sample) == [(at + 1, RING[at], other_strand(RING[at]))]


@pytest.mark.parametrize(
    ("clone", "doubt"),
    [(RING[:1001] + RING[1002:], "homopolymer"), (RING[:2003] + "G" + RING[2004:], "Dcm site")],
    ids=["run", "motif"],
)
def test_a_usual_error_is_doubtful_until_nearly_all_reads_have_it(clone, doubt):
    sample = sample_of(mixture((clone, 33), (RING, 27)))
    assert (sample.verdict, sample.doubts) == ("matches", (doubt,))
    sample = sample_of(mixture((clone, 60)))
    assert (sample.verdict, sample.doubts) == ("differs", (None,))
    assert sample_of(nanopore_reads(0, clone, 10, errors=0.005, fragments=0)).verdict != "matches"


@pytest.mark.parametrize("share", [0.42, 0.7])
def test_a_base_more_in_a_run_is_no_usual_error(share):
    carriers = round(60 * share)
    result = checked(mixture((RING[:1001] + "A" + RING[1001:], carriers), (RING, 60 - carriers)))
    (clone,) = result.clones
    assert clone.verdict == "differs"
    assert not mask_of(clone.confirmed, len(RING))[1001:1007].any()


def test_a_unit_lost_from_a_tandem_array_is_one_deletion():
    (clone,) = check(FAULTS / "teto6_reads.fa.gz", FAULTS / "teto7.fa", together=True).clones
    assert clone.verdict == "differs"
    assert [(each.kind, each.length, each.confident) for each in clone.differences] == [("deletion", 19, True)]


@pytest.mark.parametrize("change", [-1, 0, 1])
@pytest.mark.parametrize(("unit", "copies"), [(2, 9), (3, 12), (6, 5), (19, 7), (36, 4)])
def test_a_tandem_array_is_counted_between_its_flanks(unit, copies, change):
    repeat = "CA" if unit == 2 else random_letters(unit, unit)
    reference, molecule = (RING[:400] + repeat * count + RING[400:900] for count in (copies, copies + change))
    (clone,) = checked(nanopore_reads(unit, molecule, 40, errors=min(0.01 * unit, 0.05)), reference).clones
    assert clone.verdict == ("differs" if change else "matches")
    assert sum(each.variant.growth for each in clone.differences if each.confident) == change * unit
    assert not (change and mask_of(clone.confirmed, len(reference))[400 : 400 + unit * copies].any())


def test_short_deletions_that_only_add_up_nearby_are_no_mixture():
    rng = random.Random(1)

    def gapped():
        places = sorted(rng.sample(range(50, 850), 6))
        return "".join(RING[start + 3 : stop] for start, stop in pairwise([-3, *places, 900]))

    reads = [other_strand(gapped()) if number % 2 else gapped() for number in range(30)]
    assert checked(reads, RING[:900]).clones[0].verdict == "matches"


@pytest.mark.parametrize("seed", range(6))
def test_no_edit_of_the_reference_is_confirmed(seed):
    rng = random.Random(seed)
    molecule = plasmid(rng).letters
    reference, edits = edited(rng, Record("ring", molecule, circular=True))
    reads = nanopore_reads(seed, molecule, (15, 40)[seed % 2], errors=(0.02, 0.04, 0.07)[seed % 3])
    (clone,) = checked(reads, reference.letters).clones
    is_confirmed = mask_of(clone.confirmed, len(reference))
    assert [each for each in edits if each.lies_in(is_confirmed)] == []
    assert is_confirmed.mean() > 0.4


def test_a_structural_variant_of_some_reads_is_a_mixture():
    reads = [Record("read", each) for each in mixture((RING[:500] + RING[900:], 24), (RING, 36))]
    (clone,) = check(reads, Record("ring", RING, circular=True), together=True).clones
    assert [(abs(each.ref_start - 500) < 5, round(each.share, 1)) for each in clone.mixed] == [(True, 0.4)]


def test_doubts_that_lie_close_together_are_listed_once():
    forward = substituted(substituted(RING, 500), 506)
    result = checked([forward] * 22 + [other_strand(RING)] * 18, RING)
    assert len(result.samples[0].differences) == 2
    assert format_check(result).lower().count("doubtful") == 1


def test_an_error_of_one_strand_is_doubtful():
    sample = sample_of([substituted(RING, 500)] * 22 + [other_strand(RING)] * 18)
    assert (sample.verdict, sample.doubts) == ("matches", ("one strand",))


@pytest.mark.parametrize("other", [substituted(RING, 500), RING[:500] + RING[900:]], ids=["allele", "deletion"])
def test_a_large_minority_is_a_mixture(other):
    sample = sample_of(mixture((other, 24), (RING, 36)))
    assert (sample.verdict, sample.summary.split(",")[0]) == ("differs", "mixed")
    assert sample_of(mixture((other, 5), (RING, 55))).verdict == "matches"


def test_only_mostly_dimers_differ():
    assert sample_of(mixture((RING * 2, 6), (RING, 24))).verdict == "matches"
    sample = sample_of(mixture((RING * 2, 24), (RING, 6)))
    assert (sample.verdict, sample.copies) == ("differs", 2)


def test_reads_of_the_host_are_no_difference_but_are_told():
    host = random_letters(7, 4000) + substituted(RING, 500)[200:900]
    result = checked(mixture((host, 20), (RING, 30)))
    assert result.samples[0].verdict == "matches"
    assert "40% of the reads are unrelated" in format_check(result)
    assert sample_of(mixture((host, 20))).verdict == "no match"


def test_fragments_that_never_span_an_insertion_still_show_it():
    clone = RING[:1500] + random_letters(8, 3000) + RING[1500:]
    sample = sample_of(read[:1500] for read in nanopore_reads(1, clone, 150))
    assert sample.verdict == "differs"
    assert [abs(each.position - 1500) < 10 for each in sample.breakpoints] == [True, True]


def test_what_is_thinly_covered_is_not_judged():
    assert sample_of(mixture((RING, 4))).verdict == "poor"
    text = format_check(checked([RING[:1500]] * 20 + [RING] * 2))
    assert "over 49% of the reference" in " ".join(text.split())
    assert "too thinly covered to judge: 1-10, 1491-3007" in text


def test_neighbours_in_a_codon_have_the_effect_that_a_read_gives_them(tmp_path):
    path, clone = tmp_path / "ring.gb", substituted(substituted(RING, 300), 301)
    path.write_text(genbank_plasmid(RING))
    reads = [Record("read", read) for read in nanopore_reads(1, clone, 20)]
    (sample,), (read,) = check(reads, path, together=True).samples, check(Record("exact", clone), path).reads
    assert read.differences[0].effects
    assert list(map(str, sample.differences)) == list(map(str, read.differences))


def test_the_text_fits_one_screen():
    clone = RING
    for at in range(100, 2900, 70):
        clone = substituted(clone, at)
    lines = format_check(checked(mixture((clone[:600] + clone[800:], 30)))).splitlines()
    assert len(lines) < 24
    assert max(map(len, lines)) <= 80


def test_json_tsv_and_sam():
    result = check(MUTANT, MAP, keep_alignments=True)
    (sample,) = json.loads(format_check(result, "json"))["samples"]
    (first, _) = (each for each in sample["differences"] if each["confident"])
    assert (sample["reads"], first["position"], first["depth"], first["share"]) == (40, 1201, 40, 0.95)
    names, *rows = (line.split("\t") for line in format_check(result, "tsv").splitlines())
    assert ("1201", "0.95") in [(row[names.index("position")], row[names.index("share")]) for row in rows]
    flags = [int(line.split("\t")[1]) for line in format_check(result, "sam").splitlines() if line[0] != "@"]
    assert sum(flag in (0, 16) for flag in flags) == 40
    with pytest.raises(InputError, match="keep_alignments"):
        format_check(check(MUTANT, MAP), "sam")
