"""The reference of a check as a line in SVG, with its features above the reads."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.analysis.clones.outcome import CheckResult
from engine.analysis.clones.reports.places import Place
from engine.analysis.clones.reports.stack_figure import LEFT, WIDTH, row_name
from engine.base.text import counted, shortened
from engine.sequences.annotation import Feature
from engine.writing.figures import markup_text
from engine.writing.layout import PLAIN

_MOST_ROWS, _MOST_LANES = 100, 12
_SPAN = WIDTH - LEFT - 24
_ROW, _LANE, _LETTER = 16, 26, 6.7


class Map:
    """`left_out` says what found no room."""

    def __init__(self, result: CheckResult, labels: list[str], sample_labels: list[str], places: list[Place]) -> None:
        self._length = result.reference.whole_length
        self._parts: list[str] = []
        self._y = 0
        self.left_out: list[str] = []
        self._features(result.reference.features)
        self._ruler(result.reference.id)
        of_reads, of_samples = defaultdict(list), defaultdict(list)
        for place in places:
            of_samples[place.sample].append(place)
            for number in place.reads:
                of_reads[number].append(place)
        for number, sample in enumerate(result.samples[:_MOST_ROWS]):
            spans = [(start, end, "") for start, end in sample.covered]
            self._row(sample_labels[number], sample.verdict, spans, of_samples[number])
        placed = [number for number, read in enumerate(result.reads) if read.alignments]
        for number in _fewest_matches(placed, result, _MOST_ROWS):
            read = result.reads[number]
            spans = [(each.b_start, each.b_end, each.strand) for each in read.alignments]
            self._row(labels[number], read.verdict, spans, of_reads[number])
        for noun, count in (("sample", len(result.samples)), ("read", len(placed))):
            if count > _MOST_ROWS:
                self.left_out.append(counted(count - _MOST_ROWS, noun))

    @property
    def svg(self) -> str:
        return f'<svg viewBox="0 0 {WIDTH} {self._y + 4}" role="img" aria-label="Map">{"".join(self._parts)}</svg>\n'

    def _x(self, bases: float) -> float:
        return round(LEFT + _SPAN * bases / self._length, 1)

    def _bar(self, start: int, end: int, strand: str, y: int, kind: str) -> Iterator[str]:
        """An arrow, in two pieces if it runs over the origin."""
        if start > end:
            yield from self._bar(start, self._length, strand.strip("+"), y, kind)
            yield from self._bar(1, end, strand.strip("-"), y, kind)
            return
        left = self._x(start - 1)
        right = max(self._x(end), left + 1)
        tip = min(5, right - left)
        x1, x2 = left + tip * (strand == "-"), right - tip * (strand == "+")
        points = ((left, y + 5), (x1, y), (x2, y), (right, y + 5), (x2, y + 10), (x1, y + 10))
        yield f'<polygon class="{kind}" points="{" ".join(f"{x:.1f},{height}" for x, height in points)}"/>'

    def _features(self, features: Sequence[Feature]) -> None:
        """The longest choose their lanes first, so that it is small ones that are left out."""
        lanes: list[list[tuple[float, float]]] = [[] for _ in range(_MOST_LANES)]
        features, without_room = [each for each in features if each.type != "source"], 0
        for feature in sorted(features, key=lambda each: sum(span.start - span.end for span in each.spans)):
            name = shortened(feature.name, 30)
            width = PLAIN.cells(name) * _LETTER
            extents = [(self._x(span.start - 1), self._x(span.end)) for span in feature.spans]
            x = min(max(extents, key=lambda each: each[1] - each[0])[0], WIDTH - width)
            extents.append((x - 3, x + width + 3))
            for number, lane in enumerate(lanes):
                if all(right <= start or end <= left for left, right in extents for start, end in lane):
                    lane += extents
                    y, kind = number * _LANE, "coding" if feature.is_coding else "feature"
                    self._parts.append(f'<text class="label" x="{x:.1f}" y="{y + 11}">{markup_text(name)}</text>')
                    self._parts += dict.fromkeys(
                        bar for span in feature.spans for bar in self._bar(*span, y + 14, kind)
                    )
                    break
            else:
                without_room += 1
        self._y = _LANE * sum(map(bool, lanes))
        if without_room:
            self.left_out.append(counted(without_room, "feature"))

    def _ruler(self, name: str) -> None:
        y = self._y + 8
        steps = (first * 10**power for power in range(12) for first in (1, 2, 5))
        step = next(each for each in steps if self._length <= 10 * each)
        ticks = dict.fromkeys([1, *range(step, self._length - step // 2, step), self._length])
        marks = "".join(f"M{self._x(each - 0.5)} {y}v5" for each in ticks)
        self._parts += [row_name(name, y + 4), f'<path class="ruler" d="M{LEFT} {y}h{_SPAN}{marks}"/>']
        self._parts += (f'<text class="tick" x="{self._x(each - 0.5)}" y="{y + 18}">{each}</text>' for each in ticks)
        self._y = y + 26

    def _row(self, name: str, verdict: str, spans: list[tuple[int, int, str]], places: list[Place]) -> None:
        y, kind = self._y, "read " + verdict.replace(" ", "-")
        self._parts.append(row_name(name, y + 11))
        self._parts += (bar for span in spans for bar in self._bar(*span, y + 2, kind))
        for mixture in filter(None, (place.mixture for place in places)):
            self._parts += self._bar(mixture.ref_start, mixture.ref_end, "", y + 2, "mixed")
        for kind, is_doubtful in (("doubt", True), ("mark", False)):
            if xs := {round(self._x(each.position - 0.5)) for each in places if each.is_doubtful == is_doubtful}:
                self._parts.append(f'<path class="{kind}" d="{"".join(f"M{x} {y}v14" for x in sorted(xs))}"/>')
        self._y += _ROW


def _fewest_matches(numbers: Sequence[int], result: CheckResult, most: int) -> list[int]:
    """Where not all of these reads have room, those that match give way first."""
    return sorted(sorted(numbers, key=lambda number: result.reads[number].verdict == "matches")[:most])
