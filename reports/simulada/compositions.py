"""From measured fish to the lengths of the catch and of the surveys, and to age groups."""

import numpy as np
import pandas as pd

from caleta import Run, step
from caleta.biology.mixture import Mixture, MixtureModel, fit_mixture
from caleta.errors import InputError, MethodError
from caleta.fishery.catch_at_length import CatchBootstrap, LengthSampling
from caleta.fishery.length_frequency import class_edges

from . import biology, survey
from .inputs import HAUL_LENGTHS, TRIP_LENGTHS, landings, measured

GEARS = {"fleet": TRIP_LENGTHS.file, "survey": HAUL_LENGTHS.file}
_GRAMS_A_TONNE = 1e6


@step
def edges(run: Run) -> np.ndarray:
    """Classes of 1 cm, as the fish were measured."""
    return class_edges(pd.concat([measured(run, gear)["length"] for gear in GEARS]), 1)


def midpoints(run: Run) -> np.ndarray:
    return edges(run)[:-1] + 0.5


def _tonnes(run: Run, gear: str, year: int) -> pd.Series:
    return landings(run)[year] if gear == "fleet" else survey.adopted(run)[year].strata["biomass"]


@step
def raised(run: Run, gear: str) -> dict[int, CatchBootstrap]:
    """By year, the fish raised to each zone's landings or survey biomass, with a bootstrap over trips or hauls."""
    replicates = run.integer("bootstrap_replicates", at_least=50, at_most=100_000)
    seed, curve, found = run.integer("bootstrap_seed", at_least=0), biology.mean_weight_curve(run), {}
    for year, fish in measured(run, gear).groupby("year"):
        grams = _GRAMS_A_TONNE * _tonnes(run, gear, year)
        try:
            sampling = LengthSampling(fish, grams.to_dict(), edges(run), length_weight=curve, unsampled="raise")
            found[year] = sampling.bootstrap(replicates, seed=seed + abs(year))
        except MethodError as error:
            raise InputError(f"{GEARS[gear]}, year {year}: {error}") from None
        if share := found[year].catch.unsampled_share:
            run.warn(f"{GEARS[gear]}: zones with {share:.0%} of the weight of {year} take the lengths of the others.")
    return found


def numbers(run: Run, gear: str) -> pd.DataFrame:
    """Years by classes."""
    rows = {year: one.catch.number.value for year, one in raised(run, gear).items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=midpoints(run))


@step
def summary(run: Run, gear: str) -> pd.DataFrame:
    """By year. ``sample_size`` is the lesser of two effective sizes: that of the shares, and that of the mean."""
    lengths, rows = midpoints(run), {}
    for year, one in raised(run, gear).items():
        mean = one.catch.proportions @ lengths
        error = np.std(one.draws @ lengths / one.draws.sum(axis=1), ddof=1)
        of_mean = one.catch.proportions @ (lengths - mean) ** 2 / error**2
        size = min(one.effective_sample_size, of_mean, one.catch.measured)
        rows[year] = (
            one.catch.measured,
            one.catch.number.value.sum() / 1e6,
            mean,
            error,
            one.effective_sample_size,
            size,
        )
    columns = ["fish", "millions", "mean", "mean_se", "effective_size", "sample_size"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns)
    return table.assign(units=measured(run, gear).groupby("year")["trip"].nunique())


@step
def age_groups(run: Run) -> Mixture:
    """In the last survey. The aged fish give the starting means alone."""
    year, last = list(raised(run, "survey").items())[-1]
    ages = 1 + np.arange(run.integer("mixture_groups", at_least=2, at_most=8))
    starts, size = biology.growth(run).curve.length_at(ages), summary(run, "survey").at[year, "effective_size"]
    bounds = edges(run)[:-1], edges(run)[1:]
    return fit_mixture(*bounds, last.catch.number.value, starts, model=MixtureModel("common"), sample_size=size)
