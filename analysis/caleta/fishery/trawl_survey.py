"""Density and biomass from hauls, by swept area. Density is in the unit of catch over that of area."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike
from caleta.errors import MethodError, suggest
from caleta.fishery.ground_biomass import ground_biomass
from caleta.fitting._records import amounts, column, require
from caleta.fitting._uncertainty import log_sd, lognormal_limits
from caleta.fitting.estimate import critical_value

__all__ = [
    "Density",
    "Estimator",
    "ResampledSurveys",
    "SurveyBiomass",
    "estimate_density",
    "resample_surveys",
    "stratified_biomass",
]

Estimator: TypeAlias = Literal["mean", "median", "ratio", "delta"]
_DRAWS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Density:
    density: float
    standard_error: float


@dataclass(frozen=True)
class SurveyBiomass:
    """Biomass with its limits, and the mean density over the whole area.

    ``strata`` has ``area``, ``hauls``, ``positive_hauls``, ``density``, ``density_se``, ``biomass`` and ``variance``.
    """

    biomass: float
    variance: float
    cv: float
    lower: float
    upper: float
    level: float
    degrees_of_freedom: float
    density: float
    density_se: float
    strata: pd.DataFrame


@dataclass(frozen=True)
class ResampledSurveys:
    """``draws`` has a density for each survey and estimator.

    ``summary`` has, by estimator, their ``mean``, ``sd``, ``cv``, ``lower``, ``median`` and ``upper``. It describes
    subsamples of the hauls made: where a fleet chose those, it is not the error of a survey of the stock.
    """

    draws: pd.DataFrame
    summary: pd.DataFrame
    hauls_per_survey: int


def estimate_density(
    catch: ArrayLike, swept_area: ArrayLike, estimator: Estimator = "mean", sampled_fraction: float = 0.0
) -> Density:
    """Density from a simple random sample of hauls.

    ``mean`` and ``median`` are those of the hauls' densities, the second with the error of McKean and Schrader (1984).
    ``ratio`` is total catch over total area (Cochran 1977). ``delta`` is Pennington's (1983) minimum-variance unbiased
    mean of zeros and lognormal values. Variances are multiplied by 1 - ``sampled_fraction``.
    """
    if estimator not in _ESTIMATORS:
        raise MethodError(f"There is no estimator '{estimator}'.{suggest(estimator, _ESTIMATORS)}")
    if not 0 <= sampled_fraction <= 1:
        raise MethodError(f"The sampled fraction must be from 0 to 1, not {sampled_fraction:g}.")
    density, variance = _ESTIMATORS[estimator](*_hauls(catch, swept_area))
    return Density(float(density), float(np.sqrt((1 - sampled_fraction) * variance)))


def stratified_biomass(
    hauls: pd.DataFrame,
    areas: Mapping[Any, float] | pd.Series,
    estimator: Estimator = "mean",
    *,
    stratum: str = "stratum",
    catch: str = "catch",
    swept_area: str = "swept_area",
    catchability: float = 1.0,
    level: float = 0.95,
) -> SurveyBiomass:
    """Sum area × density / catchability over independent strata, whose ``areas`` are in the unit of the swept area.

    Limits are lognormal, since totals of trawl catches are skewed, with Satterthwaite's degrees of freedom. There is
    no finite-population correction. Densities are those caught, before dividing by ``catchability``.
    """
    require(hauls, [stratum])
    caught, swept = column(hauls, catch), column(hauls, swept_area, positive=True)
    areas, members = pd.Series(areas).rename_axis(stratum), hauls.groupby(stratum).indices
    _check_strata(areas, members)
    whole = amounts(areas, "area", positive=True).sum() / amounts(catchability, "catchability", positive=True)
    rows = []
    for name, area in areas.items():
        own = members[name]
        found = estimate_density(caught[own], swept[own], estimator)
        rows.append((area, len(own), np.count_nonzero(caught[own]), found.density, found.standard_error))
    strata = pd.DataFrame(rows, areas.index, ["area", "hauls", "positive_hauls", "density", "density_se"])
    raised = ground_biomass(areas, strata["density"], strata["density_se"], catchability)
    strata = strata.assign(biomass=raised.biomass, variance=raised.standard_error**2)
    biomass, variance = float(strata["biomass"].sum()), float(strata["variance"].sum())
    freedom = variance**2 / (strata["variance"] ** 2 / (strata["hauls"] - 1)).sum() if variance else np.inf
    cv = np.sqrt(variance) / biomass if biomass else np.nan
    limits = lognormal_limits(biomass, log_sd(cv), level, freedom)
    return SurveyBiomass(
        biomass, variance, cv, *limits, level, freedom, biomass / whole, np.sqrt(variance) / whole, strata
    )


def resample_surveys(
    catch: ArrayLike,
    swept_area: ArrayLike,
    cell: ArrayLike,
    *,
    fraction: float = 0.5,
    surveys: int = 1000,
    level: float = 0.95,
    seed: int = 0,
) -> ResampledSurveys:
    """Virtual surveys from commercial hauls: a ``fraction`` of the cells without replacement, and one haul in each.

    ``cell`` labels each haul's cell, as ``spatial.Grid.cell`` does. Much-fished cells thus weigh no more than others.
    """
    catch, swept_area = _hauls(catch, swept_area)
    code = pd.factorize(pd.Series(cell), sort=True)[0]
    if len(code) != len(catch) or code.min() < 0:
        raise MethodError("Every haul needs one cell.")
    if not (0 < fraction <= 1 and surveys >= 2 and 0 < level < 1):
        raise MethodError("Resampling needs 2 surveys or more, a fraction in (0, 1] and a confidence level in (0, 1).")
    counts, order = np.bincount(code), np.argsort(code, kind="stable")
    size, first, random = round(fraction * len(counts)), np.cumsum(counts) - counts, np.random.default_rng(seed)
    if size < 2:
        raise MethodError(f"A fraction of {fraction:g} of {len(counts)} cells leaves fewer than 2 hauls in a survey.")
    blocks = []
    for block in np.array_split(np.arange(surveys), min(surveys, surveys * len(counts) // _DRAWS_AT_ONCE + 1)):
        cells = random.permuted(np.tile(np.arange(len(counts)), (len(block), 1)), axis=1)[:, :size]
        drawn = order[first[cells] + random.integers(counts[cells])]
        blocks.append(pd.DataFrame({name: of(catch[drawn], swept_area[drawn])[0] for name, of in _ESTIMATORS.items()}))
    draws = pd.concat(blocks, ignore_index=True).rename_axis(index="survey", columns="estimator")
    summary = pd.DataFrame({"mean": draws.mean(), "sd": draws.std(), "cv": draws.std() / draws.mean()})
    for name, share in (("lower", (1 - level) / 2), ("median", 0.5), ("upper", (1 + level) / 2)):
        summary[name] = draws.quantile(share)
    return ResampledSurveys(draws, summary, size)


def _hauls(catch: ArrayLike, swept_area: ArrayLike) -> tuple[Array, Array]:
    catch, swept_area = amounts(catch, "catch"), amounts(swept_area, "swept_area", positive=True)
    if catch.ndim != 1 or len(catch) < 2 or swept_area.shape not in ((), catch.shape):
        raise MethodError("A density needs at least 2 hauls, each with its catch and swept area.")
    return catch, np.broadcast_to(swept_area, catch.shape)


def _check_strata(areas: pd.Series, members: Mapping[Any, Any]) -> None:
    if areas.index.has_duplicates:
        raise MethodError(f"Stratum {areas.index[areas.index.duplicated()][0]} has more than one area.")
    for name in members:
        if name not in areas.index:
            raise MethodError(f"Stratum {name} has hauls but no area.")
    for name in areas.index:
        if (count := len(members.get(name, ()))) < 2:
            raise MethodError(f"A variance needs 2 hauls, and stratum {name} has {count}. Merge it with a neighbour.")


# Each estimator gives a density and its variance, over the last axis.


def _mean(catch: Array, area: Array) -> tuple[Any, Any]:
    density = catch / area
    return density.mean(axis=-1), density.var(axis=-1, ddof=1) / catch.shape[-1]


def _median(catch: Array, area: Array) -> tuple[Any, Any]:
    density, count, normal = np.sort(catch / area), catch.shape[-1], critical_value(0.95)
    rank = max(1, round((count + 1) / 2 - normal * np.sqrt(count) / 2))
    return np.median(density, axis=-1), ((density[..., -rank] - density[..., rank - 1]) / (2 * normal)) ** 2


def _ratio(catch: Array, area: Array) -> tuple[Any, Any]:
    ratio = catch.sum(axis=-1, keepdims=True) / area.sum(axis=-1, keepdims=True)
    return ratio[..., 0], (catch - ratio * area).var(axis=-1, ddof=1) / (catch.shape[-1] * area.mean(axis=-1) ** 2)


def _delta(catch: Array, area: Array) -> tuple[Any, Any]:
    from scipy.special import hyp0f1

    caught, hauls = catch > 0, catch.shape[-1]
    positives, logs = caught.sum(axis=-1), np.log(np.where(caught, catch / area, 1))
    # With fewer than two positive hauls the spread is zero and the series 1, which gives Pennington's special cases.
    m = np.maximum(positives, 2)
    centre = logs.sum(axis=-1) / np.maximum(positives, 1)
    spread = (caught * (logs - centre[..., None]) ** 2).sum(axis=-1) / (m - 1)
    first, second = (hyp0f1((m - 1) / 2, (m - 1) ** 2 * t / (2 * m)) for t in (spread / 2, spread * (m - 2) / (m - 1)))
    share = positives / hauls
    variance = share * np.exp(2 * centre) * (share * first**2 - (positives - 1) / (hauls - 1) * second)
    return share * np.exp(centre) * first, np.maximum(variance, 0)


_ESTIMATORS: dict[str, Callable[[Array, Array], tuple[Any, Any]]] = {
    "mean": _mean,
    "median": _median,
    "ratio": _ratio,
    "delta": _delta,
}
