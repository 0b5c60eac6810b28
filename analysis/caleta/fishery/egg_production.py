"""Spawning biomass from the eggs found in the plankton. Biomass is in the unit of weight that fecundity is per."""

from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike
from caleta.errors import MethodError
from caleta.fitting._records import amounts
from caleta.fitting._uncertainty import lognormal_limits

__all__ = ["EggBiomass", "egg_abundance", "parker_biomass", "saville_biomass", "seasonal_production", "spawning_share"]


@dataclass(frozen=True)
class EggBiomass:
    """Biomass, with lognormal 95% limits where coefficients of variation were given and NaN otherwise."""

    biomass: float
    cv: float
    lower: float
    upper: float


def egg_abundance(eggs_per_area: ArrayLike, station_area: ArrayLike) -> float:
    """The eggs in the surveyed area, from each station's density and the area that it stands for, in one unit."""
    return float(np.sum(amounts(eggs_per_area, "eggs_per_area") * amounts(station_area, "station_area", positive=True)))


def spawning_share(first_day: ArrayLike, last_day: ArrayLike, peak_day: float, season_sd: float) -> Array:
    """The share of a normal spawning season that falls within a cruise. Count days on through the new year."""
    from scipy.special import ndtr

    amounts(np.subtract(last_day, first_day), "last_day - first_day", positive=True)
    amounts(season_sd, "season_sd", positive=True)
    return ndtr(np.subtract(last_day, peak_day) / season_sd) - ndtr(np.subtract(first_day, peak_day) / season_sd)


def seasonal_production(
    eggs: ArrayLike, cruise_days: ArrayLike, season_share: ArrayLike, incubation_days: ArrayLike
) -> float:
    """The eggs spawned in a whole season, from those present during one cruise or more (Saville 1956).

    Cruises are pooled: the eggs spawned during them, over the share of the season that they cover. Eggs are taken not
    to die before they hatch.
    """
    daily = amounts(eggs, "eggs") / amounts(incubation_days, "incubation_days", positive=True)
    spawned = daily * amounts(cruise_days, "cruise_days", positive=True)
    spawned, share = np.broadcast_arrays(spawned, _share(season_share, "season_share"))
    return float(spawned.sum() / share.sum())


def saville_biomass(production: float, fecundity: float, female_share: float, cvs: ArrayLike = ()) -> EggBiomass:
    """From a season's egg production, and a season's eggs per unit of female weight (Saville 1956).

    With eggs per female, the result is a number of spawners. ``cvs`` are those of the inputs, taken as independent.
    """
    per_weight = amounts(fecundity, "fecundity", positive=True) * _share(female_share, "female_share")
    biomass, errors = float(amounts(production, "production") / per_weight), amounts(cvs, "cvs")
    log_variance = np.log1p(errors**2).sum() if errors.size else np.nan
    lower, upper = lognormal_limits(biomass, np.sqrt(log_variance))
    return EggBiomass(biomass, float(np.sqrt(np.expm1(log_variance))), float(lower), float(upper))


def parker_biomass(
    daily_production: float, batch_fecundity: float, spawning_fraction: float, female_share: float, cvs: ArrayLike = ()
) -> EggBiomass:
    """From a day's egg production, a batch's eggs per unit of female weight, and the share of females that spawn each
    day (Parker 1980). ``cvs`` are those of the inputs, taken as independent.
    """
    daily = amounts(batch_fecundity, "batch_fecundity", positive=True) * _share(spawning_fraction, "spawning_fraction")
    return saville_biomass(daily_production, float(daily), female_share, cvs)


def _share(values: ArrayLike, name: str) -> Array:
    shares = amounts(values, name, positive=True)
    if (shares > 1).any():
        raise MethodError(f"'{name}' is a fraction, at most 1, but is {shares.max():g}.")
    return shares
