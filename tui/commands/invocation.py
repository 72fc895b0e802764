"""What the app is opened with, and the command line that would open it again."""

import os
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from engine.reading import Reading
from engine.reading.notices import FurtherRecordsNotice
from engine.scoring.matrices import Matrix
from engine.variants.calling import MIN_QUALITY
from tui.commands.options import SWITCHES, flag

if TYPE_CHECKING:
    from engine.reading.formats.gff import Annotation


@dataclass(frozen=True)
class Source:
    """A sequence as a command line names it: a path, "-" or the letters, and which part of that."""

    argument: str
    id: str | None = None
    range: str | None = None
    annotation: "Annotation | None" = None

    @property
    def annotation_path(self) -> str | None:
        return self.annotation.path if self.annotation else None


class Wanted(NamedTuple):
    """What the clones should be: a sheet's path, and the expected changes."""

    sheet: str | None = None
    expect: tuple[str, ...] = ()


NOTHING_WANTED = Wanted()


@dataclass(frozen=True)
class Launch:
    """`options` are as for `Settings.from_options`, and may also hold "hits", "all", "count", "limit" and "split".

    With several reads to check, `reads` holds their arguments, `b` is the reference and `a` the first readable read.
    """

    a: Reading | None = None
    b: Reading | None = None
    a_source: Source | None = None
    b_source: Source | None = None
    options: dict[str, str] = field(default_factory=dict)
    ascii: bool = False
    matrix: Matrix | None = None  # as already read, since a pipe gives it only once
    reads: tuple[str, ...] = ()
    min_quality: int = MIN_QUALITY
    wanted: Wanted = NOTHING_WANTED
    opens_on_features: bool = False


def as_one_of_all(reference: Reading) -> Reading:
    """Drop the notice that a file's other records were left out, as a check tries them all."""
    notices = tuple(each for each in reference.notices if not isinstance(each, FurtherRecordsNotice))
    return replace(reference, notices=notices)


def command_line(command: str | None, a: Source, b: Source, options: dict[str, str]) -> str:
    """One line for a shell, safe to print. No `command` means the app; blank options are left out."""
    chosen = {"a_id": a.id, "a_range": a.range, "b_id": b.id, "b_range": b.range, "annotation": b.annotation_path}
    flags = []
    for name, value in (chosen | options).items():
        if name == "circular" and value and value.strip().lower() == "false":
            flags.append("--no-circular")
        elif name in SWITCHES:
            flags += [flag(name)] if value and value.strip().lower() == "true" else []
        elif value and value.strip():
            flags += [flag(name), value]
    sequences = [a.argument, b.argument]
    look_like_flags = any(word.startswith("-") and word != "-" for word in sequences)
    words = [*flags, "--", *sequences] if look_like_flags else [*sequences, *flags]
    return " ".join(["alignscope", *([command] if command else []), *map(_quoted, words)])


def _quoted(word: str) -> str:
    if word.isprintable():
        return shlex.quote(word)
    # Bytes in $'...' give back the same word, and cannot steer the terminal that shows it.
    plain = set(range(ord(" "), ord("~") + 1)) - set(b"\\'!")
    return "$'" + "".join(chr(byte) if byte in plain else f"\\x{byte:02x}" for byte in os.fsencode(word)) + "'"


def check_command_line(
    reads: Sequence[str], reference: Source, min_quality: int, command: str = "check", wanted: Wanted = NOTHING_WANTED
) -> str:
    """Spell a check of reads, or another command that takes the same words, for a shell."""
    flags = [flag("b_id"), reference.id] if reference.id else []
    flags += [flag("annotation"), reference.annotation_path] if reference.annotation_path else []
    if min_quality != MIN_QUALITY:
        flags += [flag("min_quality"), str(min_quality)]
    flags += [flag("sheet"), wanted.sheet] if wanted.sheet else []
    flags += (word for change in wanted.expect for word in (flag("expect"), change))
    paths = [f"./{path}" if path.startswith("-") else path for path in (*reads, reference.argument)]
    return " ".join(["alignscope", command, *map(_quoted, [*paths, *flags])])
