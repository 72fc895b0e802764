"""The scoring's settings, and the models that they ask for. The checks, presets, flags and form all read these.

A model's class names its declaration here. The two stand apart so that listing the flags does not wait for numpy.
"""

from collections.abc import Collection
from typing import Literal, NamedTuple

# A score has a sign and a cost has none. A count is a whole number with a least value.
Kind = Literal["switch", "score", "cost", "costs", "whole", "count", "choice", "matrix", "function"]


class Option(NamedTuple):
    """One setting. With no `help` it has no flag, and with no `label` no field in the form."""

    name: str
    kind: Kind
    label: str = ""
    help: str = ""
    placeholder: str = ""  # stands for the value in the help
    default: float | str | None = None
    choices: tuple[str, ...] = ()
    example: str = ""  # a value that works, where there is no default
    group: Literal["Model", "Pairs", "Gaps"] = "Gaps"  # in the form
    least: int = 0  # of a count


class Exclusion(NamedTuple):
    names: tuple[str, ...]
    why: str


AFFINE_NAMES = ("gap_open", "gap_extend", "gap_convention")


class Declaration(NamedTuple):
    """A model other than the usual affine one. Giving its `switch` asks for it; `options` need that switch."""

    name: str
    switch: Option
    options: tuple[Option, ...] = ()

    # Beside other settings
    affine_names: tuple[str, ...] = AFFINE_NAMES  # those that it reads
    excludes: tuple[Exclusion, ...] = ()
    combines_with: tuple[str, ...] = ()  # the switches of other models
    shares_model_with: tuple[str, ...] = ()  # such switches that, with this one, ask for a model of both
    implies: tuple[str, ...] = ()  # such switches that would change nothing

    # What it aligns
    usual_mode: str | None = None
    whole_sequences: bool = False  # global mode only
    needs_dna: str = ""  # if it does, how it reads the two sequences
    pairs_residues: bool = False  # pairs are scored as protein, whatever A is

    # What else works with it
    band: bool = False  # the bound in engine/dp/methods/band_bound.py must hold
    vector_search: bool = False
    equivalent_scheme: bool = False
    rescores: bool = True

    # Its gap costs, if they are not affine
    gap_model: Literal["table", "log", "function", "none"] | None = None
    rounds_costs: bool = False  # to thousandths, so no larger step divides them all

    # Where people find it
    help_section: bool = False  # one of its own, rather than among the gaps
    gap_choice: str = ""  # in the form's list of gap penalties; otherwise the switch has a field
    meaning: str = ""

    @property
    def all_options(self) -> tuple[Option, ...]:
        return self.switch, *self.options


PAIR_OPTIONS = (
    Option("match", "score", "Match", "For equal letters.", group="Pairs"),
    Option("mismatch", "score", "Mismatch", "For different letters, with its sign: -3.", group="Pairs"),
    Option("transition", "score", "Transition", "For A-G and C-T.", group="Pairs"),
    Option(
        "matrix",
        "matrix",
        "Matrix",
        "A substitution matrix: BLOSUM62, PAM250, NUC.4.4, ... or a file in NCBI's format.",
        group="Pairs",
    ),
    Option(
        "ambiguity",
        "choice",
        "IUPAC codes",
        "IUPAC codes, as in a degenerate primer: with match, they match any base that they stand for; with literal, "
        "only themselves (default mismatch).",
        default="mismatch",
        choices=("match", "mismatch", "literal"),
        group="Pairs",
    ),
)
AFFINE_OPTIONS = (
    Option("gap_open", "cost", "Open", "The gap penalty paid once for each indel."),
    Option("gap_extend", "cost", "Extend", "The gap penalty for each of its k letters."),
    Option(
        "gap_convention",
        "choice",
        "Convention",
        "blast: open + k * extend (default). emboss: open + (k - 1) * extend.",
        default="blast",
        choices=("blast", "emboss"),
    ),
)
DISTANCE = Option("distance", "switch", "Distance", "Minimise costs (default: edit distance).", group="Model")
# A switch of `Settings`, not of the scoring.
CIRCULAR = Option(
    "circular",
    "switch",
    "Circular B",
    "B is circular, such as a plasmid: an alignment or a range may run over its origin.",
    group="Model",
)

GAP_TABLE = Declaration(
    "a table of gap costs",
    Option(
        "gap_costs",
        "costs",
        "Costs",
        "The gap penalty for each length, such as 4,6,7; the last step repeats.",
        example="4,6,7",
    ),
    affine_names=(),
    excludes=(Exclusion(("gap_open", "gap_extend", "gap_log"), "the table prices every gap"),),
    combines_with=("joined_gaps",),
    equivalent_scheme=True,
    gap_model="table",
    gap_choice="table",
    meaning="a gap penalty for each length",
)
LOG_GAPS = Declaration(
    "logarithmic gaps",
    Option("gap_log", "switch", help="A logarithmic gap penalty: open + extend * ln k."),
    affine_names=("gap_open", "gap_extend"),
    combines_with=("joined_gaps",),
    gap_model="log",
    rounds_costs=True,
    gap_choice="logarithmic",
    meaning="a gap of k letters costs open + extend * ln k",
)
GAP_FUNCTION = Declaration(
    "a function for gap costs",
    Option("gap_function", "function"),
    affine_names=(),
    excludes=(Exclusion((*AFFINE_NAMES, "gap_costs", "gap_log"), "the function prices every gap"),),
    combines_with=("joined_gaps",),
    gap_model="function",
    rounds_costs=True,
)
JOINED_GAPS = Declaration(
    "joined gaps",
    Option("joined_gaps", "switch", "Merge indels", "Touching gaps in A and B are one gap."),
    equivalent_scheme=True,
)
GAP_LIMIT = Declaration(
    "at most K gaps",
    Option("max_gaps", "count", "K", "At most K gaps, which then cost nothing.", "K", example="3"),
    affine_names=(),
    excludes=(
        Exclusion(
            (*AFFINE_NAMES, "gap_costs", "gap_log", "gap_function", "translate"), "gaps are counted there, not priced"
        ),
    ),
    implies=("joined_gaps",),
    whole_sequences=True,
    gap_model="none",
    gap_choice="at most K",
    meaning="gaps are free, but limited in number",
)
TRANSLATION = Declaration(
    "DNA against protein",
    Option("translate", "switch", "Translate", "Align codons with residues.", group="Model"),
    (
        Option(
            "genetic_code",
            "whole",
            "Genetic code",
            "NCBI's table number (default: that of the file's CDS, else 1).",
            default=1,
            group="Model",
        ),
        Option("gap_extend_dna", "cost", "Each base", "For each unpaired base (default 0.5).", default=0.5),
        Option("frameshift", "cost", "Frameshift", "For a gap that changes the frame (default 15).", default=15),
    ),
    affine_names=("gap_open", "gap_extend"),
    excludes=(
        Exclusion(("gap_costs", "gap_log", "gap_function"), "DNA against protein has affine gaps"),
        Exclusion(("distance", "transition", "ambiguity"), "codons are scored by their residues' similarity"),
    ),
    implies=("joined_gaps",),
    needs_dna="one as DNA and one as protein",
    pairs_residues=True,
    rescores=False,
    help_section=True,
)
SHORTEST_INTRON = 30
# The first and last two bases of an intron, read along the transcript, and the setting that prices it.
INTRON_ENDS = {("GT", "AG"): "intron_cost", ("GC", "AG"): "minor_intron_cost", ("AT", "AC"): "minor_intron_cost"}
SPLICING = Declaration(
    "a transcript against its gene",
    Option(
        "splice",
        "switch",
        "Splice",
        "A is a transcript and B its gene, which has introns. With translation, a protein and its gene.",
        group="Model",
    ),
    (
        Option("intron_cost", "cost", "Intron", "If it reads GT...AG or CT...AC (default 30).", default=30),
        Option(
            "minor_intron_cost",
            "cost",
            "Minor intron",
            "GC...AG or AT...AC (default 40, kept between the other two).",
            default=40,
        ),
        Option("other_intron_cost", "cost", "Other intron", "For an intron with other ends (default 60).", default=60),
        Option("max_intron", "count", "Max intron", "No intron has more than N bases.", "N", least=SHORTEST_INTRON),
    ),
    excludes=(Exclusion(("distance",), "exons are scored by their similarity"),),
    shares_model_with=("translate",),
    usual_mode="local",
    needs_dna="both as DNA",
    help_section=True,
)

# In the order of the help and the form.
DECLARED = [GAP_TABLE, LOG_GAPS, GAP_FUNCTION, JOINED_GAPS, GAP_LIMIT, TRANSLATION, SPLICING]
OPTIONS = {
    option.name: option
    for options in (PAIR_OPTIONS, AFFINE_OPTIONS, (DISTANCE,), *(model.all_options for model in DECLARED))
    for option in options
}


def switches_needed_by(names: Collection[str]) -> list[str]:
    """The switches that these settings lack. The preset "auto", which chooses the model, turns them on."""
    needed = (model.switch for model in DECLARED if any(option.name in names for option in model.options))
    return [switch.name for switch in needed if switch.kind == "switch" and switch.name not in names]


def declare(model: Declaration) -> None:
    """Add a model's settings, unless they are here already. The flags and the form read them when first imported."""
    if model in DECLARED:
        return
    if taken := [option.name for option in model.all_options if option.name in OPTIONS]:
        raise ValueError(f"there is a setting called {taken[0]} already")
    DECLARED.append(model)
    OPTIONS.update({option.name: option for option in model.all_options})
