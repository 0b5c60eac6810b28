"""Survey estimates and abundance indices put on a common footing."""

import pandas as pd

from caleta._arrays import ArrayLike, floats
from caleta.errors import MethodError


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
