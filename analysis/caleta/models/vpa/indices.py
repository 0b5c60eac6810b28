"""Abundance indices, and the part of a VPA's stock that each one measures.

``timing`` is the fraction of the year that has passed when an index is taken; None means the mean over the year.
``weight`` multiplies the index's squared residuals. Years may be missing, as rows or as NaN.
"""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from caleta._arrays import Array, floats
from caleta.biology.survival import mean_abundance
from caleta.errors import MethodError
from caleta.models.vpa.core import ByAge, Vpa, VpaModel

__all__ = ["AgeIndex", "BiomassIndex", "catch_share"]

_Measure: TypeAlias = Callable[[Vpa], Array]


@dataclass(frozen=True)
class AgeIndex:
    """Relative numbers, with years as rows and ages as columns. Each age has its own catchability."""

    values: pd.DataFrame
    _: KW_ONLY
    timing: float | None = 0.0
    weight: float = 1.0

    def _observed(self, name: str, model: VpaModel) -> pd.DataFrame:
        return self.values.reindex(model.years).rename(columns=lambda age: f"{name},{age}")

    def _measure(self, model: VpaModel) -> _Measure:
        columns = model.positions(self.values.columns)
        return lambda vpa: _alive(vpa, self.timing)[..., columns]


@dataclass(frozen=True)
class BiomassIndex:
    """Relative biomass by year of some ``ages``, whose individual weights are ``mean_weight``.

    Those ages count in full or, given the ``fleet_catch`` by year and age, in proportion to that fleet's partial F,
    scaled to a peak of 1 in each year. Years in which the fleet caught none of them are left out.
    """

    values: pd.Series
    ages: Sequence[int]
    mean_weight: ByAge
    _: KW_ONLY
    fleet_catch: pd.DataFrame | None = None
    timing: float | None = None
    weight: float = 1.0

    def _observed(self, name: str, model: VpaModel) -> pd.DataFrame:
        return self.values.reindex(model.years).where(self._share(model).any(axis=1)).to_frame(name)

    def _measure(self, model: VpaModel) -> _Measure:
        columns, share = model.positions(self.ages), self._share(model)
        weight = model.align(self.mean_weight)[:, columns]

        def biomass(vpa: Vpa) -> Array:
            seen = share if self.fleet_catch is None else share * vpa.fishing_mortality[..., columns]
            selectivity = seen / np.maximum(seen.max(axis=-1, keepdims=True), 1e-300)
            return np.sum(selectivity * weight * _alive(vpa, self.timing)[..., columns], axis=-1, keepdims=True)

        return biomass

    def _share(self, model: VpaModel) -> Array:
        return catch_share(model, self.fleet_catch)[:, model.positions(self.ages)]


def catch_share(model: VpaModel, fleet_catch: pd.DataFrame | None) -> Array:
    """A fleet's part of the catch in each year and age, which is also its part of F. None stands for all fleets."""
    if fleet_catch is None:
        return model.align(1.0)
    total = floats(model.catch)
    return np.divide(np.nan_to_num(model.align(fleet_catch)), total, out=np.zeros_like(total), where=total > 0)


def _alive(vpa: Vpa, timing: float | None) -> Array:
    if timing is None:
        return mean_abundance(vpa.abundance, vpa.total_mortality)
    if not 0 <= timing <= 1:
        raise MethodError(f"The timing of an index is a fraction of the year, from 0 to 1, not {timing:g}.")
    return vpa.abundance * np.exp(-timing * vpa.total_mortality)
