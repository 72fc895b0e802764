"""The lines above the alignment: its score, which alignment it is, its counts, and where the cursor is."""

from decimal import Decimal

from engine import Difference
from engine.base.messages import gist
from engine.base.text import counted, printable
from engine.pairwise.reliability import DOUBTFUL, RELIABLE, chance_words
from engine.scoring.numbers import format_number
from engine.writing.phrases import fraction, percentage
from tui.app.state.band import loss_words
from tui.app.state.blocks import Blocks
from tui.app.state.form import in_form_words
from tui.app.state.outline import Outline
from tui.app.state.places import column_words, letter_words, stretch_positions
from tui.app.state.revision import Revision
from tui.app.state.solved import Solved
from tui.app.state.view import View
from tui.app.state.wording import band_doubt, change_words, measure, measure_words, span
from tui.app.style.lines import Line, clipped, joined, rule, width_of

# A difference that is cut shorter than this says nothing.
_SHORTEST_CHANGE = 12
_DOT = " · ", "faint"
# What a rule takes beside one text at its end.
_RULE_ENDS = 4


def title_line(blocks: Blocks, solved: Solved, has_keys: bool) -> Line:
    """The headline, and the cursor's place if that has no line of its own. The score and warnings come before it."""
    view, room = solved.view, blocks.width - _RULE_ENDS
    parts = _headline(solved, blocks.study.stale, blocks.changes, blocks.width)
    place: Line = []
    if view.alignment.length and not blocks.parts.cursor:
        spare = room - width_of(joined(_urgent(parts), room, _DOT)) - _RULE_ENDS + 1
        if width_of(fitting := _place(view, None, spare)) <= spare:
            place = fitting
            room -= width_of(place) + _RULE_ENDS - 1
    return rule(joined(parts, room, _DOT), place, blocks.width, has_keys)


def _urgent(parts: list[Line]) -> list[Line]:
    """The headline up to its score, and on to its last warning."""
    roles = [{role for _, role in part} for part in parts]
    score = next(index for index, each in enumerate(roles) if "strong" in each)
    return parts[: 1 + max([score, *(index for index, each in enumerate(roles) if "warning" in each)])]


def cursor_line(blocks: Blocks, view: View) -> Line:
    return [(" ", "strong"), *_place(view, blocks.changes, blocks.width - 2)]


def _place(view: View, changes: list[Difference] | None, width: int) -> Line:
    """Such as "A K296 · B K326 · identical", and the difference that the column is part of."""
    if selected := view.selection:
        a, b = stretch_positions(view.alignment, selected)
        remarks = [[(f"{len(selected):,} selected", "key")]]
    elif view.is_on_path:
        is_protein = view.alignment.type == "protein"
        a, b, kind = column_words(view.alignment, view.column)
        remarks = [[(kind, "change" if view.alignment.differs[view.column] else "strong")]]
        # In DNA a high figure would be taken for that of the base call.
        if (doubts := view.doubts) and ((chance := doubts.columns.item(view.column)) < RELIABLE or is_protein):
            remarks.append([(f"chance {chance_words(chance)}", "warning" if chance < DOUBTFUL else "strong")])
        if view.revision and view.revision.moved[view.column]:
            remarks.append([("paired otherwise", "route")])
    else:
        a, b = map(letter_words, (view.grid.a, view.grid.b), view.cursor)
        remarks = [[("off the path", "dim")]]
    # Every move sends this again, and each change of role costs as many bytes as the words.
    line = joined([[(printable(f"A {a} · B {b}"), "strong")], *remarks], width, (" · ", "strong"))
    room = width - width_of([*line, _DOT])
    if changes and not selected and room > _SHORTEST_CHANGE and (change := view.change_at_cursor(changes)):
        line += [_DOT, (clipped(change_words(change), room), "strong")]
    return line


def _headline(solved: Solved, stale: bool, changes: list[Difference] | None, width: int) -> list[Line]:
    """The score and which alignment this is, most important first."""
    view, result = solved.view, solved.result
    parts = [[("stale", "error")]] if stale else []
    parts.append([(f"{measure(result.settings)} ", ""), (format_number(view.alignment.score), "strong")])
    if revision := view.revision:
        parts.append(_earlier_score(view, revision))
    evalue: Line = []
    if found := solved.significance(view.alignment):
        evalue = [(f"{found.bits_text} bits, E {found.evalue_text}", "")]
        if found.verdict:  # otherwise the hit is beyond doubt, and its E-value matters less than the differences
            parts += [evalue, [(found.verdict, "warning")]]
            evalue = []
    elif isinstance(solved.statistics, str):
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
    if view.tie_number > 1:
        parts.append(ties)
    if result.settings.band == "seeds":
        parts.insert(2 if stale else 1, _seeds_words(solved))
    elif result.band_width is not None:
        doubt = loss_words(result, solved.exact) or band_doubt(result.settings)
        is_best = result.proven_optimal or (solved.exact and not result.loss(solved.exact))
        proof = ("proven optimal", "accent") if is_best else (doubt, "warning")
        parts.append([(f"band {result.band_width:,}: ", ""), proof])
    if changes is not None:
        parts.append(_difference_count(changes, bool(solved.mixtures)))
    if view.alignment.strand == "-":
        parts.append([("reverse strand", "warning")])
    if revision and (view.is_long or len(revision.moved_columns) or revision.dropped):
        parts.append(_moved_words(revision))
    confidence = view.confidence if view.is_confidence_asked_for else view.doubts
    reliable = [(confidence.summary, "")] if confidence else []
    if view.tie_number > 1:
        parts += [evalue, reliable]
    elif not view.is_long:
        parts += [evalue, ties, reliable]
    else:
        parts += [evalue, reliable, ties] if changes is None else [ties, evalue, reliable]
    # Beside a score, a distance would be taken for an evolutionary one; the Compare tab gives it with its meaning.
    if (same := solved.equivalent) and result.settings.scoring.distance and not view.label:
        parts.append([(f"as similarity {format_number(same.score)}", "dim")])
    return parts


def _earlier_score(view: View, revision: Revision) -> Line:
    """Such as "was 282". A distance and a score are told apart by name."""
    earlier = revision.earlier
    if earlier.scoring.distance != view.alignment.scoring.distance:
        return [(f"was {measure_words(earlier)}", "")]
    return [("as before" if earlier.score == view.alignment.score else f"was {format_number(earlier.score)}", "")]


def _moved_words(revision: Revision) -> Line:
    if moved := len(revision.moved_columns):
        return [(f"{counted(moved, 'column')} paired otherwise", "route")]
    return [(f"{counted(revision.dropped, 'pair')} dropped", "route") if revision.dropped else ("same pairs", "")]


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
