"""Whatever comes in, a result or a one-line error comes out."""

import gzip
import re
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from engine.base.errors import InputError
from engine.reading import list_records, parse_text, read_aligned, read_pair, read_records, read_sequence
from tests.engine.reading.files import FILES, UNIPROT, standard_input

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)

VALID = [*FILES.values(), UNIPROT.encode(), gzip.compress(FILES["fasta"], mtime=0), FILES["fastq"] * 2]
MARKS = [
    ">",
    "@",
    "+",
    "//",
    "\n",
    "\r",
    " ",
    "\t",
    ";",
    "-",
    "*",
    "5'",
    "3'",
    "12",
    "ACGT",
    "Word",
    "LOCUS x",
    "ORIGIN",
]
jumbles = st.lists(st.sampled_from([*MARKS, "ID   x", "SQ   ", "CLUSTAL", "\xa0", "\x1c", "\xdf"])).map("".join)


@st.composite
def mutated_files(draw):
    content = draw(st.sampled_from(VALID))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        new = draw(st.binary(max_size=4) | st.sampled_from(MARKS).map(str.encode))
        content = content[:start] + new + content[start + draw(st.sampled_from([0, len(new), 30, 10_000])) :]
    return content


def from_pipe(content, read):
    with patch("sys.stdin", standard_input(content)):
        try:
            return read()
        except InputError as error:
            assert str(error).isprintable()
            assert str(error).startswith("standard input: ")
            return None


def check_every_reader(content):
    for type in (None, "text"):
        if reading := from_pipe(content, lambda type=type: read_sequence("-", type=type)):
            record = reading.record
            assert re.fullmatch(r"[^\s-]+" if type else r"[A-Z*]*[A-Z]", record.letters)
            assert record.quality is None or len(record.quality) == len(record)
            assert all(notice.isprintable() for notice in reading.notices)
    from_pipe(content, lambda: read_pair("-", None))
    if aligned := from_pipe(content, lambda: read_aligned("-")):
        assert len(aligned[2]) == len(aligned[3])
    summaries = from_pipe(content, lambda: list(list_records("-")))
    if records := from_pipe(content, lambda: list(read_records("-"))):
        assert [(s.id, s.length) for s in summaries if s.length] == [(r.id, len(r)) for r in records]


@seeded
@given(st.binary(max_size=300) | st.text().map(str.encode) | jumbles.map(str.encode))
def test_arbitrary_bytes(content):
    check_every_reader(content)


@seeded
@given(mutated_files())
def test_mutated_files(content):
    check_every_reader(content)


@seeded
@given(st.text(st.characters()) | jumbles, st.sampled_from([None, "text"]))
def test_arbitrary_pasted_text(text, type):
    try:
        records, notices = parse_text(text, name="A", type=type)
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert records
        assert all(notice.isprintable() for notice in notices)


@seeded
@given(
    st.lists(st.tuples(st.text("ab>\xe9", min_size=1, max_size=4), st.text("ACgt\n", max_size=90)), min_size=1),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-16"]),
    st.integers(8, 200),
)
def test_fasta_is_the_same_wherever_its_blocks_are_cut(records, newline, encoding, size):
    """Small blocks send records down the piecewise path, and large ones down the fast one."""
    content = "".join(f">{id} x\nA{body}\n" for id, body in records).replace("\n", newline).encode(encoding)
    expected = [(id, "A" + body.replace("\n", "").upper()) for id, body in records]

    def read():
        return [(record.id, record.letters) for record in read_records("-")]

    assert from_pipe(content, read) == expected
    with patch("engine.reading.unpacking.CHUNK_BYTES", size), patch("engine.reading.stream._BLOCK_CHARACTERS", size):
        assert from_pipe(content, read) == expected
