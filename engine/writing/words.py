"""Records, settings and counts in words."""

from engine.alignment import Alignment
from engine.reading.notices import shortened
from engine.scoring.numbers import format_number
from engine.scoring.scoring import Scoring
from engine.scoring.settings import MOVES, Settings
from engine.sequences.record import Record
from engine.text import printable
from engine.writing.layout import Layout

_TYPE_NAMES = {"dna": "DNA", "protein": "protein", "text": "text"}
_UNITS = {"dna": "nt", "protein": "aa", "text": "letters"}


def record_words(record: Record, type: str | None) -> str:
    size = f"{record.whole_length:,} {_UNITS[type or 'text']}"
    if record.offset or record.tail:
        size = f"{record.offset + 1:,}-{record.offset + len(record):,} of {size}"
    return f"{printable(record.id)}  {size}  {shortened(record.description, 40)}"


def pair_facts(a: Record, b: Record, settings: Settings, layout: Layout) -> list[str]:
    return [
        layout.fact("A", record_words(a, settings.type)),
        layout.fact("B", record_words(b, "protein" if settings.scoring.translate else settings.type)),
        *settings_facts(settings, layout),
    ]


def settings_facts(settings: Settings, layout: Layout) -> list[str]:
    scoring = settings.scoring
    type = _TYPE_NAMES[settings.type or "text"]
    mode = [str(settings.mode)]
    if settings.free_ends and settings.mode == "global":
        mode.append(f"free ends {','.join(settings.free_ends)}")
    if scoring.distance:
        mode.append("distance (lower is better)")
    if settings.preset:
        mode.append(f"preset {settings.preset}")
    if tuple(settings.prefer) != MOVES:
        mode.append(f"ties prefer {','.join(settings.prefer)}")
    return [
        layout.fact("Type", f"DNA against protein, genetic code {scoring.genetic_code}" if scoring.translate else type),
        layout.fact("Mode", ", ".join(mode)),
        layout.fact("Pairs", pair_words(scoring)),
        layout.fact("Gap cost", gap_words(scoring)),
    ]


def score_label(settings: Settings) -> str:
    return "Distance" if settings.scoring.distance else "Score"


def pair_words(scoring: Scoring) -> str:
    if matrix := scoring.loaded_matrix:
        return printable(matrix.name)
    names = filter(scoring.given, ("match", "transition", "mismatch"))
    return ", ".join(f"{name} {format_number(getattr(scoring, name))}" for name in names)


def gap_words(scoring: Scoring, examples: bool = True) -> str:
    if scoring.gap_model == "none":
        return f"none, but at most {scoring.max_gaps} gap{'s' * (scoring.max_gaps != 1)}"
    if scoring.gap_model == "per-letter":
        return "each letter's own, from the matrix"
    gap_open, extend = format_number(scoring.gap_open or 0), _factor(scoring.gap_extend)
    if scoring.translate:
        return (
            f"{gap_open} + {format_number(scoring.gap_extend_dna or 0)} a base + "
            f"{format_number(scoring.gap_extend or 0)} a residue, frameshift {format_number(scoring.frameshift or 0)}"
        )
    if scoring.gap_costs:
        formula = f"table {','.join(map(format_number, scoring.gap_costs))}"
    elif scoring.gap_function:
        formula = "a function"
    else:
        letters = " ln k" if scoring.gap_log else "(k - 1)" if scoring.gap_convention == "emboss" else "k"
        formula = f"{gap_open} + " * bool(scoring.gap_open) + f"{extend}{letters}".lstrip()
    formula += ", joined" * scoring.joined_gaps
    one, two = (format_number(scoring.gap_cost(length)) for length in (1, 2))
    return f"{formula}  (1 costs {one}, 2 cost {two})" if examples else formula


def _factor(number: float | None) -> str:
    return "" if number == 1 else format_number(number or 0)


def fraction(part: int, whole: int) -> str:
    """Only all is 100%, and only none is 0%."""
    percent = 100 * part / whole if whole else 0
    return f"{part}/{whole} ({min(max(percent, 0.1), 99.9) if 0 < part < whole else percent:.1f}%)"


def span_words(alignment: Alignment) -> str:
    a, b = (
        f"{start}-{end}" if start <= end else "none"
        for start, end in ((alignment.a_start, alignment.a_end), (alignment.b_start, alignment.b_end))
    )
    return f"A {a}, B {b}"


def band_words(width: int, proven: bool) -> str:
    return f"width {width}, {'proven optimal' if proven else 'a wider band may score higher'}"
