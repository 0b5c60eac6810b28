"""The catch two years after the last data, and its risk. The year between has a given catch, or the status quo F."""

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.advice.projection import Projection, chance_below, project
from caleta.assessment import Assessment, Results, Run, step
from caleta.assessment.chains._vpa.diagnostics import bootstrap
from caleta.assessment.chains._vpa.population import last_year, stock, tuned
from caleta.assessment.chains._vpa.reference import status_quo
from caleta.biology.survival import next_year_abundance
from caleta.models.vpa.core import Vpa

_SMALLEST_FACTOR = 0.01

chain = Assessment(
    settings={
        "interim_catch": "",
        "adopted_f01": "",
        "recruitment_years": "",
        "risk_abundance_cv": 0.3,
        "risk_catch_last_year": "",
        "risk_catch_interim_year": "",
        "risk_draws": 20_000,
        "risk_seed": 1,
    },
    headline=["advice.tac_f01_t", "advice.catch_status_quo_t"],
)


def options(run: Run) -> dict[str, float]:
    """The mean F of each way of fishing the advice year, among those that exist."""
    adopted = run.parameter("adopted_f01", above=0) if run.has("adopted_f01") else None
    rates = {
        "status_quo": run["ref.f_status_quo"],
        "adopted_f01": adopted,
        "f01": run["ref.f01"],
        "f40": run["ref.f40"],
    }
    return {name: f for name, f in rates.items() if f is not None}


def catch_key(option: str) -> str:
    return "advice.catch_status_quo_t" if option == "status_quo" else f"advice.tac_{option}_t"


def _recent_recruits(run: Run, vpa: Vpa) -> Array:
    years = run.integer("recruitment_years", at_least=1) if run.has("recruitment_years") else len(vpa.model.years)
    return vpa.abundance[..., -years:, 0]


@step
def starting_stock(run: Run) -> Array:
    """Numbers at age after the last year, with mean recruitment. They hold all of its survivors, even the oldest."""
    return _starting_stock(run, tuned(run).vpa)


def _starting_stock(run: Run, vpa: Vpa) -> Array:
    numbers = next_year_abundance(vpa.abundance[..., -1, :], vpa.total_mortality[..., -1, :], plus_group=True)
    numbers[..., 0] = _recent_recruits(run, vpa).mean(axis=-1)
    return numbers


def _project(run: Run, numbers: Array, recruits: ArrayLike, f: ArrayLike) -> Projection:
    """The interim year, and then the advice year at ``f``. Every argument may hold draws."""
    future, given = stock(run).future, run.has("interim_catch")
    interim = np.nan if given else run["ref.f_status_quo"]
    return project(
        numbers,
        floats(recruits)[..., None],
        selectivity=status_quo(run)[1],
        natural_mortality=future["natural_mortality"],
        catch_weight=future["catch_weight"],
        f=np.stack(np.broadcast_arrays(interim, f), axis=-1),
        total_yield=[run.parameter("interim_catch", at_least=0) if given else np.nan, np.nan],
        plus_group=tuned(run).problem.model.plus_group,
    )


def projection(run: Run, f: ArrayLike) -> Projection:
    """The point projection with one mean F in the advice year, or an array of them."""
    numbers = starting_stock(run)
    return _project(run, numbers, numbers[0], f)


def biomasses(run: Run, path: Projection) -> dict[str, Array]:
    """Total and spawning biomass at the start of the interim year, the advice year and the year after.

    The last repeats the recruits of the year before.
    """
    future, after = stock(run).future, path.survivors.copy()
    after[..., 0] = path.abundance[..., -1, 0]
    numbers = np.concatenate([path.abundance, after[..., None, :]], axis=-2)
    return {
        "biomass": numbers @ floats(future["weight"]),
        "ssb": numbers @ floats(future["weight"] * future["maturity"]),
    }


@chain.results("projection")
def projection_results(run: Run) -> Results:
    path, last = projection(run, run["ref.f_status_quo"]), last_year(run)
    if path.capped.any():
        run.warn(f"The stock cannot give the interim_catch: the projection takes {path.total_yield[0]:.0f} t instead.")
    by_age = path.catch[1] * floats(stock(run).future["catch_weight"])
    return {
        f"projection.{name}_t": (pd.Series(values[:2], [last + 1, last + 2]), "t")
        for name, values in biomasses(run, path).items()
    } | {
        "projection.interim_year": (last + 1, "calendar year"),
        "projection.recruits_thousands": (path.abundance[0, 0], "thousands"),
        "projection.interim_fbar": (path.f[0], "1/year"),
        "projection.interim_catch_t": (path.total_yield[0], "t"),
        "projection.interim_catch_met": (not path.capped.any(), "flag"),
        "projection.newest_cohort_pct": (100 * by_age[min(2, by_age.size - 1)] / by_age.sum(), "%"),
    }


@chain.results("advice")
def catch_advice(run: Run) -> Results:
    results: Results = {catch_key(name): (None, "t") for name in ("f01", "f40")}
    if run["ref.f01"] is None:
        run.warn(
            "Yield rises with F throughout, so there is no F0.1 and no recommended catch. Check M and the weights."
        )
    for name, f in options(run).items():
        path = projection(run, f)
        results[catch_key(name)] = (path.total_yield[1], "t")
        results[f"advice.ssb_after_t[{name}]"] = (biomasses(run, path)["ssb"][2], "t")
    return results | {"advice.year": (last_year(run) + 2, "calendar year")}


@chain.results("advice.above_msy")
def sustainability(run: Run) -> Results:
    """Whether each catch exceeds the largest that the stock can give in the long run."""
    most = run["msy.yield_t"]
    return {"advice.above_msy": ({name: most and run[catch_key(name)] > most for name in options(run)}, "flag")}


def _outcomes(run: Run, numbers: Array, recruits: Array) -> pd.DataFrame:
    """For each draw, the advice year's catch under each option and the biomass at its start."""
    paths = {name: _project(run, numbers, recruits, f) for name, f in options(run).items()}
    stocks = {name: values[:, 1] for name, values in biomasses(run, paths["status_quo"]).items()}
    return pd.DataFrame({f"catch_{name}": path.total_yield[:, 1] for name, path in paths.items()} | stocks)


@step
def risk_draws(run: Run) -> pd.DataFrame:
    """Independent normal errors in each age of the starting stock and in the next recruits."""
    numbers, generator = starting_stock(run), np.random.default_rng(run.integer("risk_seed", at_least=0))
    size = run.integer("risk_draws", at_least=100, at_most=1_000_000), numbers.size + 1
    factors = np.maximum(generator.normal(1, run.parameter("risk_abundance_cv", at_least=0), size), _SMALLEST_FACTOR)
    return _outcomes(run, numbers * factors[:, 1:], numbers[0] * factors[:, 0])


@step
def bootstrap_draws(run: Run) -> pd.DataFrame:
    """The survivors of each bootstrap replicate, with recruits drawn from its own past. Selectivity and F are held."""
    vpa, generator = bootstrap(run).vpa, np.random.default_rng(run.integer("risk_seed", at_least=0))
    numbers, past = _starting_stock(run, vpa), _recent_recruits(run, vpa)
    numbers[:, 0], later = np.take_along_axis(past, generator.integers(past.shape[1], size=(len(past), 2)), axis=1).T
    return _outcomes(run, numbers, later)


def thresholds(run: Run, outcome: str) -> dict[int, float]:
    """What an outcome of the advice year is compared with: its value in each of the two years before."""
    last = last_year(run)
    if not outcome.startswith("catch"):
        return {last: run[f"stock.{outcome}_t"], last + 1: run[f"projection.{outcome}_t[{last + 1}]"]}
    sources = {"risk_catch_last_year": "stock.catch_t", "risk_catch_interim_year": "projection.interim_catch_t"}
    return {
        year: run.parameter(name, at_least=0) if run.has(name) else run[key]
        for year, (name, key) in enumerate(sources.items(), last)
    }


def _chances(run: Run, draws: pd.DataFrame, template: str, *, normal: bool) -> Results:
    return {
        template.format(name): (
            {year: 100 * chance_below(values, limit, normal=normal) for year, limit in thresholds(run, name).items()},
            "%",
        )
        for name, values in draws.items()
    }


@chain.results("risk")
def risk(run: Run) -> Results:
    draws = risk_draws(run)
    counted = _chances(run, draws, "risk.{}_below_empirical_pct", normal=False)
    return _chances(run, draws, "risk.{}_below_pct", normal=True) | counted


@chain.results("risk.bootstrap")
def bootstrap_risk(run: Run) -> Results:
    return _chances(run, bootstrap_draws(run), "risk.bootstrap.{}_below_pct", normal=False)
