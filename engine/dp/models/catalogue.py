"""Every model but the affine one."""

from engine.dp.models.contract import Model
from engine.dp.models.gap_limit import GapLimitModel
from engine.dp.models.general_joined import JoinedGeneralModel
from engine.dp.models.general_separate import SeparateGeneralModel
from engine.dp.models.joined import JoinedModel
from engine.dp.models.limited_codon_introns import LimitedCodonIntronModel
from engine.dp.models.limited_introns import LimitedIntronModel
from engine.dp.models.spliced import SplicedModel
from engine.dp.models.spliced_codons import SplicedCodonModel
from engine.dp.models.translated import TranslatedModel
from engine.scoring.options import declare

# The first that suits a scoring is taken, and the affine model if none does.
MODELS: list[type[Model]] = [
    LimitedCodonIntronModel,
    LimitedIntronModel,
    SplicedCodonModel,
    SplicedModel,
    TranslatedModel,
    GapLimitModel,
    JoinedGeneralModel,
    SeparateGeneralModel,
    JoinedModel,
]


def register(model: type[Model]) -> None:
    """Add a model from outside the package, with its settings."""
    for declaration in model.serves:
        declare(declaration)
    MODELS.insert(0, model)
