"""Spawning biomass per recruit and projections of a length-structured population, at its last year's selectivity."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, get_args

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.advice.reference_points import f_at_fraction
from caleta.biology.survival import baranov_catch
from caleta.errors import MethodError
from caleta.models.length_model import FLEET, Population

__all__ = ["HarvestRule", "LengthProjection", "Unfished", "depletion", "f_at_spr", "project", "spawning_per_recruit"]

Unfished: TypeAlias = Literal["dynamic", "equilibrium"]
HarvestRule: TypeAlias = Callable[[float], float]
"""A year's fishing mortality, given the previous year's spawning biomass over its unfished level."""


@dataclass(frozen=True)
class LengthProjection:
    """One value for each year ahead. Catch and spawning biomass are in t."""

    f: Array
    catch: Array
    spawning_biomass: Array
    depletion: Array


def depletion(population: Population, unfished: Unfished = "dynamic") -> Array:
    """Each year's spawning biomass over what it would be without fishing: the RPR of Chilean reports."""
    if _is_dynamic(unfished):
        return population.spawning_biomass / population.dynamic_unfished_biomass
    return population.spawning_biomass / population.equilibrium_unfished_biomass


def spawning_per_recruit(population: Population, f: ArrayLike, years: int) -> Array:
    """The spawning biomass that one recruit gives over ``years`` of life, at each F. [g]"""
    mortality = population.natural_mortality + floats(f)[..., None] * population.selectivity[FLEET][-1]
    cohort, total = population.recruit_lengths, np.zeros(np.shape(f))
    for _ in range(years):
        total = total + population.spawners(cohort, mortality)
        cohort = population.next_year(cohort, mortality, 0.0)
    return total


def f_at_spr(population: Population, fraction: float, years: int, spawning_time: float | None = None) -> float | None:
    """The F that leaves a fraction of the unfished spawning biomass per recruit; None where no F does. [1/year]"""
    if spawning_time is not None:
        population = replace(population, spawning_time=spawning_time)
    return f_at_fraction(lambda f: spawning_per_recruit(population, f, years), fraction)


def project(
    population: Population, rule: HarvestRule, years: int, *, deviation: float = 0.0, unfished: Unfished = "dynamic"
) -> LengthProjection:
    """Carry the population on from its last year, whose survival is the fitted one.

    Recruitment is the expected one times exp(``deviation``), in the unfished stock too.
    """
    natural, selectivity = population.natural_mortality, population.selectivity[FLEET][-1]
    stock, virgin, mortality = population.numbers[-1], population.unfished_numbers[-1], population.total_mortality[-1]
    equilibrium = None if _is_dynamic(unfished) else population.equilibrium_unfished_biomass

    def spawning() -> tuple[float, float]:
        biomass = float(population.spawners(stock, mortality))
        return biomass, biomass / (equilibrium or float(population.spawners(virgin, natural)))

    def a_year_later(numbers: Array, total_mortality: ArrayLike) -> Array:
        expected = population.expected_recruits(float(population.spawners(numbers, total_mortality)))
        return population.next_year(numbers, total_mortality, expected * np.exp(deviation))

    rows = []
    biomass, ratio = spawning()
    for _ in range(years):
        stock, virgin = a_year_later(stock, mortality), a_year_later(virgin, natural)
        f = rule(ratio)
        mortality = natural + f * selectivity
        biomass, ratio = spawning()
        rows.append((f, baranov_catch(stock, f * selectivity, natural) @ population.weight, biomass, ratio))
    return LengthProjection(*np.array(rows).T)


def _is_dynamic(unfished: str) -> bool:
    if unfished not in get_args(Unfished):
        raise MethodError(f"The unfished biomass must be dynamic or equilibrium, not '{unfished}'.")
    return unfished == "dynamic"
