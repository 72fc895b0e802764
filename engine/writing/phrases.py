"""Records, settings and counts in words."""

from collections.abc import Sequence

from engine.base.text import printable, shortened
from engine.dp.models.choose import model_class
from engine.pairwise.alignment import Alignment
from engine.scoring.numbers import format_number
from engine.scoring.scoring import Scoring
from engine.scoring.settings import MOVES, Settings
from engine.sequences.record import Record
from engine.variants.listing import Difference
from engine.writing.layout import Layout

_UNITS = {"dna": "nt", "protein": "aa", "text": "letters"}


def record_words(record: Record, type: str | None) -> str:
    size = f"{record.whole_length:,} {_UNITS[type or 'text']}"
    if record.offset or record.tail:
        size = "{:,}-{:,} of {}".format(*record.span, size)
    return f"{printable(record.id)}  {size}  {shortened(record.description, 40)}"


def pair_facts(a: Record, b: Record, settings: Settings, layout: Layout) -> list[str]:
    return [
        layout.fact("A", record_words(a, settings.type)),
        layout.fact("B", record_words(b, settings.scoring.pair_type(settings.type or "text"))),
        *settings_facts(settings, layout),
    ]


def settings_facts(settings: Settings, layout: Layout) -> list[str]:
    scoring = settings.scoring
    mode = [str(settings.mode)]
    if settings.free_ends and settings.mode == "global":
        mode.append(f"free ends {','.join(settings.free_ends)}")
    if settings.circular:
        mode.append("circular")
    if scoring.distance:
        mode.append("distance (lower is better)")
    if settings.preset:
        mode.append(f"preset {settings.preset}")
    if tuple(settings.prefer) != MOVES:
        mode.append(f"ties prefer {','.join(settings.prefer)}")
    return [
        layout.fact("Type", model_class(scoring).type_words(scoring, settings.type or "text")),
        layout.fact("Mode", ", ".join(mode)),
        layout.fact("Pairs", pair_words(scoring) + _units(scoring)),
        layout.fact("Gap cost", gap_words(scoring)),
    ]


def score_label(settings: Settings) -> str:
    return "Distance" if settings.scoring.distance else "Score"


def _units(scoring: Scoring) -> str:
    """The usual matrix goes without saying."""
    matrix = scoring.loaded_matrix
    return f"  (in units of {matrix.unit_words})" if matrix and matrix.unit_words and matrix.name != "BLOSUM62" else ""


def pair_words(scoring: Scoring) -> str:
    codes = ", ambiguity codes match" if scoring.ambiguity == "match" else ""
    if matrix := scoring.loaded_matrix:
        return printable(matrix.name) + codes
    names = filter(scoring.given, ("match", "transition", "mismatch"))
    return ", ".join(f"{name} {format_number(getattr(scoring, name))}" for name in names) + codes


def gap_words(scoring: Scoring, examples: bool = True) -> str:
    model = model_class(scoring)
    formula, costs = model.gap_formula(scoring), model.gap_examples(scoring) if examples else ""
    return f"{formula}  ({costs})" if costs else formula


def fraction(part: int, whole: int) -> str:
    """A count with its share, as in "7/8 (87.5%)"."""
    return f"{part}/{whole} ({percentage(part, whole)})"


def percentage(part: int, whole: int) -> str:
    """A share to one decimal. Only all is 100%, and only none is 0%."""
    percent = 100 * part / whole if whole else 0
    return f"{min(max(percent, 0.1), 99.9) if 0 < part < whole else percent:.1f}%"


def range_words(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def span_words(alignment: Alignment) -> str:
    rows, columns = alignment.cells
    a = f"{alignment.a_start}-{alignment.a_end}" if rows[-1] > rows[0] else "none"
    b = f"{alignment.b_start}-{alignment.b_end}" if columns[-1] > columns[0] else "none"
    origin = " (over the origin)" if alignment.crosses_origin else ""
    return f"A {a}, B {b}{origin}"


def stranded_span_words(alignment: Alignment) -> str:
    strand = ", A reverse-complemented" if alignment.a.reverse else ""
    return span_words(alignment) + strand


def difference_count_words(joined: Sequence[Difference]) -> str:
    """For the top of a list. Doubtful ones are counted apart, as in a read's summary."""
    confident = sum(each.confident for each in joined)
    if doubtful := len(joined) - confident:
        return f"{confident:,} confident and {doubtful:,} doubtful from B to A"
    return f"{confident:,} from B to A"


def coverage_words(alignment: Alignment) -> str:
    a, b = alignment.letters_aligned
    return f"A {fraction(a, len(alignment.a))}, B {fraction(b, len(alignment.b))}"


def band_words(width: int | None, proven: bool, settings: Settings) -> str:
    """With no width, the band is the corridor of the seeds."""
    doubt = settings.doubt if width else f"not proven optimal: {settings.doubt}"
    return f"{f'width {width}' if width else 'seeds'}, {'proven optimal' if proven else doubt}"
