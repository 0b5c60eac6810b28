"""The true population: millions of fish by year, age and length, on a grid ten times finer than any measuring board."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import expit, gammainc

Array = NDArray[np.float64]
STEP_CM = 0.1
AGES = 25


@dataclass(frozen=True)
class Stock:
    """The life history and the fishing. Lengths are in cm, weights in g, rates in 1/year and times in years."""

    first_year: int = 2014
    f: tuple[float, ...] = (0.15, 0.2, 0.3, 0.42, 0.55, 0.7, 0.8, 0.75, 0.6, 0.5, 0.45, 0.42)
    natural_mortality: float = 0.45
    median_recruits: float = 120.0
    sigma_r: float = 0.5
    recruit_length: float = 15.0
    recruit_sd: float = 1.8
    linf: float = 45.0
    k: float = 0.35
    increment_cv: float = 0.2
    weight_a: float = 0.0075
    weight_b: float = 3.05
    maturity_l50: float = 27.0
    maturity_width: float = 6.0
    fleet_l50: float = 26.0
    fleet_width: float = 6.0
    survey_l50: float = 14.0
    survey_width: float = 4.0
    spawning_time: float = 0.7
    survey_time: float = 0.6
    target: float = 0.4

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + len(self.f))

    @cached_property
    def lengths(self) -> Array:
        return np.arange(STEP_CM / 2, self.linf + 2, STEP_CM, dtype=float)

    @cached_property
    def weight(self) -> Array:
        return self.weight_a * self.lengths**self.weight_b

    def ogive(self, l50: float, width: float) -> Array:
        """One half at ``l50``, and 0.95 a ``width`` further on."""
        return expit(np.log(19) * (self.lengths - l50) / width)

    @cached_property
    def mature(self) -> Array:
        return self.ogive(self.maturity_l50, self.maturity_width)

    @cached_property
    def fleet(self) -> Array:
        return self.ogive(self.fleet_l50, self.fleet_width)

    @cached_property
    def survey(self) -> Array:
        return self.ogive(self.survey_l50, self.survey_width)

    @cached_property
    def recruit(self) -> Array:
        """The lengths of one recruit, at age 1."""
        bell = np.exp(-0.5 * ((self.lengths - self.recruit_length) / self.recruit_sd) ** 2)
        return bell / bell.sum()

    @cached_property
    def growth(self) -> Array:
        """From each length (rows) to each other, by a gamma increment with the von Bertalanffy mean."""
        mean = np.maximum((self.linf - self.lengths) * -np.expm1(-self.k), 1e-9)[:, None]
        room = np.maximum(self.lengths + STEP_CM / 2 - self.lengths[:, None], 0)
        shape = self.increment_cv**-2
        reached = gammainc(shape, shape * room / mean)
        reached[:, -1] = 1
        return np.diff(reached, prepend=0)

    def alive(self, numbers: Array, f: float, time: float) -> Array:
        return numbers * np.exp(-time * (self.natural_mortality + f * self.fleet))

    def caught(self, numbers: Array, f: float) -> Array:
        deaths = numbers - self.alive(numbers, f, 1)
        return deaths * f * self.fleet / (self.natural_mortality + f * self.fleet)

    def tonnes(self, numbers: Array) -> float:
        return float(np.sum(numbers * self.weight))

    def spawners(self, numbers: Array, f: float) -> float:
        return self.tonnes(self.alive(numbers, f, self.spawning_time) * self.mature)

    def advance(self, numbers: Array, f: float, recruits: float) -> Array:
        """Ages by lengths, a year on. Fish grow at the turn of the year, and the oldest die."""
        return np.vstack([recruits * self.recruit, self.alive(numbers, f, 1)[:-1] @ self.growth])

    def spawners_per_recruit(self, f: float) -> float:
        cohort, total = self.recruit, 0.0
        for _ in range(AGES):
            total += self.spawners(cohort, f)
            cohort = self.alive(cohort, f, 1) @ self.growth
        return total

    @cached_property
    def f_target(self) -> float:
        wanted = self.target * self.spawners_per_recruit(0)
        return brentq(lambda f: self.spawners_per_recruit(f) - wanted, 0, 20)


@dataclass(frozen=True)
class Year:
    """Ages by lengths on 1 January. ``unfished`` is what the first year's stock would be, had fishing stopped then."""

    year: int
    f: float
    numbers: Array
    unfished: Array


def live(stock: Stock, random: np.random.Generator) -> list[Year]:
    """The stock's history, after a whole lifespan under the first year's fishing."""
    recruits = stock.median_recruits * random.lognormal(0, stock.sigma_r, AGES + len(stock.f))
    numbers = np.zeros((AGES, stock.lengths.size))
    for born in recruits[:AGES]:
        numbers = stock.advance(numbers, stock.f[0], born)
    history, unfished = [], numbers
    for year, f, born in zip(stock.years, stock.f, recruits[AGES:], strict=True):
        history.append(Year(year, f, numbers, unfished))
        numbers, unfished = stock.advance(numbers, f, born), stock.advance(unfished, 0, born)
    return history
