"""The list of features, and what became of each."""

from engine import FeatureFate
from engine.pairwise.reliability import DOUBTFUL
from engine.variants.fate import BREAKING
from engine.writing.features import FeatureRow
from tui.app.drawing.lists.page import Cell, Page, laid_out
from tui.app.state.tabs.features import FeaturesTab
from tui.app.style.lines import clipped, paragraph, tails_apart

_SENTENCE_LINES = 2
_LEAST_NAME_WIDTH = 12
_BESIDE_THE_TITLE = len("- Features   - 1 of 1,000 -")
# The spaces on both sides of a cell.
_PADDING = 2
# An outcome keeps so much room, even beside long names: enough for "Q100* (nonsense)" and the start of the rest.
_OUTCOME_WIDTH = 22
_ROLES = {
    **dict.fromkeys((*BREAKING, "deleted"), "error"),
    **dict.fromkeys(("changed", "similar", "missense", "in-frame"), "change"),
    "kept": "strong",
}


def features_page(tab: FeaturesTab) -> Page:
    """Draw the features, with the chosen one spelled out under them."""
    listed = tab.listed
    assert listed
    sentence = paragraph(listed.sentence(tab.chosen), tab.width, "strong")[:_SENTENCE_LINES]
    remarks = [*sentence, *[[]] * (_SENTENCE_LINES - len(sentence))]
    rows = {place: listed.row(listed.fates[place]) for place in tab.scroll(len(remarks))}
    widths = _widths([listed.headings, *rows.values()], tab.width)

    def row(place: int) -> list[Cell]:
        texts, roles = rows[place]._asdict(), _roles(listed.fates[place])
        return [
            [(_cut(texts[name], width) if name == "name" else texts[name], roles.get(name, ""))]
            for name, width in widths.items()
        ]

    headings = [(">" if name in ("identity", "sure") else "") + getattr(listed.headings, name) for name in widths]
    title = ("of A; " if listed.side == "a" else "") + listed.headline
    # A genome's counts come gravest first, and the last give way.
    while len(title) > tab.width - _BESIDE_THE_TITLE and ", " in title and ": " in title:
        title = title.rpartition(", ")[0]
    return laid_out(tab, clipped(title, tab.width - len("- Features   -")), headings, row, remarks)


def _widths(rows: list[FeatureRow], width: int) -> dict[str, int]:
    """The columns that fit; `rows` start with the headings. Names give way first, then what the sentence says too."""
    widths = {
        name: max(map(len, cells)) for name, cells in zip(FeatureRow._fields, zip(*rows, strict=True), strict=True)
    }
    widths["outcome"] = min(widths["outcome"], _OUTCOME_WIDTH)
    for name in ("identity", "sure"):
        if not any(getattr(row, name) for row in rows[1:]):
            del widths[name]

    def spare() -> int:
        return width - sum(widths.values()) - _PADDING * len(widths)

    for name in ("type", "other"):
        if spare() + max(widths["name"] - _LEAST_NAME_WIDTH, 0) < 0:
            del widths[name]
    # A table gives no column more than a third of its width.
    return widths | {"name": min(max(widths["name"] + min(spare(), 0), _LEAST_NAME_WIDTH), width // 3)}


def _cut(name: str, width: int) -> str:
    """A genome's locus tags differ only at their ends."""
    return tails_apart([name], width)[0] if name[-1:].isdigit() and " " not in name else clipped(name, width)


def _roles(fate: FeatureFate) -> dict[str, str]:
    if fate.outcome == "not aligned":
        return dict.fromkeys(FeatureRow._fields, "dim")
    if fate.confidence is not None and fate.confidence < DOUBTFUL:  # what may well be wrong must not stand out
        return {"type": "dim", "other": "dim", "sure": "warning", "outcome": "dim"}
    return {"type": "dim", "outcome": _ROLES.get(fate.outcome, "dim")}
