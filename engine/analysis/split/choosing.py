"""Choosing among aligned pieces that overlap in A, by one score: what the pieces gain, less a price for each jump.

With S(p, i) the score of piece p up to index i of A, the best explanation of A up to i is

    on(p, i) = S(p, i) + the most, for k <= i, of best(k) - price(p) - S(p, k)      if it ends in p
    best(i)  = the most of best(i - 1) and of every on(p, i)

Where all pieces match they gain alike, so only the indices at a piece's end or beside a difference are visited.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.analysis.split.aligning import longest_gap_before
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import COST_OF_A_JUNCTION, MATCH, Piece, gaps_between
from engine.dp.core.steps import LEFT
from engine.seeds.kmers import Integers

# A short piece keeps B's order if it lies this near its neighbour there: chance seldom puts it so close.
_NEARBY = 10 * SHORTEST_EVENT

# A jump must gain what four substitutions lose. At half the price, a distant genome falls into a tenth more pieces.
_PRICE_OF_A_JUMP = 20


class _Route(NamedTuple):
    """An explanation of A's first bases: its score, its last piece, and the route from which it jumped there."""

    score: float
    piece: Piece | None = None
    before: "_Route | None" = None


def best_pieces(pieces: list[Piece], a_length: int, least_score: float) -> list[Piece]:
    """Return the pieces of the best explanation, in A's order. Neighbours still share the bases that both can hold."""
    pieces = sorted(_distinct(pieces), key=lambda each: (each.i, -each.end_i))
    prices = _prices(pieces, a_length, least_score)
    if len(pieces) <= 1:
        return pieces if pieces and pieces[0].score > prices[0] else []
    stops = _stops(pieces)
    visits: list[list[tuple[Piece, float, int]]] = [[] for _ in stops]
    for piece, price in zip(pieces, prices, strict=True):
        first, last = stops.searchsorted((piece.i, piece.end_i))
        for at, score in enumerate(_scores_up_to(piece, stops[first : last + 1]), first):
            visits[at].append((piece, price, score))
    best, entries = _Route(0), dict[Piece, _Route]()
    for here in visits:
        for piece, _, score in here:
            if (entry := entries.get(piece)) and entry.score + score > best.score:
                best = entry._replace(score=entry.score + score)
        for piece, price, score in here:
            if piece not in entries or best.score - price - score > entries[piece].score:
                entries[piece] = _Route(best.score - price - score, piece, best)
    chosen = []
    while best.piece and best.before:
        chosen.append(best.piece)
        best = best.before
    return _advancing(chosen[::-1])


def _distinct(pieces: list[Piece]) -> list[Piece]:
    """Keep the best of the pieces that have the same ends. Jumps between their paths would dodge the gaps of both."""
    best: dict[object, Piece] = {}
    for piece in pieces:
        ends = piece.strand, piece.i, piece.end_i, piece.j % len(piece.strand), piece.end_j - piece.j
        if ends not in best or piece.score > best[ends].score:
            best[ends] = piece
    return list(best.values())


def _prices(pieces: list[Piece], a_length: int, least_score: float) -> list[float]:
    """Return the price of a jump into each piece. It is infinite for one that chance explains."""
    prices, outer = dict[Piece, float](), list[Piece]()
    for piece in pieces:
        # A piece that lies inside another leads away and back, and so pays for two junctions.
        is_detour = bool(outer) and outer[-1].i < piece.i and piece.end_i < outer[-1].end_i
        prices[piece] = 2 * COST_OF_A_JUNCTION if is_detour else _PRICE_OF_A_JUMP
        if piece.score < least_score:
            prices[piece] = math.inf
        if not outer or piece.end_i > outer[-1].end_i:
            outer.append(piece)
    for left, piece, right in zip([None, *outer], outer, [*outer[1:], None], strict=False):
        is_last, is_first = piece.end_i == a_length, piece.i == 0
        if left and right and piece.length < SHORTEST_EVENT and not _keeps_order(left, piece, right):
            prices[piece] = math.inf
        elif (left and is_last and _vouches_for_indel(piece, left, piece)) or (
            right and is_first and _vouches_for_indel(piece, piece, right)
        ):
            # It need not be beyond chance by itself. A free jump would let it be left and entered again.
            prices[piece] = min(prices[piece], max(piece.score / 2, 1))
    return list(prices.values())


def _keeps_order(left: Piece, piece: Piece, right: Piece) -> bool:
    """Tell whether a piece goes on in B from one neighbour, or leads on to the other, about as it does in A."""
    gaps = gaps_between(left, piece), gaps_between(piece, right)
    return any(in_b is not None and -SHORTEST_EVENT < in_b <= 2 * max(in_a, 0) + _NEARBY for in_a, in_b in gaps)


def _vouches_for_indel(outermost: Piece, left: Piece, right: Piece) -> bool:
    """Tell whether one indel lies between two pieces, so short that the one at A's end is not there by chance."""
    in_a, in_b = gaps_between(left, right)
    if in_b is None or in_b <= -SHORTEST_EVENT:
        return False
    return min(in_a, in_b) <= 0 < max(in_a, in_b) <= longest_gap_before(outermost.score // MATCH)


def _stops(pieces: list[Piece]) -> Integers:
    """List the indices of A at which a jump may be best: the pieces' ends, and their differences where they overlap."""
    starts, ends = np.sort(np.array([(each.i, each.end_i) for each in pieces], np.int64).reshape(-1, 2).T)
    stops = [starts, ends]
    for piece in pieces if (ends[:-1] > starts[1:]).any() else ():
        columns = np.flatnonzero(piece.gains != MATCH)
        places = piece.i + columns - np.flatnonzero(piece.steps == LEFT).searchsorted(columns)
        shared = places[starts.searchsorted(places, "right") - ends.searchsorted(places, "right") > 1]
        stops += [shared, shared + 1]
    # np.unique would import numpy.ma, which takes longer than all of this.
    return np.array(sorted(set(np.concatenate(stops).tolist())))


def _scores_up_to(piece: Piece, indices: Integers) -> list[int]:
    """Return the piece's score up to each of these rising indices of A, of which the first is its start."""
    return [0, *np.add.reduceat(piece.gains, piece.columns_at(indices[:-1]), dtype=np.int32).cumsum().tolist()]


def _advancing(chosen: list[Piece]) -> list[Piece]:
    """Trim pieces so that each starts and ends after the one before it, as on both sides of a detour."""
    kept: list[Piece] = []
    for piece, following in zip(chosen, [*chosen[1:], None], strict=False):
        start, stop = kept[-1].i + 1 if kept else 0, following.end_i - 1 if following else piece.end_i
        kept += filter(None, [piece.within(start, stop)])
    return kept
