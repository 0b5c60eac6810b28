"""Equilibrium catch and biomass as functions of fishing mortality (Thompson and Bell 1934), by length or by age."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.survival import survivorship
from caleta.errors import MethodError

__all__ = ["ThompsonBell"]


@dataclass(frozen=True)
class ThompsonBell:
    """A cohort passing through classes, which lie on the last axis of every array.

    Each method takes ``f``, a number or an array, which multiplies ``selectivity`` to give the F of each class.

    Parameters
    ----------
    selectivity, weight : array_like
        Relative (or absolute) F and mean weight in each class.
    natural_mortality : array_like
        One rate, or one for each class. [1/year]
    duration : array_like
        Time spent in each class: 1 for ages, and the growth time for length classes. [years]
    recruits : array_like
        Numbers entering the first class each year; 1 gives values per recruit.
    plus_group : bool
        Animals stay in the last class until they die. An infinite last duration does the same.
    step : str
        ``"exact"`` is exponential decline; ``"pope"`` inverts the step of Jones's cohort analysis.
    """

    selectivity: ArrayLike
    weight: ArrayLike
    natural_mortality: ArrayLike
    _: KW_ONLY
    duration: ArrayLike = 1.0
    recruits: ArrayLike = 1.0
    plus_group: bool = False
    step: Literal["exact", "pope"] = "exact"

    def abundance(self, f: ArrayLike) -> Array:
        """Numbers entering each class in a year."""
        return floats(self.recruits)[..., None] * survivorship(self._survival(f))

    def mean_abundance(self, f: ArrayLike) -> Array:
        """Numbers in the sea in each class."""
        survival = self._survival(f)
        if self.plus_group:
            survival[..., -1] = 0
        return self.abundance(f) * (1 - survival) / (self._fishing(f) + floats(self.natural_mortality))

    def catch(self, f: ArrayLike) -> Array:
        """Annual catch in numbers in each class."""
        return self._fishing(f) * self.mean_abundance(f)

    def total_yield(self, f: ArrayLike, price: ArrayLike = 1.0) -> Array:
        """Annual catch in weight or, given a price by class, its value."""
        return np.sum(self.catch(f) * floats(self.weight) * floats(price), axis=-1)

    def mean_biomass(self, f: ArrayLike) -> Array:
        return np.sum(self.mean_abundance(f) * floats(self.weight), axis=-1)

    def vulnerable_biomass(self, f: ArrayLike) -> Array:
        """Mean biomass weighted by selectivity; the yield is ``f`` times this."""
        return np.sum(self.mean_abundance(f) * floats(self.weight) * floats(self.selectivity), axis=-1)

    def spawning_biomass(self, f: ArrayLike, maturity: ArrayLike) -> Array:
        """Mature biomass at the start of each age."""
        abundance, endless = self.abundance(f), np.isinf(floats(self.duration))
        if self.plus_group or endless.any():
            # The last class holds one cohort for each year that its animals have survived in it.
            yearly = replace(self, duration=np.where(endless, 1.0, self.duration))
            abundance[..., -1] /= 1 - yearly._survival(f)[..., -1]
        return np.sum(abundance * floats(self.weight) * floats(maturity), axis=-1)

    def _fishing(self, f: ArrayLike) -> Array:
        return floats(f)[..., None] * floats(self.selectivity)

    def _survival(self, f: ArrayLike) -> Array:
        fishing, natural, duration = self._fishing(f), floats(self.natural_mortality), floats(self.duration)
        if self.step == "exact":
            return np.exp(-(fishing + natural) * duration)
        if self.step != "pope":
            raise MethodError(f"The Thompson-Bell step must be exact or pope, not '{self.step}'.")
        half_way, caught = np.exp(natural * duration / 2), fishing / (fishing + natural)
        # Under very heavy fishing Pope's step would take more animals than there are.
        return np.maximum((1 / half_way - caught) / (half_way - caught), 0)
