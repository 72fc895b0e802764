"""The options, in the groups that --help shows. Values stay text: the engine parses them, as it does the form's."""

from collections.abc import Sequence
from typing import Any

import click
from click.shell_completion import CompletionItem

from engine.scoring import options as declared

# Joins the values of an option that is given several times. No argument can hold it.
REPEATED = "\0"
_PLACEHOLDERS = {"score": "SCORE", "cost": "COST", "costs": "LIST", "whole": "N", "count": "N", "matrix": "NAME|FILE"}


def flag(name: str) -> str:
    """The flag of a setting or an option: gap_open is --gap-open."""
    return "--" + name.replace("_", "-")


class Option(click.Option):
    """An option with no `value` is a switch. A `value` such as "a|b" or "a,b" lists the words to complete."""

    def __init__(self, flags: str, value: str | None, help: str, group: str, **more: Any) -> None:
        if value is None:
            more["is_flag"] = True
        more.setdefault("callback", _refuse_blank)
        super().__init__(flags.split(), metavar=value, help=help, **more)
        self.group = group

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        words = (self.metavar or "").split("|")
        if "NAME" in words:
            from engine.scoring.matrices import matrix_names

            if names := [name for name in matrix_names() if name.startswith(incomplete)]:
                return list(map(CompletionItem, names))
        if "FILE" in words:
            return [CompletionItem(incomplete, type="file")]
        return [CompletionItem(word) for word in words if word.islower() and word.startswith(incomplete)]


def _refuse_blank(context: click.Context, option: click.Parameter, value: object) -> object:
    """An unset shell variable must not pass for the default."""
    if isinstance(value, str) and not value.strip():
        raise click.UsageError(f"{option.opts[0]} is blank; give it a value or leave it out")
    return value


def _repeated(context: click.Context, option: click.Parameter, values: tuple[str, ...]) -> str:
    return REPEATED.join(str(_refuse_blank(context, option, value)) for value in values)


def _yes_or_no(context: click.Context, option: click.Parameter, value: bool | None) -> str | None:
    return None if value is None else str(value).lower()


def group(title: str, *rows: tuple[str, str | None, str]) -> list[Option]:
    return [Option(*row, title) for row in rows]


def _row(option: declared.Option) -> tuple[str, str | None, str]:
    value = option.placeholder or "|".join(option.choices) or _PLACEHOLDERS.get(option.kind)
    return flag(option.name), value, option.help


def _flags_of(title: str, options: Sequence[declared.Option]) -> list[Option]:
    return group(title, *(_row(option) for option in options if option.help))


def only(options: Sequence[Option], *names: str) -> list[Option]:
    return [option for option in options if option.name in names]


def without(options: Sequence[Option], *names: str) -> list[Option]:
    return [option for option in options if option.name not in names]


def output(*formats: str) -> list[Option]:
    choice = click.Choice(formats, case_sensitive=False)
    return [
        Option("--format", "FORMAT", f"{', '.join(formats)} (default text).", "Output", type=choice, default="text"),
        *group(
            "Output",
            ("--output -o", "FILE", "Write here, whole or not at all."),
            ("--width", "N", "Fit text into this many characters a line."),
        ),
    ]


READING = group(
    "What to read",
    ("--a-id", "ID", "The record of A with this name or accession."),
    ("--b-id", "ID", "The same for B."),
    ("--a-range", "FROM-TO", "Only these positions of A, such as 100-900."),
    ("--b-range", "FROM-TO", "The same for B."),
    ("--type", "dna|protein|text", "What the letters are (default: guessed)."),
    ("--strand", "forward|reverse|both", "Align A as given, or its reverse complement; both takes the better one."),
)
MODE = group(
    "Mode",
    (
        "--mode",
        "global|local|overlap|fit",
        "All of both (needleman-wunsch), the best regions (smith-waterman), free ends (semi-global), or all of A "
        "inside B. The names in brackets work too.",
    ),
    ("--free-ends", "ENDS", "Any of a-start,a-end,b-start,b-end may hang over at no cost."),
    _row(declared.DISTANCE),
    (
        "--band",
        "W|auto|seeds",
        "Stay within W cells of the diagonal; auto widens until the score is proven; seeds chains the anchors that "
        "shared k-mers give: fast, but not proven.",
    ),
    (
        "--preset",
        "auto|needle|water|stretcher|blastn|blastp|edit|textbook",
        "auto chooses mode, strand, model and whether B is circular; textbook is 1/-1 with 2 a gap letter; the "
        "rest are that tool's mode and scores. Other options override.",
    ),
)
CIRCULAR = [Option("--circular/--no-circular", None, declared.CIRCULAR.help, "Mode", default=None, callback=_yes_or_no)]
TOGETHER = Option(
    "--together/--no-together",
    None,
    "Judge each file's reads as one sample, by their pile-up (default: for long noisy reads); or every read alone.",
    "Checking reads",
    default=None,
    callback=_yes_or_no,
)
EXPECT = Option(
    "--expect",
    "CHANGE",
    "A change that was wanted, such as I20C, BglB:I20C or 163A>T; give the option once for each.",
    "Checking reads",
    multiple=True,
    callback=_repeated,
)
PAIRS = _flags_of("Substitution scores (default: 2/-3 for DNA, BLOSUM62 for protein)", declared.PAIR_OPTIONS)
MATRICES = [
    Option(
        "--matrix",
        "NAME|FILE",
        "A substitution matrix; give the option once for each.",
        PAIRS[0].group,
        multiple=True,
        callback=_repeated,
    )
]
GAPS = _flags_of(
    "Gap penalties (default: 5 + 2k for DNA, 11 + k for protein)",
    [
        *declared.AFFINE_OPTIONS,
        *(option for model in declared.DECLARED if not model.help_section for option in model.all_options),
    ],
)
MODELS = [
    option
    for model in declared.DECLARED
    if model.help_section
    for option in _flags_of(model.name[0].upper() + model.name[1:], model.all_options)
]
WHICH = group(
    "Which alignments",
    ("--prefer", "MOVES", "The order that breaks ties (default diagonal,up,left)."),
    ("--count", None, "Count the optimal alignments."),
    ("--all", None, "List the optimal alignments."),
    ("--limit", "N", "List at most this many (default 100)."),
    ("--hits", "N", "The N best local alignments that share no pair; with --mode fit, the N best sites of A."),
)
SPLIT = group(
    "Rearranged sequences and genomes",
    (
        "--split",
        None,
        "Explain A by several alignments, on either strand and in any order, and name the deletions, insertions, "
        "inversions, duplications and moved blocks. Takes every record of both files; nucleotides only.",
    ),
)
FEATURES = group("Output", ("--features", None, "Add what became of each feature of B: its sites, domains or genes."))
ANNOTATION = group("What to read", ("--annotation", "FILE", "A GFF3 file with the features of B, the reference."))
SIGNIFICANCE = group("Output", ("--significance", None, "Add bits and an E-value; it implies local mode."))
CONFIDENCE = group("Output", ("--confidence", None, "Add each column's chance of being right, as a row of digits."))
RUNNING = group(
    "Running",
    ("--threads", "N", "Default: the usable cores, at most 4."),
    ("--ascii", None, "Draw with ASCII only (automatic outside UTF-8)."),
)
THREE_LETTER = group("Output", ("--three-letter", None, "With --translate, name residues Met, Trp, ..."))
GRID = group(
    "Table",
    ("--direction", "prefix|suffix", "Scores of what precedes each cell (default), or of what follows it."),
    (
        "--layer",
        "LAYER",
        "A layer by name or number from 1, such as gap-in-a (default: the best scores); "
        "or probability, for each pair's chance.",
    ),
    ("--arrows", None, "In text, show every move that ties for each cell."),
)
DOTS = group(
    "Dots (default: chosen for the lengths)",
    ("--window", "N", "Letter pairs in a window; 1 is the raw plot. For exact k-mers, give k here and as --threshold."),
    ("--threshold", "N", "How many must be equal; with --matrix, the least score."),
    ("--matrix", "NAME|FILE", "Score windows with this substitution matrix."),
    ("--dense", None, "Mark only where matches add up to a line, and leave out short repeats."),
    ("--reversed", None, "In place of the reverse complement, show DNA's plain reversed matches."),
    ("--path", None, "In SVG, draw the path of the best global alignment."),
    ("--chain", None, "In SVG, draw the best chain of anchors."),
)
HEIGHT = group("Output", ("--height", "N", "Fit the plot into about this many lines."))
SEARCH = [
    *group(
        "Search",
        ("--top", "N", "How many records to list (default 10)."),
        ("--alignments", None, "Align each listed record too: positions, identity and rows."),
    ),
    *group(
        "What to read",
        ("--a-id", "ID", "The record of QUERY with this name or accession."),
        ("--a-range", "FROM-TO", "Only these positions of the query."),
    ),
]

SCORING = [*MODE, *CIRCULAR, *PAIRS, *GAPS, *MODELS]
# The same for an alignment that the user gives.
RESCORING = without(
    SCORING, *(option.name for model in declared.DECLARED if not model.rescores for option in model.all_options)
)
LISTING_NAMES = ("count", "all", "limit", "hits")
SETTING_NAMES = frozenset(
    {str(option.name) for option in SCORING} | {"type", "strand", "prefer", "threads"},
)
SWITCHES = frozenset(
    option.name
    for option in (
        *SCORING,
        *WHICH,
        *SPLIT,
        *RUNNING,
        *THREE_LETTER,
        *SIGNIFICANCE,
        *CONFIDENCE,
        *FEATURES,
        *GRID,
        *DOTS,
        *SEARCH,
    )
    if option.is_flag
)
