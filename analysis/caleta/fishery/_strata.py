"""The samples of each stratum, summed by trip and by cell. A cell is one length class of one sex."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array, floats
from caleta.biology.length_weight import weight_at_length
from caleta.errors import MethodError
from caleta.fishery.length_frequency import length_class
from caleta.fitting._records import amounts, column, require


@dataclass(frozen=True)
class Stratum:
    """``measured``, ``weighed`` and ``weight_sum`` are by trip (rows) and cell; the other weights are by cell.

    ``mean_weight`` is 0 in an empty cell, and NaN where animals were measured but no weight is known.
    """

    name: Hashable
    measured: Array
    weighed: Array
    weight_sum: Array
    mean_weight: Array
    weight_variance: Array
    trip_catch: Array | None


def tally(
    samples: pd.DataFrame, edges: Array, length_weight: tuple[float, float] | None
) -> tuple[list[Stratum], list[Hashable]]:
    """The strata, and the sexes in the order of the cells ([None] where there is no such column)."""
    require(samples, ["stratum", "length", *(name for name in ("trip", "sex") if name in samples)])
    if "trip_catch" in samples:
        require(samples, ["trip"])
    sex, sexes = pd.factorize(samples["sex"], sort=True) if "sex" in samples else (0, pd.Index([None]))
    length = column(samples, "length")
    count = column(samples, "count") if "count" in samples else np.ones_like(length)
    weight = np.full_like(length, np.nan)
    if "weight" in samples:
        known = samples["weight"].notna().to_numpy()
        weight[known] = amounts(samples["weight"][known], "weight", positive=True)
    records = pd.DataFrame(
        {
            "stratum": samples["stratum"].to_numpy(),
            "trip": samples["trip"].to_numpy() if "trip" in samples else 0,
            "cell": sex * (edges.size - 1) + length_class(length, edges),
            "count": count,
            "weighed": count * ~np.isnan(weight),
            "weight": np.nan_to_num(weight),
            "curve": np.nan if length_weight is None else weight_at_length(length, *length_weight),
            "trip_catch": column(samples, "trip_catch", positive=True) if "trip_catch" in samples else np.nan,
        }
    )[count > 0]
    require(records, [])
    cells, relative_variance = len(sexes) * (edges.size - 1), _relative_variance(records)
    strata = [_stratum(name, rows, cells, relative_variance) for name, rows in records.groupby("stratum")]
    return strata, sexes.tolist()


def _relative_variance(records: pd.DataFrame) -> float:
    """The squared CV of weight within a cell, pooled. It stands in where a cell has a single weighed animal."""
    weighed = records[records["weighed"] > 0].assign(total=lambda rows: rows["weighed"] * rows["weight"])
    cells = weighed.groupby(["stratum", "cell"])
    mean = cells["total"].transform("sum") / cells["weighed"].transform("sum")
    freedom = weighed["weighed"].sum() - cells.ngroups
    return float(weighed["weighed"] @ (weighed["weight"] / mean - 1) ** 2 / freedom) if freedom > 0 else 0.0


def _stratum(name: Hashable, rows: pd.DataFrame, cells: int, relative_variance: float) -> Stratum:
    trip, trips = pd.factorize(rows["trip"], sort=True)
    cell, count, weighed, weight, curve, catch = (
        rows[key].to_numpy() for key in ("cell", "count", "weighed", "weight", "curve", "trip_catch")
    )

    def by_trip(values: Array) -> Array:
        return floats(np.bincount(trip * cells + cell, values, len(trips) * cells)).reshape(-1, cells)

    measured, on_scale, weight_sum = by_trip(count), by_trip(weighed), by_trip(weighed * weight)
    n, m = measured.sum(axis=0), on_scale.sum(axis=0)
    with np.errstate(invalid="ignore", divide="ignore"):
        mean = np.where(m > 0, weight_sum.sum(axis=0) / m, by_trip(count * curve).sum(axis=0) / np.where(n > 0, n, 1))
        squares = by_trip(weighed * (weight - mean[cell]) ** 2).sum(axis=0)
        variance = np.where(m > 0, (1 - m / n) * np.where(m > 1, squares / (m - 1), relative_variance * mean**2) / m, 0)
    trip_catch = catch[np.unique(trip, return_index=True)[1]]
    if np.isnan(catch).all():
        return Stratum(name, measured, on_scale, weight_sum, mean, variance, None)
    if (differs := trip_catch[trip] != catch).any():
        raise MethodError(f"Trip '{trips[trip[differs.argmax()]]}' of stratum '{name}' has more than one trip_catch.")
    return Stratum(name, measured, on_scale, weight_sum, mean, variance, trip_catch)
