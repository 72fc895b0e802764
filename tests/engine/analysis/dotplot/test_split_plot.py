"""A split alignment's segments as pixels."""

import random

from engine import Record, split_align
from engine.analysis.dotplot.raster import FORWARD, REVERSE
from engine.analysis.dotplot.split_plot import EndToEnd, SplitPlot
from engine.sequences.letters import reverse_complement

GENOME = "".join(random.Random(1).choices("ACGT", k=2000))


def test_contigs_lie_in_the_order_of_their_partners_each_on_its_strand():
    contigs = [Record("right", reverse_complement(GENOME[1000:])), Record("left", GENOME[:1000])]
    plot = SplitPlot(split_align(contigs, GENOME))
    assert plot.a.starts == {"left": 0, "right": 1000}
    assert plot.raster(4, 4).tolist() == [
        [FORWARD, 0, 0, 0],
        [0, FORWARD, 0, 0],
        [0, 0, 0, REVERSE],
        [0, 0, REVERSE, 0],
    ]


def test_a_span_over_the_origin_lies_at_both_ends_of_its_record():
    records = EndToEnd([Record("first", "ACGT"), Record("ring", "ACGTACGTAC")])
    assert records.letters("ring", 9, 2) == [range(12, 14), range(4, 6)]
