"""The chains of a PDB or mmCIF file: their stated residues, or else those that have atoms."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, takewhile

import gemmi
from Bio.Data.PDBData import nucleic_letters_3to1_extended, protein_letters_3to1_extended

from engine.base.errors import InputError
from engine.base.text import counted, shortened
from engine.reading.formats.whole_file import not_understood, within_limit
from engine.reading.notation import residues
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.reading.stream import TextStream

# Each chain's residues by their names, such as ALA or DG.
Chains = dict[str, list[str]]

# Lines that were copied from a web page may have lost their columns.
_SEQRES = re.compile(r"SEQRES +[0-9]+ +(?:(\S) +)?([0-9]{1,9}) +(.*)")
_SEQRES_COLUMNS = 70
# In old files, the later columns hold the entry's name and the line's number.
_ATOM_COLUMNS = 72
_BASE_NAME = re.compile(r"D?([ACGTUIN])")
_ONE_LETTER_CODE = re.compile(r"\((\w+)\)|([A-Z])")
_CAPS = ("ACE", "NH2", "NME")
# Amber and CHARMM name a residue by its protonation.
_FORCE_FIELDS = {
    **dict.fromkeys(("HID", "HIE", "HIP", "HSD", "HSE", "HSP"), "H"),
    **{"CYX": "C", "CYM": "C", "ASH": "D", "GLH": "E", "LYN": "K"},
}
_USUAL_PARENTS = residues.MODIFIED | protein_letters_3to1_extended | _FORCE_FIELDS
# The chromophore of a fluorescent protein is one residue, made of three.
_CHROMOPHORES = {"CRO": "TYG", "GYS": "SYG", "CR2": "GYG", "NRQ": "MYG", "CH6": "MYG", "CRQ": "QYG"}


def read_pdb(text: TextStream, name: str, notices: Notices) -> Iterator[RawRecord]:
    """Read a record for each chain of the first model."""
    lines = within_limit("PDB", takewhile(lambda line: not line.startswith("ENDMDL"), iter(text.read_filled_line, "")))
    stated: Chains = defaultdict(list)
    lengths = {}
    for line in lines:
        if found := _SEQRES.match(line[:_SEQRES_COLUMNS]):
            chain, lengths[found[1] or ""], listed = found.groups("")
            stated[chain] += listed.upper().split()
    for chain, names in stated.items():
        if len(names) != (length := int(lengths[chain])):
            notices.say(f"{shortened(_id(name, chain))} has {len(names):,} residues, though SEQRES says {length:,}")
    kept = (line[:_ATOM_COLUMNS] + "\n" for line in lines if line.startswith(("ATOM", "HETATM", "TER", "MODRES")))
    try:
        structure = gemmi.read_pdb_string("".join(kept))
    except (RuntimeError, ValueError) as error:
        if not stated:
            raise not_understood("PDB", error) from None
        structure = gemmi.Structure()  # the stated residues need no atoms
    return _records(structure, stated, "read the SEQRES lines alone", name, notices)


def read_mmcif(text: TextStream, name: str, notices: Notices) -> Iterator[RawRecord]:
    """Read a record for each chain of the first model, by the author's name for it."""
    whole = "".join(within_limit("mmCIF", (piece for _, piece in text.pieces())))
    try:
        block = gemmi.cif.read_string(whole)[0]
        structure = gemmi.make_structure_from_block(block)
    except (RuntimeError, ValueError, IndexError) as error:
        raise not_understood("mmCIF", error) from None
    return _records(
        structure, _stated_in(block, structure), "read the residues that _entity_poly states", name, notices
    )


def _stated_in(block: gemmi.cif.Block, structure: gemmi.Structure) -> Chains:
    listed: dict[str, dict[str, str]] = defaultdict(dict)
    for row in block.find("_entity_poly_seq.", ["entity_id", "num", "mon_id"]):
        listed[row.str(0)].setdefault(row.str(1), row.str(2))  # the first of alternatives
    stated: Chains = {}
    tags = ["entity_id", "?pdbx_strand_id", "?type", "?pdbx_seq_one_letter_code_can", "?pdbx_seq_one_letter_code"]
    for row in block.find("_entity_poly.", tags):
        entity, chains, kind, *codes = (row.str(at) if row.has(at) else "" for at in range(len(tags)))
        names = list(listed[entity].values()) or _names_in(codes[0] or codes[1], "nucleotide" in kind)
        with_atoms = (chain.name for chain in _chains(structure) if chain[0].entity_id == entity)
        for chain in re.findall(r"[^,\s]+", chains) or list(with_atoms) or [entity]:
            stated[chain] = names
    return {chain: names for chain, names in stated.items() if names}


def _names_in(code: str, is_dna: bool) -> list[str]:
    """Spell out a one-letter code, which has the other residues' names in brackets."""
    names = {} if is_dna else {letter: name for name, letter in residues.STANDARD.items()}
    return [name or names.get(letter, letter) for name, letter in _ONE_LETTER_CODE.findall(code)]


def _chains(structure: gemmi.Structure) -> list[gemmi.Chain]:
    return [chain for chain in structure[0] if len(chain)] if len(structure) else []


def _records(
    structure: gemmi.Structure, stated: Chains, source: str, name: str, notices: Notices
) -> Iterator[RawRecord]:
    if stated:
        notices.say(source)
    chains = dict(stated)
    structure.setup_entities()
    for chain in _chains(structure):
        if chain.name not in chains and (polymer := list(chain.get_polymer().first_conformer())):
            chains[chain.name] = [each.name for each in polymer]
            notices.say(f"{'some' if stated else 'the'} chains state no residues; read those that have atoms")
            numbers = [each.seqid.num or 0 for each in polymer]
            if jumps := [number for number, following in pairwise(numbers) if following > number + 1]:
                where = f"{counted(len(jumps), 'place')}, the first after number {jumps[0]}"
                notices.say(f"{shortened(_id(name, chain.name))} may lack residues in {where}")
    if not chains:
        raise InputError("this structure has no SEQRES or _entity_poly, and no chain of atoms; download it as FASTA")
    parents = defaultdict(set)
    for modified in structure.mod_residues:
        parents[modified.res_id.name].add(modified.parent_comp_id)
    parent_of = {modified: own.pop() for modified, own in parents.items() if len(own) == 1}
    for chain_name, names in chains.items():
        is_dna = 2 * sum(bool(_BASE_NAME.fullmatch(parent_of.get(each, each))) for each in names) > len(names)
        letters = "".join(_letters_of(each, parent_of.get(each, ""), is_dna, notices) for each in names)
        yield RawRecord(
            _id(name, chain_name),
            ((1, letters),),
            accessions=(chain_name,) if chain_name else (),
            numbered=True,
            molecule="dna" if is_dna else "protein",
        )


def _id(name: str, chain: str) -> str:
    return f"{name}_{chain}" if chain else name


def _letters_of(name: str, parent: str, is_dna: bool, notices: Notices) -> str:
    """A modified residue is the `parent` that the file names, or else that of the wwPDB's dictionary."""
    if letter := _standard_letter(name, is_dna):
        return letter
    if name in _CAPS:
        notices.say(f"dropped the end group {name}")
        return ""
    if is_dna:
        letters = _standard_letter(parent, is_dna) or nucleic_letters_3to1_extended.get(name.ljust(3), "N")
    else:
        letters = _CHROMOPHORES.get(name) or _standard_letter(parent, is_dna) or _USUAL_PARENTS.get(name, "X")
    notices.say(f"read {shortened(name)} as {letters}")
    return letters


def _standard_letter(name: str, is_dna: bool) -> str | None:
    if not is_dna:
        return residues.STANDARD.get(name)
    return base[1] if (base := _BASE_NAME.fullmatch(name)) else None
