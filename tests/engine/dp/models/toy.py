"""A model from outside the package. Importing this registers it, so tests do that in a process of their own."""

import numpy as np

from engine.dp.models.catalogue import register
from engine.dp.models.joined import GapPrices, JoinedModel
from engine.dp.models.traits import Column
from engine.scoring.options import Declaration, Exclusion, Option

SKIPPED = len(Column)


class LopsidedModel(JoinedModel):
    """Joined gaps in which an unpaired letter of B has a price of its own, and is called skipped."""

    serves = (
        Declaration(
            "lopsided gaps",
            Option("lopsided", "switch", "Lopsided", "Price the letters of B apart.", group="Model"),
            (Option("skip_cost", "cost", "Skip", "For each unpaired letter of B.", default=0.25),),
            affine_names=("gap_open", "gap_extend"),
            excludes=(Exclusion(("distance",), "it scores similarity"),),
            usual_mode="local",
            needs_dna="both as DNA",
            help_section=True,
        ),
    )
    column_marks = JoinedModel.column_marks + ">"
    cigar_operations = JoinedModel.cigar_operations + "N"
    formats = ("text", "json", "paf")

    def _gap_prices(self):
        scheme = self.problem.scheme
        return GapPrices(scheme.open, scheme.extend, scheme.raw(scheme.scoring.skip_cost))

    @classmethod
    def gap_formula(cls, scoring):
        return f"{scoring.skip_cost} a skipped letter"

    @classmethod
    def gap_title(cls, scoring):
        return f"skip {scoring.skip_cost}"

    def mark_columns(self, kinds, alignment):
        kinds[kinds == Column.B_ONLY] = SKIPPED

    def facts(self, alignment):
        return {"Skipped": str(self.data(alignment)["skipped"])}

    def data(self, alignment):
        return {"skipped": int(np.count_nonzero(alignment.kinds == SKIPPED))}


register(LopsidedModel)
