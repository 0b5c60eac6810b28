"""Growth in length."""

from dataclasses import dataclass, replace

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["VonBertalanffy", "normal_density"]


@dataclass(frozen=True)
class VonBertalanffy:
    """The curve L(t) = linf (1 - exp(-k (t - t0))) (von Bertalanffy 1938).

    ``linf`` sets the unit of length; ``k`` is in 1/year and ``t0`` in years.
    """

    linf: float
    k: float
    t0: float = 0.0

    def __post_init__(self) -> None:
        if not (self.linf > 0 and self.k > 0):
            raise MethodError(f"Growth needs a positive L∞ and K, not {self.linf:g} and {self.k:g}.")

    def length_at(self, age: ArrayLike) -> Array:
        return -self.linf * np.expm1(-self.k * (floats(age) - self.t0))

    def age_at(self, length: ArrayLike) -> Array:
        """Age at which the curve reaches a length. [years]"""
        length = floats(length)
        if np.any(length >= self.linf):
            raise MethodError(f"L∞ ({self.linf:g}) must exceed the largest length ({np.nanmax(length):g}).")
        return self.t0 - np.log1p(-length / self.linf) / self.k

    def years_between(self, lower: ArrayLike, upper: ArrayLike) -> Array:
        """Time to grow through each class; infinite where the upper bound is NaN, as in a plus group. [years]"""
        return np.where(np.isnan(floats(upper)), np.inf, self.age_at(upper) - self.age_at(lower))

    def longevity(self, fraction: float = 0.95) -> float:
        """Age at a fraction of L∞ (Taylor 1958). [years]"""
        return float(self.age_at(fraction * self.linf))

    @property
    def phi_prime(self) -> float:
        """Growth performance, log10 K + 2 log10 L∞ (Pauly and Munro 1984). It depends on the unit of length."""
        return float(np.log10(self.k * self.linf**2))

    def walford(self) -> tuple[float, float]:
        """Intercept and slope of next year's length against this year's (Walford 1946)."""
        return float(-self.linf * np.expm1(-self.k)), float(np.exp(-self.k))

    def through(self, age: float, length: float) -> "VonBertalanffy":
        """The same curve with the t0 that gives this length at this age."""
        return replace(self, t0=self.t0 + age - float(self.age_at(length)))

    def length_key(self, lengths: ArrayLike, ages: ArrayLike, sd: ArrayLike) -> Array:
        """Share of each age (columns) in each length class (rows), for lengths that are normal about the curve.

        It is the density at the evenly spaced ``lengths`` times their spacing. Columns are not rescaled, so one whose
        tail falls outside the classes sums to less than 1.
        """
        lengths, sd = floats(lengths), floats(sd)
        if lengths.size < 2 or not np.allclose(np.diff(lengths), lengths[1] - lengths[0]) or lengths[1] <= lengths[0]:
            raise MethodError("An age-length key needs two or more length classes, rising in even steps.")
        if np.any(sd <= 0):
            raise MethodError(f"The standard deviation of length must be positive at every age, not {sd.min():.3g}.")
        return (lengths[1] - lengths[0]) * normal_density(lengths[:, None], self.length_at(ages), sd)

    def survival_between(self, first: ArrayLike, last: ArrayLike, mortality: float) -> Array:
        """Share of the animals of length ``first`` that lives to reach ``last``, under a constant annual mortality."""
        return (np.maximum(self.linf - floats(last), 0) / (self.linf - floats(first))) ** (mortality / self.k)


def normal_density(length: ArrayLike, mean: ArrayLike, sd: ArrayLike) -> Array:
    """Density of lengths that are normal within an age group. [1/length]"""
    deviation = (floats(length) - floats(mean)) / floats(sd)
    return np.exp(-(deviation**2) / 2) / (floats(sd) * np.sqrt(2 * np.pi))
