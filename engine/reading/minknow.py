"""The folders and files that MinKNOW writes: one sample's reads come in many files."""

import os
import re

from engine.reading.unpacking import PACKED_ENDING

_BARCODE = re.compile(r"barcode[0-9]+", re.IGNORECASE)
_READS = rf"\.(?:fastq|fq|bam)(?:{PACKED_ENDING})?\Z"
# The flow cell, pass or fail, any barcode or alias, the run's IDs, and the file's own number.
_PART = re.compile(rf"(?P<sample>.+_(?:pass|fail)_(?:(?P<alias>.+?)_)??(?:[0-9a-f]{{8}}_?)+)_[0-9]+{_READS}")


def sample_of(path: str) -> str | None:
    """The path that names the sample which this file is a part of, or None if it is no such file."""
    folder, name = os.path.split(path)
    in_folder, part = os.path.basename(os.path.abspath(folder)), _PART.match(name)
    if (_BARCODE.fullmatch(in_folder) and re.search(_READS, name)) or (part and part["alias"] == in_folder):
        return folder if os.path.basename(folder) == in_folder else os.path.abspath(folder)
    return os.path.join(folder, part["sample"]) if part else None


def is_sample_folder(path: str) -> bool:
    """Whether it holds the reads of one barcode. Those that had none are of no one sample."""
    try:
        names = os.listdir(path)
    except OSError:
        return False
    return os.path.basename(path) != "unclassified" and any(
        sample_of(os.path.join(path, each)) == path for each in names
    )
