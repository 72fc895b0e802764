"""A mixed chromatogram in words."""

from engine.analysis.clones.traces.mixtures import Mixture, SecondAllele
from engine.base.text import counted

_MOST_BASES_SPELLED = 12


def mixture_words(mixture: Mixture, strand: str | None) -> str:
    """A mixture as a line of a read's list of differences."""
    return mixture_finding(mixture, strand) + (
        "; other differences there are not listed" if mixture.garbles_calls else ""
    )


def mixture_finding(mixture: Mixture, strand: str | None, is_brief: bool = False) -> str:
    """Say where the trace is mixed, and with what. A brief finding leaves out the place and bases of an indel."""
    start, end = mixture.ref_start, mixture.ref_end
    if mixture.read_start == mixture.read_end:
        place = f"at {start}"
    elif strand is None:
        place = f"over about {start}-{end}"
    else:
        place = f"from about {end} down to {start}" if strand == "-" else f"from about {start} to {end}"
    words = f"mixed {place} (~{5 * round(20 * mixture.second_share)}%)"
    words += (
        f": second allele {_allele_words(mixture.second, is_brief)}"
        if mixture.second
        else ": no one change explains it"
    )
    return words


def _allele_words(allele: SecondAllele, is_brief: bool) -> str:
    position, ref, alt = allele
    if len(ref) == len(alt):
        return f"has {ref}>{alt}"
    length = abs(len(ref) - len(alt))
    change = f"is {counted(length, 'base')} {'shorter' if len(ref) > len(alt) else 'longer'}"
    if len(alt) == 1 and alt in (ref[0], ref[-1]):
        change = f"lacks {counted(length, 'base')}"
    if is_brief:
        return change
    return f"{change}, {position} {ref}>{alt}" if length <= _MOST_BASES_SPELLED else f"{change}, at {position}"
