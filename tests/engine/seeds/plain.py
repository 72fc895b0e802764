"""Chaining in plain Python, as the reference for the kernels. A box is (i, j, end_i, end_j)."""

import math
from bisect import bisect_right


def link_cost(before, after, gap_letter=0.75):
    if not (after[0] >= before[0] and all(after[side] > before[side] for side in (1, 2, 3))):
        return math.inf
    down, across = after[0] - before[2], after[1] - before[3]
    between = min(down, across)
    return 5 + (0.04 * between if between > 0 else -between) + abs(down - across) * gap_letter


def best_chain(weights, cost, ends=None):
    """The indices and the score. `cost` takes two indices, and `ends` has the costs of starting and of ending."""
    opening, closing = ends or ([0] * len(weights),) * 2
    chains = []
    for q, weight in enumerate(weights):
        offers = [(chain, weight - cost(p, q) + score) for p, (chain, score) in enumerate(chains)]
        chain, score = max([([], weight - opening[q]), *offers], key=lambda offer: offer[1])
        chains.append(([*chain, q], score))
    return max(((chain, score - closing[chain[-1]]) for chain, score in chains), key=lambda offer: offer[1])


def blocks(anchors, borders):
    """The weight of each block of anchors, which are (i, j, length, matched)."""
    boxes = [(i, j, i + length, j + length) for i, j, length, _ in anchors]
    near = [(p, q) for q in range(len(boxes)) for p in range(max(q - 24, 0), q)]
    rivalled, onwards, backwards = set(), {}, {}
    for p, q in near:
        one, other = boxes[p], boxes[q]
        shared = min(min(one[side + 2], other[side + 2]) - max(one[side], other[side]) for side in (0, 1))
        rivalled |= {each for each in (p, q) if 2 * shared > anchors[each][2]}
        if link_cost(one, other) <= 64 and bisect_right(borders, one[1]) == bisect_right(borders, other[1]):
            distance = abs(other[0] - one[2]) + abs(other[1] - one[3])
            onwards.setdefault(p, []).append((distance, q - p))
            backwards.setdefault(q, []).append((distance, q - p))
    found, block_of = [], {}
    for q, anchor in enumerate(anchors):
        p = q - min(backwards[q])[1] if q in backwards else None
        if p is not None and p + min(onwards[p])[1] == q and not {p, q} & rivalled:
            block_of[q] = block_of[p]
            block_of[q].append((anchor, anchor[3] - link_cost(boxes[p], boxes[q])))
        else:
            block_of[q] = [(anchor, anchor[3])]
            found.append(block_of[q])
    return {tuple(anchor for anchor, _ in block): sum(gain for _, gain in block) for block in found}
