"""Split alignment: explaining A by several alignments to B, on either strand and in any order.

`strands` finds anchors, `series` chooses among them, `explaining` makes aligned pieces of those, and `events` names
what lies between the pieces. Frith and Kawaguchi (2015), Genome Biology 16:106, state the problem.
"""

from engine.analysis.split.questions import has_events, largest_event_words, split_if_needed
from engine.analysis.split.reports.formats import check_split, split_caveats, split_pieces
from engine.analysis.split.reports.phrases import event_words, split_headline
from engine.analysis.split.splitting import takes_split

__all__ = [
    "check_split",
    "event_words",
    "has_events",
    "largest_event_words",
    "split_caveats",
    "split_headline",
    "split_if_needed",
    "split_pieces",
    "takes_split",
]
