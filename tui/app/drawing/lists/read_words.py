"""A clone in words: short for its row, and at length once it is chosen."""

import re
from collections import defaultdict
from collections.abc import Iterator

from engine.analysis.clones import CheckResult, Clone, clone_facts, clone_summary
from engine.base.text import counted, shortened
from tui.app.state.tabs.read_sites import ChosenClone
from tui.app.style.lines import Line, clipped, paragraph, width_of

VERDICT_ROLES = {"matches": "accent", "differs": "change", "no match": "error", "poor": "dim"}
# They stand for the verdicts where clones are listed side by side.
VERDICT_SIGNS = {"matches": "=", "differs": "×", "no match": "!", "poor": "?"}
# A change to a protein, after the name of its CDS.
_IN_A_GENE = re.compile(r"(.+) ([A-Z*][0-9]+\S*)")
# Fewer cells of a reason say nothing, and the verdict stands in its place.
_LEAST_REASON = 12
# The facts that start so only qualify the verdict.
_REMARKS = ("doubtful", "not confirmed", "too thinly", "not covered", "partly covered")


def row_words(clone: Clone, width: int) -> str:
    """Say what a clone has in so many cells: its gravest changes, and how many more there are."""
    summary = clone_summary(clone)
    options = [summary]
    if clone.verdict == "matches":
        short = summary.replace(", over ", ", ").removesuffix(" of the reference")
        changes = ", ".join(each.removesuffix(" as expected") for each in clone.changes)
        share = f" {short.rpartition(' ')[2]}"
        options += [short, _shortened(changes or "same", width - len(share)) + share]
    elif clone.verdict == "differs" and clone.changes:
        tight = [each.replace("mixed ", "≈").removesuffix(" (silent)") for each in clone.changes]
        for count in range(min(len(tight), width), 0, -1):
            more = f" +{len(tight) - count:,}" if count < len(tight) else ""
            options += (", ".join(changes[:count]) + more for changes in (clone.changes, tight))
        options.append(_shortened(tight[0], width - len(more)) + more)
    elif width < _LEAST_REASON:
        options.append(clone.verdict)
    return clipped(next((each for each in options if width_of([(each, "")]) <= width), options[-1]), width)


def _shortened(change: str, width: int) -> str:
    """Fit a change into so many cells. The name of its CDS gives way first."""
    if not (found := _IN_A_GENE.fullmatch(change)) or change.startswith("lacks "):
        return clipped(change, width)
    sign, room = "≈" * change.startswith("≈"), width - len(found[2]) - 1
    return clipped(f"{clipped(found[1], room)} {found[2]}" if room > 2 else sign + found[2], width)


def detail_lines(chosen: ChosenClone, whole: CheckResult, width: int, most: int | None = None) -> list[Line]:
    """Draw a clone's findings in at `most` so many lines: wrapped if there is room, and else cut short."""
    clone, title = chosen.clone, _title(chosen.clone, whole)
    said = [*clone_facts(clone, chosen.result.reference), *_of_the_check(whole)]
    facts = [(words, "change") for words in said if not words.startswith(_REMARKS)]
    facts += ((words, "warning") for words in _disagreements(chosen))
    facts += ((words, "dim") for words in said if words.startswith(_REMARKS))
    if most is None or len(facts) < most:
        lines = paragraph(title, width, "strong")
        lines += [line for words, role in facts for line in paragraph(words, width, role, 3)]
        if most is None or len(lines) <= most:
            return lines
    shown = facts[: max(most - 1, 0)]
    lines = [[(" " + clipped(title, width - 2), "strong")]]
    lines += [[("   " + clipped(words, width - 4), role)] for words, role in shown]
    if shown and (left_out := len(facts) - len(shown)):
        (words, role), more = shown[-1], f"  and {left_out:,} more: e exports them"
        lines[-1] = [("   " + clipped(words, width - 4 - len(more)), role), (more, "dim")]
    return lines[:most]


def _title(clone: Clone, whole: CheckResult) -> str:
    """Name a clone, what it was read by, and its verdict."""
    parts = [clone.name]
    if len(clone.reads) == 1 and (read := clone.reads[0]).alignment:
        parts.append(f"{read.ref_start}-{read.ref_end} ({read.strand})")
    elif len(clone.reads) > 1:
        parts.append(counted(len(clone.reads), "read"))
    parts += (f"{counted(each.reads, 'read')}, depth {each.depth:,.0f}" for each in clone.samples)
    if len(whole.by_reference) > 1 and clone.verdict != "no match":
        parts.append(f"against {shortened(clone.reference_id)}")
    return f"{', '.join(parts)}: {clone.verdict}, {clone_summary(clone)}"


def _disagreements(chosen: ChosenClone) -> Iterator[str]:
    """Say where the reads of a clone contradict each other. Places that divide them alike share a line."""
    places: defaultdict[str, list[str]] = defaultdict(list)
    for difference, *sides in chosen.result.disagreements:
        names = (", ".join(chosen.names[number] for number in side) for side in sides)
        places[" against ".join(names)].append(str(difference.position))
    return (f"reads disagree at {', '.join(positions)}: {names}" for names, positions in places.items())


def _of_the_check(whole: CheckResult) -> Iterator[str]:
    """Say what a lone clone leaves uncovered, or that no clone fits."""
    if {each.verdict for each in whole.clones} - {"poor"} == {"no match"}:
        yield "Is this their reference? If not, open it as B, and then the reads again."
    elif len(whole.clones) == 1:
        for title, is_whole in (("partly covered", False), ("not covered", True)):
            names = [
                shortened(each.feature.name) for each in whole.uncovered if (each.bases == each.length) == is_whole
            ]
            if names:
                yield f"{title}: {', '.join(dict.fromkeys(names))}"
