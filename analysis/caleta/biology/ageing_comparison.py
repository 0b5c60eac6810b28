"""Whether different ways of ageing a catch agree."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["Agreement", "ageing_anova", "agreement"]


@dataclass(frozen=True)
class Agreement:
    """The line of one composition on another, and the probabilities of its t tests for slope 1 and intercept 0."""

    slope: float
    intercept: float
    slope_p_value: float
    intercept_p_value: float

    def accepted(self, significance: float = 0.05) -> bool:
        return min(self.slope_p_value, self.intercept_p_value) >= significance


def agreement(reference: ArrayLike, other: ArrayLike) -> Agreement:
    """Regress one age composition on another. With a dozen ages the test has little power."""
    from scipy.special import stdtr

    x, y = floats(reference), floats(other)
    if x.size < 4 or np.ptp(x) == 0:
        raise MethodError("Comparing two age compositions needs four or more ages, with unequal proportions.")
    line, covariance = np.polyfit(x, y, 1, cov=True)
    t = np.abs(line - [1, 0]) / np.maximum(np.sqrt(np.diag(covariance)), 1e-9)
    return Agreement(*line.tolist(), *(2 * stdtr(x.size - 2, -t)).tolist())


def ageing_anova(catch: ArrayLike, age: ArrayLike, method: ArrayLike) -> pd.DataFrame:
    """Two-way analysis of variance of catch by age (the block) and method, with years as replicates.

    Returns
    -------
    DataFrame
        Rows age, method, interaction, within and total; columns sum_of_squares, degrees_of_freedom, mean_square, f and
        p_value. Age and method are tested against the interaction, and that against the variance within cells.
    """
    from scipy.special import fdtrc

    data = pd.DataFrame({"catch": floats(catch), "age": np.asarray(age), "method": np.asarray(method)})
    sizes = pd.crosstab(data["age"], data["method"]).to_numpy()
    if min(sizes.shape) < 2 or sizes.min() < 2 or np.ptp(sizes):
        raise MethodError(
            "Comparing ageing methods needs the same two or more years for each of several ages and methods."
        )
    centred = data["catch"] - data["catch"].mean()
    ages, methods, cells = (
        centred.groupby([data[name] for name in names]).transform("mean")
        for names in (["age"], ["method"], ["age", "method"])
    )
    rows, columns = sizes.shape
    parts = {
        "age": (ages, rows - 1),
        "method": (methods, columns - 1),
        "interaction": (cells - ages - methods, (rows - 1) * (columns - 1)),
        "within": (centred - cells, len(data) - sizes.size),
        "total": (centred, len(data) - 1),
    }
    squares = pd.Series({name: (effect**2).sum() for name, (effect, _) in parts.items()})
    freedom = pd.Series({name: count for name, (_, count) in parts.items()})
    error = pd.Series({"age": "interaction", "method": "interaction", "interaction": "within"}).reindex(list(parts))
    mean = squares / freedom
    f = mean / error.map(mean)
    return pd.DataFrame(
        {
            "sum_of_squares": squares,
            "degrees_of_freedom": freedom,
            "mean_square": mean.drop("total"),
            "f": f,
            "p_value": fdtrc(freedom, error.map(freedom), f),
        },
        index=list(parts),
    )
