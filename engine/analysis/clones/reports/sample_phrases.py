"""What a sample's pile-up shows, in few enough words for one screen."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from engine.analysis.clones.pileup.odds import LARGE_MINORITY
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.split.outcome import SplitResult, SplitSummary
from engine.analysis.split.reports.phrases import event_words
from engine.base.text import printable, shortened
from engine.scoring.settings import Settings
from engine.variants.listing import Difference
from engine.variants.structural import StructuralVariant
from engine.writing.phrases import range_words

_MOST_FINDINGS, _MOST_NAMED = 5, 3
_MANY_UNRELATED = 0.2
# With no second record of B, positions come without a name.
_ONE_REFERENCE = SplitResult((), (), Settings(), (), (), 1, SplitSummary(0, 0, 0, 0, 0))


class Finding(NamedTuple):
    position: int
    words: str
    is_doubtful: bool = False


def sample_facts(sample: Sample, length: int) -> Iterator[str]:
    """For a reference of that length. The largest events come first."""
    if sample.verdict == "no match":
        return
    findings = list(_findings(sample))
    yield from findings[:_MOST_FINDINGS]
    if more := len(findings[_MOST_FINDINGS:]):
        yield f"and {more:,} more, which TSV and JSON list"
    if sample.copies == 1 and sample.multimers >= LARGE_MINORITY:
        yield f"{sample.multimers:.0%} of the full-length reads are dimers or longer"
    if sample.unrelated >= _MANY_UNRELATED:
        yield f"{sample.unrelated:.0%} of the reads are unrelated to the reference: the host, or another molecule"
    if doubts := Counter(each for each in sample.doubts if each not in (None, "second allele", "undecided")):
        doubtful = [each for each, doubt in zip(sample.differences, sample.doubts, strict=True) if doubt in doubts]
        doubtful.sort(key=lambda each: -(each.share or 0))
        named = at_most(_MOST_NAMED, [f"{each.words} {each.share:.0%}" for each in doubtful])
        yield f"doubtful ({', '.join(map(str, doubts))}): {', '.join(named)}"
    edges = [0, *(position for interval in sample.covered for position in interval), length + 1]
    thin = [
        range_words(end + 1, start - 1) for end, start in zip(edges[::2], edges[1::2], strict=True) if start - end > 1
    ]
    if thin and sample.covered:
        yield f"too thinly covered to judge: {', '.join(at_most(_MOST_NAMED, thin))}"


def variant_words(variant: StructuralVariant) -> str:
    return event_words(variant, _ONE_REFERENCE)


def at_most(count: int, items: list[str]) -> list[str]:
    return [*items[:count], f"and {len(items) - count:,} more"] if len(items) > count else items


def placed_findings(sample: Sample) -> Iterator[Finding]:
    for variant, (depth, share) in zip(sample.structural_variants, sample.support, strict=True):
        yield Finding(variant.b_start, f"{variant_words(variant)}{_features(variant.features)}: {_reads(depth, share)}")
    for position, depth, share in sample.breakpoints:
        yield Finding(position, f"reads leave the reference at {position}: {_reads(depth, share)}")
    for difference, doubt in zip(sample.differences, sample.doubts, strict=True):
        reads = _reads(difference.depth or 0, difference.share or 0)
        words = f"{_difference_words(difference)}: {reads}" + (f" ({doubt})" if doubt else "")
        yield Finding(difference.position, words, doubt not in (None, "second allele", "undecided"))


def _findings(sample: Sample) -> Iterator[str]:
    if sample.copies > 1:
        yield f"goes round the reference {sample.copies} times, in {sample.multimers:.0%} of the full-length reads"
    yield from (each.words for each in placed_findings(sample) if not each.is_doubtful)


def _difference_words(difference: Difference) -> str:
    effects = [
        printable(str(each)) + ("" if each.kind == "missense" else f" ({each.kind})") for each in difference.effects
    ]
    named = {each.feature for each in difference.effects}
    features = tuple(name for name in difference.features if name not in named)
    return ", ".join([difference.words, *at_most(2, effects)]) + _features(features)


def _features(names: tuple[str, ...]) -> str:
    return f", in {', '.join(at_most(2, list(map(shortened, names))))}" if names else ""


def _reads(depth: int, share: float) -> str:
    return f"{share:.0%} of {depth:,} reads"
