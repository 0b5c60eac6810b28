"""How a cohort declines under constant mortality, forwards and backwards.

Rates are in 1/year and ``duration`` in years; an infinite duration is a plus group. Arguments broadcast.
"""

from typing import Literal, TypeAlias

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = [
    "CohortStep",
    "abundance_before",
    "abundance_from_catch",
    "baranov_catch",
    "exploitation_rate",
    "mean_abundance",
    "next_year_abundance",
    "survivorship",
]

CohortStep: TypeAlias = Literal["pope", "maccall", "exact"]


def mean_abundance(abundance: ArrayLike, total_mortality: ArrayLike, duration: ArrayLike = 1.0) -> Array:
    """Abundance integrated over the interval, N (1 - exp(-Z dt)) / Z. For one year, the mean number alive."""
    # With no deaths the quotient is 0/0, and a vanishing rate gives its limit.
    total_mortality = np.where(floats(total_mortality) == 0, 1e-300, total_mortality)
    return floats(abundance) * (-np.expm1(-total_mortality * floats(duration)) / total_mortality)


def baranov_catch(
    abundance: ArrayLike, fishing_mortality: ArrayLike, natural_mortality: ArrayLike, duration: ArrayLike = 1.0
) -> Array:
    """Catch in numbers from the ``abundance`` alive at the start (Baranov 1918)."""
    fishing_mortality = floats(fishing_mortality)
    return fishing_mortality * mean_abundance(abundance, fishing_mortality + floats(natural_mortality), duration)


def exploitation_rate(fishing_mortality: ArrayLike, natural_mortality: ArrayLike, duration: ArrayLike = 1.0) -> Array:
    """Share of those alive at the start that is caught."""
    return baranov_catch(1.0, fishing_mortality, natural_mortality, duration)


def survivorship(survival: ArrayLike) -> Array:
    """Share of recruits that enters each class, given the share that survives each one (classes on the last axis)."""
    survival = floats(survival)
    return np.concatenate([np.ones_like(survival[..., :1]), np.cumprod(survival[..., :-1], axis=-1)], axis=-1)


def next_year_abundance(abundance: ArrayLike, total_mortality: ArrayLike, plus_group: bool = False) -> Array:
    """Survivors of a year, each one age older (ages on the last axis), with none in the first age.

    Those of the last age stay in it if it is a plus group, and otherwise leave the stock.
    """
    survivors = floats(abundance) * np.exp(-floats(total_mortality))
    older = np.zeros_like(survivors)
    older[..., 1:] = survivors[..., :-1]
    if plus_group:
        older[..., -1] += survivors[..., -1]
    return older


def abundance_before(
    survivors: ArrayLike,
    catch: ArrayLike,
    natural_mortality: ArrayLike,
    duration: ArrayLike = 1.0,
    step: CohortStep = "exact",
) -> Array:
    """Numbers at the start of an interval, from its catch and its survivors.

    ``"pope"`` takes the catch at mid-interval (Pope 1972), ``"maccall"`` spreads it over the interval (MacCall 1986)
    and ``"exact"`` solves the catch equation.
    """
    survivors, catch = floats(survivors), floats(catch)
    natural = floats(natural_mortality) * floats(duration)
    if step == "pope":
        return survivors * np.exp(natural) + catch * np.exp(natural / 2)
    if step == "maccall":
        return survivors * np.exp(natural) + catch * natural / -np.expm1(-natural)
    if step == "exact":
        return survivors * np.exp(natural + _fishing_from_survivors(survivors, catch, natural))
    raise MethodError(f"The cohort step must be pope, maccall or exact, not '{step}'.")


def abundance_from_catch(
    catch: ArrayLike, fishing_mortality: ArrayLike, natural_mortality: ArrayLike, step: CohortStep = "exact"
) -> Array:
    """Numbers at the start of a year that give a catch at a known, positive F. Steps are as in ``abundance_before``."""
    if step == "exact":
        return floats(catch) / exploitation_rate(fishing_mortality, natural_mortality)
    return abundance_before(0.0, catch, natural_mortality, step=step) / -np.expm1(-floats(fishing_mortality))


def _fishing_from_survivors(survivors: Array, catch: Array, natural: Array) -> Array:
    """Solve catch = survivors F/Z (exp(Z) - 1) for the F of one interval."""
    if np.any((survivors <= 0) & (catch > 0)):
        raise MethodError("The exact cohort step cannot explain a catch that leaves no survivors.")
    ratio = catch / np.where(survivors > 0, survivors, 1.0)
    # Pope's value is close and the equation is convex in F, so Newton's method needs only a few rounds.
    fishing = np.log1p(ratio * np.exp(-natural / 2))
    for _ in range(100):
        total = fishing + natural
        growth = np.expm1(total) / total
        slope = growth + fishing * (np.exp(total) - growth) / total
        correction = (fishing * growth - ratio) / slope
        fishing = fishing - correction
        # The error left is about the square of the last correction.
        if not (np.abs(correction) > 1e-8).any():
            break
    return fishing
