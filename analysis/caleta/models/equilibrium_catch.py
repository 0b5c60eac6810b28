"""The catch at length of a stock in a steady state, projected forwards from its recruits.

This is the one-season model "ACT I" of Zuleta and Moreno (1993). Its catch depends on F, M and K only through F/K and
M/K, so growth and M are given, and the size of the stock is no better known than they are.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Literal

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth import VonBertalanffy
from caleta.biology.survival import mean_abundance, survivorship
from caleta.errors import MethodError
from caleta.fishery.selectivity import power_logistic
from caleta.fitting._counts import deviance_residuals
from caleta.fitting._positive import Values, fit_positive
from caleta.fitting.least_squares import LeastSquaresFit

__all__ = ["EquilibriumFit", "EquilibriumStock", "Exploitation", "equilibrium_stock", "fit_equilibrium_catch"]


@dataclass(frozen=True)
class Exploitation:
    """Recruits entering the first class each year, the F of fully selected animals [1/year], and selectivity.

    ``a``, ``b`` and ``c`` are those of ``power_logistic``, at the midpoint less the lower limit of the first class.
    """

    recruits: float
    full_f: float
    a: float
    b: float
    c: float


@dataclass(frozen=True)
class EquilibriumStock:
    """By class: selectivity, F [1/year], numbers entering each year, numbers in the sea, and the annual catch."""

    selectivity: Array
    fishing_mortality: Array
    entering: Array
    mean_abundance: Array
    catch: Array


@dataclass(frozen=True)
class EquilibriumFit:
    """``abundance_cv`` is that of the total in the sea, by the delta method and with growth and M taken as known."""

    exploitation: Exploitation
    stock: EquilibriumStock
    abundance_cv: float
    fit: LeastSquaresFit


def equilibrium_stock(
    edges: ArrayLike, growth: VonBertalanffy, natural_mortality: float, exploitation: Exploitation
) -> EquilibriumStock:
    """The stock in the classes between ``edges``. There is no plus group: animals that outgrow the last one leave."""
    return _project(*_classes(edges, growth, natural_mortality), natural_mortality, **asdict(exploitation))


def fit_equilibrium_catch(
    edges: ArrayLike,
    catch: ArrayLike,
    growth: VonBertalanffy,
    natural_mortality: float,
    *,
    held: Mapping[str, float] | None = None,
    criterion: Literal["squares", "multinomial"] = "squares",
    exponent_bounds: tuple[float, float] = (0.3, 2.0),
    f_bounds: tuple[float, float] = (0.01, 10.0),
) -> EquilibriumFit:
    """Fit recruits, F and selectivity to one catch at length.

    Parameters
    ----------
    edges : array_like
        Limits of the classes, one more than there are classes, in the unit of ``growth``.
    catch : array_like
        Annual catch in each class. [individuals]
    held : mapping
        Fields of ``Exploitation`` to hold at a value.
    criterion : str
        ``"squares"`` leaves the residuals unweighted, so the fullest classes decide. ``"multinomial"`` minimises the
        deviance, which heeds the tails too and matches the total; its dispersion is estimated from the residuals.
    exponent_bounds, f_bounds : pair of float
        Limits of ``c``, which unbounded slides towards zero along a ridge with ``a`` and ``b``, and of F.
    """
    catch, held = floats(catch), held or {}
    size, duration = _classes(edges, growth, natural_mortality)
    if catch.shape != size.shape or not np.all(catch >= 0):
        raise MethodError("The catch needs one number for each length class, and none negative.")
    if np.count_nonzero(catch) <= 5 - len(held):
        raise MethodError(f"Fitting {5 - len(held)} parameters needs catch in at least {6 - len(held)} length classes.")
    if criterion not in _RESIDUALS:
        raise MethodError(f"The criterion must be squares or multinomial, not '{criterion}'.")

    def stock(values: Values) -> EquilibriumStock:
        return _project(size, duration, natural_mortality, **values)

    total = catch.sum()
    bounds = {"recruits": (total / 1e2, total * 1e4), "full_f": f_bounds, "a": (1e-3, 1e3), "b": (1e-6, 1e3)}
    half_selected = size[np.argmax(catch >= catch.max() / 2)]
    starts = [
        {"recruits": 1.5 * total, "full_f": 5 * growth.k, "a": a, "b": a / half_selected**c, "c": c}
        for a, c in [(7.0, 1.0), (14.0, 0.4)]
    ]
    found = fit_positive(
        # Shares keep the optimiser's tolerances meaningful for a catch of any size.
        lambda values: _RESIDUALS[criterion](catch / total, stock(values).catch / total),
        bounds | {"c": exponent_bounds},
        starts,
        held,
    )
    cv = found.standard_error(lambda values: np.log(stock(values).mean_abundance.sum()))
    squares = found.fit.sum_of_squares * total ** (2 if criterion == "squares" else 1)
    unscaled = replace(found.fit, sum_of_squares=float(squares))
    return EquilibriumFit(Exploitation(**found.values), stock(found.values), float(cv), unscaled)


def _classes(edges: ArrayLike, growth: VonBertalanffy, natural_mortality: float) -> tuple[Array, Array]:
    """The size at which selectivity is read, and the years spent, in each class."""
    edges = floats(edges)
    if len(edges) < 2 or not np.all(np.diff(edges) > 0):
        raise MethodError("The limits of the length classes must increase.")
    if not natural_mortality > 0:
        raise MethodError(f"Natural mortality must be positive, not {natural_mortality:g}.")
    return (edges[:-1] + edges[1:]) / 2 - edges[0], growth.years_between(edges[:-1], edges[1:])


def _project(
    size: Array, duration: Array, natural: float, *, recruits: float, full_f: float, a: float, b: float, c: float
) -> EquilibriumStock:
    selectivity = power_logistic(size, a, b, c)
    fishing = full_f * selectivity
    entering = recruits * survivorship(np.exp(-(fishing + natural) * duration))
    standing = mean_abundance(entering, fishing + natural, duration)
    return EquilibriumStock(selectivity, fishing, entering, standing, fishing * standing)


def _deviance_residuals(observed: Array, predicted: Array) -> Array:
    return deviance_residuals(observed, np.maximum(predicted, 1e-300))


_RESIDUALS = {"squares": lambda observed, predicted: predicted - observed, "multinomial": _deviance_residuals}
