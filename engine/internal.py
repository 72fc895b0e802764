"""What the app and the commands need beside the public API. Unlike that, it may change between releases."""

from typing import TYPE_CHECKING

from engine.analysis.comparing import MODES, Compared, compare_one
from engine.analysis.equivalence import Equivalent
from engine.analysis.searching import SearchResult
from engine.analysis.significance import Significance, Statistics, chance_words, quick_significance
from engine.analysis.variants.joining import join_differences
from engine.analysis.variants.listing import MIN_QUALITY
from engine.analysis.variants.residues import changed_residues, codon_residues
from engine.base.errors import DnaAgainstProteinError, InputError, LibraryError
from engine.base.lazy import on_first_use
from engine.base.messages import Mention, spelled
from engine.base.text import counted, printable, shortened
from engine.dp.models.choose import model_class
from engine.pairwise.alignment import Column
from engine.pairwise.auto.choosing import LONGEST_TYPED, Chosen, checked_model, choose_settings
from engine.pairwise.auto.splicing import which_is_transcript
from engine.pairwise.explore.fill_order import ORDERS, FillOrder, Order
from engine.pairwise.explore.ties import Ties
from engine.pairwise.grid import DIAGONAL_ARROW, LEFT_ARROW, UP_ARROW, Candidate
from engine.pairwise.pair import Pair
from engine.pairwise.solving import exact_seconds
from engine.scoring.matrices import Matrix, matrix_names
from engine.scoring.numbers import format_count, format_number, parse_number, parse_whole
from engine.scoring.settings import CHOICES, ENDS, MODE_NAMES, MOVES, Settings
from engine.sequences.annotation import Feature, Span, Trace
from engine.sequences.axis import Axis
from engine.sequences.coding import Codon, codons_of
from engine.sequences.guessing import can_be_dna, looks_like_dna
from engine.sequences.letters import SequenceType, guess_type, reverse_complement, upper_case
from engine.sequences.motifs import find_motif
from engine.sequences.oligos import LONGEST_PRIMER, are_primers
from engine.sequences.quality import good_indices, good_part, phred_scores

# Not needed for the first screen.
if TYPE_CHECKING:
    from engine.analysis.advice import (
        better_settings,
        better_strand,
        leaves_much_out,
        missed_introns,
        unspliced_transcript,
    )
    from engine.analysis.checking.mixtures import Mixture, mixtures_against
    from engine.analysis.checking.outcome import CheckedRead, CheckResult, Sample
    from engine.analysis.checking.stacking import Stack, StackedRead, read_name, stack_reads
    from engine.analysis.checking.verdicts import check_reference
    from engine.analysis.hirschberg import Split, hirschberg
    from engine.analysis.primers.sites import PrimerSite
    from engine.native.inventory import check_library
    from engine.pairwise.small_pairs import SmallPairs
else:
    __getattr__ = on_first_use(globals())

__all__ = [
    "CHOICES",
    "DIAGONAL_ARROW",
    "ENDS",
    "LEFT_ARROW",
    "LONGEST_PRIMER",
    "LONGEST_TYPED",
    "MIN_QUALITY",
    "MODES",
    "MODE_NAMES",
    "MOVES",
    "ORDERS",
    "UP_ARROW",
    "Axis",
    "Candidate",
    "CheckResult",
    "CheckedRead",
    "Chosen",
    "Codon",
    "Column",
    "Compared",
    "DnaAgainstProteinError",
    "Equivalent",
    "Feature",
    "FillOrder",
    "LibraryError",
    "Matrix",
    "Mention",
    "Mixture",
    "Order",
    "Pair",
    "PrimerSite",
    "Sample",
    "SearchResult",
    "SequenceType",
    "Significance",
    "SmallPairs",
    "Span",
    "Split",
    "Stack",
    "StackedRead",
    "Statistics",
    "Ties",
    "Trace",
    "are_primers",
    "better_settings",
    "better_strand",
    "can_be_dna",
    "chance_words",
    "changed_residues",
    "check_library",
    "check_reference",
    "checked_model",
    "choose_settings",
    "codon_residues",
    "codons_of",
    "compare_one",
    "counted",
    "exact_seconds",
    "find_motif",
    "format_count",
    "format_number",
    "good_indices",
    "good_part",
    "guess_type",
    "hirschberg",
    "join_differences",
    "leaves_much_out",
    "looks_like_dna",
    "matrix_names",
    "missed_introns",
    "mixtures_against",
    "model_class",
    "parse_number",
    "parse_whole",
    "phred_scores",
    "printable",
    "quick_significance",
    "read_name",
    "reverse_complement",
    "shortened",
    "spelled",
    "stack_reads",
    "takes_split",
    "unspliced_transcript",
    "upper_case",
    "which_is_transcript",
]


def takes_split(settings: Settings) -> bool:
    """Whether a split alignment can be made under these settings."""
    from engine.analysis.splitting.splitting import split_settings  # not needed for most first screens

    try:
        split_settings(settings)
    except InputError:
        return False
    return True
