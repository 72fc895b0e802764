"""SnapGene files of DNA, RNA or protein, through Biopython and with the help that its reader needs."""

import io
import struct
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

from Bio import SeqIO

from engine.reading.formats.whole_file import damaged, not_understood, within_limit
from engine.reading.notices import Notices
from engine.reading.raw_record import RawRecord
from engine.sequences.annotation import Feature
from engine.sequences.seqfeatures import OnSkip, features_of, is_circular

_Packet = tuple[int, bytes]

_HEADER = struct.Struct(">BI")  # a packet's kind and size
_DNA, _NOTES, _FILE_START, _PROTEIN, _RNA = 0, 6, 9, 21, 32
_FEATURES, _PRIMERS = 0x0A, 0x05
_LISTS = {_FEATURES: "Feature", _PRIMERS: "Primer"}
_FIRST_AS_MET = "translateFirstCodonAsMet"


def read_snapgene(chunks: Iterable[bytes], name: str, notices: Notices) -> Iterator[RawRecord]:
    files: list[list[_Packet]] = []
    for kind, data in _packets(b"".join(within_limit("SnapGene", chunks))):
        if kind == _FILE_START:
            files.append([])
        files[-1].append((kind, data))
    for packets in files:
        yield _entry(packets, name, notices)


def _entry(packets: list[_Packet], name: str, notices: Notices) -> RawRecord:
    is_protein = any(kind == _PROTEIN for kind, _ in packets)
    # Biopython knows only DNA. The other sequences are laid out alike: a byte of flags, then the letters.
    packets = [(_DNA if kind in (_PROTEIN, _RNA) else kind, data) for kind, data in packets]
    packets = [(kind, _with_marked_starts(data) if kind == _FEATURES else data) for kind, data in packets]
    unreadable: list[str] = []
    try:
        record = _parse(_joined(packets))
    except Exception:  # noqa: BLE001 - on odd bytes the parser raises nearly anything
        record, unreadable = _parse_in_part(packets, notices)

    def features(length: int, on_skip: OnSkip) -> tuple[Feature, ...]:
        for feature_name in unreadable:
            on_skip(feature_name, "it cannot be read")
        found = features_of(record, on_skip)
        return tuple(_in_reading_order(each, length) for each in found) if is_circular(record) else found

    id = "_".join(_known(record.id).split()) or name
    return RawRecord(
        id,
        ((1, str(record.seq)),),
        _known(record.description),
        (name,) if name != id else (),
        circular=is_circular(record) and not is_protein,
        molecule="protein" if is_protein else "dna",
        features=features,
    )


def _with_marked_starts(features: bytes) -> bytes:
    """Biopython drops a feature's attributes, so a first codon that is read as Met is told as GenBank tells it."""
    if _FIRST_AS_MET.encode() not in features:
        return features
    try:
        root = ElementTree.fromstring(features)
    except ElementTree.ParseError:
        return features
    for feature in root.iterfind(f"Feature[@{_FIRST_AS_MET}='1']"):
        feature[:] = [child for child in feature if (child.tag, child.get("name")) != ("Q", "translation")]
        ElementTree.SubElement(ElementTree.SubElement(feature, "Q", name="translation"), "V", {"text": "M"})
    return ElementTree.tostring(root)


def _parse_in_part(packets: list[_Packet], notices: Notices) -> tuple[Any, list[str]]:
    """The record without the notes and features that Biopython fails on, and those features' names."""
    try:
        _parse(_joined((kind, data) for kind, data in packets if kind in (_FILE_START, _DNA)))
        if not _can_parse(_joined((kind, data) for kind, data in packets if kind not in _LISTS)):
            notices.say("skipped the SnapGene notes, which cannot be read")
            packets = [(kind, data) for kind, data in packets if kind != _NOTES]
        content, unreadable = _without_bad_features(packets)
        return _parse(content), unreadable
    except Exception as error:  # noqa: BLE001
        raise not_understood("SnapGene", error) from None


def _without_bad_features(packets: list[_Packet]) -> tuple[bytes, list[str]]:
    """The file without the features and primers that make it unreadable, and their names."""
    rest = _joined((kind, data) for kind, data in packets if kind not in _LISTS)
    kept, skipped = b"", []
    for kind, data in packets:
        if kind not in _LISTS:
            continue
        try:
            root = ElementTree.fromstring(data)
        except ElementTree.ParseError:
            skipped.append("table")
            continue
        items = root.findall(_LISTS[kind])
        others = [child for child in root if child not in items]
        for item in items:
            root[:] = [*others, item]
            packet = _joined([(kind, ElementTree.tostring(root))])
            if _can_parse(rest + packet):
                kept += packet
            else:
                skipped.append(item.get("name") or item.get("type") or item.tag)
    return rest + kept, skipped


def _in_reading_order(feature: Feature, length: int) -> Feature:
    """Biopython splits a segment at the origin, but leaves the halves in forward order on either strand."""
    spans = list(feature.spans)
    for k, (one, other) in enumerate(pairwise(feature.spans)):
        if one.strand == "-" and one.end == length and other.start == 1:
            spans[k : k + 2] = other, one
    return replace(feature, spans=tuple(spans))


def _packets(content: bytes) -> Iterator[_Packet]:
    start = 0
    while start < len(content):
        kind, size = _HEADER.unpack(content[start : start + _HEADER.size].ljust(_HEADER.size, b"\0"))
        start += _HEADER.size + size
        if start > len(content):
            raise damaged("SnapGene", "its last packet is incomplete")
        yield kind, content[start - size : start]


def _joined(packets: Iterable[_Packet]) -> bytes:
    return b"".join(_HEADER.pack(kind, len(data)) + data for kind, data in packets)


def _parse(content: bytes) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return SeqIO.read(io.BytesIO(content), "snapgene")


def _can_parse(content: bytes) -> bool:
    with suppress(Exception):
        _parse(content)
        return True
    return False


def _known(value: object) -> str:
    """Biopython fills missing fields with the likes of "<unknown id>"."""
    return " ".join(value.split()) if isinstance(value, str) and not value.startswith("<unknown") else ""
