"""Translating codons by NCBI's genetic codes."""

import functools
from itertools import product

import numpy as np

from engine.base.errors import InputError
from engine.base.messages import named
from engine.sequences.letters import AMINO_ACIDS, NUCLEOTIDES

_NAMES = "Ala Asx Cys Asp Glu Phe Gly His Ile Xle Lys Leu Met Asn Pyl Pro Gln Arg Ser Thr Sec Val Trp Xaa Tyr Glx Ter"
THREE_LETTER_NAMES = dict(zip(AMINO_ACIDS, _NAMES.split(), strict=True))

# The stops that some genes read as selenocysteine and pyrrolysine, each with that residue's letter in lower case.
RECODABLE_STOPS = {"TGA": "u", "TAG": "o"}
AS_PLAIN_STOPS = str.maketrans(dict.fromkeys(RECODABLE_STOPS.values(), "*"))


def residues_by_last_base(bases: str, genetic_code: int) -> str:
    """For each base, the residue of the codon that ends there, or X if it is unclear or incomplete.

    A stop is `*`, or its letter among `RECODABLE_STOPS`.
    """
    table = _codon_table(genetic_code)
    codes = np.frombuffer(bases.encode().translate(bytes.maketrans(NUCLEOTIDES.encode(), bytes(range(16)))), np.uint8)
    return "XX"[: len(bases)] + table[codes[:-2], codes[1:-1], codes[2:]].tobytes().decode()


def translate(bases: str, genetic_code: int) -> str:
    """The residues of the whole codons from the first base on."""
    if len(bases) == 3:
        return _residue(bases, genetic_code)
    return residues_by_last_base(bases, genetic_code)[2::3].translate(AS_PLAIN_STOPS)


@functools.cache
def genetic_codes() -> tuple[int, ...]:
    from Bio.Data import CodonTable

    return tuple(CodonTable.unambiguous_dna_by_id)


@functools.cache
def start_codons(genetic_code: int) -> frozenset[str]:
    from Bio.Data import CodonTable

    return frozenset(CodonTable.unambiguous_dna_by_id[genetic_code].start_codons)


@functools.cache
def _residue(codon: str, genetic_code: int) -> str:
    return residues_by_last_base(codon, genetic_code)[2].translate(AS_PLAIN_STOPS)


@functools.cache
def _codon_table(genetic_code: int) -> np.ndarray:
    from Bio.Data import CodonTable, IUPACData

    if genetic_code not in genetic_codes():
        known = ", ".join(map(str, genetic_codes()))
        raise InputError(named("genetic_code") + f" is one of NCBI's tables: {known}", "genetic_code")
    forward = CodonTable.unambiguous_dna_by_id[genetic_code].forward_table
    meanings = [IUPACData.ambiguous_dna_values[letter] for letter in NUCLEOTIDES.replace("U", "T")]
    table = bytearray()
    for codon in product(meanings, repeat=3):
        residues = {forward.get("".join(bases), "*") for bases in product(*codon)}
        residue = residues.pop() if len(residues) == 1 else "X"
        table += (RECODABLE_STOPS.get("".join(codon), residue) if residue == "*" else residue).encode()
    return np.frombuffer(table, np.uint8).reshape(16, 16, 16)
