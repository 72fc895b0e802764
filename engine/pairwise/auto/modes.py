"""From what two sequences share to the mode that shows it."""

from typing import NamedTuple

from engine.pairwise.auto.shared import Shared
from engine.pairwise.pair import Pair
from engine.sequences.oligos import LONGEST_PRIMER
from engine.sequences.quality import good_part
from engine.sequences.record import Record

# Two sequences of which this much is shared are aligned from end to end.
_NEARLY_ALL = 0.85
_LEAST_POOR_BASES = 10
_A_ENDS = "a-start,a-end"


class Fit(NamedTuple):
    """A mode, and what it is about the pair that speaks for it."""

    mode: str
    reason: str
    free_ends: str = ""
    is_chance: bool = False

    @property
    def options(self) -> dict[str, str]:
        return {"mode": self.mode} | ({"free_ends": self.free_ends} if self.free_ends else {})

    @property
    def words(self) -> str:
        return "A's ends free" if self.free_ends else self.mode


def suitable_modes(pair: Pair, shared: Shared | None) -> list[Fit]:
    """The best first. The next serves a scoring that has no local alignments, such as a distance."""
    height = 3 if pair.settings.scoring.translate else 1
    m, n = len(pair.a) // height, len(pair.b)
    inside = Fit("fit", "A lies inside B") if m <= n else Fit("global", "B lies inside A", _A_ENDS)
    whole = Fit("global", "alike from end to end") if min(m, n) >= _NEARLY_ALL * max(m, n) else inside
    if shared and shared.repeat:
        return [Fit("local", f"all that they share is {shared.repeat}", is_chance=True), whole]
    if shared and not shared.is_chance:
        best = _mode_for(pair, shared, height)
        # As a distance, an overlap of nothing always wins.
        is_empty = best.mode == "overlap" and pair.settings.scoring.distance
        return [whole._replace(reason=best.reason)] if is_empty else [best, whole]
    is_primer = pair.settings.type == "dna" and height == 1 and min(m, n) <= LONGEST_PRIMER
    best = whole if whole is not inside or is_primer else Fit("local", "")
    if pair.a.letters == pair.b.letters:
        return [whole]
    if not shared and (pair.settings.type != "dna" or height > 1 or _share_a_repeat(pair)):
        return [best._replace(reason="going by the lengths alone"), whole]
    reason = "nothing aligns beyond chance" if shared else "no words are shared beyond chance"
    if is_primer and best is inside:
        reason = "even the best site is not beyond chance"
    return [best._replace(reason=reason, is_chance=True), whole]


def _mode_for(pair: Pair, shared: Shared, height: int) -> Fit:
    for name, record in (("A", pair.a.record), ("B", pair.b.record)):
        if pair.settings.scoring.pair_type(pair.settings.type or "text") == "dna" and _has_poor_ends(record):
            return Fit("local", f"{name} has poor ends")
    m, n, slack = len(pair.a), len(pair.b), shared.slack
    a_before, a_after = shared.a.start // height, (m - shared.a.stop) // height
    is_nearly_all = len(shared.a) >= _NEARLY_ALL * m and len(shared.b) >= _NEARLY_ALL * n
    alike = Fit("global", "alike from end to end")
    # Where the ends are unlike, only a local alignment leaves them out.
    partly = alike if is_nearly_all else Fit("local", "only a part is shared")

    if shared.b.stop > n:
        if max(a_before, a_after) > slack:
            return partly
        return alike if n - len(shared.b) <= 2 * slack else Fit("fit", "A lies inside B")
    b_before, b_after = shared.b.start, n - shared.b.stop
    if max(min(a_before, b_before), min(a_after, b_after)) > slack:
        return partly
    a_hangs_over = max(a_before - b_before, a_after - b_after) * height > slack
    b_hangs_over = max(b_before - a_before, b_after - a_after) > slack
    if a_hangs_over and b_hangs_over:
        return Fit("overlap", "their ends overlap")
    if a_hangs_over:
        return Fit("global", "B lies inside A", _A_ENDS)
    return Fit("fit", "A lies inside B") if b_hangs_over else alike


def _share_a_repeat(pair: Pair) -> bool:
    """K-mers with many copies are not looked up, so two tandem repeats seem to share none."""
    shorter, longer = sorted((pair.a.letters, pair.b.letters), key=len)
    return shorter[len(shorter) // 2 :][:LONGEST_PRIMER] in longer


def _has_poor_ends(record: Record) -> bool:
    return len(record) - len(good_part(record)) >= max(_LEAST_POOR_BASES, len(record) // 100)
