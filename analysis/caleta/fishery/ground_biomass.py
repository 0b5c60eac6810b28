"""Swept-area biomass from a summary of each ground (or stratum): its area, its density and that density's error."""

from dataclasses import dataclass, replace

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["GroundBiomass", "ground_biomass", "share_most_precise"]


@dataclass(frozen=True)
class GroundBiomass:
    """``biomass`` and ``standard_error`` hold one value for each ground, in the unit of area times density."""

    area: Array
    biomass: Array
    standard_error: Array

    @property
    def total(self) -> float:
        return float(self.biomass.sum())

    @property
    def density(self) -> float:
        """Biomass per unit of area over all grounds."""
        return self.total / float(self.area.sum())

    def total_error(self, *, correlated: bool = False) -> float:
        """Standard error of the total.

        Variances add for independent grounds (Cochran 1977). ``correlated`` adds the errors themselves, which is the
        upper bound, reached where all grounds err together.
        """
        return float(self.standard_error.sum() if correlated else np.linalg.norm(self.standard_error))

    def limits(self, errors: float = 1.96, *, correlated: bool = False) -> tuple[float, float]:
        """The total less and plus so many standard errors; never below zero."""
        margin = errors * self.total_error(correlated=correlated)
        return max(self.total - margin, 0.0), self.total + margin

    def raised(self, in_part: ArrayLike, ratio: float) -> "GroundBiomass":
        """The whole coast, where a part of it was not covered and holds ``ratio`` times the biomass of the rest.

        ``in_part`` marks any grounds seen in that part, which the ratio supersedes. Biomasses and errors are scaled
        alike, so the ratio's own uncertainty is left out.
        """
        factor = _split(self, in_part)[1] * (1 + ratio) / self.total
        return replace(self, biomass=factor * self.biomass, standard_error=factor * self.standard_error)

    def part_to_rest(self, in_part: ArrayLike) -> float:
        """Biomass of the marked grounds over that of the others."""
        part, rest = _split(self, in_part)
        return part / rest


def ground_biomass(
    area: ArrayLike, density: ArrayLike, standard_error: ArrayLike, vulnerability: float = 1.0
) -> GroundBiomass:
    """Biomass = area × density / vulnerability (Sparre and Venema 1995).

    Parameters
    ----------
    area : array_like
        Area of each ground. [km², or any unit]
    density, standard_error : array_like
        Catch per unit of swept area in each ground, by any estimator, and its error. [t/km², or any matching unit]
    vulnerability : float
        Share of the animals in the path of the net that it retains.
    """
    area, density, standard_error = floats(area), floats(density), floats(standard_error)
    if not (area.ndim == 1 and area.size and area.shape == density.shape == standard_error.shape):
        raise MethodError("Swept-area biomass needs one area, density and standard error for each ground.")
    if not (np.all(area > 0) and np.all(density >= 0)) or np.any(standard_error < 0):
        raise MethodError("Areas must be positive, and densities and their errors cannot be negative.")
    if not vulnerability > 0:
        raise MethodError(f"The vulnerability to the net must be positive, not {vulnerability:g}.")
    return GroundBiomass(area, area * density / vulnerability, area * standard_error / vulnerability)


def share_most_precise(density: ArrayLike, standard_error: ArrayLike) -> Array:
    """For each estimator (columns), the share of grounds (rows) in which it has the lowest coefficient of variation.

    A tie goes to the first of the estimators. A density that is missing or zero, or has no error, does not compete.
    """
    density, error = floats(density), floats(standard_error)
    variation = np.divide(error, density, out=np.full(density.shape, np.inf), where=(density > 0) & (error >= 0))
    winners = variation.argmin(axis=1)[np.isfinite(variation).any(axis=1)]
    if not winners.size:
        raise MethodError("No ground has a positive density, so the estimators cannot be compared.")
    return np.bincount(winners, minlength=density.shape[1]) / winners.size


def _split(grounds: GroundBiomass, in_part: ArrayLike) -> tuple[float, float]:
    marked = np.asarray(in_part, dtype=bool)
    rest = float(grounds.biomass[~marked].sum())
    if not rest > 0:
        raise MethodError("Raising to the whole coast needs some biomass outside the part that is raised.")
    return float(grounds.biomass[marked].sum()), rest
