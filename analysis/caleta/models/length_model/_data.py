"""What the model is fitted to."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from caleta._arrays import Array, floats
from caleta.errors import MethodError

FLEET = "fleet"
"""The gear that takes the catch."""
FIXED_GEARS = ("all", "mature")
FEWEST_YEARS = 3
FEWEST_CLASSES = 3


@dataclass(frozen=True)
class Index:
    """A series proportional to the biomass that a gear selects.

    Parameters
    ----------
    table : pandas.DataFrame
        For the years observed: the positive ``value``, its ``cv`` (used as the SD of the logarithm), and the
        ``time`` of year, from 0 to 1.
    gear : str
        Whose selectivity applies: ``"fleet"``, the name of a survey, ``"mature"`` or ``"all"``.
    """

    table: pd.DataFrame
    gear: str = FLEET


@dataclass(frozen=True)
class Composition:
    """The lengths that a gear sampled.

    Parameters
    ----------
    frequencies : pandas.DataFrame
        Years observed (rows) by length class, on any scale.
    sample_size : float or pandas.Series
        The multinomial sample size: one, or one a year.
    time : float or pandas.Series
        The time of year of a survey. The fleet's lengths are those of the whole year's catch.
    """

    frequencies: pd.DataFrame
    sample_size: float | pd.Series
    time: float | pd.Series = 0.0

    @cached_property
    def proportions(self) -> pd.DataFrame:
        values = self.frequencies.to_numpy(dtype=float)
        return pd.DataFrame(
            values / values.sum(axis=1, keepdims=True), self.frequencies.index, self.frequencies.columns
        )

    @cached_property
    def sample_sizes(self) -> pd.Series:
        return pd.Series(self.sample_size, index=self.frequencies.index, dtype=float)

    @cached_property
    def times(self) -> pd.Series:
        return pd.Series(self.time, index=self.frequencies.index, dtype=float)


@dataclass(frozen=True)
class LengthData:
    """Every series of one stock.

    Parameters
    ----------
    biology : pandas.DataFrame
        By length class, rising: ``weight`` [g] and the proportion mature, ``maturity``.
    catch : pandas.DataFrame
        By consecutive year: ``value`` [t] and ``cv``. A value of 0 is a year with no fishing, and NaN an unknown catch.
    indices : mapping
        By name. Each has its own catchability, ``q_<name>``.
    compositions : mapping
        By gear.
    """

    biology: pd.DataFrame
    catch: pd.DataFrame
    indices: Mapping[str, Index] = field(default_factory=dict)
    compositions: Mapping[str, Composition] = field(default_factory=dict)

    def __post_init__(self) -> None:
        years, lengths = self.years, self.lengths
        _require(years.size >= FEWEST_YEARS, f"at least {FEWEST_YEARS} years of catches, not {years.size}")
        _require(np.all(np.diff(years) == 1), "catches of consecutive years")
        _require(lengths.size >= FEWEST_CLASSES, f"at least {FEWEST_CLASSES} length classes")
        _require(lengths[0] > 0 and np.all(np.diff(lengths) > 0), "positive, rising length classes")
        _require(np.all(self.biology["weight"] > 0), "a positive weight in each class")
        _require(self.biology["maturity"].between(0, 1).all(), "a proportion mature from 0 to 1 in each class")
        _require(np.any(self.biology["maturity"] > 0), "some mature fish")
        caught = self.series["catch"]
        _require(len(caught) and not np.any(self.catch["value"] < 0), "some catch, and none that is negative")
        _require(np.all(caught["cv"] > 0), "a positive CV for each catch")
        _require(FLEET in self.compositions, "the lengths of the catch in at least one year")
        for name, index in self.indices.items():
            _require(name != "catch", "an index to have a name other than 'catch'")
            self._check_series(f"the index '{name}'", index.table.index, index.table["time"])
            _require(np.all(index.table[["value", "cv"]] > 0), f"positive values and CVs in the index '{name}'")
        for gear, sample in self.compositions.items():
            about, counts = f"the lengths of '{gear}'", sample.frequencies
            self._check_series(about, counts.index, sample.times)
            _require(np.array_equal(floats(counts.columns), lengths), f"the classes of the weights in {about}")
            _require(np.all(counts >= 0) and np.all(counts.sum(axis=1) > 0), f"some fish in each year of {about}")
            _require(np.all(sample.sample_sizes > 0), f"a positive sample size for each year of {about}")

    def _check_series(self, about: str, years: pd.Index, times: pd.Series) -> None:
        inside = len(years) and years.is_unique and years.isin(self.years).all()
        _require(inside, f"distinct years between {self.years[0]} and {self.years[-1]} in {about}")
        _require(times.between(0, 1).all(), f"times of year between 0 and 1 in {about}")

    @cached_property
    def years(self) -> np.ndarray:
        return self.catch.index.to_numpy(dtype=int)

    @cached_property
    def lengths(self) -> Array:
        return floats(self.biology.index)

    @cached_property
    def series(self) -> dict[str, pd.DataFrame]:
        """The positive catches, named ``catch``, and each index."""
        return {"catch": self.catch[self.catch["value"] > 0]} | {name: one.table for name, one in self.indices.items()}

    @property
    def gears(self) -> list[str]:
        """The gears that have a selectivity curve, the fleet first."""
        named = [FLEET, *self.compositions, *(index.gear for index in self.indices.values())]
        return [gear for gear in dict.fromkeys(named) if gear not in FIXED_GEARS]

    def up_to(self, year: int, *, observed_to: int | None = None) -> "LengthData":
        """The data as they stood in a year. ``observed_to`` ends the indices and compositions earlier still."""
        last = year if observed_to is None else observed_to
        indices = {
            name: replace(index, table=table)
            for name, index in self.indices.items()
            if len(table := index.table[index.table.index <= last])
        }
        compositions = {
            gear: replace(sample, frequencies=table)
            for gear, sample in self.compositions.items()
            if len(table := sample.frequencies[sample.frequencies.index <= last])
        }
        return LengthData(self.biology, self.catch.loc[:year], indices, compositions)


def _require(holds: object, what: str) -> None:
    if not holds:
        raise MethodError(f"The length model needs {what}.")
