"""Where primers anneal, and the products that they give."""

from engine.analysis.primers.reports import annealing_lines, place_words, primers_headline, product_words, site_words
from engine.analysis.primers.sites import PrimerSite

__all__ = ["PrimerSite", "annealing_lines", "place_words", "primers_headline", "product_words", "site_words"]
