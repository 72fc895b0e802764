"""The one writer of tab-separated rows: TSV, and the lines of SAM, PAF and VCF."""

from collections.abc import Iterable

from engine.base.text import printable

# A spreadsheet takes a field that starts so for a formula or an open quotation.
_FORMULA_STARTS = ("=", "+", "-", "@", '"')


class Verbatim(str):
    """A symbol of our own, such as the strand "-", which scripts expect just as it is."""


def tsv_row(fields: Iterable[object], *, escape: bool = True) -> str:
    """One line. None is an empty field, and any text that is not `Verbatim` is escaped so that it stays text.

    SAM, PAF and VCF have their own rules for names, and pass `escape=False`.
    """
    # A grid has millions of whole numbers, which are spared the call.
    return "\t".join([str(value) if type(value) is int else _field(value, escape) for value in fields]) + "\n"


def _field(value: object, escape: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if not escape or not isinstance(value, str) or isinstance(value, Verbatim):
        return str(value)
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
