import re
import shutil
import subprocess
from itertools import islice

import pytest

from engine import InputError, Record, Scoring, Settings, solve
from engine.sequences.letters import reverse_complement
from engine.writing.alignments import format_alignments
from tests.engine.writing.pairs import BASES, related

needs_samtools = pytest.mark.skipif(not shutil.which("samtools"), reason="samtools is not installed")


def records(result, alignments=None, format="sam"):
    text = format_alignments(result, format, alignments)
    return [line.split("\t") for line in text.splitlines() if not line.startswith("@")]


def calmd(folder, sam, reference):
    name = re.search(r"SN:(\S+)", sam)[1]
    (folder / "ref.fa").write_text(f">{name}\n{reference}\n")
    (folder / "ref.fa.fai").unlink(missing_ok=True)
    done = subprocess.run(["samtools", "calmd", "-", folder / "ref.fa"], input=sam, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return [re.sub(r"\tMD:Z:\S+", "", line) for line in done.stdout.splitlines() if not line.startswith("@")]


@needs_samtools
@pytest.mark.parametrize("mode", ["global", "local", "overlap", "fit"])
@pytest.mark.parametrize("strand", ["forward", "reverse"])
@pytest.mark.parametrize("alphabet", [BASES, BASES * 3 + "NRYKB"])
def test_calmd_corrects_nothing(tmp_path, mode, strand, alphabet):
    for seed in range(4):
        a, b = related(seed, alphabet)
        a = reverse_complement(a) if strand == "reverse" else a
        query = Record("@read (1)", a.replace("T", "U") if seed == 2 else a, quality=("!5I" * len(a))[: len(a)])
        reference = Record("*chr[1], x", b)
        if seed % 2:
            query, reference = query.cut(3, len(a) - 5), reference.cut(8, len(b) - 1)
        result = solve(query, reference, Settings(mode=mode, strand=strand, type="dna"))
        sam = format_alignments(result, "sam", islice(result.alignments(), 3))
        assert calmd(tmp_path, sam, b) == [line for line in sam.splitlines() if not line.startswith("@")]


def test_clips_flag_and_qualities_on_the_reverse_strand():
    read = Record("read", "AAAAA" + reverse_complement("CCC" + "GATTACAGATTACA" + "C") + "AA")
    read = Record("read", read.letters, quality="".join(map(chr, range(40, 65)))).cut(6, 23)
    (line,) = records(solve(read, Record("ref", "TTTTGATTACAGATTACATT"), Settings(mode="local", strand="both")))
    assert line[:9] == ["read", "16", "ref", "5", "255", "2H3S14=1S5H", "*", "0", "0"]
    assert line[9:] == ["CCCGATTACAGATTACAC", read.quality[::-1], "NM:i:0", "AS:i:28"]


def test_end_deletions_move_the_position_and_end_insertions_stay():
    assert records(solve("GATTACA", "CCGATTACATTT"))[0][3:6] == ["3", "255", "7="]
    assert records(solve("GATTACA", "CCGATTACATTT"))[0][11:] == ["NM:i:0", "AS:i:-6"]
    assert records(solve("CCGATTACATTT", "GATTACA"))[0][3:6] == ["1", "255", "2I7=3I"]


def test_a_u_in_the_reference_counts_as_t():
    assert records(solve("GAUUACA", "GATUACA"))[0][9:12] == ["GATTACA", "*", "NM:i:0"]


@pytest.mark.parametrize(
    ("scoring", "tags"),
    [
        (Scoring(match=0.6), ["AS:i:2", "sc:Z:2.4"]),
        (Scoring(distance=True, match=1, mismatch=2), ["AS:i:-4", "sc:Z:4"]),
        (Scoring(match=10**9), ["AS:i:2147483647", "sc:Z:4000000000"]),
    ],
)
def test_scores_that_as_cannot_hold(scoring, tags):
    assert records(solve("ACGT", "ACGT", Settings(scoring)))[0][12:] == tags


@pytest.mark.parametrize(("a", "b", "mode"), [("AAAA", "CCCC", "local"), ("", "ACGT", "global"), ("AC", "", "global")])
def test_no_pairs_means_unmapped(a, b, mode):
    result = solve(a, b, Settings(mode=mode))
    assert records(result) == [["A", "4", "*", "0", "0", "*", "*", "0", "0", a or "*", "*"]]
    assert "LN:0" not in format_alignments(result, "sam")
    assert format_alignments(result, "paf") == ""


def test_further_hits_are_secondary():
    result = solve("GATTACAGG", "GATTACAGGTTTTTCCTGTAATC", Settings(mode="local", strand="both"))
    assert [(line[1], line[3]) for line in records(result, islice(result.hits(), 2))] == [("0", "1"), ("272", "15")]


def test_paf_counts_from_zero_on_the_forward_strand():
    query = Record("q", "GG" + reverse_complement("GATTACAGCTTACAGGA") + "GGG")
    result = solve(query, Record("t", "TTTTGATTACAGATTACAGGATT").cut(2, 23), Settings(mode="local", strand="both"))
    assert records(result, format="paf") == [
        [
            "q",
            "22",
            "2",
            "19",
            "-",
            "t",
            "23",
            "4",
            "21",
            "16",
            "17",
            "255",
            "NM:i:1",
            "AS:i:29",
            "tp:A:P",
            "cg:Z:8=1X8=",
        ]
    ]


def test_sam_is_refused_for_proteins():
    with pytest.raises(InputError, match="nucleotides"):
        format_alignments(solve("MWHW", "MWW"), "sam")
