"""Equilibrium of a stock whose recruitment follows Ricker's (1954) curve."""

from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["Ricker"]


@dataclass(frozen=True)
class Ricker:
    """R = alpha S exp(-beta S), with recruits and spawning biomass in the units of the per-recruit curves."""

    alpha: float
    beta: float

    @classmethod
    def assumed(cls, unfished_per_recruit: float, peak_fraction: float, unfished_biomass: float) -> "Ricker":
        """The curve that peaks at a fraction of the unfished spawning biomass per recruit (Cubillos 1994).

        It is not fitted to anything, and its equilibrium yields are proportional to ``unfished_biomass``.
        """
        if not (0 < peak_fraction < np.e and unfished_per_recruit > 0 and unfished_biomass > 0):
            raise MethodError("An assumed Ricker curve needs positive unfished biomasses and a fraction below e.")
        alpha = np.e / (peak_fraction * unfished_per_recruit)
        return cls(alpha, float(np.log(alpha * unfished_per_recruit) / unfished_biomass))

    def recruits(self, spawning_biomass: ArrayLike) -> Array:
        return self.alpha * floats(spawning_biomass) * np.exp(-self.beta * floats(spawning_biomass))

    def equilibrium_biomass(self, spawners_per_recruit: ArrayLike) -> Array:
        """Spawning biomass, which is zero where the stock cannot replace itself."""
        return np.log(np.maximum(self.alpha * floats(spawners_per_recruit), 1)) / self.beta

    def equilibrium_yield(self, spawners_per_recruit: ArrayLike, yield_per_recruit: ArrayLike) -> Array:
        return self.recruits(self.equilibrium_biomass(spawners_per_recruit)) * floats(yield_per_recruit)
