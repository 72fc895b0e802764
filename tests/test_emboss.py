"""The presets against EMBOSS itself."""

import io
import shutil
import subprocess

import pytest
from Bio import Align

from engine import Settings, solve
from engine.reading import read_sequence
from engine.writing.alignments import format_alignments
from tests.engine.writing.pairs import BASES, RESIDUES, related
from tests.tui.commands.shell import SAMPLES, as_json

TOOLS = ("needle", "water", "stretcher")
needs_emboss = pytest.mark.skipif(not all(map(shutil.which, TOOLS)), reason="EMBOSS is not installed")


def emboss_text(tool, a, b, type):
    kind = "nucleotide" if type == "dna" else "protein"
    command = [tool, f"asis:{a}", f"asis:{b}", f"-s{kind}1", f"-s{kind}2", "-auto", "-stdout", "-aformat", "srspair"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def emboss_score(tool, a, b, type):
    return float(emboss_text(tool, a, b, type).split("# Score:")[1].split()[0])


def our_score(tool, a, b, type):
    return as_json("align", a, b, "--preset", tool, "--type", type)["score"]


def sample(name):
    return read_sequence(SAMPLES / f"{name}.fa").record.letters


def test_haemoglobins():
    files = SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa"
    assert as_json("align", *files)["score"] == 282
    (needle,) = as_json("align", *files, "--preset", "needle")["alignments"]
    assert [needle[key] for key in ("score", "identities", "similarities", "gaps", "length")] == [292.5, 65, 90, 9, 149]


@needs_emboss
@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize(
    ("a", "b", "type"),
    [("hba_human", "hbb_human", "protein"), ("laci_ecoli", "hbb_human", "protein"), ("fau_mrna", "fau_gene", "dna")],
)
def test_real_pairs(tool, a, b, type):
    assert our_score(tool, sample(a), sample(b), type) == emboss_score(tool, sample(a), sample(b), type)


@needs_emboss
@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize(
    ("type", "alphabet"), [("dna", BASES), ("dna", BASES * 5 + "URYSWKMBDHVN"), ("protein", RESIDUES + "BZX")]
)
def test_seeded_pairs(tool, type, alphabet):
    for seed in range(5):
        a, b = related(seed, alphabet)
        assert our_score(tool, a, b, type) == emboss_score(tool, a, b, type), seed


@needs_emboss
def test_the_layout_is_needles():
    a, b = sample("hba_human"), sample("hbb_human")
    ours = format_alignments(solve(a, b, Settings(preset="needle")), "emboss")
    theirs = emboss_text("needle", a, b, "protein")

    def body(text):
        return [line[13:].rstrip() if line[:1].isalpha() else line.rstrip() for line in text.splitlines() if line]

    ours, theirs = (body(text[text.index("# Gap_penalty") :]) for text in (ours, theirs))
    assert ours == theirs


@needs_emboss
@pytest.mark.parametrize(
    ("tool", "a", "b", "theirs", "best"),
    [("needle", "CAGGCGG", "CCAGAAA", 3.5, 4), ("needle", "GAAT", "G", 0, 5), ("water", "TACC", "TGGG", 1, 5)],
)
def test_where_emboss_is_not_optimal(tool, a, b, theirs, best):
    referee = Align.PairwiseAligner(
        substitution_matrix=Align.substitution_matrices.load("NUC.4.4"), open_gap_score=-10, extend_gap_score=-0.5
    )
    if tool == "needle":
        referee.end_gap_score = 0
    else:
        referee.mode = "local"
    assert Align.read(io.StringIO(emboss_text(tool, a, b, "dna")), "emboss").annotations["Score"] == theirs
    assert our_score(tool, a, b, "dna") == referee.score(a, b) == best
