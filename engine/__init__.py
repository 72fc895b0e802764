"""Exact pairwise sequence alignment. `__all__` is the public API."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.analysis.checking.outcome import CheckResult
    from engine.analysis.checking.verdicts import check
    from engine.analysis.comparing import compare
    from engine.analysis.dots import DotPlot, dotplot
    from engine.analysis.equivalence import equivalent
    from engine.analysis.primers.placing import PrimerResult, place_primers
    from engine.analysis.searching import search
    from engine.analysis.significance import statistics
    from engine.analysis.splitting.outcome import SplitResult, StructuralVariant
    from engine.analysis.splitting.splitting import split_align
    from engine.analysis.variants.effects import Effect
    from engine.analysis.variants.listing import Difference, differences
    from engine.base.errors import CancelledError, InputError, LimitError
    from engine.base.job import Job
    from engine.pairwise.alignment import Alignment
    from engine.pairwise.grid import Grid
    from engine.pairwise.result import Result
    from engine.pairwise.solving import align, align_many, score, solve
    from engine.reading import read_aligned, read_pair, read_records, read_sequence
    from engine.scoring.conversion import convert_scoring
    from engine.scoring.scoring import Scoring
    from engine.scoring.settings import Settings
    from engine.seeds.partial_order import best_chain
    from engine.sequences.annotation import Feature, Span
    from engine.sequences.record import Record
    from engine.writing import edits, format_alignments, format_check, format_grid, format_primers, format_split
    from engine.writing.dots import format_dotplot

__all__ = [
    "Alignment",
    "CancelledError",
    "CheckResult",
    "Difference",
    "DotPlot",
    "Effect",
    "Feature",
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
    "format_grid",
    "format_primers",
    "format_split",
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
    "analysis.checking.outcome": ("CheckResult",),
    "analysis.checking.verdicts": ("check",),
    "analysis.comparing": ("compare",),
    "analysis.dots": ("DotPlot", "dotplot"),
    "analysis.equivalence": ("equivalent",),
    "analysis.primers.placing": ("PrimerResult", "place_primers"),
    "analysis.searching": ("search",),
    "analysis.significance": ("statistics",),
    "analysis.splitting.outcome": ("SplitResult", "StructuralVariant"),
    "analysis.splitting.splitting": ("split_align",),
    "analysis.variants.effects": ("Effect",),
    "analysis.variants.listing": ("Difference", "differences"),
    "base.errors": ("CancelledError", "InputError", "LimitError"),
    "base.job": ("Job",),
    "pairwise.alignment": ("Alignment",),
    "pairwise.grid": ("Grid",),
    "pairwise.result": ("Result",),
    "pairwise.solving": ("align", "align_many", "score", "solve"),
    "reading": ("read_aligned", "read_pair", "read_records", "read_sequence"),
    "scoring.conversion": ("convert_scoring",),
    "scoring.scoring": ("Scoring",),
    "scoring.settings": ("Settings",),
    "seeds.partial_order": ("best_chain",),
    "sequences.annotation": ("Feature", "Span"),
    "sequences.record": ("Record",),
    "writing": ("edits", "format_alignments", "format_check", "format_grid", "format_primers", "format_split"),
    "writing.dots": ("format_dotplot",),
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
