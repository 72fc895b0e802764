"""Finding where a read lies: the heaviest chain of its exact anchors on the reference.

Weights are in bits, two for each shared base. A link costs the bits that it takes to say how far it jumps, which grow
only with the logarithm of the jump. So a long insertion, deletion or replacement does not end the chain.
"""

from functools import partial

import numpy as np

from engine.base.job import Job
from engine.seeds.anchors import Anchors
from engine.seeds.chaining import AnchorChain, Boxes, Costs, chain_boxes
from engine.seeds.kmers import Integers

_BASE_BITS = 2
_GAP_BITS = 12
_SKIP_BITS = 3
_MOST_ANCHORS = 4000


def chain_of_read(anchors: Anchors, length: int, circular: bool, longest_jump: int, job: Job) -> AnchorChain:
    """Its anchors do not overlap. On a circular reference of this `length`, `j` goes on counting past the origin."""
    anchors = anchors.take(np.argsort(-anchors.length, kind="stable")[:_MOST_ANCHORS])
    if circular:
        again = anchors.take(np.flatnonzero(anchors.j < anchors.end_i.max(initial=0) + longest_jump))
        anchors = Anchors.joined([anchors, again._replace(j=again.j + length)])
    else:
        anchors = anchors._replace(length=np.minimum(anchors.length, length - anchors.j))
    anchors = anchors.take(np.lexsort((anchors.i, anchors.j)))
    link_costs = partial(_link_bits, longest_jump=longest_jump)
    chosen, bits = chain_boxes(Boxes.of(anchors), _BASE_BITS * anchors.length.astype(float), link_costs, job)
    return AnchorChain(_once_round(_without_overlaps(anchors.take(np.array(chosen, np.int64))), length), bits)


def _link_bits(before: Boxes, after: Boxes, longest_jump: int) -> Costs:
    in_read, in_reference = after.i - before.end_i, after.j - before.end_j
    skipped = np.minimum(in_read, in_reference)  # below 0 where the anchors overlap
    follows = (-skipped < np.minimum(after.end_i - after.i, before.end_i - before.i)) & (in_reference <= longest_jump)
    bits = _jump_bits(np.abs(in_read - in_reference), _GAP_BITS) + _jump_bits(skipped, _SKIP_BITS)
    return np.where(follows, bits - _BASE_BITS * np.minimum(skipped, 0), np.inf)


def _jump_bits(bases: Integers, least: int) -> Costs:
    return np.where(bases > 0, least + 2 * np.log2(np.maximum(bases, 1)), 0)


def _without_overlaps(chain: Anchors) -> Anchors:
    overlap = np.zeros_like(chain.i)
    overlap[1:] = np.maximum(chain.end_i[:-1] - chain.i[1:], chain.end_j[:-1] - chain.j[1:]).clip(0)
    return Anchors(chain.i + overlap, chain.j + overlap, chain.length - overlap, chain.length - overlap)


def _once_round(chain: Anchors, length: int) -> Anchors:
    """No base of a circular reference is used twice, and the chain starts on the first round."""
    if not len(chain.i):
        return chain
    shift, stop = chain.j[0] // length * length, chain.j[0] + length
    chain = chain.take(np.flatnonzero(chain.j < stop))
    return chain._replace(j=chain.j - shift, length=np.minimum(chain.length, stop - chain.j))
