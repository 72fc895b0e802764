"""Files as people save and paste them give the same letters as clean ones."""

import pytest

from engine.reading import parse_text, read_sequence
from engine.sequences.record import Record
from tests.engine.reading.files import DNA, FASTA, GENBANK, PROTEIN, TEXTS, numbered, refusal, wrapped

SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 le": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "utf-16 be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 le with no mark": lambda text: text.encode("utf-16-le"),
    "utf-16 be with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "unicode line breaks": lambda text: text.replace("\n", "\u2028"),
    "blank lines": lambda text: "\n \n" + text.replace("\n", "\n\n"),
    "trailing spaces": lambda text: text.replace("\n", " \t\n"),
    "indented": lambda text: "  " + text.replace("\n", "\n  "),
    "no final line break": lambda text: text.rstrip(),
    "dos end mark": lambda text: text + "\x1a",
    "no-break spaces": lambda text: text.replace(" ", "\xa0").replace("\n", "\xa0\n"),
    "zero-width spaces": lambda text: "\u200b".join(text),
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("format", TEXTS)
def test_encoding_and_spacing_change_nothing(save, format, form):
    clean = read_sequence(save(TEXTS[format]))
    assert read_sequence(save(SAVED[form](TEXTS[format]))) == clean


def test_a_windows_code_page_is_read_with_a_notice(save):
    reading = read_sequence(save(">x 5 \xb5g \u2013 M\xfcller\nAC\xa0GT\n".encode("cp1252")))
    assert reading.record == Record("x", "ACGT", "5 \xb5g \u2013 M\xfcller")
    assert reading.notices == ("input.dat: the text is not UTF-8 and was read as Windows-1252",)


def test_files_joined_with_their_marks_are_all_read(save):
    assert read_sequence(save(">a\nAC\n".encode("utf-8-sig") + ">b\nGT\n".encode("utf-8-sig")), id="b").notices == ()


DECORATED = {
    "lower case": (wrapped(DNA.lower()), DNA, None),
    "spaces": ("ATG GCC TTA\tA", "ATGGCCTTAA", None),
    "spaced protein": ("MKV LAAG IV", "MKVLAAGIV", None),
    "selenoprotein in tens": ("MKVLAUGIVG LLLAQUAMAE KK", "MKVLAUGIVGLLLAQUAMAEKK", None),
    "inner stop": ("MK*VL", "MK*VL", None),
    "comments above": ("; one\n# two\n" + FASTA, DNA, "skipped 2 leading title or comment lines"),
    "title above fasta": ("My clone, from Anna\n\n" + FASTA, DNA, "skipped 1 leading title or comment line"),
    "title above genbank": ("Plasmid map\n" + GENBANK, DNA, "skipped 1 leading title or comment line"),
    "comments inside": (">x\n;a note\nAC\n;more\nGT\n", "ACGT", "skipped 2 comment lines"),
    "numbers first": (numbered(DNA), DNA, "dropped 3 position numbers"),
    "numbers last": (numbered(PROTEIN, "{blocks} {last}\n"), PROTEIN, "dropped 2 position numbers"),
    "numbers touching": (numbered(DNA, "{first}{blocks}\n"), DNA, "dropped 3 position numbers"),
    "ruler": ("        10         20\nMVLSPADKTN VKAAWGKVGA\n", PROTEIN[:20], "dropped 2 position numbers"),
    "ends": ("5'-ACGT-3'", "ACGT", "dropped the 5' and 3' marks"),
    "typeset ends": ("5\u2032\u2013ACG T\u20133\u2019", "ACGT", "dropped the 5' and 3' marks"),
    "ends in fasta": (">p\n5' ACGT 3'\n", "ACGT", "dropped the 5' and 3' marks"),
    "gaps": (">x\n--AC..G~T\n", "ACGT", "dropped 5 gap characters"),
    "final stop": (f">x\n{PROTEIN}*\n", PROTEIN, "dropped 1 final '*' stop"),
    "a list of primers": ("ACGTACGT\nGGGTTTAAACCC\n", "ACGTACGTGGGTTTAAACCC", "joined the lines"),
    "a sequence on each line": (f"{DNA * 3}\n{DNA * 3}\n", DNA * 6, "joined the lines"),
    "title above one long line": (f"My gene\n{DNA * 3000}", DNA * 3000, "took 'My gene' for a title"),
}


@pytest.mark.parametrize("case", DECORATED)
def test_what_is_dropped_beyond_spacing_and_case_gets_a_notice(save, case):
    text, letters, notice = DECORATED[case]
    (pasted,), notices = parse_text(text, name="A")
    reading = read_sequence(save(text))
    assert pasted.letters == reading.record.letters == letters
    assert reading.notices == tuple(f"input.dat: {line}" for line in notices)
    assert [line[: len(notice or "")] for line in notices] == ([notice] if notice else [])


@pytest.mark.parametrize("letters", [DNA, PROTEIN], ids=["dna", "protein"])
@pytest.mark.parametrize(
    "title",
    ["My sequence", "Insulin", "INSULIN", "seq1", "Clone 7", "NM_000518.5", "human beta globin, exon 2", "pUC19:"],
)
def test_a_title_above_bare_letters_is_not_read_as_letters(title, letters):
    (record,), (notice,) = parse_text(f"{title}\n{wrapped(letters)}", name="A")
    assert (record.letters, record.description) == (letters, title)
    assert f"took '{title}' for a title" in notice


@pytest.mark.parametrize("text", ["MKULAAGIVG\nMKVLAAGIVG\nMKV", "MKVLSPADKT\nGAT", "RYSWKM\nACGTAC\nACGT"])
def test_a_first_line_of_letters_is_not_taken_for_a_title(text):
    assert parse_text(text, name="A") == ([Record("A", text.replace("\n", ""))], ())


NOT_SEQUENCES = {
    "prose": ("Please find the sequence attached\nBest wishes\n", "looks like words"),
    "lower-case prose": ("the cat sat", "looks like words"),
    "prose below": (wrapped(DNA) + "Sent from my phone\n", "line 4 looks like words"),
    "wrapped header": (f">x Homo sapiens\nhemoglobin subunit alpha\n{PROTEIN}\n", "line 2 looks like words"),
    "one word": ("Forbidden\n", "looks like a word"),
    "named lines": (f"Forward\n{DNA[:20]}\nReverse\n{DNA[20:40]}\n", "line 3 looks like a name"),
    "name beside letters": (f"{DNA[:20]}\nfwd {DNA[:20]}\n", "name beside its letters"),
    "letters above the header": (wrapped(DNA) + FASTA, "line 1 holds a sequence with no header"),
    "files joined without a line break": (">a\nACGT>b\nGGCC\n", "must start its own line"),
    "csv": ("name,sequence\nfirst,MKTAYIAKQRQISFVK\n", "table"),
    "tsv": (f"first\t{PROTEIN}\tpure\nsecond\t{PROTEIN}\tcrude\n", "table"),
    "html": (f"\n<!DOCTYPE html>\n<pre>\n{FASTA}</pre>", "web page"),
    "xml": ('<?xml version="1.0"?><Error>denied</Error>', "XML"),
    "json": ('{"error": "no such accession"}', "JSON"),
    "plain error": ("Error: Failed to understand id", "error page"),
    "status line": ("404 Not Found", "error page"),
    "rtf": (r"{\rtf1\ansi ACGT}", "word-processor"),
    "docx": (b"PK\x03\x04\x14\0\0\0word/document.xml", "word-processor"),
    "doc": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "word-processor"),
    "pdf": (b"%PDF-1.7\n", "PDF"),
    "tar": (b"a.fa".ljust(257, b"\0") + b"ustar\0", "tar archive"),
    "binary": (bytes(range(256)), "binary data"),
    "sam": ("@HD\tVN:1.6\n", "SAM"),
    "mega": ("#mega\n!Title x;\n", "which alignscope does not read"),
    "scf": (b".scf\0\0\0\x80", "which alignscope does not read"),
    "uniprot xml": ('<?xml version="1.0"?>\n<uniprot>', "which alignscope does not read"),
}


@pytest.mark.parametrize("case", NOT_SEQUENCES)
def test_what_would_be_misread_is_refused(save, case):
    content, cause = NOT_SEQUENCES[case]
    assert cause in str(refusal(read_sequence, save(content)))


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (">x\nACGT\n\nAC!T\n", "'!' at position 7 of x (line 4)"),
        (">w\nAA\n>x\n1 AC-GT 4\n5 A0GT\n>y\nAA\n", "'0' at position 6 of x (line 5)"),
        (">x\nAC\u0421T", "'\u0421' (U+0421) at position 3 of x (line 2)"),
        (">x\nAC\x1b[2J", r"'\x1b' at position 3"),
    ],
)
def test_an_illegal_letter_is_placed(save, text, place):
    assert place in str(refusal(read_sequence, save(text), id="x"))


@pytest.mark.parametrize("text", ["AC1T", "MK?L\nMKVL", "AC!T\nACGTACGT"])
def test_a_typed_slip_is_neither_a_number_nor_a_title(text):
    assert "at position 3;" in str(refusal(parse_text, text, name="A"))


def test_text_keeps_all_but_spaces_and_gaps():
    (record,), notices = parse_text("Route 66;\n#cafe\u0301 a-b.*", name="A", type="text")
    assert (record.letters, notices) == ("ROUTE66;#CAF\xc9AB.*", ("dropped 1 gap character",))
    assert "position 2" in str(refusal(parse_text, "a\x07", name="A", type="text"))


def test_the_numbers_of_a_genbank_entry_are_never_text():
    assert parse_text(GENBANK, name="A", type="text")[0][0].letters == DNA


def test_blank_text_is_one_empty_record_but_text_with_no_letters_is_an_error():
    assert parse_text(" \n", name="B") == ([Record("B", "")], ())
    assert "no sequence letters" in str(refusal(parse_text, "12 --", name="B"))
