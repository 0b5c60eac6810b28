"""Weight, growth and maturity, from the fish examined one by one."""

import numpy as np
import pandas as pd

from caleta import Run, step
from caleta.biology.growth_fit import GrowthFit, fit_von_bertalanffy
from caleta.biology.length_weight import class_mean_weight, fit_log_length_weight
from caleta.biology.maturity import MaturityFit, fit_maturity
from caleta.errors import InputError
from caleta.fitting.power_curve import PowerFit

from .inputs import SPECIMENS, specimens


def having(run: Run, column: str) -> pd.DataFrame:
    fish = specimens(run).dropna(subset=column)
    if fish.empty:
        raise InputError(f"{SPECIMENS.file}, column {column}: expected a value for some fish, found none.")
    return fish


@step
def length_weight(run: Run) -> PowerFit:
    fish = having(run, "weight_g")
    return fit_log_length_weight(fish["length_cm"], fish["weight_g"])


def mean_weight_curve(run: Run) -> tuple[float, float]:
    """a and b of the mean weight, which lies above the median that a fit of logarithms gives."""
    fit = length_weight(run)
    return fit.a.value * fit.bias_correction, fit.b.value


@step
def growth(run: Run) -> GrowthFit:
    """Without the youngest ages, of which the net keeps the larger fish alone."""
    fish = having(run, "age")
    youngest = run.parameter(
        "growth_youngest_age", at_least=0, at_most=fish["age"].max() - 2, because="a curve needs three ages"
    )
    fish = fish[fish["age"] >= youngest]
    return fit_von_bertalanffy(fish["age"], fish["length_cm"])


@step
def maturity(run: Run) -> MaturityFit:
    fish = having(run, "mature")
    return fit_maturity(fish["length_cm"], fish["mature"])


def at_length(run: Run, edges: np.ndarray) -> pd.DataFrame:
    midpoints = (edges[:-1] + edges[1:]) / 2
    weight = class_mean_weight(edges[:-1], edges[1:], *mean_weight_curve(run))
    return pd.DataFrame({"weight": weight, "maturity": maturity(run).predict(midpoints)}, midpoints)
