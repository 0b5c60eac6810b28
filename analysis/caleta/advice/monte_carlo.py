"""Uncertainty of a length cohort analysis, conditional on its growth, selectivity and F."""

from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.advice.thompson_bell import ThompsonBell
from caleta.biology.survival import CohortStep
from caleta.models.length_cohort import cohort_at_fishing_mortality

__all__ = ["CohortDraws", "simulate_length_cohort", "truncated_normal"]


@dataclass(frozen=True)
class CohortDraws:
    """One value for each draw. Biomass and yield are in the unit of the weights."""

    recruits: Array
    mean_abundance: Array
    mean_biomass: Array
    target_yield: Array


def truncated_normal(
    generator: np.random.Generator, mean: float, standard_error: float, draws: int, limit: float = 1.96
) -> Array:
    """Normal draws cut at ``limit`` standard errors on either side."""
    from scipy.special import ndtr, ndtri

    return mean + standard_error * ndtri(generator.uniform(ndtr(-limit), ndtr(limit), draws))


def simulate_length_cohort(
    catch: ArrayLike,
    duration: ArrayLike,
    selectivity: ArrayLike,
    full_f: float,
    target_f: float,
    *,
    natural_mortality: ArrayLike,
    weight: ArrayLike,
    step: CohortStep = "maccall",
) -> CohortDraws:
    """Back-calculate the cohort and its yield at ``target_f`` for all draws at once, with no refit.

    ``natural_mortality`` holds one value for each draw, and ``weight`` one row of class weights for each.
    """
    cohort = cohort_at_fishing_mortality(catch, duration, natural_mortality, full_f * floats(selectivity), step)
    recruits = cohort.abundance[:, 0]
    model = ThompsonBell(selectivity, weight, floats(natural_mortality)[:, None], duration=duration, recruits=recruits)
    return CohortDraws(
        recruits,
        cohort.mean_abundance.sum(axis=1),
        (cohort.mean_abundance * floats(weight)).sum(axis=1),
        model.total_yield(target_f),
    )
