"""What became of each feature, as a table and as data. The app's list uses the same words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from engine.base.errors import InputError, check_made_by
from engine.base.messages import named
from engine.base.text import counted, printable, shortened
from engine.pairwise.reliability import DECIMALS, DOUBTFUL, chance_words
from engine.sequences.feature_types import MATURE_PEPTIDES, Rank, rank_of, type_word
from engine.sequences.names import short_name
from engine.variants.annotating import FeatureIndex
from engine.variants.fate import BREAKING, FeatureFate, Side
from engine.variants.peptides import numbers_in
from engine.writing.layout import PLAIN, Layout
from engine.writing.phrases import percentage, range_words
from engine.writing.tsv import Verbatim, tsv_row

_KEYS = ("name", "type", "b_id", "b_start", "b_end", "a_id", "a_start", "a_end", "strand", "outcome")
_WIDEST_NAME = 40
_NARROWEST_NAME = 16
_CHANGES_NAMED = 2
# They hold a gene's product, whose own row says more.
_AROUND_A_PRODUCT = ("gene", "ncRNA_gene", "pseudogene", "mRNA", "transcript", "biological_region")
_PRODUCTS = ("CDS", "tRNA", "rRNA", "ncRNA", "tmRNA")
_VERDICTS = ("broken", "deleted", "not aligned", "partly aligned", "changed", "silent", "identical")
_MILD = ("in-frame", "missense", "silent")


class FeatureRow(NamedTuple):
    """The cells of one feature. `own` is its place in the annotated sequence, and `other` in the other one."""

    name: str
    type: str
    own: str
    other: str
    identity: str
    sure: str
    outcome: str


class FeatureList:
    """The features for people: one row a gene, where a file has a gene, its transcript and its CDS."""

    def __init__(self, fates: Sequence[FeatureFate]) -> None:
        self.fates = list(_one_a_gene(fates))
        self.side: Side = fates[0].side if fates else "b"
        self.other_side: Side = "a" if self.side == "b" else "b"
        self.has_confidence = any(each.confidence is not None for each in fates)
        self._names_records = {side: len({_place(each, side)[0] for each in fates} - {None}) > 1 for side in "ab"}

    @property
    def headings(self) -> FeatureRow:
        own, other = (f"in {side.upper()}" for side in (self.side, self.other_side))
        return FeatureRow("feature", "type", own, other, "identity", "sure", "outcome")

    @property
    def headline(self) -> str:
        """Count the sites that are kept, or else the genes that are broken."""
        if sites := [each for each in self.fates if each.is_site and rank_of(each.type) <= Rank.MODIFICATION]:
            kinds = Counter(_site_noun(each) for each in sites)
            kept = Counter(_site_noun(each) for each in sites if each.outcome == "kept")
            shares = ", ".join(f"{kept[noun]:,} of {counted(count, noun)}" for noun, count in kinds.items())
            caveats = {
                "not aligned": sum(each.outcome == "not aligned" for each in sites),
                "doubtful": sum(each.confidence is not None and each.confidence < DOUBTFUL for each in sites),
            }
            but = "".join(f"; {count:,} {words}" for words, count in caveats.items() if count)
            return f"{self.other_side.upper()} keeps {shares}{but}"
        genes = [each for each in self.fates if each.feature.is_coding]
        noun, counts = "gene" if genes else "feature", Counter(map(_verdict, genes or self.fates))
        return f"{counted(counts.total(), noun)}: " + ", ".join(
            f"{counts[word]:,} {word}" for word in _VERDICTS if counts[word]
        )

    def row(self, fate: FeatureFate) -> FeatureRow:
        has_identity = fate.outcome not in ("not aligned", "deleted") and not fate.is_site
        return FeatureRow(
            fate.name,
            type_word(fate.type),
            self._place_words(fate, self.side),
            self._place_words(fate, self.other_side),
            _percent(fate.identity) if has_identity else "",
            "" if fate.confidence is None else chance_words(fate.confidence),
            outcome_words(fate),
        )

    def sentence(self, fate: FeatureFate) -> str:
        """Say all of one feature, with nothing cut short."""
        row, own, other = self.row(fate), self._side_words(fate, self.side), self._side_words(fate, self.other_side)
        start = f"{row.name}: {row.own} of {own}"
        sure = f"; {row.sure} sure" if row.sure else ""
        if fate.outcome == "not aligned":
            return f"{start} lies outside what is aligned."
        if fate.outcome == "deleted":
            return f"{start} has no partner in {other}{sure}."
        if fate.is_site:
            return f"{start} is {'kept, as' if fate.outcome == 'kept' else 'changed, to'} {row.other} of {other}{sure}."
        effects = f" {_effect_words(fate, None)}." if fate.changes else ""
        part = f", in the {_percent(fate.covered)} of it that is aligned" if fate.covered < 1 else ""
        return f"{start} is {row.identity} identical to {row.other} of {other}{part}{sure}.{effects}"

    def lines(self, layout: Layout) -> Iterator[str]:
        yield layout.fact("Features", self.headline)
        yield ""
        rows = [self.headings, *map(self.row, self.fates)]
        names = [name for name in FeatureRow._fields[1:] if name != "sure" or self.has_confidence]
        widths = {name: max(layout.cells(getattr(row, name)) for row in rows) for name in names}
        # The names give way to a narrow window, but not to a gene's long list of effects.
        others = sum(min(width, _NARROWEST_NAME) + 2 for width in widths.values())
        room = max(min(layout.width - others, _WIDEST_NAME), _NARROWEST_NAME) if layout.width else _WIDEST_NAME
        first = [shortened(row.name, room) for row in rows]
        first_width = max(map(layout.cells, first))
        for number, row in enumerate(rows):
            cells = (layout.padded(getattr(row, name), widths[name], name in ("identity", "sure")) for name in names)
            line = "  ".join([layout.padded(first[number], first_width), *cells]).rstrip()
            yield line if number else layout.paint(line, "label")

    def _side_words(self, fate: FeatureFate, side: Side) -> str:
        """Call a sequence by its name, if that is short, its own, and not already in its positions."""
        id = _place(fate, side)[0]
        is_telling = id and fate.a_id != fate.b_id and len(id) <= _NARROWEST_NAME and not self._names_records[side]
        return printable(id) if id and is_telling else side.upper()

    def _place_words(self, fate: FeatureFate, side: Side) -> str:
        id, start, end = _place(fate, side)
        if id is None or start is None or end is None:
            return "-"
        if fate.is_site:
            return ",".join(fate.a_residues if side == "a" else fate.b_residues)
        record = f"{shortened(short_name(id), 20)}:" if self._names_records[side] else ""
        return record + range_words(start, end)


def outcome_words(fate: FeatureFate) -> str:
    """Give the outcome with a gene's gravest changes, and the part that is aligned if that is not all."""
    if fate.has_variant:
        return "has this variant"
    words = _effect_words(fate, _CHANGES_NAMED) if fate.changes else "" if fate.outcome == "differs" else fate.outcome
    if 0 < fate.covered < 1 and not fate.is_site:
        part = f"{_percent(fate.covered)} aligned"
        return f"{words}; {part}" if fate.outcome in BREAKING else f"{part}{'; ' if words else ''}{words}"
    return words


def feature_data(fate: FeatureFate) -> dict[str, Any]:
    data = {key: getattr(fate, key) for key in (*_KEYS, "identity", "covered")}
    if fate.type in ("CDS", *MATURE_PEPTIDES):
        data |= {"effects": fate.effects, "changes": [each.change for each in fate.changes]}
    if fate.is_site:
        data |= {"b_residues": list(fate.b_residues), "a_residues": list(fate.a_residues)}
    return data if fate.confidence is None else data | {"confidence": round(fate.confidence, DECIMALS)}


def features_data(fates: Sequence[FeatureFate] | None) -> dict[str, Any]:
    """Give the key that a result's JSON gains, if the features were asked for."""
    return {} if fates is None else {"features": list(map(feature_data, fates))}


def features_text(fates: Sequence[FeatureFate] | None, layout: Layout) -> str:
    """Give the table that follows a report, if there are features."""
    return layout.text(["", *FeatureList(fates).lines(layout)]) if fates else ""


def check_features_format(format: str) -> None:
    if format not in ("text", "json", "differences"):
        cause = named("features") + f" goes with text, json or differences, not '{printable(format)}'"
        raise InputError(cause, "format")


def format_features(fates: Sequence[FeatureFate], format: str = "text", *, layout: Layout = PLAIN) -> str:
    """The table of features by itself.

    Args:
        fates: what `map_features` returns.
        format: "text", or "tsv" with the keys of JSON as its columns.
        layout: the width and the colours of text, as `engine.writing.Layout` has them.

    >>> gene = Record("gene", "ATGAAACCCTAA", features=(Feature("tiny", "CDS", (Span(1, 12),)),))
    >>> format_features(map_features(align("ATGTAACCCTAA", gene))).splitlines()[-1]
    'tiny     CDS   1-12  1-12       92%  K2* (nonsense)'
    """
    for fate in fates if isinstance(fates, list | tuple) else [fates]:
        check_made_by("map_features", FeatureFate, fate)
    if format == "text":
        return features_text(fates, layout).removeprefix("\n")
    if format != "tsv":
        raise InputError(named("format") + f" takes text or tsv, not '{printable(format)}'", "format")
    keys = (*_KEYS, "identity", "covered", "confidence", "b_residues", "a_residues", "changes")
    rows = ([_tsv_field(key, data.get(key)) for key in keys] for data in map(feature_data, fates))
    return "".join(map(tsv_row, [keys, *rows]))


def _tsv_field(key: str, value: object) -> object:
    if isinstance(value, list):
        return Verbatim(" ".join(value))
    return Verbatim(value) if key == "strand" and value else round(value, 4) if isinstance(value, float) else value


def _one_a_gene(fates: Sequence[FeatureFate]) -> Iterator[FeatureFate]:
    """Leave out a gene or a transcript that holds a product, and an exon that overlaps one, on the same strand."""
    products = [each for each in fates if each.type in _PRODUCTS]
    index = FeatureIndex(tuple(each.feature for each in products))

    def stands_for(product: FeatureFate, fate: FeatureFate) -> bool:
        (id, start, end), spans = _place(product, fate.side), fate.feature.spans
        if id != _place(fate, fate.side)[0] or product.feature.spans[0].strand != spans[0].strand:
            return False
        ends_inside = (any(span.start <= position <= span.end for span in spans) for position in (start or 0, end or 0))
        return fate.type == "exon" or all(ends_inside)

    for fate in fates:
        spans = fate.feature.spans if fate.type in (*_AROUND_A_PRODUCT, "exon") else ()
        if not any(stands_for(products[k], fate) for span in spans for k in index.overlapping(span.start, span.end)):
            yield fate


def _place(fate: FeatureFate, side: str) -> tuple[str | None, int | None, int | None]:
    return (fate.a_id, fate.a_start, fate.a_end) if side == "a" else (fate.b_id, fate.b_start, fate.b_end)


def _site_noun(fate: FeatureFate) -> str:
    nouns = {Rank.ACTIVE_SITE: "active site", Rank.SITE: "site"}
    return nouns.get(rank_of(fate.type), "modification")


def _verdict(fate: FeatureFate) -> str:
    if fate.outcome in BREAKING:
        return "broken"
    if fate.outcome in ("deleted", "not aligned"):
        return fate.outcome
    if fate.covered < 1:
        return "partly aligned"
    return "identical" if fate.outcome == "identical" else "silent" if fate.outcome == "silent" else "changed"


def _effect_words(fate: FeatureFate, most: int | None) -> str:
    """Name the changes that break the protein, in its order, and count the others. A lone one is named too."""
    breaking = sorted(
        (each for each in fate.changes if each.kind in BREAKING), key=lambda each: numbers_in(each.change)
    )
    words = [f"{each.change} ({each.kind})" for each in breaking[:most]]
    if more := len(breaking) - len(words):
        words[-1] += f" and {more:,} more"
    for kind in _MILD:
        own = [each.change for each in fate.changes if each.kind == kind]
        if own:
            words.append(f"{own[0]} ({kind})" if len(own) == 1 and kind != "silent" else f"{len(own):,} {kind}")
    return ", ".join(words)


def _percent(share: float) -> str:
    """Only all is 100%, and only none is 0%. Close to either, a decimal shows how close."""
    return f"{share:.0%}" if share in (0, 1) or 0.01 <= share <= 0.99 else percentage(round(share * 1e9), 10**9)
