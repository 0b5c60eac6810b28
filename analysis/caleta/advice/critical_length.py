"""The length at which an unfished cohort's biomass peaks. ``b`` is the length-weight exponent."""

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError
from caleta.fitting._records import amounts

__all__ = ["critical_length", "simulate_critical_length", "unfished_biomass"]


def critical_length(linf: ArrayLike, k: ArrayLike, natural_mortality: ArrayLike, b: ArrayLike) -> Array:
    """L∞ bK / (bK + M) (Alverson and Carney 1975)."""
    gain = floats(b) * floats(k)
    return floats(linf) * gain / (gain + floats(natural_mortality))


def unfished_biomass(length: ArrayLike, linf: float, k: float, natural_mortality: float, b: float) -> Array:
    """Biomass of an unfished cohort when it reaches a length, relative to its peak."""
    length, peak = floats(length), critical_length(linf, k, natural_mortality, b)
    return VonBertalanffy(linf, k).survival_between(peak, length, natural_mortality) * (length / peak) ** b


def simulate_critical_length(
    growth: VonBertalanffy,
    linf_error: float,
    natural_mortality: float,
    exponents: ArrayLike,
    *,
    draws: int = 10_000,
    seed: int = 0,
) -> Array:
    """Draws of the critical length, with a normal L∞ and ``b`` resampled from ``exponents`` (Canales et al. 1999).

    M/K is held, so the draws do not depend on how K follows L∞.
    """
    exponents = amounts(exponents, "exponents", positive=True).ravel()
    if not (exponents.size and linf_error >= 0 and draws >= 1):
        raise MethodError("The simulation needs an exponent, a draw, and an error of L∞ that is zero or more.")
    generator = np.random.default_rng(seed)
    linf = generator.normal(growth.linf, linf_error, draws)
    return critical_length(linf, growth.k, natural_mortality, generator.choice(exponents, draws))
