"""Choosing the writer for a split alignment."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from engine.analysis.split.outcome import SHORTEST_EVENT, SplitResult
from engine.analysis.split.reports.data import write_split_json
from engine.analysis.split.reports.differences import write_split_differences
from engine.analysis.split.reports.mapping import write_split_paf, write_split_sam
from engine.analysis.split.reports.phrases import letters_in, shares_little, unaligned_sizes, unrelated_words
from engine.analysis.split.reports.text import SplitReport
from engine.analysis.split.reports.vcf import write_split_vcf
from engine.base.errors import InputError, check_made_by
from engine.base.messages import named
from engine.base.text import counted, printable, shortened
from engine.scoring.settings import Settings
from engine.variants.fate import FeatureFate
from engine.writing.features import check_features_format, features_text
from engine.writing.layout import PLAIN, Layout
from engine.writing.mapping import reference_name

SPLIT_FORMATS = ("text", "json", "paf", "sam", "vcf", "differences")
_FOR_TOOLS = {"paf": write_split_paf, "sam": write_split_sam, "vcf": write_split_vcf}


def format_split(
    result: SplitResult, format: str = "text", *, layout: Layout = PLAIN, features: Sequence[FeatureFate] | None = None
) -> str:
    """What `alignscope align` prints for a split alignment.

    Args:
        result: what `split_align` returns.
        format: "text", "json", "paf", "sam", "vcf" or "differences".
        layout: the width and the colours of text, as `engine.writing.Layout` has them.
        features: what `map_features` returns, to be added to text, json or differences.

    >>> result = split_align(read_sequence("samples/pmg103_flipped.fa"), read_sequence("samples/pmg103.embl"))
    >>> format_split(result).splitlines()[1]
    'A has 1 inversion, of 846 bases.'
    """
    check_made_by("split_align", SplitResult, result)
    return "".join(split_pieces(result, format, notices=result.notices, layout=layout, features=features))


def split_pieces(
    result: SplitResult,
    format: str,
    *,
    notices: Sequence[str],
    layout: Layout,
    spell: Callable[[str], str] = str,
    features: Sequence[FeatureFate] | None = None,
) -> Iterator[str]:
    """As `format_split`, lazily. JSON lists `notices`, and `spell` words the settings that the text mentions."""
    _check_format(format)
    if features is not None:
        check_features_format(format)
    if format in ("sam", "vcf"):
        _check_reference_names(result, format)
    if format in _FOR_TOOLS:
        return _FOR_TOOLS[format](result)
    if format == "json":
        return write_split_json(result, notices, features)
    report = SplitReport(result, layout, spell)
    pieces = [report.text()] if format == "text" else write_split_differences(result, report, layout)
    return chain(pieces, [features_text(features, layout)])


def check_split(settings: Settings, format: str) -> None:
    """Refuse settings or a format that a split alignment cannot take, before the work of reading two genomes."""
    from engine.analysis.split.splitting import split_settings

    split_settings(settings)
    _check_format(format)


def _check_format(format: str) -> None:
    if format not in SPLIT_FORMATS:
        formats = f"{', '.join(SPLIT_FORMATS[:-1])} or {SPLIT_FORMATS[-1]}"
        raise InputError(named("split") + f" writes {formats}, not '{printable(format)}'", "format")


def split_caveats(result: SplitResult, format: str) -> Iterator[str]:
    """What a format for other tools cannot say for itself. An empty VCF must not pass for identical sequences."""
    if format not in _FOR_TOOLS:
        return
    if shares_little(result):
        yield unrelated_words(result)
        return
    if unproven := sum(not each.proven_optimal for each in result.alignments):
        yield f"not proven optimal: {unproven:,} of {counted(len(result.alignments), 'segment')}"
    if format == "vcf":
        if result.copies > 1:
            yield f"A goes round B {result.copies} times; the VCF lists what any of the copies has"
        if (loose := sum(unaligned_sizes(result).values())) >= SHORTEST_EVENT:
            yield f"the VCF says nothing of {counted(loose, 'unaligned base')} of A"
        for side, records in (("A", result.a_without_partner), ("B", result.b_without_partner)):
            if records:
                size = f"{counted(len(records), 'record')} of {side} ({counted(letters_in(records), 'base')})"
                yield f"the VCF says nothing of {size} with no partner"


def _check_reference_names(result: SplitResult, format: str) -> None:
    name, count = Counter(map(reference_name, result.b)).most_common(1)[0]
    if count > 1:
        raise InputError(
            f"{count} records of B would be called {shortened(name)} in {format.upper()}; rename them", "b"
        )
