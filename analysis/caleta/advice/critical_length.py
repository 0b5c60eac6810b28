"""The length at which an unfished cohort's biomass peaks. ``b`` is the length-weight exponent."""

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth import VonBertalanffy


def critical_length(linf: ArrayLike, k: ArrayLike, natural_mortality: ArrayLike, b: ArrayLike) -> Array:
    """L∞ bK / (bK + M) (Alverson and Carney 1975)."""
    gain = floats(b) * floats(k)
    return floats(linf) * gain / (gain + floats(natural_mortality))


def unfished_biomass(length: ArrayLike, linf: float, k: float, natural_mortality: float, b: float) -> Array:
    """Biomass of an unfished cohort when it reaches a length, relative to its peak."""
    length, peak = floats(length), critical_length(linf, k, natural_mortality, b)
    return VonBertalanffy(linf, k).survival_between(peak, length, natural_mortality) * (length / peak) ** b
