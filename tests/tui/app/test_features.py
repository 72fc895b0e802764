"""The list of features, and their tracks."""

from pathlib import Path

import numpy as np
import pytest

from engine import Feature, Record, Span, align
from tests.faults import FAULTS
from tests.tui.app.driving import launch, started
from tests.tui.commands.shell import SAMPLES
from tui.app.style.features import block_feature_lines, feature_lines
from tui.commands.opening import launch_for
from tui.commands.request import Request

SWISSPROT = Path("/usr/share/EMBOSS/test/swiss/seq.dat")
READ, REFERENCE, GFF = (str(FAULTS / name) for name in ("poly.fa", "poly_ref.fa", "poly.gff3"))


def row_of(user, words):
    return next(line for line in user.lines if words in line).split()


@pytest.mark.skipif(not SWISSPROT.exists(), reason="emboss-test is not installed")
@pytest.mark.parametrize("size", [(80, 24), (120, 40)])
async def test_one_key_shows_that_the_retinals_lysine_is_kept(size):
    given = launch_for(Request((str(SWISSPROT),), {"a_id": "OPS2_DROME", "b_id": "OPSD_HUMAN"}))
    async with started(given, size) as user:
        await user.press("8")
        *_, in_b, in_a, sure, outcome = row_of(user, "K296")
        assert (in_b, in_a, outcome) == ("K296", "K326", "kept") and int(sure.strip(">%")) >= 90
        await user.press("down", "down", "down", "enter")
        assert user.view.cursor == (326, 296) and "◆Retinal" in user.screen


@pytest.mark.parametrize("split", ["", "true"])
async def test_the_features_of_a_serve_if_b_has_none(split):
    async with started(launch(FAULTS / "poly.gb", READ, split=split), (80, 24)) as user:
        await user.press("8")
        assert "of A; 1 gene: 1 changed" in user.screen and "L70R" in row_of(user, "pol1")
        assert user.session.tab.command().startswith(f"alignscope align {READ} {FAULTS / 'poly.gb'}")


async def test_a_split_alignment_lists_its_genes_and_exports_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with started(launch(SAMPLES / "pmg103_flipped.fa", SAMPLES / "pmg103.embl"), (80, 24)) as user:
        await user.press("8")
        assert "E36V" in user.lines[3]
        await user.press("e", "down", "enter", "enter")
        assert (tmp_path / "features.tsv").read_text().splitlines()[1].endswith("\tE36V")


async def test_an_annotation_is_opened_by_name_and_undone():
    async with started(launch(READ, REFERENCE), (80, 24)) as user:
        assert "Features" not in user.lines[0]
        await user.run("annotation")
        await user.type(GFF)
        await user.press("enter")
        assert "L70R" in row_of(user, "pol1") and f"--annotation {GFF}" in user.session.tab.command()
        await user.press("3")
        assert "pol1 L70R" in user.screen
        await user.press("Z", "8")
        assert "Neither sequence has features" in user.screen


async def test_the_annotation_outlives_a_new_range_and_reaches_a_check():
    options = {"annotation": GFF, "features": "true", "b_range": "1-400"}
    async with started(launch_for(Request((READ, REFERENCE), options))) as user:
        assert "66% aligned" in user.screen
        await user.fill("b_range", "1-653")
        assert "L70R" in user.screen and "% aligned" not in user.screen
    async with started(launch_for(Request((READ, READ, REFERENCE), {"annotation": GFF}))) as user:
        assert "L70R" in user.screen and "--annotation" in user.session.tab.command()


@pytest.mark.parametrize(
    ("other", "settings", "lines"),
    [
        ("GGATGAAATGGTAACC", {}, ["  ━━ tiny ━━━▶", "   M  K  W  *"]),
        ("GGTTACCATTTCATCC", {"strand": "reverse"}, ["  ◀━━ tiny ━━━", "   *  W  K  M"]),
        ("MKW", {"translate": True, "mode": "local"}, ["━ tiny ━▶", " M  K  W"]),
    ],
)
def test_a_block_has_the_features_of_a_if_b_has_none(other, settings, lines):
    annotated = Record("gene", "GGATGAAATGGTAACC", features=(Feature("tiny", "CDS", (Span(3, 14),)),))
    alignment = align(annotated, other, **settings)
    drawn, _ = block_feature_lines(alignment, alignment.shown_columns(0, alignment.column_count), 2)
    assert ["".join(text for text, _ in line).rstrip() for line in drawn] == lines


def test_sites_and_domains_get_room_before_variants():
    def feature(name, type, start, end):
        return Feature(name, type, (Span(start, end, ""),))

    variants = [feature("A -> V", "VARIANT", k, k) for k in range(1, 31, 2)]
    features = *variants, feature("Kinase", "DOMAIN", 3, 22), feature("Acid", "ACT_SITE", 10, 10)
    record = Record("protein", "A" * 30, features=features)

    def drawn(rows):
        lines, left_out = feature_lines(record, np.arange(1, 31), rows, {})
        return ["".join(text for text, _ in line).rstrip() for line in lines], left_out

    assert drawn(2) == (["  ━━━━━━ Kinase ━━━━━━", "         ◆Acid"], 0)
    assert drawn(3)[0] == [" ".join("·" * 15), *drawn(2)[0]]
