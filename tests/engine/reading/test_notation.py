"""Sequences as catalogues, order forms and databases write them."""

import random

import pytest

from engine.reading import list_records, parse_text, read_records, read_sequence
from tests.engine.reading.files import refusal

PEPTIDE = "MKTAYIAKQRQIS"
NAMES = "Met Lys Thr Ala Tyr Ile Ala Lys Gln Arg Gln Ile Ser"
OLIGO = "GTGCCAGCAGCC"
TOP = "AGCGGAATCATCTCGAGTGGGATGCATCGTGTCTCTTAAATCGCGCCGGTGTTTGATTTGGATGCATTAT"
BOTTOM = "TCGCCTTAGTAGAGCTCACCCTACGTAGCACAGAGAATTTAGCGCGGCCACAAACTAAACCTACGTAATA"
SEQRES = f"SEQRES   1 A   13  {NAMES.upper()}\n"

NOTATIONS = [
    (f"H-{PEPTIDE}-OH", PEPTIDE, "H-"),
    (f"Ac-{PEPTIDE}-NH2", PEPTIDE, "Ac-, -NH2"),
    (f"Ac\u2013{PEPTIDE}\u2013NH\u2082", PEPTIDE, "Ac-, -NH2"),
    (f"{PEPTIDE}-amide", PEPTIDE, "-amide"),
    (f"NH2-{PEPTIDE}-COOH", PEPTIDE, "-COOH"),
    (f"Biotin-Ahx-{PEPTIDE}", PEPTIDE, "Biotin-, Ahx-"),
    (f"FITC-{PEPTIDE}", PEPTIDE, "FITC-"),
    ("Ac-DEVD-AMC", "DEVD", "-AMC"),
    ("H-GAGAGA-OH", "GAGAGA", "H-"),
    ("pGlu-HWSYGLRPG-NH2", "QHWSYGLRPG", "pGlu as Q"),
    ("ARTK(me3)QTARK(Ac)S", "ARTKQTARKS", "(me3), (Ac)"),
    ("PEM[+15.995]TIDEK", "PEMTIDEK", "[+15.995]"),
    ("Ac-GAGAGATC-NH2", "GAGAGATC", "Ac-"),
    ("H-GAGAGAGAGAGA-OH", "GAGAGAGAGAGA", "H-"),
    ("Z-VAD-FMK", "VAD", "Z-, -FMK"),
    ("Z-Val-Ala-Asp(OMe)-FMK", "VAD", "(OMe)"),
    ("H-Cys(1)-Tyr-Cys(1)-OH (acetate salt)", "CYC", "(acetate salt), (1)"),
    ("RRpSPEE", "RRSPEE", "pS as S"),
    ("cyclo(RGDfK)", "RGDFK", "cyclo()"),
    ("5'-d(CGCGAATTCGCG)-3' (12 nt)", "CGCGAATTCGCG", "(12 nt), d()"),
    ("GTGCC(T-BHQ1)GCA/idSp/CC", "GTGCCTGCANCC", "(T-BHQ1) as T"),
    ("K.TAYIAK.Q", "TAYIAK", "K., .Q"),
    (NAMES, PEPTIDE, "three-letter"),
    (NAMES.upper(), PEPTIDE, "three-letter"),
    (NAMES.replace(" ", ""), PEPTIDE, "three-letter"),
    (NAMES.replace(" ", "."), PEPTIDE, "three-letter"),
    (f"H-{NAMES.replace(' ', '-')}-OH", PEPTIDE, "-OH"),
    ("Met Lys Thr Ala Tyr\n1               5\nIle Ala Ter", "MKTAYIA", "three-letter"),
    ("Ala-Gly", "AG", "three-letter"),
    ("H-Gly-OH", "G", "Gly as G"),
    ("Tyr-D-Ala-Gly-Phe-Nle-NH2", "YAGFX", "Nle as X"),
    (f"/5Phos/{OLIGO}", OLIGO, "/5Phos/"),
    ("5'-/56-FAM/GTG CCA /ZEN/GCA GCC/3IABkFQ/-3'", OLIGO, "/56-FAM/, /ZEN/, /3IABkFQ/"),
    ("GTGC/iMe-dC/AGC/ideoxyI/GC/3ddC/", "GTGCCAGCIGCC", "/iMe-dC/ as C"),
    ("A*G*AGTTTGATCATGG", "AGAGTTTGATCATGG", "phosphorothioate"),
    (f"FAM-{OLIGO}-TAMRA", OLIGO, "FAM, TAMRA"),
    (f"5\u2032-6-FAM-{OLIGO}-BHQ-1-3\u2032", OLIGO, "6-FAM, BHQ-1"),
    (f"5' VIC {OLIGO} MGB 3'", OLIGO, "VIC, MGB"),
    (f"Cy5.5-{OLIGO.lower()}", OLIGO, "Cy5.5"),
    (f"YakimaYellow-{OLIGO}", OLIGO, "YakimaYellow"),
    (f"[6FAM]{OLIGO}[BHQ1]", OLIGO, "[6FAM], [BHQ1]"),
    (f"5'-p{OLIGO}-OH-3'", OLIGO, "OH, p"),
    ("GTG(C/T)CAGC[A/C]GCCGCGGTAA", "GTGYCAGCMGCCGCGGTAA", "(C/T) as Y"),
    ("GCAUUGGCAUCAdTdT", "GCAUUGGCAUCATT", "sugar marks d"),
    ("mG*mC*rArUrUrG+G+C", "GCAUUGGC", "sugar marks + m r"),
    ("3'-AACG T-5'", "TGCAA", "from its 5' end"),
    (f"{TOP}\n{BOTTOM}\n", TOP, "is the complement of line"),
    (f"1 {TOP[:40]}\n  {'|' * 40}\n  {BOTTOM[:40]}\n\n41 {TOP[40:]}\n   {BOTTOM[40:]}", TOP, "and so on"),
    ("5'-GATCCAAGG-3'\n    3'-GTTCCTTAA-5'", "GATCCAAGG", "the strand opposite"),
    (f"       61 {TOP[:10].lower()} {TOP[10:20].lower()}\n//\n", TOP[:20], "closing //"),
]


@pytest.mark.parametrize(("text", "letters", "told"), NOTATIONS)
def test_a_notation_gives_its_letters_and_says_what_was_dropped(save, text, letters, told):
    for source in (text, save(text), save(f"My order\n{text}", "titled"), save(f">x\n{text}\n>y\nAC\n>z\nAC", "fasta")):
        reading = read_sequence(source)
        assert reading.record.letters == letters
        assert any(told in notice.removeprefix(text) for notice in reading.notices), reading.notices
        assert next(list_records(source)).length == len(letters)


@pytest.mark.parametrize(
    "text",
    [
        "AC-GTACGT",
        "H-MKTAYIAK",
        "FAM-KLVDE-HEX",
        "MKL-GAGAGTGAGAGA",
        "MK*VLA*GG",
        PEPTIDE * 4 + "pSE",
        "GTGCCAGCmGCCGCGG",
        "ACGTacgtACGTrACGT",
        "AAAAAAAAAA\nTTTTTTTTTT",
        "ATATATATAT\nTATATATATA",
        "MKV LAA GIV",
        "GAR TTY GAT ACG GCA TTA",
        "MKVLAAGIVG GAGAGTGAGA GTGAGAGTGA",
    ],
)
def test_what_only_resembles_a_notation_keeps_every_letter(text):
    assert read_sequence(text).record.letters == "".join(char for char in text.upper() if char not in "- \n")


def test_plain_and_gapped_sequences_are_never_taken_for_a_notation():
    rng = random.Random(1)
    for _ in range(1000):
        alphabet = rng.choice(["ACGT", "ACGTacgtN", "ACGT--", "ACDEFGHIKLMNPQRSTVWY", "ACDEFGHIKLMNPQRSTVWY---"])
        text, width = "A" + "".join(rng.choices(alphabet, k=rng.randrange(1, 150))), rng.choice([10, 60, 200])
        lines = "\n".join(text[at : at + width] for at in range(0, len(text), width))
        assert parse_text(f">x\n{lines}", name="A")[0][0].letters == text.replace("-", "").upper()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Met-Lys-Thr-Foo-Tyr", "'Foo', after 3 three-letter residue names"),
        (f"{TOP[:30]}\n{BOTTOM[:30]}\n{TOP[30:]}", "line 3 has no complement"),
        ("5'-ACGT-3'\n5'-GGCC-3'", "2 lines start at a 5' end"),
        (f"{OLIGO}[200 bp]{OLIGO}", "illegal letter '['"),
        (f"{OLIGO}(CAG)10", "illegal letter '('"),
        ('     gene  1..9\n     /gene="abc"', "neither letters nor a /translation"),
        ('/translation="MKTAY', "no closing quote"),
        (f"HEADER    {'HYDROLASE':40}01-JAN-00   1ABC\nATOM      1  N   MET A   1\n", "cannot read this PDB file"),
        (f"/data/{OLIGO}", "no such file"),
        ("/5data/genes", "no such file"),
        (f"FAM-{OLIGO}.fa", "no such file"),
        pytest.param(f"{TOP}\n{BOTTOM}\n" * 8000, "up to 1,000,000 characters", id="long duplex"),
    ],
)
def test_what_is_unclear_is_refused_by_its_cause(text, cause):
    assert cause in str(refusal(read_sequence, text))


def test_seqres_lines_give_a_record_for_each_chain(save):
    assert read_sequence(save(SEQRES)).record.letters == PEPTIDE
    header = f"HEADER    {'COMPLEX':40}01-JAN-00   1ABC\n" + "REMARK   1\n" * 300
    chains = "SEQRES   1 B    4   DA  DC 5CM  DT\nSEQRES   1 C    5  ACE MSE ALA\nSEQRES   2 C    5  GLY\n"
    notices = []
    records = list(read_records(save(header + SEQRES + chains + "END\n", "1abc.pdb"), on_notice=notices.append))
    assert [(each.id, each.letters, each.molecule) for each in records] == [
        ("1abc_A", PEPTIDE, "protein"),
        ("1abc_B", "ACCT", "dna"),
        ("1abc_C", "MAG", "protein"),
    ]
    assert all(told in " ".join(notices) for told in ("5CM as C", "MSE as M", "ACE", "SEQRES says 5", "lines alone"))
    assert read_sequence("1abc.pdb", id="C").record.letters == "MAG"


CDS = '     CDS             1..42\n{0}/gene="abc"\n{0}/translation="MKTAYIA\n{0}KQRQIS"\n'.format(" " * 21)


@pytest.mark.parametrize(
    "text", [f'/translation="{PEPTIDE}"', CDS, "".join(f"FT{line[2:]}\n" for line in CDS.splitlines())]
)
def test_a_translation_copied_from_a_feature_table(text):
    reading = read_sequence(text)
    assert (reading.record.letters, reading.record.molecule) == (PEPTIDE, "protein")
    assert "/translation alone" in reading.notices[0]


@pytest.mark.parametrize("copies", [1, 100])
def test_an_entry_copied_from_its_features_on(copies):
    table = "FEATURES             Location/Qualifiers\n" + CDS.replace("KQRQIS", PEPTIDE * 4) * copies
    (record,), notices = parse_text(f"{table}ORIGIN\n        1 {TOP}\n//\n", name="A")
    assert (record.letters, notices) == (TOP, ("the entry lacks its first lines; read its letters alone",))


@pytest.mark.parametrize(
    ("title", "letters"), [("HBB", TOP), ("MYC", TOP), ("ACTB", TOP), ("GATA1", TOP), ("KRAS", PEPTIDE * 3)]
)
def test_a_gene_symbol_above_the_letters_is_a_title(title, letters):
    (record,), (notice,) = parse_text(f"{title}\n{letters}", name="A")
    assert (record.description, record.letters) == (title, letters) and "for a title" in notice


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (f"GATA\n{TOP}", "read 'GATA' as letters"),
        (f"HBB {TOP}", "read 'HBB' as letters"),
        ("METLYSTHRALA", "if these are three-letter names"),
        (f"{TOP}\n{BOTTOM[::-1]}", "reverse complement"),
    ],
)
def test_letters_that_may_be_something_else_are_kept_with_a_notice(text, told):
    (record,), (notice,) = parse_text(text, name="A")
    assert record.letters == "".join(text.split()) and told in notice


@pytest.mark.parametrize("between", [" ", ": ", "\t", " = "])
def test_a_list_of_named_primers(between):
    primers = {"515F": "GTGYCAGCMGCCGCGGTAA", "rev": f"5'-{OLIGO}-3'", "probe_1": f"/56-FAM/{OLIGO}"}
    records, notices = parse_text("\n".join(map(between.join, primers.items())), name="A")
    assert [(each.id, each.letters) for each in records] == [
        ("515F", primers["515F"]),
        ("rev", OLIGO),
        ("probe_1", OLIGO),
    ]
    assert "for a name" in notices[0]
