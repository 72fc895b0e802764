"""Seeded annotated plasmids, and alignments with their gaps just where a test puts them."""

from Bio.Data import CodonTable
from Bio.Seq import reverse_complement

from engine import Feature, Record, Settings, Span, solve


def given(read_row, reference_row, quality=None, **annotation):
    read = Record("read", read_row.replace("-", ""), quality=quality)
    reference = Record("ref", reference_row.replace("-", ""), **annotation)
    return solve(read, reference, Settings(type="dna")).rescore(read_row, reference_row)


def with_changes(letters, changes, **annotation):
    """`changes` are (letters before, letters removed, letters put in), in order."""
    read = reference = ""
    done = 0
    for start, size, new in changes:
        width = max(size, len(new))
        read += letters[done:start] + new.ljust(width, "-")
        reference += letters[done:start] + letters[start : start + size].ljust(width, "-")
        done = start + size
    return given(read + letters[done:], reference + letters[done:], **annotation)


def bases(rng, length, alphabet="ACGT"):
    return "".join(rng.choices(alphabet, k=length))


def plasmid(rng):
    """A ring with one whole CDS: on either strand, perhaps joined, perhaps over the origin."""
    code = rng.choice([1, 2, 4, 11])
    table = CodonTable.unambiguous_dna_by_id[code]
    usual = rng.sample(sorted(table.forward_table), rng.choice([3, 40]))  # few codons make repeats
    gene = rng.choice(table.start_codons) + "".join(rng.choices(usual, k=12)) + rng.choice(table.stop_codons)
    junction, intron = rng.randrange(8, 30), rng.choice([0, 9])
    letters = bases(rng, 12) + gene[:junction] + bases(rng, intron) + gene[junction:] + bases(rng, 12)
    indices = [12 + k + intron * (k >= junction) for k in range(len(gene))]
    strand = rng.choice("+-")
    if strand == "-":
        letters, indices = reverse_complement(letters), [len(letters) - 1 - index for index in indices]
    turn = rng.choice([0, rng.randrange(len(letters))])
    letters, positions = letters[turn:] + letters[:turn], [(index - turn) % len(letters) + 1 for index in indices]
    spans = []
    for position in positions:
        if spans and position in (spans[-1].start - 1, spans[-1].end + 1):
            spans[-1] = Span(min(position, spans[-1].start), max(position, spans[-1].end), strand)
        else:
            spans.append(Span(position, position, strand))
    return letters, Feature("gene", "CDS", tuple(spans), genetic_code=code), positions
