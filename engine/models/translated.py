"""DNA against protein: joined gaps, with pairs three bases high and a price for changing the reading frame."""

from engine.models.common import check_cells
from engine.models.joined import MAX_CELLS, GapPrices, JoinedModel


class TranslatedModel(JoinedModel):
    layers = ("best", "ends in a pair", "gap in frame", "gap shifted by 1", "gap shifted by 2")

    def _check_size(self) -> None:
        check_cells(self.problem, MAX_CELLS, "DNA against protein", "translate", "a shorter record")

    def _gap_prices(self) -> GapPrices:
        scheme, scoring = self.problem.scheme, self.problem.scheme.scoring
        per_base, frameshift = scheme.raw(scoring.gap_extend_dna or 0), scheme.raw(scoring.frameshift or 0)
        return GapPrices(scheme.open, per_base, scheme.extend, frameshift)
