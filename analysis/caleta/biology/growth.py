"""Growth in length."""

from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError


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
