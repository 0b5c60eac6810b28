"""A population at one set of parameters, and the quantities that follow from it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.models.length_model._data import FLEET


@dataclass(frozen=True, kw_only=True)
class Population:
    """Matrices have a year in each row and a length class in each column.

    Attributes
    ----------
    parameters : mapping
        Every parameter, fixed or free, on its natural scale.
    transition : numpy.ndarray
        The probability of growing in a year from the class of each row to that of each column.
    recruit_lengths : numpy.ndarray
        The share of recruits in each class.
    selectivity : mapping
        A matrix for each gear.
    f : numpy.ndarray
        Fishing mortality at a selectivity of 1. [1/year]
    recruits, numbers : numpy.ndarray
        At the start of the year. The first year's recruits are its oldest cohort. [millions]
    recruitment_curve : tuple
        a and b of R = a S / (b + S); b is 0 for recruitment about a mean.
    """

    years: np.ndarray
    lengths: Array
    weight: Array
    maturity: Array
    spawning_time: float
    parameters: Mapping[str, float]
    transition: Array
    recruit_lengths: Array
    selectivity: Mapping[str, Array]
    f: Array
    recruits: Array
    numbers: Array
    recruitment_curve: tuple[float, float]

    @property
    def natural_mortality(self) -> float:
        return self.parameters["natural_mortality"]

    @property
    def total_mortality(self) -> Array:
        return self.natural_mortality + self.f[:, None] * self.selectivity[FLEET]

    @property
    def recruit_deviations(self) -> Array:
        return floats([self.parameters[f"recruit_dev[{year}]"] for year in self.years])

    @property
    def total_biomass(self) -> Array:
        """At the start of the year. [t]"""
        return self.numbers @ self.weight

    @property
    def mature_biomass(self) -> Array:
        """At the start of the year. [t]"""
        return self.numbers @ (self.weight * self.maturity)

    @property
    def spawning_biomass(self) -> Array:
        """At the time of spawning. [t]"""
        return self.spawners(self.numbers, self.total_mortality)

    @property
    def unfished_numbers(self) -> Array:
        """The first year's stock, carried on with the same deviations of recruitment and no fishing. [millions]

        About a mean, its recruits are the estimated ones. On a curve, they follow its own spawning biomass.
        """
        stock, natural = [self.numbers[0]], self.natural_mortality
        for recruits, parents in zip(self.recruits[1:], self.spawning_biomass[:-1], strict=True):
            gain = self.expected_recruits(float(self.spawners(stock[-1], natural))) / self.expected_recruits(parents)
            stock.append(self.next_year(stock[-1], natural, recruits * gain))
        return floats(stock)

    @property
    def dynamic_unfished_biomass(self) -> Array:
        """The spawning biomass of ``unfished_numbers``. [t]"""
        return self.spawners(self.unfished_numbers, self.natural_mortality)

    @property
    def equilibrium_unfished_biomass(self) -> float:
        """The spawning biomass that the recruitment ``r_mean`` sustains with no fishing. [t]"""
        staying = np.eye(self.lengths.size) - np.exp(-self.natural_mortality) * self.transition.T
        stock = np.linalg.solve(staying, self.parameters["r_mean"] * self.recruit_lengths)
        return float(self.spawners(stock, self.natural_mortality))

    def selected_biomass(self, gear: str, time: float) -> Array:
        """Each year's biomass available to a gear, ``"mature"`` or ``"all"``, at a time of year. [t]"""
        share = {"all": floats(1.0), "mature": self.maturity, **self.selectivity}[gear]
        return (self.numbers * np.exp(-time * self.total_mortality) * share) @ self.weight

    def spawners(self, numbers: ArrayLike, total_mortality: ArrayLike) -> Array:
        """The spawning biomass that a stock at the start of the year leaves. [t]"""
        return (floats(numbers) * np.exp(-self.spawning_time * floats(total_mortality))) @ (self.weight * self.maturity)

    def next_year(self, numbers: ArrayLike, total_mortality: ArrayLike, recruits: float) -> Array:
        """A stock after a year of mortality, then growth, then recruitment. [millions]"""
        return (floats(numbers) * np.exp(-floats(total_mortality))) @ self.transition + recruits * self.recruit_lengths

    def expected_recruits(self, spawning_biomass: float) -> float:
        """Next year's recruitment with no deviation. [millions]"""
        plateau, half = self.recruitment_curve
        return plateau * spawning_biomass / (half + spawning_biomass) if half else plateau
