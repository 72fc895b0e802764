"""Which model a scoring asks for."""

from engine.models.affine import AffineModel
from engine.models.contract import Model
from engine.models.problem import Problem


def model_for(problem: Problem) -> Model:
    return AffineModel(problem)
