"""Sequential cohort analysis at length (ASCT; Canales et al. 1999): ages in the sea, lengths in the catch.

Arrays by year and age have the years on their first axis. Ages are consecutive, and there is no plus group.
"""

from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth import VonBertalanffy
from caleta.biology.survival import exploitation_rate, mean_abundance
from caleta.errors import MethodError
from caleta.fishery.selectivity import logistic

__all__ = ["CohortHistory", "CohortParameters", "SequentialCohort", "start_of_year_weight"]


@dataclass(frozen=True)
class CohortParameters:
    """What a fit estimates.

    Parameters
    ----------
    first_year : array
        Numbers at each age at the start of the first year. [individuals]
    recruits : array
        Numbers at the first age in each later year. [individuals]
    catchability : array
        One for each period. [1/effort]
    l50, slope : float
        Logistic selection at length.
    sd_intercept, sd_slope : float
        The standard deviation of length at age is ``sd_intercept + sd_slope * sqrt(age)``.
    """

    first_year: Array
    recruits: Array
    catchability: Array
    l50: float
    slope: float
    sd_intercept: float
    sd_slope: float

    @property
    def count(self) -> int:
        return self.first_year.size + self.recruits.size + self.catchability.size + 4

    def length_sd(self, ages: ArrayLike) -> Array:
        return self.sd_intercept + self.sd_slope * np.sqrt(floats(ages))

    def selection(self, lengths: ArrayLike) -> Array:
        return logistic(lengths, self.l50, self.slope)


@dataclass(frozen=True)
class CohortHistory:
    """A run of the model. Biomasses and landings are in the unit of the weights.

    ``key`` is by length and age, so ``x @ key`` turns any quantity at length into its mean at age. ``selectivity`` and
    ``weight`` are such means, and ``full_f`` is the F of each year on a fully selected animal.
    """

    key: Array
    selectivity: Array
    weight: Array
    natural_mortality: float
    full_f: Array
    abundance: Array
    catch: Array
    survivors: Array
    """Numbers at the start of the year after the last, from the second age on."""
    vulnerable_biomass: Array
    """Numbers at the start of each year, times selection and weight at length."""

    @property
    def catch_at_length(self) -> Array:
        return self.catch @ self.key.T

    @property
    def landings(self) -> Array:
        return self.catch @ self.weight

    @property
    def biomass_at_age(self) -> Array:
        """At the start of each year."""
        return self.abundance * start_of_year_weight(self.weight)

    @property
    def biomass(self) -> Array:
        return self.biomass_at_age.sum(axis=1)

    @property
    def mean_biomass(self) -> Array:
        total_mortality = self.natural_mortality + np.outer(self.full_f, self.selectivity)
        return mean_abundance(self.abundance, total_mortality) @ self.weight

    def spawning_biomass(self, maturity_at_length: ArrayLike) -> Array:
        return self.biomass_at_age @ (floats(maturity_at_length) @ self.key)

    def egg_removal(self, eggs_at_length: ArrayLike) -> Array:
        """Share of each year's potential eggs that is carried by the catch."""
        eggs = floats(eggs_at_length) @ self.key
        return self.catch @ eggs / (self.abundance @ eggs)

    def egg_survival(self, eggs_at_length: ArrayLike, lag: int) -> Array:
        """Recruits ``lag`` years later for each potential egg, for all but the last ``lag`` years."""
        recruits = self.abundance[lag:, 0]
        return recruits / (self.abundance[: recruits.size] @ (floats(eggs_at_length) @ self.key))


@dataclass(frozen=True)
class SequentialCohort:
    """What the model takes as known.

    Parameters
    ----------
    ages, lengths : array
        Whole ages, and evenly spaced length classes.
    weight : array
        Weight at each length.
    natural_mortality : float
        [1/year]
    effort : array
        Standard effort in each year.
    period : array of int
        For each year, the position of its catchability.
    """

    ages: Array
    lengths: Array
    growth: VonBertalanffy
    weight: Array
    natural_mortality: float
    effort: Array
    period: np.ndarray

    def __post_init__(self) -> None:
        if len(self.ages) < 2 or np.any(np.diff(self.ages) != 1):
            raise MethodError("The cohort model needs two or more consecutive ages.")
        if len(self.effort) < 2 or len(self.effort) != len(self.period) or not np.all(self.effort >= 0):
            raise MethodError("The cohort model needs an effort and a catchability period in two or more years.")

    def run(self, parameters: CohortParameters) -> CohortHistory:
        """Baranov's catch, taken from the cohort at mid-year as in Pope (1972)."""
        if (parameters.first_year.size, parameters.recruits.size + 1) != (len(self.ages), len(self.effort)):
            raise MethodError("The cohort model needs numbers at every age in its first year, and recruits after it.")
        key = self.growth.length_key(self.lengths, self.ages, parameters.length_sd(self.ages))
        selection, natural = parameters.selection(self.lengths), self.natural_mortality
        selectivity, full_f = selection @ key, parameters.catchability[self.period] * self.effort
        caught = exploitation_rate(np.outer(full_f, selectivity), natural)
        # Under very heavy fishing Pope's step would take more animals than there are.
        survival = np.maximum(np.exp(-natural) - caught * np.exp(-natural / 2), 0)
        abundance = np.empty_like(caught)
        abundance[0], abundance[1:, 0] = parameters.first_year, parameters.recruits
        for age in range(1, len(self.ages)):
            abundance[1:, age] = abundance[:-1, age - 1] * survival[:-1, age - 1]
        return CohortHistory(
            key,
            selectivity,
            self.weight @ key,
            natural,
            full_f,
            abundance,
            abundance * caught,
            (abundance[-1] * survival[-1])[:-1],
            abundance @ ((selection * self.weight) @ key),
        )


def start_of_year_weight(weight: ArrayLike) -> Array:
    """Weights half a year earlier, at each age's rate of growth towards the next (ages on the last axis).

    The oldest age takes the rate of the one before it.
    """
    weight = floats(weight)
    step = np.sqrt(weight[..., :-1] / weight[..., 1:])
    return weight * np.concatenate([step, step[..., -1:]], axis=-1)
