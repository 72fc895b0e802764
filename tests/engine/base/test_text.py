"""Names that differ stay different when they are shortened."""

import random

import pytest

from engine import Record, align
from engine.base.text import shortened, shortened_apart
from engine.sequences.names import short_names


@pytest.mark.parametrize(
    ("names", "width", "expected"),
    [
        (["HBA_HUMAN", "HBB_HUMAN"], 6, ["HBA_H…", "HBB_H…"]),
        (["influenza_2009_HA", "influenza_2019_HA"], 10, ["in…2009_HA", "in…2019_HA"]),
        (["long_sample_1", "long_sample_2", "short"], 8, ["long_s…1", "long_s…2", "short"]),
        (["twice_the_same", "twice_the_same"], 6, ["twice…", "twice…"]),
    ],
)
def test_the_place_where_names_part_is_kept(names, width, expected):
    assert shortened_apart(names, width, "…") == expected


@pytest.mark.parametrize("dots", ["…", "..."])
def test_any_names_stay_as_many_and_fit(dots):
    chance = random.Random(1)
    for _ in range(500):
        stem, width = "".join(chance.choices("ab_1", k=30)), chance.randrange(4, 25)
        cuts = (chance.randrange(30) for _ in range(chance.randrange(1, 9)))
        names = [stem[:cut] + chance.choice(["", "x", "\x1b", stem[cut + 1 :]]) for cut in cuts]
        short = shortened_apart(names, width, dots)
        assert len(set(short)) == len(set(names)) == len(set(zip(names, short, strict=True))), (names, width)
        assert all(len(name) <= width and name.isprintable() for name in short)


def test_a_name_that_is_like_no_other_is_shortened_as_ever():
    names = ["a" * 30, "b" * 20, "c"]
    assert shortened_apart(names, 20) == [shortened(name, 20) for name in names]


def test_a_database_s_wrapping_stays_where_it_is_the_only_difference():
    assert short_names(["gi|1|ref|NC_1.1|", "gb|X2.1|"]) == ["NC_1.1", "X2.1"]
    assert short_names(ids := ["gi|1|ref|NC_1.1|", "gi|2|ref|NC_1.1|"]) == ids


@pytest.mark.parametrize("format", ["text", "svg", "html"])
def test_printed_rows_have_different_names(format):
    a, b = (Record(f"Escherichia_coli_isolate_{number}", "GATTACA") for number in (17, 18))
    written = align(a, b).format(format)
    assert "...17 1 " in written and "...18 1 " in written
