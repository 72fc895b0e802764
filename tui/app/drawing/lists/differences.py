"""The list of differences and introns."""

from engine import Alignment, Difference
from engine.base.text import counted
from engine.variants.calling import is_dna_pair
from engine.variants.effects import is_inversion
from engine.writing.phrases import difference_count_words, range_words
from tui.app.drawing.lists.page import Cell, Page, laid_out
from tui.app.state.outline import Intron
from tui.app.state.tabs.differences import DifferencesTab
from tui.app.state.wording import effect_words, quality_words
from tui.app.style.lines import clipped

_HEADINGS = (">in B", "kind", "B > A", "quality", "feature", "B becomes")


def differences_page(tab: DifferencesTab) -> Page:
    """Draw the differences, with the columns that these sequences call for."""
    view = tab.study.view
    assert view
    alignment, introns = view.alignment, view.outline.introns
    shows_steps = tab.is_script and not tab.is_by_size
    shown = True, True, True, bool(alignment.a.record.quality), bool(alignment.b.record.features), shows_steps

    def row(place: int) -> list[Cell]:
        change, done = tab.row(place), tab.next_column(place)
        becomes = _part_way(alignment, alignment.column_count if done is None else done) if shows_steps else ""
        if isinstance(change, Intron):
            texts, role = _intron_texts(change, alignment), "accent"
        else:
            texts, role = _texts(tab, change, alignment), "" if change.confident else "dim"
        return [[(text, role)] for text, is_shown in zip((*texts, becomes), shown, strict=True) if is_shown]

    headings = [heading for heading, is_shown in zip(_HEADINGS, shown, strict=True) if is_shown]
    good = " in the read's good part" if tab.has_poor_ends else ""
    order = ", largest first" if tab.is_by_size else ""
    also = f", and {counted(len(introns), 'intron')}" if introns else ""
    return laid_out(tab, f"{difference_count_words(tab.changes)}{good}{also}{order}", headings, row)


def _intron_texts(intron: Intron, alignment: Alignment) -> list[str]:
    """The cells of an intron. The first column is headed "in B", which a gene against a protein is not."""
    side = "in A " if alignment.traits.skips_in == "a" else ""
    return [f"{side}{intron.first}-{intron.last}", f"intron of {len(intron.columns):,}", intron.ends, "", ""]


def _texts(tab: DifferencesTab, change: Difference, alignment: Alignment) -> list[str]:
    """The cells of a difference."""
    where = range_words(change.position, change.end) if change.kind == "replacement" else str(change.position)
    if change.kind != "substitution":
        letters = ">".join(clipped(each, tab.width // 8) or "-" for each in (change.ref, change.alt))
    else:
        letters = f"{change.ref}>{change.alt}" + (
            f" ({alignment.codon(change.column)})" if alignment.translated else ""
        )
    return [where, _kind(change, is_dna_pair(alignment)), letters, _quality(tab, change), effect_words(change)]


def _quality(tab: DifferencesTab, change: Difference) -> str:
    """The quality in words. A second peak lowers a call's quality, and is then the finding."""
    mixtures = tab.study.solved.mixtures if tab.study.solved else ()
    if any(each.ref_start == each.ref_end == change.position for each in mixtures):
        return "mixed" if change.quality is None else f"Q{change.quality} mixed"
    return quality_words(change)


def _part_way(alignment: Alignment, done: int) -> str:
    """What B has become: A's letters as far as the columns that are done, and B's from there."""
    rows, columns = alignment.cells
    return alignment.a.letters[rows[0] : rows[done]] + alignment.b.letters[columns[done] : columns[-1]] or "nothing"


def _kind(change: Difference, is_dna: bool) -> str:
    """The kind of a difference, with its size."""
    if is_dna and is_inversion(change.ref, change.alt):
        return f"{change.length:,} inverted"
    if change.kind == "replacement":
        return f"{len(change.ref):,} replaced by {len(change.alt):,}"
    return change.kind if change.kind == "substitution" else f"{change.kind} of {change.length:,}"
