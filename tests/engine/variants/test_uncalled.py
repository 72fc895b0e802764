"""A run of N is not called."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

from engine import Feature, Record, Settings, Span, check, differences, format_alignments, read_sequence, solve
from engine.analysis.clones.coverage import uncovered_features
from engine.variants.uncalled import uncalled_bases
from tests.engine.analysis.clones.clones import Mutation, plasmid, read_of

FAULTS = Path(__file__).parents[2] / "faults"
RING = plasmid(3)


def only(read, reference):
    (checked,) = check([read], reference).reads
    return checked


def test_a_masked_stretch_holds_no_substitutions():
    result = solve(*(read_sequence(FAULTS / name).record for name in ("masked.fa", "plasmid.gb")), Settings())
    assert [each.kind for each in differences(result.alignment)] == ["substitution"]
    assert uncalled_bases(result.alignment) == 300
    text = format_alignments(result, "differences")
    assert "(1 substitution," in text and "300 bases not called" in text


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("size", [2, 9])
@pytest.mark.parametrize("in_reference", [False, True])
def test_a_run_is_not_covered(in_reference, size, reverse):
    masked = replace(RING, letters=RING.letters[:49] + "N" * size + RING.letters[49 + size :])
    source, reference = (RING, masked) if in_reference else (masked, RING)
    result = check([read_of(source, 1401, 300, reverse=reverse)], reference)
    (read,) = result.reads
    assert (read.differences, uncalled_bases(read.alignment)) == ((), size)
    assert result.covered == ((1, 49), (50 + size, 200), (1401, 1500))
    assert read.reference_share == (300 - size) / 1500


@pytest.mark.parametrize("codes", ["N", "RY", "NR"])
def test_a_lone_n_and_other_codes_stay_doubtful(codes):
    read = only(read_of(RING, 101, 300, [Mutation(250, len(codes), codes)]), RING)
    assert [(each.alt, each.confident) for each in read.differences] == [(code, False) for code in codes]
    assert uncalled_bases(read.alignment) == 0


def test_asparagines_are_called():
    alignment = solve("MKWNNWLEF", "MKWDDWLEF", Settings()).alignment
    assert (len(differences(alignment)), uncalled_bases(alignment)) == (2, 0)


@pytest.mark.parametrize("seed", range(5))
def test_uncovered_bases_are_those_of_counting(seed):
    rng = random.Random(seed)
    edges = sorted(rng.sample(range(1, 200), 4 * seed))
    covered = list(zip(edges[::2], edges[1::2], strict=True))
    features = [Feature("f", "gene", (Span(k, k + rng.randrange(20)), Span(k + 30, k + 33))) for k in range(1, 160)]
    inside = {position for start, end in covered for position in range(start, end + 1)}
    outside = [sum(p not in inside for s in each.spans for p in range(s.start, s.end + 1)) for each in features]
    found = uncovered_features(Record("r", "A" * 200, features=tuple(features)), covered)
    assert [each[:2] for each in found] == [each for each in zip(features, outside, strict=True) if each[1]]
