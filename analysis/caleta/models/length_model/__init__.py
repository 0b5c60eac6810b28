"""A statistical model of a population structured by length (Sullivan, Lai and Gallucci 1990).

Numbers are in millions and weights in grams, so biomasses are in tonnes. Lengths take any one unit.
"""

from caleta.models.length_model._data import FLEET, Composition, Index, LengthData
from caleta.models.length_model._fit import LengthFit, find_optima, fit_length_model
from caleta.models.length_model._options import Control, Options, Prior, Selectivity
from caleta.models.length_model._population import Population

__all__ = [
    "FLEET",
    "Composition",
    "Control",
    "Index",
    "LengthData",
    "LengthFit",
    "Options",
    "Population",
    "Prior",
    "Selectivity",
    "find_optima",
    "fit_length_model",
]
