"""The lines above the alignment: its score, which alignment it is, and its counts."""

from decimal import Decimal

from engine import Difference
from engine.base.messages import gist
from engine.base.text import counted
from engine.scoring.numbers import format_number
from engine.writing.phrases import fraction, percentage
from tui.app.state.form import in_form_words
from tui.app.state.outline import Outline
from tui.app.state.study import Solved
from tui.app.state.wording import band_doubt, change_words, measure, span
from tui.app.style.lines import Line, clipped, joined, width_of

_SHORTEST_CHANGE = 12


def headline(solved: Solved, stale: bool, changes: list[Difference] | None, width: int) -> list[Line]:
    """The score and which alignment this is, most important first."""
    view, result = solved.view, solved.result
    parts = [[("stale", "error")]] if stale else []
    parts.append([(f"{measure(result.settings)} ", ""), (format_number(view.alignment.score), "strong")])
    evalue: Line = []
    if found := solved.significance(view.alignment):
        evalue = [(f"{found.bits_text} bits, E {found.evalue_text}", "")]
        if found.verdict:  # otherwise the hit is beyond doubt, and its E-value matters less than the differences
            parts += [evalue, [(found.verdict, "warning")]]
            evalue = []
    elif isinstance(solved.statistics, str) and view.is_long:
        room = width - 5 - sum(width_of(part) + 3 for part in parts)
        parts.append([(clipped(f"no E-value: {in_form_words(gist(solved.statistics))}", room), "warning")])
    if view.label:
        loss = result.loss(view.alignment)
        best = format_number(result.score)
        distance = f"{format_number(abs(loss))} {'worse' if loss > 0 else 'better'} than the best, {best}"
        parts += [[(view.label, "strong")], [(distance if loss else "as good as the best", "")]]
    ties: Line = []
    if view.alignment.length and not view.label:
        total = f" of {_count(solved.ties.count)}" if solved.ties else " (:count for all)"
        ties = [(f"alignment {view.tie_number}{total}", "")]
    is_about_ties = changes is None or view.tie_number > 1
    if is_about_ties:
        parts += [evalue, ties]
    if result.settings.band == "seeds":
        parts.insert(2 if stale else 1, _seeds_words(solved))
    elif result.band_width is not None:
        proof = ("proven optimal", "accent") if result.proven_optimal else (band_doubt(result.settings), "warning")
        parts.append([(f"band {result.band_width:,}: ", ""), proof])
    if changes is not None:
        parts.append(_difference_count(changes, bool(solved.mixtures)))
        room = width - 5 - sum(width_of(part) + 3 for part in parts if part)
        if room > _SHORTEST_CHANGE and (change := view.change_at_cursor(changes)):
            parts.append([(clipped(change_words(change), room), "strong")])
    if view.alignment.strand == "-":
        parts.append([("reverse strand", "warning")])
    if not is_about_ties:
        parts += [ties, evalue]
    # Beside a score, a distance would be taken for an evolutionary one; the Compare tab gives it with its meaning.
    if (same := solved.equivalent) and result.settings.scoring.distance and not view.label:
        parts.append([(f"as similarity {format_number(same.score)}", "dim")])
    return parts


def _seeds_words(solved: Solved) -> Line:
    if solved.result.proven_optimal:
        return [("seeds: proven optimal", "accent")]
    return [("draft, not yet proven" if solved.draft == "proving" else "seeds: not proven", "warning")]


def _difference_count(changes: list[Difference], is_mixed: bool) -> Line:
    sure = sum(change.confident for change in changes)
    doubtful = f", {len(changes) - sure:,} doubtful" if sure < len(changes) else ""
    findings = [*(["mixed trace"] if is_mixed else []), *([counted(sure, "difference")] if sure else [])]
    return [(", ".join(findings) or "no differences", "change"), (doubtful, "dim")]


def count_lines(outline: Outline, width: int, lines: int) -> list[Line]:
    """Identity never stands without coverage. What follows those two is dropped where there is no room."""
    alignment = outline.alignment
    of_a, of_b = outline.coverage
    shares = [("aligned ", "dim"), (of_a, ""), (" of A, ", "dim"), (of_b, ""), (" of B", "dim")]
    counts = {"identity": alignment.identities, "similarity": alignment.similarities, "gaps": alignment.gaps}
    same, *others = ([(f"{name} ", "dim"), (fraction(count, alignment.length), "")] for name, count in counts.items())
    brief = [[(f"{name} ", "dim"), (percentage(count, alignment.length), "")] for name, count in counts.items()]
    if lines > 1:
        short = [("A ", "dim"), (of_a, ""), (", B ", "dim"), (of_b, ""), (" aligned", "dim")]
        first = same if width_of(same) < width else brief[0]
        return [[(" ", ""), *first], [(" ", ""), *(shares if width_of(shares) < width else short)]]
    if width_of(same) + width_of(shares) + 3 > width:
        same = brief[0]
    where = [("A ", "dim"), (span(alignment, "a"), ""), ("  B ", "dim"), (span(alignment, "b"), "")]
    if alignment.similarities == alignment.identities:
        del others[0]
    if sum(map(width_of, [same, shares, *others])) + 2 * len(others) + 3 > width:
        others = brief[-len(others) :]
    return [[(" ", ""), *joined([same, shares, *others, where], width - 1)]]


def intron_line(outline: Outline, width: int) -> Line:
    """Their positions, or as many as fit."""
    line = [
        (" " + counted(len(outline.introns), "intron"), "strong"),
        (f" in {outline.alignment.traits.skips_in.upper()} ", "dim"),
    ]
    places = [[(f"{intron.first}-{intron.last}", "")] for intron in outline.introns]
    room, comma, more = width - width_of(line) - 1, (", ", "dim"), ", … press 3 for all"
    if sum(map(width_of, places)) + 2 * (len(places) - 1) <= room:
        return [*line, *joined(places, room, comma)]
    return [*line, *joined(places, room - len(more), comma), (more, "dim")]


def _count(count: int) -> str:
    return f"{count:,}" if count < 10**12 else f"about {Decimal(count):.2e}"
