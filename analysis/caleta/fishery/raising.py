"""Raise a sample to the landings."""

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError


def raise_to_landings(sample: ArrayLike, weight: ArrayLike, landings: float) -> Array:
    """Numbers by class that keep the sample's proportions and weigh ``landings``, in the unit of ``weight``."""
    sample_weight = np.sum(floats(sample) * floats(weight))
    if not sample_weight > 0:
        raise MethodError("A sample that weighs nothing cannot be raised to the landings.")
    return floats(sample) * landings / sample_weight
