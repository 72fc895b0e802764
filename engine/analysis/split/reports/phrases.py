"""A split alignment in words, for the report and the app."""

from collections import Counter
from collections.abc import Sequence

from engine.analysis.split.outcome import SHORTEST_EVENT, SplitResult, Unaligned
from engine.base.text import counted
from engine.sequences.names import short_name
from engine.sequences.record import Record
from engine.variants.listing import as_in_vcf
from engine.variants.structural import StructuralVariant
from engine.variants.variant import Reference, Variant

HEURISTIC = "the choice of segments is a heuristic"

_MULTIMERS = {2: "a dimer", 3: "a trimer", 4: "a tetramer"}
# Below this share of both sequences, what aligns is a common part and no sign that they are versions of each other.
_LITTLE = 0.1


def split_headline(result: SplitResult) -> list[str]:
    """The answer, in one to three sentences."""
    if not result.alignments or shares_little(result):
        return [f"{unrelated_words(result)}."]
    summary, a_length, b_length = result.summary, letters_in(result.a), letters_in(result.b)
    in_a, in_b, alike = _share_words(result)
    if (summary.a_paired, summary.b_paired) == (a_length, b_length):
        sentences = [f"All of A aligns with all of B, at {alike}."]
    else:
        of_a, of_b = ("all" if share == "100%" else share for share in (in_a, in_b))
        sentences = [f"{of_a.capitalize()} of A aligns with {of_b} of B, at {alike}."]
    if result.copies > 1:
        multimer = _MULTIMERS.get(result.copies, "a multimer")
        sentences.append(f"A is {multimer}: it goes round B {result.copies} times.")
    return [*sentences, _events_sentence(result)]


def unrelated_words(result: SplitResult) -> str:
    """The answer where A and B share little or nothing, without a full stop."""
    if not result.alignments:
        return "A and B look unrelated: no part of A aligns with B, on either strand"
    in_a, in_b, alike = _share_words(result)
    shared = f"only {counted(result.summary.a_paired, 'base')} ({in_a} of A, {in_b} of B)"
    return f"A and B are mostly unrelated: they share {shared}, at {alike}"


def _share_words(result: SplitResult) -> tuple[str, str, str]:
    """How much of A aligns, how much of B, and at what identity."""
    summary = result.summary
    in_a, in_b = percent(summary.a_paired / letters_in(result.a)), percent(summary.b_paired / letters_in(result.b))
    return in_a, in_b, f"{percent(summary.identity, 2)} identity"


def shares_little(result: SplitResult) -> bool:
    summary = result.summary
    return summary.a_paired < _LITTLE * letters_in(result.a) and summary.b_paired < _LITTLE * letters_in(result.b)


def _events_sentence(result: SplitResult) -> str:
    variants = result.structural_variants
    if not variants:
        other = "other " if result.copies > 1 else ""
        return f"The aligned parts show no {other}structural variant ({SHORTEST_EVENT} bases or more)."
    kinds = [counted(count, kind) for kind, count in Counter(each.kind for each in variants).most_common()]
    if len(variants) == 1:
        return f"A has {kinds[0]}, of {counted(variants[0].size, 'base')}."
    if len(kinds) == 1:
        return f"A has {kinds[0]}, the largest of {counted(max(each.size for each in variants), 'base')}."
    return f"A has {len(variants):,} structural variants: {', '.join(kinds[:-1])} and {kinds[-1]}."


def event_words(variant: StructuralVariant, result: SplitResult) -> str:
    """What happened, at B's positions. They come with their record's name where B has several."""

    def place(id: str, positions: str) -> str:
        return f"{short_name(id)}:{positions}" if len(result.b) > 1 else positions

    size, span = counted(variant.length, "base"), place(variant.b_id, positions_words(variant.b_start, variant.b_end))
    if variant.b_start > variant.b_end:
        span += " (over the origin)"
    if variant.kind == "insertion":
        return f"{size} inserted after {span}"
    if variant.kind == "replacement":
        return f"{size} replaced by {variant.a_length:,}: {span}"
    if variant.kind in ("deletion", "inversion"):
        return f"{size} {'deleted' if variant.kind == 'deletion' else 'inverted'}: {span}"
    is_elsewhere = variant.b_before_id not in (None, variant.b_id)
    if variant.is_tandem:
        return f"{size} duplicated in tandem: {span}"
    words = f"{size} {'duplicated' if variant.kind == 'duplication' else 'moved'}: {span}"
    if variant.b_before is not None:
        after = f"{variant.b_before:,}"
        if is_elsewhere:
            after = place(str(variant.b_before_id), after)
        goal = f"after {after}" if variant.b_before or is_elsewhere else "the start"
        words += f", copied to {goal}" if variant.kind == "duplication" else f" to {goal}"
    return f"{words}, on the other strand" if variant.strand == "-" else words


def small_counts_words(substitutions: int, indels: int) -> str:
    counts = {"substitution": substitutions, "small indel": indels}
    return " and ".join(counted(count, noun) if count else f"no {noun}" for noun, count in counts.items())


def positions_words(start: int, end: int) -> str:
    return f"{start:,}" if start == end else f"{start:,}-{end:,}"


def percent(share: float, digits: int = 1) -> str:
    """Only all is 100%, and only none is 0%."""
    if share <= 0 or share >= 1:
        return "0%" if share <= 0 else "100%"
    step = 10.0**-digits
    if 100 * share < step:
        return f"under {step:.{digits}f}%"
    return f"{min(100 * share, 100 - step):.{digits}f}%"


def unaligned_sizes(result: SplitResult) -> dict[Unaligned, int]:
    """The lengths of the stretches in no segment and no variant, in those records of A that have a partner."""
    lengths = {segment.a_id: segment.a.record.whole_length for segment in result.alignments}
    return {
        each: (each.a_end - each.a_start) % lengths[each.a_id] + 1
        for each in result.unexplained
        if each.a_id in lengths
    }


def junction_words(result: SplitResult) -> list[tuple[Variant, str]]:
    """Each small difference between two segments, with its description."""
    references, found = {record.id: Reference(record) for record in result.b}, []
    for a_id, b_id, variant in result.between_segments:
        if not variant.event:
            *_, words = as_in_vcf(variant, references[b_id])
            name = f"{short_name(b_id)} " if len(result.b) > 1 else ""
            carrier = f"  in {short_name(a_id)}" if len(result.a) > 1 else ""
            found.append((variant, name + ", ".join([words, *map(str, variant.effects)]) + carrier))
    return found


def letters_in(records: Sequence[Record]) -> int:
    return sum(map(len, records))
