import csv
import io
import json
import random
import shutil
import subprocess
from dataclasses import replace

import pytest

from engine import InputError, Record, check, format_check
from engine.writing.layout import Layout
from tests.engine.analysis.clones.clones import GENES, LENGTH, Mutation, bases, fasta, planted, plasmid, read_of

RING = plasmid(3)
NO_START = Mutation(202, 1, "C")


def tool(name, *arguments):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return subprocess.run([name, *map(str, arguments)], capture_output=True, text=True, check=True)


def records(vcf):
    return [line.split("\t") for line in vcf.splitlines() if not line.startswith("#")]


@pytest.fixture(scope="module")
def many():
    rng, reads = random.Random(0), [Record("poor", "ACGT"), Record("foreign", bases(random.Random(9), 200))]
    for number in range(40):
        start = rng.randrange(LENGTH) + 1
        mutations = planted(rng, RING, start, 600)
        reads.append(read_of(RING, start, 600, mutations, number % 2, poor_ends=rng, id=f"clone{number % 30}"))
    at_origin = [Mutation(position, size, "") for position in range(1494, 1501) for size in (1, 3, 9)]
    at_origin += [Mutation(position, 0, new) for position in (1, 2, 1500) for new in ("A", "C", "G", "TT")]
    at_origin += [Mutation(1, 2, ""), Mutation(2, 1, ""), Mutation(5, 1, "N"), Mutation(6, 1, "R")]
    return check([*reads, *(read_of(RING, 1401, 200, [each]) for each in at_origin)], RING)


def test_bcftools_norm_changes_nothing(many, tmp_path):
    (tmp_path / "ring.fa").write_text(fasta(RING))
    (tmp_path / "reads.vcf").write_text(vcf := format_check(many, "vcf"))
    done = tool("bcftools", "norm", "--fasta-ref", tmp_path / "ring.fa", "--check-ref", "e", tmp_path / "reads.vcf")
    assert [row[:8] for row in records(done.stdout)] == [row[:8] for row in records(vcf)]
    assert len(records(vcf)) > 200 and "[W::" not in done.stderr


def test_samtools_reads_every_read_and_counts_the_same_differences(many, tmp_path):
    (tmp_path / "ring.fa").write_text(fasta(RING))
    (tmp_path / "reads.sam").write_text(format_check(many, "sam"))
    assert tool("samtools", "calmd", tmp_path / "reads.sam", tmp_path / "ring.fa").stderr == ""
    assert int(tool("samtools", "view", "-c", "-F", "0x900", tmp_path / "reads.sam").stdout) == len(many.reads)
    assert int(tool("samtools", "view", "-c", "-f", "4", tmp_path / "reads.sam").stdout) == 2


def test_json():
    result = check([read_of(RING, 101, 200, [NO_START], reverse=True), Record("short", "ACGT")], RING)
    data = json.loads(format_check(result, "json"))
    assert data["reference"] == {"id": "plasmid", "length": 1500, "circular": True}
    assert (data["covered"], data["notices"]) == ([[101, 300]], [])
    effects = [{"feature": "forward", "kind": "start lost", "change": "M1T"}]
    difference = {"position": 202, "ref": "T", "alt": "C", "quality": None, "confident": True}
    assert data["reads"][0] == {
        "structural_variants": [],
        "copies": 1,
        "mixed": [],
        "reference_id": "plasmid",
        "reference_share": 200 / 1500,
        **{"id": "read", "length": 200, "verdict": "differs", "strand": "-", "unexplained": 0},
        **{"read_start": 1, "read_end": 200, "ref_start": 101, "ref_end": 300},
        "differences": [difference | {"features": ["forward"], "effects": effects}],
    }
    # The bases at a read's very ends, and the changed one, are not confirmed.
    assert 180 / 1500 < data["clones"][0]["reference_share"] < 200 / 1500
    assert data["reads"][1].keys() == data["reads"][0].keys() and data["reads"][1]["ref_start"] is None


def test_tsv_has_every_read_and_every_difference(many):
    rows = list(csv.DictReader(io.StringIO(format_check(many, "tsv")), delimiter="\t"))
    expected = [(read.id, str(each and each.position)) for read in many.reads for each in read.differences or [""]]
    assert [(row["id"], row["position"]) for row in rows] == expected


def test_vcf_tells_absent_from_unknown():
    reads = [read_of(RING, 101, 200, [NO_START]), read_of(RING, 101, 200), read_of(RING, 501, 200)]
    (row,) = records(format_check(check(reads, RING), "vcf"))
    assert row[6:] == ["PASS", "FEATURES=forward;EFFECTS=forward|start_lost|M1T", "GT:BQ", "1:.", "0", "."]


def test_text():
    rng = random.Random(0)
    reads = [read_of(RING, 151, 400, [NO_START], reverse=k, poor_ends=rng, id=f"clone{k}") for k in (0, 1)]
    reads += [read_of(RING, 101, 200, [Mutation(250, 1, "N")], id="clone2"), Record("failed", "NNNN")]
    assert format_check(check(reads, RING)).splitlines() == [
        "4 reads against plasmid (1,500 nt, circular): 1 matches, 2 differ, 1 poor",
        "Read    Verdict  Covers",
        "clone0  differs  151-550 (+)  forward M1T",
        "clone1  differs  151-550 (-)  forward M1T",
        "clone2  matches  101-300 (+)  identical, over 12%; 329 codons open",
        "failed  poor                  0 good bases",
        "",
        "clone0, clone1",
        "  202 T>C, forward M1T (start lost), Q55",
        "",
        "Unconfirmed clone2: 1-104 (over the origin codons 34-68),",
        "              250 (forward codon 17), 293-1500 (5 genes)",
    ]


@pytest.mark.parametrize("width", [72, 80])
def test_text_keeps_to_its_width(many, width):
    assert max(map(len, format_check(many, layout=Layout(width=width)).splitlines())) <= width


@pytest.mark.parametrize("format", ["text", "json", "tsv", "vcf", "sam"])
def test_names_stay_text(format):
    name = '=A1\x1b[2J\t"[b];x,y\nz'
    reference = replace(RING, id=name, features=tuple(replace(gene, name=name) for gene in GENES))
    plainly, oddly = (
        format_check(check([read_of(RING, 101, 200, [NO_START], id=id)], each), format)
        for id, each in (("read", RING), (name, reference))
    )
    assert "\x1b" not in oddly and oddly.count("\t") == plainly.count("\t")
    assert not any(line.startswith("z") for line in oddly.splitlines())
    if format == "tsv":
        assert not any(field.startswith("=") for line in oddly.splitlines() for field in line.split("\t"))
    if format == "vcf":
        assert [len(item.split("=")) for item in records(oddly)[0][7].split(";")] == [2, 2]


def test_an_unknown_format_is_refused(many):
    with pytest.raises(InputError, match="choose from text"):
        format_check(many, "paf")
