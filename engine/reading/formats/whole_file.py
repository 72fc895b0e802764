"""What the readers of whole files share."""

from collections.abc import Iterable
from typing import AnyStr

from engine.base.errors import InputError, LimitError
from engine.base.text import shortened
from engine.reading import limits


def within_limit(kind: str, parts: Iterable[AnyStr]) -> list[AnyStr]:
    """All the parts of a file that cannot be streamed."""
    kept, size = [], 0
    for part in parts:
        kept.append(part)
        size += len(part)
        if size > limits.WHOLE_FILE_BYTES:
            raise LimitError(f"{kind} files may have at most {limits.WHOLE_FILE_BYTES:,} bytes; export it as FASTA")
    return kept


def damaged(kind: str, cause: str) -> InputError:
    """For what the format itself rules out."""
    return InputError(f"the {kind} file is damaged or cut off: {cause}; get it again")


def not_understood(kind: str, cause: Exception | str) -> InputError:
    """For a parser's failure, which may as well be the parser's fault."""
    said = shortened(" ".join(str(cause).split()), 100)
    return InputError(
        f"cannot read this {kind} file{f' ({said})' if said else ''}; "
        "if it is whole, it is a variant that alignscope does not know: export it as FASTA"
    )
