"""Primer lists as labs keep them."""

import io

import openpyxl
import pytest

from engine import InputError, check, place_primers, read_records, read_sequence
from tests.faults import FAULTS
from tests.tui.commands.shell import SAMPLES

GENE = SAMPLES / "fau_gene.fa"
F, R = "CGCTCAGCAGTGACGTGACA", "GCGGAATTCCAAAGAACATTCCTCTCTCA"
NAMES, NUMBERED = ["fau_F", "fau_R"], ["sequence_1", "sequence_2"]


def triplets(letters):
    return " ".join(letters[at : at + 3] for at in range(0, len(letters), 3))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(("name", "length"), [("primers_bare.txt", 720), ("primers.csv", 729), ("primers_fr.txt", 729)])
def test_each_list_gives_two_primers_and_their_product(name, length):
    result = place_primers(FAULTS / name, GENE)
    assert (len(result.primers), [each.length for each in result.products], result.failures) == (2, [length], ())


LISTS = {
    "bare lines": (f"{F}\n{R}\n", NUMBERED),
    "bare lines under a title": (f"Primers for fau\n\n5'-{F}-3'\n5'-{R}-3'\n", NUMBERED),
    "two on a line": (f"{F} {R}\n", NUMBERED),
    "two with a comma": (f"{F}, {R}\n", NUMBERED),
    "two with their names": (f"F: {F} R: {R}\n", ["F", "R"]),
    "names that are codes": (f"A {F}\nCMV {R}\n", ["A", "CMV"]),
    "names with a space": (f"fau F {F}\nfau R {R}\n", NAMES),
    "names, triplets and notes": (f"fau F  {triplets(F)}  58 C\nfau R  {triplets(R)}  adds EcoRI\n", NAMES),
    "a spaced tail": (f"fau F = {F} and\nfau R = {R[:9].lower()} {R[9:]}\n", NAMES),
    "FASTA": (f">fau F\n{F}\n>fau R\n{R}\n", NAMES),
    "one name twice": (f"fau\t{F}\nfau\t{R}\n", ["fau", "fau#2"]),
    "tabs": (f"fau F\t{F}\nfau R\t{R}\n", NAMES),
    "an order form": (
        f"Order 17;;;;\n\nWell;Oligo name;Scale;Sequence (5'-3');Tm\nA1;fau F;25 nmol;/5Phos/{F};58,1\n"
        f";;;;\nA2;fau R;25 nmol;{R};60,0\nTotal;2;;;\n",
        NAMES,
    ),
    "no header": (f"1|fau F|{F}|ok\n2|fau R|{R}|ok\n", NAMES),
    "the name last": (f'Sequence,Notes,Name\n{F},"old, but good",fau F\n{R},,fau R\n', NAMES),
    "a column for the direction": (f"Gene,Direction,Sequence\nfau,F,{F}\nfau,R,{R}\n", NAMES),
    "a pair in each row": (f"Gene,Forward,Reverse,Amplicon\nfau,{F},{R},{F * 4}\n", ["fau_Forward", "fau_Reverse"]),
    "a named pair in each row": (f"Name,Sequence,Name,Sequence\nfau F,{F},fau R,{R}\n", NAMES),
    "a column of sites": (f"Name,Site,Sequence\nfau F,,{F}\nfau R,GAATTC,{R}\n", NAMES),
    "numbers and comments": (f"#name,sequence\n#1,{F}\n# old,{F[::-1]}\n#2,{R}\n", ["#1", "#2"]),
}


@pytest.mark.parametrize(("text", "names"), LISTS.values(), ids=LISTS)
def test_the_names_and_letters_of_a_list(text, names):
    result = place_primers(io.StringIO(text), GENE)
    assert [(each.id, each.letters) for each in result.primers] == list(zip(names, (F, R), strict=True))
    assert not result.failures


@pytest.mark.parametrize("separator", ",\t ")
@pytest.mark.parametrize("place", [0, 1])
def test_a_mistyped_primer_is_named_and_the_others_are_placed(separator, place):
    rows = [("good", F)]
    rows.insert(place, ("slip", R[:12] + "7" + R[12:]))
    result = place_primers(io.StringIO("".join(separator.join(row) + "\n" for row in rows)), GENE)
    assert [each.id for each in result.primers] == ["good"]
    assert "illegal letter '7'" in result.failures[0]


def test_what_a_table_leaves_out_is_said():
    text = f"Lab list\nName,Sequence,Reverse complement\nfau F,{F},{F[::-1]}\nlost,,\n"
    assert place_primers(io.StringIO(text), GENE).notices == (
        "skipped 1 title line",
        "skipped the column 'Reverse complement'",
        "skipped 1 line with no sequence, from line 4",
    )


def test_a_workbook_gives_the_primers_of_all_its_sheets(tmp_path):
    old = [["Freezer box 2"], [], [None, "No.", "Name", "Sequence", "Tm"], [None, 1, "fau F", F, 58.5]]
    path = workbook(tmp_path / "order.xlsx", notes=[["ask Kim"]], old=old, new=[["fau R", R]])
    result = place_primers(path, GENE)
    assert ([each.id for each in result.primers], result.products[0].length) == (NAMES, 729)
    assert read_sequence(path, id="fau_R").record.letters == R


def test_a_workbook_that_cannot_serve_is_refused_by_its_cause(tmp_path):
    path = workbook(tmp_path / "prices.xlsx", prices=[["agar", 12]])
    with pytest.raises(InputError, match="no column of DNA"):
        read_sequence(path)
    path.write_bytes(path.read_bytes()[:-300])
    with pytest.raises(InputError, match="damaged"):
        read_sequence(path)


def test_a_sample_sheet_may_be_a_workbook_or_an_open_file(tmp_path):
    rows = [["Plate 1"], ["File", "Clone"], ["sim_missense.ab1", 7]]
    for sheet in workbook(tmp_path / "plate.xlsx", notes=[], plate=rows), io.StringIO("file;clone\nsim_missense;7\n"):
        result = check(SAMPLES / "simulated_reads/sim_missense.ab1", SAMPLES / "pmg103.embl", sheet=sheet)
        assert [clone.name for clone in result.clones] == ["7"]


def test_an_order_form_among_reads_is_no_read(tmp_path):
    (tmp_path / "order.csv").write_text(f"fau F,{F}\n")
    (tmp_path / "clone.fa").write_text(f">clone\n{read_sequence(GENE).record.letters[:300]}\n")
    assert [read.id for read in check(tmp_path, GENE).reads] == ["clone"]


def test_elsewhere_bare_lines_are_one_sequence_with_a_notice_and_a_table_is_records():
    reading = read_sequence(FAULTS / "primers_bare.txt")
    assert len(reading.record) == 40
    assert "joined the lines" in reading.notices[0]
    for name in "primers.csv", "primers_fr.txt":
        assert [each.letters for each in read_records(FAULTS / name)] == [F, R]


def test_a_protein_in_blocks_between_tabs_is_no_table_of_oligos():
    blocks = ["MKTAYIEKQR", "QISFVKSHFS", "GAGAGAGAGA", "LLEERLGLIE", "VQEPILSRVG", "DGTQ"]
    text = "\t".join(blocks[:2]) + "\n" + "\t".join(blocks[2:4]) + "\n" + "\t".join(blocks[4:]) + "\n"
    assert [each.letters for each in read_records(io.StringIO(text))] == ["".join(blocks)]


def test_a_header_alone_is_refused_as_a_table():
    assert "no named column of DNA" in place_primers(io.StringIO("Name,Sequence\n"), GENE).failures[0]
