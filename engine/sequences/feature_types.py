"""What the types of feature mean, and which of them a reader looks for first."""

import re
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from engine.sequences.annotation import Feature


class Rank(IntEnum):
    """Where room is short, the lower comes first."""

    GENE = 0
    ACTIVE_SITE = 1
    SITE = 2
    MODIFICATION = 3
    DOMAIN = 4
    OTHER = 5
    SECONDARY_STRUCTURE = 6
    VARIANT = 7


class ProteinType(NamedTuple):
    """`title` is what UniProt calls it in full, as in its GFF3. `word` fits a narrow column."""

    title: str
    word: str
    rank: Rank


# By the key in UniProt's text. METAL, CA_BIND and NP_BIND are of entries from before BINDING took their place.
UNIPROT_TYPES = {
    "ACT_SITE": ProteinType("Active site", "active", Rank.ACTIVE_SITE),
    "BINDING": ProteinType("Binding site", "binding", Rank.SITE),
    "METAL": ProteinType("Metal binding", "binding", Rank.SITE),
    "CA_BIND": ProteinType("Calcium binding", "binding", Rank.SITE),
    "NP_BIND": ProteinType("Nucleotide binding", "binding", Rank.SITE),
    "SITE": ProteinType("Site", "site", Rank.SITE),
    "MOD_RES": ProteinType("Modified residue", "modified", Rank.MODIFICATION),
    "NON_STD": ProteinType("Non-standard residue", "modified", Rank.MODIFICATION),
    "LIPID": ProteinType("Lipidation", "lipid", Rank.MODIFICATION),
    "CARBOHYD": ProteinType("Glycosylation", "glycan", Rank.MODIFICATION),
    "DISULFID": ProteinType("Disulfide bond", "bond", Rank.MODIFICATION),
    "CROSSLNK": ProteinType("Cross-link", "bond", Rank.MODIFICATION),
    "DOMAIN": ProteinType("Domain", "domain", Rank.DOMAIN),
    "DNA_BIND": ProteinType("DNA binding", "domain", Rank.DOMAIN),
    "ZN_FING": ProteinType("Zinc finger", "domain", Rank.DOMAIN),
    "REPEAT": ProteinType("Repeat", "repeat", Rank.DOMAIN),
    "MOTIF": ProteinType("Motif", "motif", Rank.DOMAIN),
    "TRANSMEM": ProteinType("Transmembrane", "membrane", Rank.DOMAIN),
    "INTRAMEM": ProteinType("Intramembrane", "membrane", Rank.DOMAIN),
    "SIGNAL": ProteinType("Signal peptide", "signal", Rank.DOMAIN),
    "TRANSIT": ProteinType("Transit peptide", "signal", Rank.DOMAIN),
    "REGION": ProteinType("Region", "region", Rank.OTHER),
    "COILED": ProteinType("Coiled coil", "region", Rank.OTHER),
    "COMPBIAS": ProteinType("Compositional bias", "region", Rank.OTHER),
    "TOPO_DOM": ProteinType("Topological domain", "topology", Rank.OTHER),
    "CHAIN": ProteinType("Chain", "chain", Rank.OTHER),
    "PEPTIDE": ProteinType("Peptide", "chain", Rank.OTHER),
    "PROPEP": ProteinType("Propeptide", "chain", Rank.OTHER),
    "INIT_MET": ProteinType("Initiator methionine", "start", Rank.OTHER),
    "HELIX": ProteinType("Helix", "fold", Rank.SECONDARY_STRUCTURE),
    "STRAND": ProteinType("Beta strand", "fold", Rank.SECONDARY_STRUCTURE),
    "TURN": ProteinType("Turn", "fold", Rank.SECONDARY_STRUCTURE),
    "VARIANT": ProteinType("Natural variant", "variant", Rank.VARIANT),
    "MUTAGEN": ProteinType("Mutagenesis", "mutant", Rank.VARIANT),
    "VAR_SEQ": ProteinType("Alternative sequence", "isoform", Rank.VARIANT),
    "CONFLICT": ProteinType("Sequence conflict", "conflict", Rank.VARIANT),
    "UNSURE": ProteinType("Sequence uncertainty", "unsure", Rank.VARIANT),
    "NON_CONS": ProteinType("Non-adjacent residues", "gap", Rank.VARIANT),
    "NON_TER": ProteinType("Non-terminal residue", "fragment", Rank.VARIANT),
}
# GenBank's name, NCBI's in GFF3, and the Sequence Ontology's.
MATURE_PEPTIDES = ("mat_peptide", "mature_protein_region_of_CDS", "mature_protein_region")

_SUBSTITUTION = re.compile(r"([A-Z]+) ?-> ?([A-Z,]+)")
_RANKS = {
    **{key: each.rank for key, each in UNIPROT_TYPES.items()},
    "CDS": Rank.GENE,
    # GenPept's
    "Site": Rank.SITE,
    "Bond": Rank.MODIFICATION,
    "Region": Rank.DOMAIN,
    **dict.fromkeys(("variation", "conflict", "sequence_variant", "sequence_conflict"), Rank.VARIANT),
}


def rank_of(type: str) -> Rank:
    return _RANKS.get(type, Rank.OTHER)


def is_variant_from(feature: Feature, old: str, new: str) -> bool:
    """Tell whether it is UniProt's note of this very substitution, such as "E -> V (in S)" or "K->A,R: No activity"."""
    stated = _SUBSTITUTION.match(feature.name) if rank_of(feature.type) == Rank.VARIANT else None
    return bool(stated and stated[1] == old and new in stated[2].split(","))


def telling_names(touched: Sequence[Feature], old: str, new: str) -> tuple[str, ...]:
    """Name the features that a change of residues lies in. Of UniProt's, most would only repeat themselves."""

    def tells(feature: Feature) -> bool:
        is_minor = feature.type == "CHAIN" or rank_of(feature.type) > Rank.OTHER
        return feature.type not in UNIPROT_TYPES or not is_minor or is_variant_from(feature, old, new)

    return tuple(dict.fromkeys(feature.name for feature in touched if tells(feature)))


def type_word(type: str) -> str:
    """Give a short word for one of UniProt's keys or a mature peptide. Any other type is its own."""
    return UNIPROT_TYPES[type].word if type in UNIPROT_TYPES else "peptide" if type in MATURE_PEPTIDES else type
