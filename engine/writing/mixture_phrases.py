"""A mixed chromatogram in words."""

from engine.analysis.checking.mixtures import Mixture


def mixture_words(mixture: Mixture, strand: str | None) -> str:
    return f"mixed at {mixture.ref_start}-{mixture.ref_end}"
