"""Exact pairwise sequence alignment. `__all__` is the public API."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.analysis.clones.outcome import CheckResult
    from engine.analysis.clones.reports.formats import format_check
    from engine.analysis.clones.verdicts import check
    from engine.analysis.compare.comparing import compare
    from engine.analysis.dotplot.plot import DotPlot, dotplot
    from engine.analysis.dotplot.reports.formats import format_dotplot
    from engine.analysis.features.mapping import map_features
    from engine.analysis.primers.placing import PrimerResult, place_primers
    from engine.analysis.primers.reports import format_primers
    from engine.analysis.search.searching import search
    from engine.analysis.split.outcome import SplitResult
    from engine.analysis.split.reports.formats import format_split
    from engine.analysis.split.splitting import split_align
    from engine.base.errors import CancelledError, InputError, LimitError
    from engine.base.job import Job
    from engine.pairwise.alignment import Alignment
    from engine.pairwise.equivalence import equivalent
    from engine.pairwise.grid import Grid
    from engine.pairwise.result import Result
    from engine.pairwise.significance import statistics
    from engine.pairwise.solving import align, align_many, score, solve
    from engine.reading import read_aligned, read_pair, read_records, read_sequence
    from engine.scoring.conversion import convert_scoring
    from engine.scoring.scoring import Scoring
    from engine.scoring.settings import Settings
    from engine.seeds.partial_order import best_chain
    from engine.sequences.annotation import Feature, Span
    from engine.sequences.record import Record
    from engine.variants.effect import Effect
    from engine.variants.fate import FeatureFate
    from engine.variants.listing import Difference, differences
    from engine.variants.structural import StructuralVariant
    from engine.writing.alignments import format_alignments
    from engine.writing.edit_script import edits
    from engine.writing.features import format_features
    from engine.writing.tables import format_grid

__all__ = [
    "Alignment",
    "CancelledError",
    "CheckResult",
    "Difference",
    "DotPlot",
    "Effect",
    "Feature",
    "FeatureFate",
    "Grid",
    "InputError",
    "Job",
    "LimitError",
    "PrimerResult",
    "Record",
    "Result",
    "Scoring",
    "Settings",
    "Span",
    "SplitResult",
    "StructuralVariant",
    "align",
    "align_many",
    "best_chain",
    "check",
    "compare",
    "convert_scoring",
    "differences",
    "dotplot",
    "edits",
    "equivalent",
    "format_alignments",
    "format_check",
    "format_dotplot",
    "format_features",
    "format_grid",
    "format_primers",
    "format_split",
    "map_features",
    "place_primers",
    "read_aligned",
    "read_pair",
    "read_records",
    "read_sequence",
    "score",
    "search",
    "solve",
    "split_align",
    "statistics",
]

# Imported on first use, so that the help and the app's first screen wait only for what they need.
_LATER = {
    "analysis.clones.outcome": ("CheckResult",),
    "analysis.clones.reports.formats": ("format_check",),
    "analysis.clones.verdicts": ("check",),
    "analysis.compare.comparing": ("compare",),
    "analysis.dotplot.plot": ("DotPlot", "dotplot"),
    "analysis.dotplot.reports.formats": ("format_dotplot",),
    "analysis.features.mapping": ("map_features",),
    "analysis.primers.placing": ("PrimerResult", "place_primers"),
    "analysis.primers.reports": ("format_primers",),
    "analysis.search.searching": ("search",),
    "analysis.split.outcome": ("SplitResult",),
    "analysis.split.reports.formats": ("format_split",),
    "analysis.split.splitting": ("split_align",),
    "base.errors": ("CancelledError", "InputError", "LimitError"),
    "base.job": ("Job",),
    "pairwise.alignment": ("Alignment",),
    "pairwise.equivalence": ("equivalent",),
    "pairwise.grid": ("Grid",),
    "pairwise.result": ("Result",),
    "pairwise.significance": ("statistics",),
    "pairwise.solving": ("align", "align_many", "score", "solve"),
    "reading": ("read_aligned", "read_pair", "read_records", "read_sequence"),
    "scoring.conversion": ("convert_scoring",),
    "scoring.scoring": ("Scoring",),
    "scoring.settings": ("Settings",),
    "seeds.partial_order": ("best_chain",),
    "sequences.annotation": ("Feature", "Span"),
    "sequences.record": ("Record",),
    "variants.effect": ("Effect",),
    "variants.fate": ("FeatureFate",),
    "variants.structural": ("StructuralVariant",),
    "variants.listing": ("Difference", "differences"),
    "writing.alignments": ("format_alignments",),
    "writing.edit_script": ("edits",),
    "writing.features": ("format_features",),
    "writing.tables": ("format_grid",),
}


def __getattr__(name: str) -> Any:
    for module, names in _LATER.items():
        if name in names:
            globals()[name] = getattr(import_module(f"engine.{module}"), name)
            return globals()[name]
    if name.isidentifier() and find_spec(f"engine.{name}"):  # such as engine.writing, after a bare `import engine`
        return import_module(f"engine.{name}")
    raise AttributeError(f"module 'engine' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
