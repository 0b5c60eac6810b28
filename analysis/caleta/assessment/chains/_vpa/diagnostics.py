"""How well the tuned VPA is determined: profile, retrospective runs and bootstrap."""

import numpy as np
import pandas as pd

from caleta.assessment import Assessment, Results, Run, step
from caleta.assessment.chains._vpa.population import UNITS, last_year, measures, trajectory, tuned, tuning
from caleta.errors import InputError
from caleta.models.diagnostics.profile import Profile
from caleta.models.diagnostics.retrospective import Retrospective, retrospective
from caleta.models.vpa.adapt import AdaptBootstrap

QUANTITIES = ("ssb_t", "recruits_thousands", "fbar")

chain = Assessment(
    settings={"retrospective_peels": 5, "profile_span": 8, "bootstrap_replicates": 500, "bootstrap_seed": 1}
)


def profiled_age(run: Run) -> int:
    """The middle one of the last year's estimated ages."""
    ages = tuned(run).problem.estimated_ages
    return int(ages[(len(ages) - 1) // 2])


def _best_survivors(run: Run) -> float:
    return float(np.exp(tuned(run).estimates[f"N[{profiled_age(run) + 1}]"]))


@step
def profile(run: Run) -> Profile:
    """Over four standard errors on either side, but no further than ``profile_span`` times the estimate."""
    error = tuned(run).standard_errors[f"N[{profiled_age(run) + 1}]"]
    reach = np.fmin(4 * max(error, 0.01), np.log(run.parameter("profile_span", above=1)))
    return tuned(run).profile(profiled_age(run), _best_survivors(run) * np.exp(np.linspace(-reach, reach, 25)))


@chain.results("profile")
def profile_results(run: Run) -> Results:
    fit, best = tuned(run), _best_survivors(run)
    half, same, double = fit.profile(profiled_age(run), [best / 2, best, 2 * best]).total
    lower, upper = profile(run).interval()
    return {
        "profile.age": (profiled_age(run) + 1, "years"),
        "profile.survivors_thousands": (best, "thousands"),
        "profile.lower_thousands": (lower, "thousands"),
        "profile.upper_thousands": (upper, "thousands"),
        "profile.rise_at_half_pct": (100 * (half / same - 1) if same else None, "%"),
        "profile.rise_at_double_pct": (100 * (double / same - 1) if same else None, "%"),
    }


@step
def peel(run: Run, year: int) -> tuple[pd.DataFrame, bool]:
    """The series estimated from the data up to a year, and whether that fit converged inside its bounds."""
    fit = tuned(run) if year == last_year(run) else tuning(run, year).fit()
    return trajectory(run, fit.vpa), not any(item.kind in ("bound", "not_converged") for item in fit.health.problems)


@step
def peeled(run: Run) -> Retrospective:
    """As many of the peels asked for as the data allow."""
    last = last_year(run)
    series = {last: peel(run, last)[0]}
    for year in range(last - 1, last - 1 - run.integer("retrospective_peels", at_least=1), -1):
        try:
            series[year] = peel(run, year)[0]
        except InputError as error:
            run.warn(f"The retrospective analysis stops short of {year}. {error}")
            break
    return (
        retrospective(series.__getitem__, last, len(series) - 1) if len(series) > 1 else Retrospective(series[last], {})
    )


@chain.results("retrospective")
def retrospective_results(run: Run) -> Results:
    analysis = peeled(run)
    rho = analysis.mohn_rho
    return {f"retrospective.rho.{name}": (rho.get(name), "") for name in QUANTITIES} | {
        "retrospective.peels": (len(analysis.peels), "count"),
        "retrospective.unsettled": (sum(not peel(run, year)[1] for year in analysis.peels), "count"),
    }


@step
def bootstrap(run: Run) -> AdaptBootstrap:
    replicates = run.integer("bootstrap_replicates", at_least=20, at_most=20_000)
    return tuned(run).bootstrap(replicates, run.integer("bootstrap_seed", at_least=0))


@chain.results("bootstrap")
def bootstrap_results(run: Run) -> Results:
    """The last year's median and percentile limits."""
    draws, tail = bootstrap(run), (1 - run.parameter("interval_level", above=0, below=1)) / 2
    results: Results = {
        "bootstrap.on_bound_pct": (100 * draws.on_bound.mean(), "%"),
        "bootstrap.failures": (draws.failures, "count"),
    }
    for name in ("biomass_t", *QUANTITIES):
        limits = np.quantile(measures(run)[name](draws.vpa)[:, -1], [tail, 0.5, 1 - tail])
        for label, value in zip(("lower", "median", "upper"), limits, strict=True):
            results[f"bootstrap.{name}.{label}"] = (value, UNITS[name])
    return results
