"""A database's record by a name that people can read."""

import re
from collections.abc import Sequence

from engine.base.text import printable, shortened
from engine.sequences.record import Record

_DATABASE_ID = re.compile(r"(?:gi\|\d+\|)?(?:ref|gb|emb|dbj|tp[ged]|ENA\|\w+)\|(?P<accession>[\w.]+)(?:\|\w*)?")
_ACCESSION = re.compile(r"(?:[A-Z]{2}_)?[A-Z]{0,6}\d{5,}(?:\.\d+)?")
# What a database's title says of every genome. "chromosome II" tells two records apart, and stays.
_BOILERPLATE = re.compile(
    r"(?: chromosome| genomic DNA| DNA)?,? (?:complete|whole genome shotgun) (?:genome|sequence|cds).*"
    r"|(?<= )(?:sub)?str(?:\.|ain) "
)
_TYPE_SUBSPECIES = re.compile(r"\b(\w+) subsp\. \1\b")
_LONGEST_TITLE = 60


def readable_name(record: Record) -> str:
    """A database's record goes by its title and accession, and any other by its ID."""
    id = record.id.partition("#")[0]
    if not (_DATABASE_ID.fullmatch(id) or _ACCESSION.fullmatch(id)):
        return printable(record.id)
    title = _TYPE_SUBSPECIES.sub(r"\1", _BOILERPLATE.sub("", record.description[:500])).strip(" .,")
    return f"{shortened(title, _LONGEST_TITLE)} ({short_name(record.id)})" if title else short_name(record.id)


def short_names(ids: Sequence[str]) -> list[str]:
    """The short name of each, unless only the wrapping tells some of them apart."""
    names = list(map(short_name, ids))
    return names if len(set(names)) == len(set(ids)) else list(map(printable, ids))


def short_name(id: str) -> str:
    """An ID without the database's wrapping, to stand before positions."""
    name, mark, number = id.partition("#")
    tagged = _DATABASE_ID.fullmatch(name)
    return printable(tagged["accession"] + mark + number if tagged else id)
