"""A check in words: what the reads say together, and what one of them says."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.analysis.clones import (
    CheckResult,
    joint_findings,
    larger_findings,
    read_summary,
    sample_facts,
    sample_summary,
)
from engine.writing.layout import Layout
from tui.app.state.wording import change_words
from tui.app.style.lines import Line, clipped, paragraph


class Facts(NamedTuple):
    """As the report has them. The `warnings` qualify the verdicts."""

    warnings: list[Line]
    coverage: list[Line]


def facts(result: CheckResult, names: list[str], width: int) -> Facts:
    """Draw what the reads say together."""

    def lines(texts: Iterable[str], role: str) -> list[Line]:
        return [[(" " + clipped(text, width - 2), role)] for text in texts]

    disagreements, matching, coverage = joint_findings(result, names, Layout(width - 2))
    if {each.verdict for each in result.reads} - {"poor"} == {"no match"} and not result.samples:
        matching = ["Is this their reference? If not, open it as B, and then the reads again."]
    return Facts(lines(disagreements, "warning") + lines(matching, ""), lines(coverage, "dim"))


def first_lines(lines: list[Line], count: int) -> list[Line]:
    """Keep `count` lines, and mark the last if more follow."""
    if len(lines) <= count or not count:
        return lines[:count]
    return [*lines[: count - 1], [*lines[count - 1], ("…", "dim")]]


def detail_lines(result: CheckResult, place: int, name: str, width: int, most: int | None = None) -> list[Line]:
    """Draw one row's findings in at `most` so many lines: wrapped if there is room, and else cut short."""
    if place >= len(result.reads):
        sample = result.samples[place - len(result.reads)]
        title, listed = f"{sample.reads:,} reads, depth {sample.depth:.0f}: {sample_summary(sample)}", 0
        changes = [(words, "gold") for words in sample_facts(sample, result.reference.whole_length)]
    else:
        read = result.reads[place]
        where = f", {read.ref_start}-{read.ref_end} ({read.strand})" if read.alignment else ""
        title, listed = f"{name}{where}: {read_summary(read)}", len(read.stretches)
        changes = [(words, "gold") for words in larger_findings(read)]
        for change in sorted(read.stretches, key=lambda change: not change.confident):
            changes.append((change_words(change), "gold" if change.confident else "dim"))
    if most is None or len(changes) < most:
        lines = paragraph(title, width, "strong")
        lines += [line for words, role in changes for line in paragraph(words, width, role, 3)]
        if most is None or len(lines) <= most:
            return lines
    shown = changes if len(changes) < most else changes[: max(most - 2, 0)]
    lines = [[(" " + clipped(title, width - 2), "strong")]]
    lines += [[("   " + clipped(words, width - 4), role)] for words, role in shown]
    if left_out := len(changes) - len(shown):
        where_listed = "Enter lists them" if left_out <= listed else "e exports them"
        lines.append([(f"   and {left_out:,} more: {where_listed}", "dim")])
    return lines[:most]
