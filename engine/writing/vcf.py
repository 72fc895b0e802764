"""What every VCF that we write has in common."""

import re
from collections.abc import Iterable, Iterator, Mapping
from urllib.parse import quote

from engine.sequences.record import Record
from engine.variants.effect import Effect
from engine.writing.mapping import reference_name

COLUMNS = ("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO")
ANNOTATION_DEFINITIONS = (
    '##INFO=<ID=FEATURES,Number=.,Type=String,Description="The features that it lies in">',
    '##INFO=<ID=EFFECTS,Number=.,Type=String,Description="For each CDS: feature|kind|change">',
)
_FIRST_BASES = str.maketrans("RYSWKMBDHV", "ACCAGACAAA")

# True is a flag. What is empty or False is left out.
Info = Mapping[str, str | int | bool]


def meta_lines(references: Iterable[Record], definitions: Iterable[str]) -> Iterator[str]:
    """The header, up to the line that names the columns."""
    contigs = (f"##contig=<ID={reference_name(each)},length={each.whole_length}>" for each in references)
    return (line + "\n" for line in ("##fileformat=VCFv4.3", "##source=alignscope", *contigs, *definitions))


def annotation_info(features: Iterable[str], effects: Iterable[Effect] = ()) -> Info:
    return {
        "FEATURES": ",".join(map(encoded, features)),
        "EFFECTS": ",".join(f"{encoded(e.feature)}|{e.kind.replace(' ', '_')}|{e.change}" for e in effects),
    }


def info_field(info: Info) -> str:
    given = ((key, value) for key, value in info.items() if value is not False and value != "")
    return ";".join(key if value is True else f"{key}={value}" for key, value in given) or "."


def encoded(name: str, safe: str = "()+/'*") -> str:
    return quote(name, safe=safe, errors="backslashreplace")


def ref_bases(letters: str) -> str:
    """The reference's letters. VCF writes an IUPAC code other than N as the first of its bases in the alphabet."""
    return alt_bases(letters.translate(_FIRST_BASES))


def alt_bases(letters: str) -> str:
    """A read's letters. An IUPAC code becomes N, since any one of its bases would be a false call."""
    return re.sub("[^ACGT]", "N", letters.replace("U", "T"))
