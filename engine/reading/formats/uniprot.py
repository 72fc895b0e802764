"""The features of a UniProt entry, in the present layout and in the columns that it had until 2019."""

import re
from collections.abc import Iterable, Mapping

from engine.base.text import printable, shortened
from engine.sequences.annotation import Feature, Span
from engine.sequences.feature_types import UNIPROT_TYPES, rank_of
from engine.sequences.seqfeatures import OnSkip

_FEATURE_START = re.compile(r"^ *FT {1,6}(?=[A-Z][A-Z_]+ +\S)", re.MULTILINE)
_MARGIN = re.compile(r"\n *FT\b")
_END = r"[<>?]?[0-9]{1,9}|\?"
_OLD_PLACE = re.compile(rf"({_END}) +({_END})(?!\S)")
_PLACE = re.compile(rf"({_END})(?:\.\.({_END}))?(?!\S)")
_QUALIFIER = re.compile(r'/(\w+)="((?:[^"]|"")*)"')
# How the old layout says what a feature rests on, and its identifier.
_EVIDENCE = re.compile(
    r"\((?:By similarity|Potential|Probable)\)|^(?:By similarity|Potential|Probable)\b|\{ECO:[^}]*\}\.?|/FTId=\S+",
    re.IGNORECASE,
)
_MEMBRANE_SPAN = re.compile(r"(?:Helical|Beta stranded)(?:; Name=|$|(?=;))")
# Their two positions are joined to each other, and are not the ends of a stretch.
_BONDS = ("DISULFID", "CROSSLNK")
# A description such as "Interchain" or "2" means nothing without the type.
_NAMED_WITH_TYPE = ("DISULFID", "TRANSMEM", "INTRAMEM", "REPEAT", "INIT_MET", "PROPEP", "TRANSIT", "ZN_FING")


def uniprot_features(table: str, length: int, on_skip: OnSkip) -> tuple[Feature, ...]:
    """Read the FT lines of one entry."""
    features = []
    for text in _FEATURE_START.split(table.expandtabs())[1:]:
        key, rest = _MARGIN.sub("\n", text).split(None, 1)
        place = _OLD_PLACE.match(rest) or _PLACE.match(rest)
        # A line may be broken after a hyphen.
        about = " ".join(re.sub(r"(?<=\w-)\n\s*", "", rest[place.end() if place else 0 :]).split())
        qualifiers = dict(_QUALIFIER.findall(about)) or {"note": about if place else ""}
        try:
            if not place:
                where = shortened(rest.split()[0])
                raise ValueError(
                    "it lies in another isoform" if ":" in where else f"its location '{where}' cannot be read"
                )
            first, last = (end.lstrip("<>?") for end in (place[1], place[2] or place[1]))
            if not (first and last):
                raise ValueError("an end of it is unknown")
            features.append(protein_feature(key, int(first), int(last), qualifiers, length))
        except ValueError as error:
            on_skip(_name(key, qualifiers), str(error))
    return by_rank(features)


def protein_feature(key: str, first: int, last: int, qualifiers: Mapping[str, str], length: int) -> Feature:
    """Make a feature of one of UniProt's types. A ValueError says why there can be none."""
    if not 1 <= first <= last <= length:
        raise ValueError("it lies outside the sequence")
    ends = [(first, first), (last, last)] if key in _BONDS and first < last else [(first, last)]
    return Feature(_name(key, qualifiers), printable(key), tuple(Span(start, end, "") for start, end in ends))


def by_rank(features: Iterable[Feature]) -> tuple[Feature, ...]:
    """Put the sites and domains before the hundreds of variants, for every list that keeps the record's order."""
    return tuple(sorted(features, key=lambda feature: rank_of(feature.type)))


def _name(key: str, qualifiers: Mapping[str, str]) -> str:
    title = UNIPROT_TYPES[key].title if key in UNIPROT_TYPES else key
    ligand = " ".join(filter(None, (qualifiers.get("ligand"), qualifiers.get("ligand_label"))))
    note = " ".join(_EVIDENCE.sub("", qualifiers.get("note", "").replace('""', '"')).split()).rstrip(" .;")
    words = "; ".join(filter(None, (ligand, qualifiers.get("ligand_note"), note)))
    if key in _NAMED_WITH_TYPE:
        words = _MEMBRANE_SPAN.sub("", words).lstrip("; ")
        words = words and f"{title}{' ' if words[0].isdigit() else ': '}{words}"
    return printable(words or title)
