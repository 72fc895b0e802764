"""Scoring one query against every record of a database."""

from engine.analysis.search.advice import better_strand
from engine.analysis.search.reports import format_search
from engine.analysis.search.searching import SearchResult

__all__ = ["SearchResult", "better_strand", "format_search"]
