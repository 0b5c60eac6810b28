"""Indices of abundance from surveys and fleets, put on a common footing."""

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["fishing_intensity", "standardise_surveys", "summarise_indices", "target_strength_factor"]


def standardise_surveys(
    biomass: ArrayLike, area: ArrayLike, *, catchability: float = 1.0, reference_area: float = 1.0
) -> pd.DataFrame:
    """Each survey's ``biomass`` corrected for catchability, its ``density``, and its ``reference_biomass``.

    The last is what the reference area would hold at that density.
    """
    if not (catchability > 0 and (floats(area) > 0).all()):
        raise MethodError("A survey needs a positive area and catchability.")
    corrected = floats(biomass) / catchability
    density = corrected / floats(area)
    return pd.DataFrame({"biomass": corrected, "density": density, "reference_biomass": density * reference_area})


def summarise_indices(indices: pd.DataFrame) -> pd.DataFrame:
    """The first and last year, count, mean and CV (divisor n - 1) of each column, skipping missing years."""
    span = {"first": indices.apply(pd.Series.first_valid_index), "last": indices.apply(pd.Series.last_valid_index)}
    return pd.DataFrame(span | {"count": indices.count(), "mean": indices.mean(), "cv": indices.std() / indices.mean()})


def fishing_intensity(filtered_volume: ArrayLike, occupied_volume: ArrayLike) -> Array:
    """The share of the fish caught by hauls placed at random, 1 - exp(-filtered / occupied) (Kadilnikov's method).

    Both volumes are in one unit, and the filtered one allows for the net's efficiency. Biomass is catch over this.
    """
    filtered, occupied = floats(filtered_volume), floats(occupied_volume)
    if not (np.all(filtered > 0) and np.all(occupied > 0)):
        raise MethodError("Fishing intensity needs positive filtered and occupied volumes.")
    return -np.expm1(-filtered / occupied)


def target_strength_factor(b20_used: float, b20_new: float) -> float:
    """What an acoustic biomass is multiplied by when b20 changes in TS = 20 log10(length) + b20. [dB]

    A stronger echo means fewer fish.
    """
    return 10 ** ((b20_used - b20_new) / 10)
