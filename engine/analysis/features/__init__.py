"""What became of each annotated feature: is a site kept, how alike is a domain, is a gene still whole?

`tally` counts one feature's columns, `changes` finds the effects on each CDS, and `mapping` does both for a result.
"""

from engine.analysis.features.mapping import map_features, weighed_for_sites

__all__ = ["map_features", "weighed_for_sites"]
