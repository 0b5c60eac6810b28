"""Forward projection of numbers at age, for any number of draws at once.

Ages lie on the last axis, years on the one before it, and draws or policies on any axes ahead of those.
"""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.advice.reference_points import HIGHEST_F
from caleta.biology.survival import baranov_catch, mean_abundance, next_year_abundance
from caleta.errors import MethodError

__all__ = ["Projection", "chance_below", "project"]


@dataclass(frozen=True)
class Projection:
    """A stock's path through the projected years.

    Attributes
    ----------
    abundance, fishing_mortality, catch : ndarray, shape (..., years, ages)
        Numbers at the start of each year, their F [1/year] and their catch in numbers.
    f, total_yield : ndarray, shape (..., years)
        The multiplier of selectivity, given or solved, and the catch in weight.
    capped : ndarray of bool, shape (..., years)
        Where the stock could not give the catch asked for, and ``f`` stopped at its highest value.
    survivors : ndarray, shape (..., ages)
        Numbers after the last year, with no recruits in the first age.
    """

    abundance: Array
    fishing_mortality: Array
    catch: Array
    f: Array
    total_yield: Array
    capped: np.ndarray
    survivors: Array

    def biomass(self, weight: ArrayLike) -> Array:
        """Biomass at the start of each year; pass weight times maturity for the spawning biomass."""
        return np.sum(self.abundance * floats(weight), axis=-1)


def project(
    abundance: ArrayLike,
    recruits: ArrayLike,
    *,
    selectivity: ArrayLike,
    natural_mortality: ArrayLike,
    catch_weight: ArrayLike,
    f: ArrayLike = np.nan,
    total_yield: ArrayLike = np.nan,
    plus_group: bool = False,
    highest_f: float = HIGHEST_F,
) -> Projection:
    """Carry numbers at age forward with exponential survival and Baranov's catch.

    Parameters
    ----------
    abundance : array_like, shape (..., ages)
        Numbers at the start of the first year, its recruits included.
    recruits : array_like, shape (..., years - 1)
        Numbers entering the first age in each later year. Their count sets the length of the projection.
    selectivity, natural_mortality, catch_weight : array_like
        Each broadcasts to (..., years, ages): one M for each draw has shape (draws, 1, 1). [-, 1/year, weight]
    f, total_yield : array_like
        Each broadcasts to (..., years). A year has either a multiplier of selectivity or, where that is NaN, a catch
        in weight from which the multiplier is solved in each draw.
    plus_group : bool
        Survivors of the last age stay in it. Otherwise they leave the stock.
    """
    numbers, recruits = floats(abundance), np.atleast_1d(floats(recruits))
    years = recruits.shape[-1] + 1
    by_year = [floats(f)[..., None], floats(total_yield)[..., None]]
    by_age = [floats(selectivity), floats(natural_mortality), floats(catch_weight)]
    try:
        shape = np.broadcast_shapes(
            numbers[..., None, :].shape, (*recruits.shape[:-1], years, 1), *(part.shape for part in by_year + by_age)
        )
    except ValueError as error:
        raise MethodError(f"The inputs of the projection do not agree in draws, years ({years}) or ages.") from error
    if not all(np.all(part >= 0) for part in (numbers, recruits, *by_age)):
        raise MethodError("A projection needs numbers, selectivity, mortality and weights that are zero or more.")
    pattern, natural, weight = (np.broadcast_to(part, shape) for part in by_age)
    multiplier, target = (np.broadcast_to(part[..., 0], shape[:-1]).copy() for part in by_year)
    solved = np.isnan(multiplier)
    if np.any(solved == np.isnan(target)) or np.any(np.fmin(multiplier, target) < 0):
        raise MethodError("Each projected year needs either an F or a catch, not both, and it cannot be negative.")

    path = np.empty(shape)
    for year in range(years):
        now = (..., year, slice(None))
        path[now] = numbers
        if year:
            path[..., year, 0] += recruits[..., year - 1]
        if solved[..., year].any():
            wanted = np.nan_to_num(target[..., year])
            found = _f_for_yield(wanted, path[now], pattern[now], natural[now], weight[now], highest_f)
            multiplier[..., year] = np.where(solved[..., year], found, multiplier[..., year])
        numbers = next_year_abundance(path[now], multiplier[..., year, None] * pattern[now] + natural[now], plus_group)
    fishing = multiplier[..., None] * pattern
    catch = baranov_catch(path, fishing, natural)
    capped = solved & (multiplier >= highest_f)
    return Projection(path, fishing, catch, multiplier, np.sum(catch * weight, axis=-1), capped, numbers)


def _f_for_yield(
    total_yield: ArrayLike,
    abundance: ArrayLike,
    selectivity: ArrayLike,
    natural_mortality: ArrayLike,
    catch_weight: ArrayLike,
    highest_f: float = HIGHEST_F,
) -> Array:
    """The multiplier of selectivity that takes a catch in weight in one year, or ``highest_f`` where none does."""
    selectivity, natural = floats(selectivity), floats(natural_mortality)
    exposed = floats(abundance) * floats(catch_weight) * selectivity
    f = np.zeros(np.broadcast_shapes(np.shape(total_yield), exposed.shape[:-1]))
    # The yield rises with F and is concave, so Newton's method climbs to the root from zero without overshooting.
    for _ in range(100):
        fishing = f[..., None] * selectivity
        total = np.maximum(fishing + natural, 1e-12)
        alive = mean_abundance(1.0, total)
        shortfall = floats(total_yield) - f * np.sum(exposed * alive, axis=-1)
        slope = np.sum(exposed * (alive + fishing * (np.exp(-total) - alive) / total), axis=-1)
        with np.errstate(over="ignore"):
            previous, f = f, np.minimum(f + shortfall / np.maximum(slope, 1e-300), highest_f)
        if np.all(np.abs(f - previous) < 1e-12):
            break
    return f


def chance_below(draws: ArrayLike, limit: ArrayLike, *, normal: bool = False) -> float:
    """The share of draws below a limit or, with ``normal``, that of a normal with their mean and standard deviation."""
    gaps = floats(draws) - floats(limit)
    if not gaps.size or np.isnan(gaps).any():
        raise MethodError("A risk needs some draws and a limit, all of them numbers.")
    if normal and gaps.std() > 0:
        return NormalDist(gaps.mean(), gaps.std(ddof=1)).cdf(0)
    return float(np.mean(gaps < 0))
