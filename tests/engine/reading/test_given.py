"""Every public function takes a path, an open file, records and a dict of named sequences."""

import io
from collections import Counter
from contextlib import ExitStack

import pytest
from Bio import SeqIO

import engine
from tests.tui.commands.shell import SAMPLES

GENE = engine.read_sequence(SAMPLES / "fau_gene.fa").record.letters
A, B = GENE[400:640], GENE[:1200]

# Each gives the names of A and B, and a number that needs all of their letters.
CALLS = {
    "align": lambda a, b: _of_alignment(engine.align(a, b, mode="local")),
    "align_many": lambda a, b: _of_alignment(next(engine.align_many([(a, b)], mode="local"))),
    "solve": lambda a, b: _of_alignment(engine.solve(a, b, mode="local").alignment),
    "compare": lambda a, b: _of_alignment(dict(engine.compare(a, b))["local"]),
    "split_align": lambda a, b: _of_alignment(*engine.split_align(a, b).alignments),
    "check": lambda a, b: _of_alignment(*(read.alignments[0] for read in engine.check(a, b).reads)),
    "score": lambda a, b: ("x", "y", engine.score(a, b, mode="local") // 2),
    "search": lambda a, b: ((found := engine.search(a, b)).query.id, found.hits[0].record.id, found.hits[0].score // 2),
    "dotplot": lambda a, b: ((plot := engine.dotplot(a, b)).a.id, plot.b.id, len(plot.a)),
    "place_primers": lambda a, b: _of_site(max(engine.place_primers(a, b).sites, key=lambda site: site.score)),
}
FORMS = {
    "str": lambda path, _: str(path),
    "Path": lambda path, _: path,
    "text file": lambda path, stack: stack.enter_context(path.open()),
    "binary file": lambda path, stack: stack.enter_context(path.open("rb")),
    "StringIO": lambda path, _: io.StringIO(path.read_text()),
    "record": lambda path, _: engine.read_sequence(path).record,
    "dict": lambda path, _: {each.id: each.letters for each in engine.read_records(path)},
    "Biopython's dict": lambda path, _: SeqIO.to_dict(SeqIO.parse(path, "fasta")),
}


def _of_alignment(alignment):
    return alignment.a.record.id, alignment.b.record.id, alignment.identities


def _of_site(site):
    return site.primer.id, site.reference.id, site.score


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", CALLS)
def test_each_function_takes_each_form(name, form, tmp_path):
    paths = tmp_path / "a.fa", tmp_path / "b.fa"
    for path, id, letters in zip(paths, "xy", (A, B), strict=True):
        path.write_text(f">{id}\n{letters[:120]}\n{letters[120:]}\n")
    with ExitStack() as stack:
        assert CALLS[name](*(FORMS[form](path, stack) for path in paths)) == ("x", "y", len(A))


def test_open_traces_are_checked_as_their_paths_are():
    paths, reference = sorted((SAMPLES / "simulated_reads").glob("*.ab1")), SAMPLES / "pmg103.embl"
    with ExitStack() as stack:
        result = engine.check([stack.enter_context(path.open("rb")) for path in paths], reference)
    assert engine.format_check(result) == engine.format_check(engine.check(paths, reference))


def test_a_split_alignment_takes_every_record_of_a_file_with_its_features():
    result = engine.split_align(io.StringIO(f">one\n{GENE[:600]}\n>two\n{GENE[900:]}\n"), GENE)
    assert [each.id for each in result.a] == ["one", "two"]
    result = engine.split_align(str(SAMPLES / "pmg103_flipped.fa"), str(SAMPLES / "pmg103.embl"))
    assert result.structural_variants[0].features


def test_a_pair_warns_of_the_records_that_it_leaves():
    with pytest.warns(UserWarning, match="first of 2 records"):
        assert engine.score(io.StringIO(">x\nACGT\n>y\nTTTT\n"), "ACGT") == 8


def test_a_counter_of_sequences_is_searched_by_its_keys():
    assert engine.search("GATTACA", Counter(["CCCC", "GATTACA"])).hits[0].record.letters == "GATTACA"
