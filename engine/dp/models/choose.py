"""Which model a scoring asks for."""

from engine.dp.core.problem import Problem
from engine.dp.models.affine import AffineModel
from engine.dp.models.contract import Model
from engine.scoring.scoring import Scoring


def model_class(scoring: Scoring) -> type[Model]:
    if scoring.is_affine:
        return AffineModel
    from engine.dp.models.catalogue import MODELS  # most pairs need not wait for these imports

    return next((model for model in MODELS if model.suits(scoring)), AffineModel)


def model_for(problem: Problem) -> Model:
    return model_class(problem.scheme.scoring)(problem)
