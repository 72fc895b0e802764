"""A result in a few words."""

from decimal import Decimal

from engine.alignment import Alignment
from engine.scoring.numbers import format_number
from engine.scoring.settings import Settings
from engine.writing import words
from tui.app.drawing.lines import Line, clipped
from tui.app.state.study import Solved


def measure(settings: Settings) -> str:
    return "distance" if settings.scoring.distance else "score"


def band_doubt(settings: Settings) -> str:
    return f"a wider band may {'cost less' if settings.scoring.distance else 'score higher'}"


def fraction(count: int, alignment: Alignment) -> str:
    return words.fraction(count, alignment.length)


def span(alignment: Alignment, side: str) -> str:
    start, end = (alignment.a_start, alignment.a_end) if side == "a" else (alignment.b_start, alignment.b_end)
    return f"{start}-{end}{' (-)' * (side == 'a' and alignment.strand == '-')}" if end >= start else "none"


def parameters(settings: Settings) -> str:
    scoring = settings.scoring
    opening, extend = format_number(scoring.gap_open or 0), format_number(scoring.gap_extend or 0)
    length = "(k-1)" if scoring.gap_convention == "emboss" else "k"
    gaps = {
        "affine": f"gap {f'{opening}+' * (opening != '0')}{extend * (extend != '1')}{length}",
        "log": f"gap {opening}+{extend} ln k",
        "table": "gap " + clipped(",".join(map(format_number, scoring.gap_costs or ())), 12),
        "none": f"at most {scoring.max_gaps} gaps",
    }.get(scoring.gap_model, "gaps by letter")
    matrix = scoring.loaded_matrix
    pairs = f"{format_number(scoring.match or 0)}/{format_number(scoring.mismatch or 0)}"
    pairs = clipped(matrix.name.rpartition("/")[2], 16) if matrix else pairs
    return f"{settings.mode}  {pairs}  {gaps}{' joined' * scoring.joined_gaps}"


def headline(solved: Solved, stale: bool) -> list[Line]:
    """The score and which alignment this is, most important first."""
    view, result = solved.view, solved.result
    parts = [[("stale", "error")]] if stale else []
    parts.append([(f"{measure(result.settings)} ", ""), (format_number(view.alignment.score), "gold")])
    if view.label:
        loss = result.loss(view.alignment)
        best = format_number(result.score)
        distance = f"{format_number(abs(loss))} {'worse' if loss > 0 else 'better'} than the best, {best}"
        parts += [[(view.label, "strong")], [(distance if loss else "as good as the best", "")]]
    elif view.alignment.length:
        total = f" of {_count(solved.ties.count)}" if solved.ties else " (# counts them)"
        parts.append([(f"alignment {view.tie_number}{total}", "")])
    if result.band_width is not None:
        proof = ("proven optimal", "accent") if result.proven_optimal else (band_doubt(result.settings), "warning")
        parts.append([(f"band {result.band_width:,}: ", ""), proof])
    if view.alignment.strand == "-":
        parts.append([("reverse strand", "warning")])
    # Beside a score, a distance would be taken for an evolutionary one; the Compare tab gives it with its meaning.
    if (same := solved.equivalent) and result.settings.scoring.distance and not view.label:
        parts.append([(f"as similarity {format_number(same.score)}", "dim")])
    return parts


def fractions(alignment: Alignment, width: int) -> list[Line]:
    counts = {"identity": alignment.identities, "similarity": alignment.similarities, "gaps": alignment.gaps}
    parts = [[(f"{name} ", "dim"), (fraction(count, alignment), "")] for name, count in counts.items()]
    if sum(len(name) + len(text) + 2 for (name, _), (text, _) in parts) > width:
        parts[1:] = [[name, (text.partition(" ")[0], "")] for name, (text, _) in parts[1:]]
    return [*parts, [("A ", "dim"), (span(alignment, "a"), ""), ("  B ", "dim"), (span(alignment, "b"), "")]]


def _count(count: int) -> str:
    return f"{count:,}" if count < 10**12 else f"about {Decimal(count):.2e}"
