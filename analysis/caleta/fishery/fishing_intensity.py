"""Biomass on a trawl ground from the share of its water that the fleet filtered (Kadilnikov's method)."""

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError


def fishing_intensity(filtered_volume: ArrayLike, occupied_volume: ArrayLike) -> Array:
    """The share of the fish caught by hauls placed at random, 1 - exp(-filtered / occupied).

    Both volumes are in one unit, and the filtered one allows for the net's efficiency. Biomass is catch over this.
    """
    filtered, occupied = floats(filtered_volume), floats(occupied_volume)
    if not (np.all(filtered > 0) and np.all(occupied > 0)):
        raise MethodError("Fishing intensity needs positive filtered and occupied volumes.")
    return -np.expm1(-filtered / occupied)
