import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from Bio.Seq import reverse_complement

import engine
from engine import Record
from engine.analysis.clones.reports.mixture_phrases import mixture_words
from engine.analysis.clones.traces.mixtures import Mixture, SecondAllele, mixtures_against
from samples import PLASMID
from tests import faults
from tests.engine.analysis.clones.clones import other_base
from tests.engine.analysis.clones.edits import mask_of, weights_of
from tests.mixed_traces import FLAWS, KINDS, as_read, bases, flawed, planted
from tests.simulated_reads import mixed_signals

FAULTS = Path(faults.__file__).parent
GENE = bases(random.Random(0), 1200)
REFERENCE = Record("gene", GENE)


def read_of(*alleles, seed=0):
    return as_read(*mixed_signals(random.Random(seed), [(letters[:600], share) for letters, share in alleles]))


def without(start, count):
    return GENE[:start] + GENE[start + count :]


def checked(read, reference=REFERENCE):
    (only,) = engine.check(read, reference).reads
    return only


def spelled(read):
    return [(each.position, each.ref, each.alt) for each in read.differences if each.confident]


@pytest.mark.parametrize("name", ["mixed_low_quality.ab1", "mixed_high_quality.ab1"])
def test_a_mixture_differs_whatever_its_qualities(name):
    read = checked(FAULTS / name, FAULTS / "amplicon.fa")
    assert (read.verdict, read.summary) == ("differs", "mixed")
    assert [(each.ref_start, each.second) for each in read.mixed] == [(301, (300, "TAG", "T"))]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(20))
def test_the_second_allele_is_spelled_as_if_it_were_read_alone(kind, seed):
    rng = random.Random(seed)
    lowest = 0.33 if kind == "substitution" else 0.22
    made = planted(rng, kind, rng.uniform(lowest, 1 - lowest), at=None if seed else 40)
    read = checked(made.read, made.reference)
    assert read.verdict == "differs"
    assert [each.second for each in read.mixed] == spelled(checked(made.second_alone, made.reference))
    assert read.mixed[0].share == pytest.approx(made.share, abs=0.17 if kind == "substitution" else 0.06)
    assert len(spelled(read)) <= 1
    assert read.unexplained < 20


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flaw_is_no_mixture(flaw):
    rng = random.Random(flaw)
    assert [found for _ in range(40) if (found := mixtures_against(*flawed(rng, flaw)))] == []


@pytest.mark.parametrize(
    "alleles",
    [
        [(GENE, 0.4), (without(200, 3), 0.3), (without(200, 8), 0.3)],
        [(without(200, 3), 0.5), (without(200, 8), 0.5)],
        [(GENE, 0.6), (GENE[:200] + bases(random.Random(1), 400), 0.4)],
        [(GENE, 0.6), (GENE[:200] + bases(random.Random(1), 30) + GENE[230:], 0.4)],
    ],
    ids=["three alleles", "two indels", "another insert", "another guide"],
)
@pytest.mark.parametrize("seed", range(3))
def test_what_no_one_change_explains_is_just_mixed(alleles, seed):
    read = checked(read_of(*alleles, seed=seed))
    (mixture,) = read.mixed
    assert (read.verdict, mixture.second) == ("differs", None)
    assert mixture.ref_start == pytest.approx(201, abs=6)


def test_a_trace_may_be_mixed_from_its_first_base():
    read = checked(read_of((GENE, 0.75), (GENE[9:], 0.25)))
    assert (read.verdict, [each.read_start for each in read.mixed]) == ("differs", [1])


def test_new_bases_at_a_deletion_make_a_replacement():
    gene = GENE[:200] + "GACCCTCCA" + GENE[200:]
    read = read_of((gene, 0.5), (GENE[:200] + "TG" + GENE[200:], 0.5))
    assert [each.second for each in mixtures_against(read, Record("gene", gene))] == [(201, "GACCCTCCA", "TG")]


@pytest.mark.parametrize(("position", "share"), [(100, 0.5), (300, 0.2)])
def test_a_difference_of_both_alleles_is_listed_where_the_calls_hold(position, share):
    new = "A" if GENE[position - 1] != "A" else "C"
    clone = GENE[: position - 1] + new + GENE[position:]
    read = checked(read_of((clone, 1 - share), (clone[:200] + clone[205:], share)))
    assert read.mixed
    assert spelled(read) == [(position, GENE[position - 1], new)]


def test_ranges_keep_their_records_positions():
    read = read_of((GENE, 0.6), (without(200, 5), 0.4))
    (whole,) = mixtures_against(read, REFERENCE)
    assert mixtures_against(read, REFERENCE.cut(101, 900)) == (whole,)
    assert mixtures_against(read.cut(30, 180), REFERENCE) == ()
    assert mixtures_against(read.cut(250, 400), REFERENCE) == (Mixture(250, 400, whole.share, whole.second, 250, 400),)


def test_the_words_follow_the_reads_direction():
    deletion = Mixture(10, 300, 0.21, SecondAllele(298, "TAG", "T"), 50, 340)
    assert mixture_words(deletion, "-") == (
        "mixed from about 300 down to 10 (~20%): second allele lacks 2 bases, 298 TAG>T"
    )
    site = Mixture(30, 30, 0.33, SecondAllele(30, "A", "G"), 27, 27)
    assert mixture_words(site, "+") == "mixed at 30 (~35%): second allele has A>G"


@pytest.mark.parametrize("seed", range(3))
def test_a_pool_of_many_indels_is_mixed(seed):
    read = read_of((GENE, 0.3), (without(200, 1), 0.2), *((without(200, n), 0.1) for n in (2, 4, 7, 11, 16)), seed=seed)
    (mixture,) = mixtures_against(read, REFERENCE)
    assert mixture.ref_start == pytest.approx(201, abs=6)


def test_a_neighbours_shoulder_is_no_mixture():
    letters, scores, channels, peaks = mixed_signals(random.Random(0), [(GENE[:600], 1.0)])
    at = next(k for k in range(200, 600) if GENE[k - 1] == GENE[k + 1] != GENE[k])
    signal, span = channels[GENE[at - 1]], slice(peaks[at - 1], peaks[at + 1])
    signal[span] = signal[span].clip(400)
    signal[peaks[at]] += 20
    assert mixtures_against(as_read(letters, scores, channels, peaks), REFERENCE) == ()


def test_a_read_that_fades_is_not_mixed():
    letters, scores, channels, peaks = mixed_signals(random.Random(0), [(GENE[:600], 1.0)])
    *_, noise, _ = mixed_signals(random.Random(1), [(GENE[600:], 1.0)])
    left = np.interp(np.arange(len(noise["A"])), [peaks[200], peaks[350]], [1, 0.02])
    faded = {base: left * signal + 0.03 * noise[base] for base, signal in channels.items()}
    assert mixtures_against(as_read(letters, scores, faded, peaks), REFERENCE) == ()


def test_each_base_of_a_mixed_codon_is_a_site():
    codon = GENE[300:303].translate(str.maketrans("ACGT", "CGTA"))
    read = read_of((GENE, 0.6), (GENE[:300] + codon + GENE[303:], 0.4))
    expected = [(301 + k, GENE[300 + k], codon[k]) for k in range(3)]
    assert [each.second for each in mixtures_against(read, REFERENCE)] == expected


def with_substitution(at):
    return GENE[:at] + other_base(random.Random(0), GENE[at]) + GENE[at + 1 :]


def pool(seed):
    """Of so many alleles that none is left to tell by itself."""
    return read_of((GENE, 0.16), *((without(200, count), 0.07) for count in range(1, 13)), seed=seed)


@pytest.mark.parametrize("seed", range(5))
def test_a_pool_is_mixed_against_its_control_and_against_its_own_calls(seed):
    for reference in (read_of((GENE, 1.0), seed=seed), pool(seed)):
        read = checked(pool(seed), reference)
        assert (read.verdict, read.summary) == ("differs", "mixed")
        assert read.mixed[0].ref_start == pytest.approx(201, abs=6)


@pytest.mark.parametrize("seed", range(5))
def test_a_pool_is_mixed_in_a_noisy_trace(seed):
    alleles = [(GENE[:600], 0.4), *((without(200, count)[:600], 0.2) for count in (1, 4, 9))]
    (mixture,) = mixtures_against(as_read(*mixed_signals(random.Random(seed), alleles, noise=0.15)), REFERENCE)
    assert mixture.ref_start == pytest.approx(201, abs=10)


def with_weak_second_peak(seed):
    """Call 301 gives 17% of its peak to another base, and its quality does not show it."""
    letters, scores, channels, peaks = mixed_signals(random.Random(seed), [(GENE[:600], 1.0)])
    own, other = GENE[300], with_substitution(300)[300]
    bell = np.exp(-((np.arange(len(channels[own])) - peaks[300]) ** 2) / 12)
    moved = 0.17 * channels[own][peaks[300]] * bell
    channels |= {own: channels[own] - moved, other: np.maximum(channels[other], moved)}
    return as_read(letters, [40] * len(scores), channels, peaks)


@pytest.mark.parametrize("seed", range(5))
def test_a_weak_second_peak_leaves_its_base_open(seed):
    (clone,) = engine.check(with_weak_second_peak(seed).cut(30, 500), REFERENCE).clones
    assert (clone.verdict, clone.mixed) == ("matches", ())
    assert np.flatnonzero(~mask_of(clone.confirmed, len(GENE))[50:480]).tolist() == [250]


def test_a_weak_second_peak_is_open_on_the_reverse_strand_too():
    found = checked(with_weak_second_peak(0), Record("gene", reverse_complement(GENE)))
    assert weights_of(found, len(GENE))[::-1][299:302].tolist() == [40, 0, 40]


def test_a_site_is_mixed_where_the_reference_has_a_code():
    read = read_of((GENE, 0.5), (with_substitution(300), 0.5))
    (mixture,) = mixtures_against(read, Record("gene", GENE[:300] + "N" + GENE[301:]))
    assert (mixture.ref_start, mixture.second) == (301, None)


def test_a_mixture_beyond_the_reference_is_none():
    assert mixtures_against(pool(0), Record("insert", GENE[:200])) == ()
    assert mixtures_against(read_of((GENE, 0.5), (with_substitution(200), 0.5)), Record("insert", GENE[:200])) == ()


def test_a_bubble_is_no_mixture():
    letters, scores, channels, peaks = mixed_signals(random.Random(0), [(GENE[:600], 1.0)])
    bell = np.exp(-(((np.arange(len(channels["A"])) - peaks[300]) / 4) ** 2))
    lifted = {base: signal + 1500 * bell for base, signal in channels.items()}
    assert mixtures_against(as_read(letters, scores, lifted, peaks), REFERENCE) == ()


def test_a_controls_poor_call_is_no_confident_difference():
    control = read_of((with_substitution(300), 1.0))
    poor = replace(control, quality=control.quality[:300] + "(" + control.quality[301:])
    assert len(spelled(checked(read_of((GENE, 1.0)), control))) == 1
    assert spelled(checked(read_of((GENE, 1.0)), poor)) == []


def test_the_noisy_end_of_the_sample_trace_is_no_mixture():
    assert checked(PLASMID.with_name("simulated_reads") / "sim_missense.ab1", PLASMID).mixed == ()


@pytest.mark.parametrize("count", [2, 5, 8, 11, 14, 20])
@pytest.mark.parametrize("step", [1, 2, 3])
def test_mixed_bases_close_together_are_not_each_others_noise(count, step):
    changed = range(300, 300 + count * step, step)
    other = "".join(other_base(random.Random(k), base) if k in changed else base for k, base in enumerate(GENE))
    mixtures = mixtures_against(read_of((GENE, 0.6), (other, 0.4)), REFERENCE)
    assert all(any(each.ref_start <= k + 1 <= each.ref_end for each in mixtures) for k in changed)
