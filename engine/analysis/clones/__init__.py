"""The clone check: whether reads show the reference, and what they show instead."""

from engine.analysis.clones.clone import Clone
from engine.analysis.clones.expected import expected_on
from engine.analysis.clones.labels import effects_label, gravity, is_same_indel
from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.pileup.sample import Sample
from engine.analysis.clones.reports.clone_phrases import clone_facts, clone_summary, codons_words
from engine.analysis.clones.reports.mixture_phrases import mixture_finding, mixture_words
from engine.analysis.clones.reports.places import sample_as_reads
from engine.analysis.clones.reports.read_phrases import larger_findings, read_summary, share_words
from engine.analysis.clones.reports.sample_phrases import placed_findings, sample_facts
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.analysis.clones.stacking import Stack, StackedRead, read_name, stack_reads
from engine.analysis.clones.traces.mixtures import Mixture, mixtures_against
from engine.analysis.clones.verdict import VERDICTS, Verdict
from engine.reading.references import check_reference

__all__ = [
    "VERDICTS",
    "CheckResult",
    "CheckedRead",
    "Clone",
    "Mixture",
    "Sample",
    "Stack",
    "StackedRead",
    "Verdict",
    "check_reference",
    "clone_facts",
    "clone_summary",
    "codons_words",
    "effects_label",
    "expected_on",
    "gravity",
    "is_same_indel",
    "larger_findings",
    "mixture_finding",
    "mixture_words",
    "mixtures_against",
    "placed_findings",
    "read_name",
    "read_summary",
    "sample_as_reads",
    "sample_facts",
    "share_words",
    "stack_reads",
]
