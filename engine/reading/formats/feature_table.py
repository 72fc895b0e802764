"""The feature table of a GenBank or EMBL entry. A fault in one feature costs only that feature."""

import re
import warnings
from collections.abc import Iterator
from contextlib import suppress

from engine.base.text import shortened
from engine.reading import limits
from engine.sequences.annotation import Feature
from engine.sequences.seqfeatures import QUALIFIERS, OnSkip, feature_at, feature_name

# A feature's type stands in column 6 and all else in column 22, give or take what editors and pasting do.
_FEATURE_START = re.compile(r"^ {1,12}(?=[^\s/])", re.MULTILINE)
_EMBL_MARGIN = re.compile(r"^ {0,4}FT(?=\s)", re.MULTILINE)
_QUALIFIER = re.compile(r'\n\s*/(\w+)(?:=(?:"((?:[^"]|"")*+)"(?=[^\S\n]*(?:\n|\Z))|(.*)))?')
# Its value has no quotes, and may yet run over several lines.
_TRANSL_EXCEPT = re.compile(r"\s/transl_except=([^/]*)(?=\s/|\Z)")
_FIRST_QUALIFIER = re.compile(r"\n\s*/")


class FeatureTable:
    """The table's text, kept until its features are asked for."""

    def __init__(self) -> None:
        self.circular = False
        self.size = 0
        self._lines: list[str] = []

    def add(self, lines: str) -> None:
        self.size += len(lines)
        if self.size <= limits.FEATURE_CHARACTERS:
            self._lines.append(lines)

    def text(self, on_skip: OnSkip) -> str:
        """Give all its lines, or none if they pass the limit."""
        if self.size > limits.FEATURE_CHARACTERS:
            on_skip("table", f"it has over {limits.FEATURE_CHARACTERS:,} characters")
            return ""
        return "".join(self._lines)

    def parse_uniprot(self, length: int, on_skip: OnSkip) -> tuple[Feature, ...]:
        from engine.reading.formats.uniprot import uniprot_features

        return uniprot_features(self.text(on_skip), length, on_skip)

    def parse(self, length: int, on_skip: OnSkip) -> tuple[Feature, ...]:
        features = []
        with warnings.catch_warnings(action="ignore"):
            for type, place, qualifiers in _entries(self.text(on_skip)):
                if type == "source" and place == f"1..{length}":
                    continue
                try:
                    features.append(feature_at(_location(place, length, self.circular), type, qualifiers, length))
                except ValueError as error:
                    on_skip(feature_name(type, qualifiers), str(error))
        return tuple(filter(None, features))


def _location(place: str, length: int, circular: bool) -> object:
    from Bio.SeqFeature import Location

    # Biopython passes over what it does not know inside a join, so the parts are counted.
    commas = re.sub(r"one-of\([^)]*", "", place).count(",")
    with suppress(Exception):  # it also fails by assertion
        location = Location.fromstring(place, length, circular)
        if len(location.parts) > commas and place.count("(") == place.count(")"):
            return location
    raise ValueError(f"its location '{shortened(place)}' cannot be read")


def _entries(table: str) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Each feature's type, location, and first value of the qualifiers that matter; of /transl_except, all."""
    for text in _FEATURE_START.split(_EMBL_MARGIN.sub("  ", table).expandtabs())[1:]:
        first = _FIRST_QUALIFIER.search(text)
        end = first.start() if first else len(text)
        type, *place = text[:end].split()
        qualifiers: dict[str, str] = {}
        for key, quoted, bare in _QUALIFIER.findall(text, end):
            if key in QUALIFIERS:
                qualifiers.setdefault(key, quoted.replace('""', '"') or bare.strip().strip('"'))
        if "/transl_except" in text:
            qualifiers["transl_except"] = " ".join(_TRANSL_EXCEPT.findall(text, end))
        yield type, "".join(place), qualifiers
