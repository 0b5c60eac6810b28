"""Eggs per female, and their relation to length."""

from caleta._arrays import Array, ArrayLike
from caleta.errors import MethodError
from caleta.fitting._records import columns, require_not_negative, require_positive
from caleta.fitting.power_curve import PowerFit, _fit_power_curve

__all__ = ["fecundity_from_subsamples", "fit_fecundity"]


def fecundity_from_subsamples(count: ArrayLike, egg_mass: ArrayLike, subsample_mass: ArrayLike) -> Array:
    """Eggs of each female by the gravimetric method: the ``count`` of a subsample, raised to her whole egg mass.

    Both masses are in one unit. For several subsamples of a female, give their summed count and mass.
    """
    count, egg_mass, subsample_mass = columns(count=count, egg_mass=egg_mass, subsample_mass=subsample_mass)
    require_not_negative(count=count)
    require_positive(subsample_mass=subsample_mass)
    if (heavier := subsample_mass > egg_mass).any():
        raise MethodError(f"The subsample of record {heavier.argmax() + 1} weighs more than its egg mass.")
    return count * egg_mass / subsample_mass


def fit_fecundity(
    length: ArrayLike, eggs: ArrayLike, weights: ArrayLike | None = None, *, level: float = 0.95
) -> PowerFit:
    """Fit eggs = a L^b by least squares on the natural scale.

    ``weights`` multiply the squared residuals: for class means, the number of females in each class.
    """
    length, eggs, weights = columns(length=length, eggs=eggs, weights=weights)
    require_positive(length=length)
    require_not_negative(eggs=eggs, weights=weights)
    return _fit_power_curve(length, eggs, weights, "additive", level)
