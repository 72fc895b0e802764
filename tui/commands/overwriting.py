"""Keeping an output from taking the place of an input."""

import os
from collections.abc import Iterable

from engine import InputError, Job
from engine.base.text import printable
from engine.reading import Gathering, Origin
from engine.reading.many import TABLE_ENDING
from engine.reading.minknow import is_sample_folder


def refuse_overwriting(output: str, inputs: Iterable[str]) -> None:
    """Refuse a file that is one of the inputs under any name, or that holds reads of a folder among them."""
    if not os.path.isfile(path := os.path.expanduser(output)):
        return
    target = Origin.file(os.path.abspath(path))
    for origin in map(Origin.file, inputs):
        if origin.is_same_file(target) or _is_read_in(origin.path or "", target):
            raise InputError(f"cannot write {printable(output)}: it is an input; choose another name", "output")


def _is_read_in(folder: str, target: Origin) -> bool:
    """An earlier report may lie among the reads, and may be replaced."""
    try:
        paths = [os.path.join(folder, name) for name in os.listdir(folder)]
    except (OSError, ValueError):
        return False
    if any(Origin.file(each).is_same_file(target) for each in paths):
        return not TABLE_ENDING.search(target.label) and any(Gathering([target.path or ""], [], Job()))
    return any(_is_read_in(each, target) for each in paths if is_sample_folder(each))
