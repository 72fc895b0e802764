"""The features in the GFF3 lines of one sequence. A fault in one feature costs only that feature."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple
from urllib.parse import unquote

from engine.reading.formats.uniprot import by_rank, protein_feature
from engine.reading.notices import Notices
from engine.sequences.annotation import Feature
from engine.sequences.feature_types import UNIPROT_TYPES
from engine.sequences.seqfeatures import OnSkip, feature_at, feature_name

COLUMNS = 9

_PHASES = ("0", "1", "2")
_STRANDS = {"+": 1, "-": -1}
_UNIPROT_KEYS = {each.title: key for key, each in UNIPROT_TYPES.items()}
# Each is what GenBank calls `source`, if it covers the whole sequence.
_WHOLE_SEQUENCES = ("region", "source", "chromosome", "contig", "supercontig", "scaffold", "databank_entry")
_PSEUDOGENES = ("pseudogene", "pseudogenic_transcript")
_INHERITED = ("codon_start", "transl_table", "transl_except", "pseudo")
# A part, its transcript, and that one's gene.
_GENERATIONS = 3


class _Row(NamedTuple):
    """One line. Positions that are no numbers are 0."""

    type: str
    start: int
    end: int
    strand: str
    phase: str
    attributes: dict[str, str]

    @property
    def parents(self) -> list[str]:
        return self.attributes["Parent"].split(",") if "Parent" in self.attributes else []


def gff_features(lines: str, length: int, circular: bool, notices: Notices, on_skip: OnSkip) -> tuple[Feature, ...]:
    """Join the lines into features, in the order of each one's first line."""
    rows = list(map(_row, lines.splitlines()))
    by_id = {row.attributes["ID"]: row for row in rows if "ID" in row.attributes}
    features = []
    for parent, parts in _grouped(rows):
        parts = _in_reading_order(parts)
        first, qualifiers = parts[0], _qualifiers(parts[0], parent, by_id)
        try:
            if not all(0 < part.start <= part.end for part in parts):
                raise ValueError("its start and end are not two positions in order")
            if first.type == "CDS" and not (first.strand in _STRANDS and first.phase in (*_PHASES, ".")):
                raise ValueError("a CDS needs the strand + or -, and the phase 0, 1 or 2")
            if key := _UNIPROT_KEYS.get(first.type):
                features.append(protein_feature(key, first.start, first.end, qualifiers, length))
            elif first.type in _WHOLE_SEQUENCES and first.end - first.start + 1 >= length:
                continue
            elif feature := feature_at(_location(parts, length, circular), first.type, qualifiers, length):
                features.append(feature)
                if feature.is_coding and not _phases_agree(parts):
                    notices.count("went by the first phase, as the later ones do not follow from it, in", "gene")
        except ValueError as error:
            on_skip(feature_name(first.type, qualifiers), str(error))
    distinct = tuple(dict.fromkeys(features))
    return by_rank(distinct) if all(each.type in UNIPROT_TYPES for each in distinct) else distinct


def _row(line: str) -> _Row:
    _, _, type, start, end, _, strand, phase, *rest = (column.strip() for column in line.split("\t", COLUMNS - 1))
    pairs = (pair.partition("=") for pair in "".join(rest).split(";"))
    attributes = {key.strip(): unquote(value) for key, _, value in pairs if value}
    return _Row(unquote(type), _position(start), _position(end), strand, phase, attributes)


def _position(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 15 else 0


def _grouped(rows: Sequence[_Row]) -> Iterator[tuple[str, list[_Row]]]:
    """Give the lines of each feature, after the ID of its parent.

    By the standard they share an ID. But many files give each part of a CDS its own ID, or none, and then the parts
    share their parent. Such parts that overlap are different proteins of one gene.
    """
    lines_with = Counter((row.type, row.attributes.get("ID")) for row in rows)
    groups: defaultdict[tuple[str, bool, object], list[_Row]] = defaultdict(list)
    for number, row in enumerate(rows):
        id, parents = row.attributes.get("ID"), row.parents
        has_namesakes = id is not None and lines_with[row.type, id] > 1
        if row.type == "CDS" and parents and not has_namesakes:
            for parent in parents:
                groups[parent, True, row.attributes.get("protein_id")].append(row)
        else:
            groups[parents[0] if parents else "", False, (row.type, id) if has_namesakes else number].append(row)
    for (parent, is_by_parent, _), parts in groups.items():
        in_order = sorted(parts, key=lambda part: part.start)
        if is_by_parent and any(after.start < before.end - 1 for before, after in pairwise(in_order)):
            yield from ((parent, [part]) for part in parts)
        else:
            yield parent, parts


def _in_reading_order(parts: list[_Row]) -> list[_Row]:
    """NCBI numbers the parts that do not follow each other along the strand, or else lists them in order."""
    if all(_position(part.attributes.get("part", "")) for part in parts):
        return sorted(parts, key=lambda part: int(part.attributes["part"]))
    if len({part.strand for part in parts}) > 1 or "trans-splicing" in parts[0].attributes.get("exception", ""):
        return parts
    return sorted(parts, key=lambda part: part.start, reverse=parts[0].strand == "-")


def _qualifiers(first: _Row, parent_id: str, by_id: Mapping[str, _Row]) -> dict[str, str]:
    """Spell the attributes as GenBank's qualifiers. A feature with no name of its own has its nearest ancestor's."""
    family, parent = [first], by_id.get(parent_id)
    while parent and len(family) < _GENERATIONS:
        family.append(parent)
        parent = by_id.get(parent.parents[0]) if parent.parents else None
    inherited = {key: row.attributes[key] for row in family[::-1] for key in _INHERITED if key in row.attributes}
    qualifiers = inherited | first.attributes
    qualifiers.setdefault("note", qualifiers.get("Note", ""))
    if qualifiers.get("pseudo") == "false":
        del qualifiers["pseudo"]
    if any(row.type in _PSEUDOGENES for row in family):
        qualifiers["pseudo"] = "true"
    if first.phase in _PHASES:
        qualifiers.setdefault("codon_start", str(int(first.phase) + 1))  # EMBOSS states it, and writes every phase as 0
    if not feature_name("", qualifiers):
        names = (row.attributes.get("Name") or feature_name("", row.attributes) for row in family)
        id = parent_id if first.type == "CDS" and parent_id else first.attributes.get("ID", "")
        qualifiers["label"] = next(filter(None, names), id)
    return qualifiers


def _location(parts: Sequence[_Row], length: int, circular: bool) -> Any:
    """Make Biopython's location. On a circular sequence, positions past the end go on from 1."""
    from Bio.SeqFeature import AfterPosition, BeforePosition, CompoundLocation, SimpleLocation

    locations = []
    for part in parts:
        turned = length if circular and part.start > length else 0
        start, end, strand = part.start - 1 - turned, part.end - turned, _STRANDS.get(part.strand)
        stretches = [(start, length), (0, end - length)] if circular and start < length < end else [(start, end)]
        for low, high in stretches[:: strand or 1]:
            low = BeforePosition(low) if "start_range" in part.attributes else low
            high = AfterPosition(high) if "end_range" in part.attributes else high
            locations.append(SimpleLocation(low, high, strand))
    return CompoundLocation(locations) if locations[1:] else locations[0]


def _phases_agree(parts: Sequence[_Row]) -> bool:
    """Tell whether each part's phase is what the part before it lacks of its last codon."""
    return all(
        (int(before.phase) - (before.end - before.start + 1)) % 3 == int(after.phase)
        for before, after in pairwise(parts)
        if before.phase in _PHASES and after.phase in _PHASES
    )
