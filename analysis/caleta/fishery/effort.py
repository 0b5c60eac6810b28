"""Nominal and standard effort, and plain summaries of logbooks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.fishery.cpue import Standardisation, standardise
from caleta.fitting._records import amounts, column, require

__all__ = [
    "MultiplicativeModel",
    "diving_hours",
    "hours_from_volume",
    "multiplicative_model",
    "nominal_cpue",
    "pooled_cpue",
    "species_shares",
    "standard_effort",
]


@dataclass(frozen=True)
class MultiplicativeModel:
    """``power`` is by vessel type, as ``Standardisation.effects``; ``years`` is as ``standard_effort``."""

    fit: Standardisation
    power: pd.DataFrame
    years: pd.DataFrame


def nominal_cpue(
    records: pd.DataFrame, by: str | Sequence[str] = "year", *, catch: str = "catch", effort: str | None = None
) -> pd.DataFrame:
    """Catch, effort and catch rates by group. Without an ``effort`` column, each record is one unit of effort.

    Returns
    -------
    pandas.DataFrame
        ``records``, ``catch``, ``effort``, ``cpue`` (a ratio of sums), ``mean_cpue`` (the mean of the records' rates)
        and ``empty_share``. A record whose effort is blank counts in the catch and in neither rate.
    """
    keys = [by] if isinstance(by, str) else list(by)
    require(records, keys)
    caught, spent = column(records, catch), np.ones(len(records))
    if effort:
        require(records, [effort], complete=False)
        known = records[effort].notna().to_numpy()
        spent[known], spent[~known] = amounts(records[effort][known], effort, positive=True), np.nan
    values = {"catch": caught, "effort": spent, "timed": caught * ~np.isnan(spent), "rate": caught / spent}
    groups = pd.DataFrame(values | {"empty": caught == 0}, records.index).groupby([records[key] for key in keys])
    totals, means = groups.sum(), groups.mean()
    return pd.DataFrame({"records": groups.size(), "catch": totals["catch"], "effort": totals["effort"]}).assign(
        cpue=totals["timed"] / totals["effort"], mean_cpue=means["rate"], empty_share=means["empty"]
    )


def pooled_cpue(catch: ArrayLike, effort: ArrayLike, groups: Sequence[pd.Series]) -> pd.DataFrame:
    """Total catch, total effort and their ratio (``cpue``) in each group: the effort-weighted mean catch rate."""
    records = pd.DataFrame({"catch": floats(catch), "effort": floats(effort)}, index=groups[0].index)
    totals = records.dropna().groupby(list(groups)).sum()
    return totals.assign(cpue=totals["catch"] / totals["effort"].where(totals["effort"] > 0))


def standard_effort(catch: pd.Series, cpue: pd.Series) -> pd.DataFrame:
    """By year of ``catch``: ``catch``, ``cpue`` and their quotient ``effort``, NaN where there is no positive rate."""
    amounts(catch.dropna(), "catch")
    amounts(cpue.dropna(), "cpue")
    cpue = cpue.reindex(catch.index)
    return pd.DataFrame({"catch": catch, "cpue": cpue, "effort": catch / cpue.where(cpue > 0)})


def multiplicative_model(
    records: pd.DataFrame,
    standard: object,
    factors: Sequence[str] = (),
    *,
    vessel_type: str = "vessel_type",
    catch: str = "catch",
    effort: str = "hours",
    year: str = "year",
) -> MultiplicativeModel:
    """The log-linear model of Robson (1966) and Gavaris (1980), with effort in units of the ``standard`` type.

    The other ``factors``, such as month and zone, are held at their commonest levels.
    """
    at = {vessel_type: standard}
    fit = standardise(records, "lognormal", [vessel_type, *factors], catch=catch, effort=effort, year=year, at=at)
    years = standard_effort(records.groupby(year)[catch].sum(), fit.index["index"])
    return MultiplicativeModel(fit, fit.effects(vessel_type), years)


def hours_from_volume(volume: ArrayLike, standard_volume_per_hour: float) -> Array:
    """The hours in which the standard vessel would filter a volume of water, in the same unit of volume."""
    return amounts(volume, "volume") / amounts(standard_volume_per_hour, "standard_volume_per_hour", positive=True)


def diving_hours(divers: ArrayLike, mean_dive_hours: ArrayLike) -> Array:
    """The effort of a diving trip. [diver hours]"""
    return amounts(divers, "divers") * amounts(mean_dive_hours, "mean_dive_hours")


def species_shares(hauls: pd.DataFrame, species: Sequence[str], by: str | Sequence[str]) -> pd.DataFrame:
    """Each species' share of each group's catch, from one column of catch for each species. [%]"""
    totals = pd.DataFrame({name: nominal_cpue(hauls, by, catch=name)["catch"] for name in species})
    return 100 * totals.div(totals.sum(axis=1), axis=0)
