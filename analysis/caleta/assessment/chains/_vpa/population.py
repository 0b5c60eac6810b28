"""The tuned VPA: numbers, biomass, recruitment and fishing mortality."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array
from caleta.assessment import Assessment, Results, Run, step
from caleta.assessment.chains._health import warn_of_problems
from caleta.assessment.chains._vpa.inputs import AgeStock, age_range, read_stock, read_tuning
from caleta.fitting._uncertainty import lognormal_limits
from caleta.models.vpa.adapt import Adapt, AdaptFit
from caleta.models.vpa.core import Vpa

UNITS = {
    "biomass_t": "t",
    "ssb_t": "t",
    "recruits_thousands": "thousands",
    "abundance_thousands": "thousands",
    "adult_abundance_thousands": "thousands",
    "fbar": "1/year",
}

chain = Assessment(settings={"fbar_min_age": "", "fbar_max_age": "", "largest_cv": 0.5, "interval_level": 0.8})


@dataclass(frozen=True)
class Sources:
    """Where the chain gets the stock, and the tuning problem that uses the data up to a given year."""

    stock: Callable[[Run], AgeStock] = read_stock
    tuning: Callable[[Run, int], Adapt] = read_tuning


class WithSources(Assessment):
    """An assessment whose ``sources`` replace the standard files."""

    sources: Sources


def _sources(run: Run) -> Sources:
    return run.assessment.sources if isinstance(run.assessment, WithSources) else Sources()


def stock(run: Run) -> AgeStock:
    return _sources(run).stock(run)


def last_year(run: Run) -> int:
    return int(stock(run).catch.index[-1])


def tuning(run: Run, year: int) -> Adapt:
    return _sources(run).tuning(run, year)


@step
def tuned(run: Run) -> AdaptFit:
    return tuning(run, last_year(run)).fit(run.parameter("largest_cv", above=0))


def fbar_ages(run: Run) -> range:
    """The ages of the mean F; by default all but the youngest and the oldest."""
    ages = stock(run).catch.columns
    return age_range(run, "fbar", ages, ages[1:-1].tolist() or ages.tolist())


def measures(run: Run) -> dict[str, Callable[[Vpa], Array]]:
    """How each yearly series of ``UNITS`` follows from a VPA."""
    data, ages = stock(run), fbar_ages(run)
    mature = data.weight * data.maturity
    return {
        "biomass_t": lambda vpa: vpa.biomass(data.weight),
        "ssb_t": lambda vpa: vpa.biomass(mature),
        "recruits_thousands": lambda vpa: vpa.abundance[..., 0],
        "abundance_thousands": lambda vpa: vpa.biomass(1.0),
        "adult_abundance_thousands": lambda vpa: vpa.biomass(data.maturity),
        "fbar": lambda vpa: vpa.mean_f(ages),
    }


def trajectory(run: Run, vpa: Vpa) -> pd.DataFrame:
    return pd.DataFrame({name: measure(vpa) for name, measure in measures(run).items()}, index=vpa.model.years)


def log_limits(run: Run, fit: AdaptFit, quantity: Callable[[Vpa], Array]) -> tuple[Array, Array]:
    """Delta-method limits on the logarithm, at the level of ``interval_level``."""
    value, level = quantity(fit.vpa), run.parameter("interval_level", above=0, below=1)
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        return lognormal_limits(value, fit.standard_error(quantity) / value, level)


def trajectory_results(run: Run, prefix: str, vpa: Vpa) -> Results:
    series = trajectory(run, vpa)
    results: Results = {f"{prefix}.{name}": (series[name], unit) for name, unit in UNITS.items()}
    return results | {f"{prefix}.f": (vpa.labelled(vpa.fishing_mortality).stack(), "1/year")}


def tuning_results(run: Run, prefix: str, fit: AdaptFit, oldest: int | None = None) -> Results:
    """Survivors by their age on the next 1 January (added up from ``oldest`` on), catchabilities and F limits."""
    model = fit.problem.model
    labels = np.minimum(model.ages + 1, oldest or model.ages[-1] + (not model.plus_group))
    ages = np.unique(labels)

    def survivors(vpa: Vpa) -> Array:
        return vpa.survivors @ (np.asarray(labels)[:, None] == ages)

    def catchabilities(values: pd.Series) -> pd.Series:
        # With one index at age, its name adds nothing to the key.
        found = values.iloc[len(fit.problem.estimated_ages) :].rename(lambda name: name[2:-1])
        only, *others = fit.problem.indices
        return found if others else found.rename(lambda name: name.removeprefix(f"{only},"))

    lower, upper = log_limits(run, fit, lambda vpa: vpa.fishing_mortality[-1])
    return {
        f"{prefix}.survivors_thousands": (pd.Series(survivors(fit.vpa), ages), "thousands"),
        f"{prefix}.survivors_cv": (pd.Series(fit.standard_error(survivors) / survivors(fit.vpa), ages), ""),
        f"{prefix}.survivors_bias_thousands": (pd.Series(fit.bias(survivors), ages), "thousands"),
        f"{prefix}.log_q": (catchabilities(fit.estimates), ""),
        f"{prefix}.se_log_q": (catchabilities(fit.standard_errors), ""),
        f"{prefix}.terminal_f_lower": (pd.Series(lower, model.ages), "1/year"),
        f"{prefix}.terminal_f_upper": (pd.Series(upper, model.ages), "1/year"),
        f"{prefix}.sum_of_squares": (fit.sum_of_squares, ""),
        f"{prefix}.degrees_of_freedom": (len(fit.observations) - len(fit.estimates), "count"),
        f"{prefix}.health": (fit.health, "flag"),
    }


def standard_results(run: Run) -> Results:
    warn_of_problems(run, "VPA", tuned(run).health)
    return trajectory_results(run, "vpa", tuned(run).vpa) | tuning_results(run, "vpa", tuned(run))


@chain.results("stock")
def current_state(run: Run) -> Results:
    """The last year, under keys that do not change when a year is added."""
    fit = tuned(run)
    series, (years, ages) = trajectory(run, fit.vpa), fit.problem.model.catch.axes
    results: Results = {
        "stock.first_year": (years[0], "calendar year"),
        "stock.last_year": (years[-1], "calendar year"),
        "stock.recruit_age": (ages[0], "years"),
        "stock.oldest_age": (ages[-1], "years"),
        "stock.fbar_min_age": (fbar_ages(run)[0], "years"),
        "stock.fbar_max_age": (fbar_ages(run)[-1], "years"),
        "stock.catch_t": (stock(run).landings.iloc[-1], "t"),
    }
    for name in ("biomass_t", "ssb_t", "recruits_thousands", "fbar"):
        lower, upper = log_limits(run, fit, measures(run)[name])
        values = {"": series[name].iloc[-1], ".lower": lower[-1], ".upper": upper[-1]}
        results |= {f"stock.{name}{suffix}": (value, UNITS[name]) for suffix, value in values.items()}
    return results


@step
def exploitation_rates(run: Run) -> pd.DataFrame:
    """Catch over the stock of 1 January at the ages of the mean F, in numbers and in weight."""
    vpa, data, ages = tuned(run).vpa, stock(run), list(fbar_ages(run))
    numbers, catch = vpa.labelled(vpa.abundance)[ages], vpa.model.catch[ages]
    in_weight = (catch * data.catch_weight).sum(axis=1) / (numbers * data.weight).sum(axis=1)
    return pd.DataFrame({"numbers": catch.sum(axis=1) / numbers.sum(axis=1), "biomass": in_weight}).loc[catch.index]


@chain.results("exploitation")
def exploitation(run: Run) -> Results:
    return {f"exploitation.{name}": (rates, "") for name, rates in exploitation_rates(run).items()}
