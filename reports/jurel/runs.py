"""The seven tuned VPAs: four by Laurec-Shepherd and three by ADAPT."""

from dataclasses import replace

import numpy as np
import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.assessment.chains.vpa import last_year, trajectory, trajectory_results, tuned, tuning_results
from caleta.fishery.indices import summarise_indices
from caleta.models.vpa.adapt import Adapt, AdaptFit
from caleta.models.vpa.core import Vpa, VpaModel
from caleta.models.vpa.indices import AgeIndex, BiomassIndex, catch_share
from caleta.models.vpa.laurec_shepherd import Fleet, LaurecShepherdFit, laurec_shepherd
from caleta.models.vpa.oldest_age import MeanF, PooledF

from . import schemas
from .catches import part, stock, zone_catch

EFFORT_SERIES = {"fip": "fip_96_18", "own": "this_study"}
EFFORT_RUNS = ("ls_pooled_fip", "ls_pooled_own", "ls_fleet_fip", "ls_fleet_own")
ADAPT_RUNS = ("adapt_cpue", "adapt_multi", "adapt_age")
MAIN_INDEX = "south_cpue"
SEARCH = (0.1, 100.0)

chain = Assessment(
    settings={
        "pooled_window": 4,
        "fleet_window": 3,
        "fleet_first_year": 1986,
        "adapt_first_year": 1978,
        "adapt_estimated_age": 5,
        "age_index_min_age": 5,
        "age_index_max_age": 10,
        "index_weights": "inferred",
        "residuals": "natural",
    }
)


def effort(run: Run, series: str) -> pd.Series:
    trips = run.table(schemas.EFFORT).set_index(["series", "year"])["effort_standard_trips"]
    return part(trips, EFFORT_SERIES[series], schemas.EFFORT)


def indices(run: Run) -> pd.DataFrame:
    return run.table(schemas.INDICES).pivot(index="year", columns="index", values="value")


def _model(run: Run, first_year: int | None, year: int) -> VpaModel:
    """A VPA whose oldest age has the mean F of the three before it."""
    data = stock(run)
    oldest = MeanF(data.catch.columns[-4:-1].tolist())
    return VpaModel(data.catch.loc[first_year:year], data.natural_mortality, oldest)


def _age(run: Run, name: str) -> int:
    ages = stock(run).catch.columns
    return run.integer(name, at_least=ages[0], at_most=ages[-1])


# Laurec-Shepherd


def _fleet_catch(run: Run, model: VpaModel) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The centre-south's catch and the total, both with the fleet's gaps at the oldest age interpolated."""
    fleet = zone_catch(run, schemas.CENTRE_SOUTH).reindex(model.years, fill_value=0.0)
    oldest, added = fleet[model.ages[-1]], 0 * fleet
    added[model.ages[-1]] = oldest.mask(oldest == 0).interpolate(limit_direction="both").fillna(0) - oldest
    return fleet + added, model.catch + added


@step
def effort_fit(run: Run, name: str, year: int) -> tuple[LaurecShepherdFit, Fleet]:
    _, kind, series = name.split("_")
    first = run.integer("fleet_first_year", at_most=year - 1) if kind == "fleet" else None
    model = _model(run, first, year)
    own, total = _fleet_catch(run, model) if kind == "fleet" else (None, model.catch)
    oldest = replace(model.oldest, geometric=True, share=None if own is None else own / total)
    fleet, window = Fleet(effort(run, series), own), run.integer(f"{kind}_window", at_least=1)
    return laurec_shepherd(replace(model, catch=total, oldest=oldest, step="maccall"), {series: fleet}, window), fleet


def partial_f(run: Run, name: str) -> pd.DataFrame:
    fit, fleet = effort_fit(run, name, last_year(run))
    return fit.vpa.labelled(fit.vpa.fishing_mortality * catch_share(fit.vpa.model, fleet.catch))


def effort_results(run: Run, name: str) -> Results:
    fit = effort_fit(run, name, last_year(run))[0]
    log_q, spread, vpa = fit.log_q.iloc[0], fit.sd_log_q.iloc[0], fit.vpa
    return trajectory_results(run, name, vpa) | {
        f"{name}.q_1e5": (1e5 * np.exp(log_q), "1e-5/trip"),
        f"{name}.sd_log_q": (spread, ""),
        f"{name}.cv_pct": (100 * spread / log_q.abs(), "%"),
        f"{name}.partial_f": (partial_f(run, name).stack(), "1/year"),
        f"{name}.health": (fit.health, "flag"),
    }


# ADAPT


def _pattern(run: Run, year: int) -> pd.Series:
    vpa = effort_fit(run, "ls_pooled_fip", year)[0].vpa
    return vpa.labelled(vpa.fishing_mortality).iloc[-1]


def index_settings(run: Run) -> pd.DataFrame:
    settings = run.table(schemas.INDEX_SETTINGS).set_index("index")
    scheme = run.choice("index_weights", ("inferred", "inverse_cv", "equal"))
    if scheme == "inverse_cv":
        return settings.assign(weight=summarise_indices(indices(run))["cv"] ** -2)
    return settings.assign(weight=1.0) if scheme == "equal" else settings


def multi_index_tuning(run: Run, year: int) -> Adapt:
    """The selected run. Its indices take the constant weights at age, as the printed results require."""
    model = _model(run, run.integer("adapt_first_year", at_most=year - 1), year)
    values = run.table(schemas.INDICES).set_index(["index", "year"])["value"]
    series = {
        row.Index: BiomassIndex(
            part(values, row.Index, schemas.INDICES),
            range(row.min_age, row.max_age + 1),
            stock(run).future["weight"],
            fleet_catch=zone_catch(run, row.catch_zone),
            weight=row.weight,
        )
        for row in index_settings(run).itertuples()
    }
    return Adapt(
        replace(model, oldest=PooledF(model.ages[-4:-2].tolist(), oldest=2)),
        series,
        [_age(run, "adapt_estimated_age")],
        pattern=_pattern(run, year),
        log_residuals=run.choice("residuals", ("natural", "log")) == "log",
        search=SEARCH,
    )


def _cpue_tuning(run: Run, year: int) -> Adapt:
    part(index_settings(run), MAIN_INDEX, schemas.INDEX_SETTINGS)
    every = multi_index_tuning(run, year)
    return replace(every, indices={MAIN_INDEX: replace(every.indices[MAIN_INDEX], weight=1.0)})


def _age_tuning(run: Run, year: int) -> Adapt:
    """The index stops a year short of the catches, as it does in the published run."""
    catch = zone_catch(run, schemas.CENTRE_SOUTH)
    model, pattern = _model(run, catch.index[0], year), _pattern(run, year)
    pattern.iloc[-1] = pattern[model.oldest.ages].mean()
    rates = catch.div(effort(run, "fip"), axis=0)
    rates = rates.loc[: year - 1, _age(run, "age_index_min_age") : _age(run, "age_index_max_age")]
    index = {"cpue_at_age": AgeIndex(rates, timing=0.5)}
    return Adapt(model, index, [_age(run, "adapt_estimated_age")], pattern=pattern, search=SEARCH)


@step
def adapt_fit(run: Run, name: str) -> AdaptFit:
    if name == "adapt_multi":
        return tuned(run)
    problem = {"adapt_cpue": _cpue_tuning, "adapt_age": _age_tuning}[name](run, last_year(run))
    return problem.fit(run.parameter("largest_cv", above=0))


@step
def solution(run: Run, name: str) -> Vpa:
    """Any of the seven. The run on the index at age is corrected for bias, unless the bias exceeds the estimate."""
    if name in EFFORT_RUNS:
        return effort_fit(run, name, last_year(run))[0].vpa
    fit = adapt_fit(run, name)
    if name != "adapt_age":
        return fit.vpa
    if np.all(fit.bias(lambda vpa: vpa.survivors) < fit.vpa.survivors):
        return fit.bias_corrected()
    run.warn("The bias of adapt_age is as large as its survivors, so that run is left uncorrected.")
    return fit.vpa


def adapt_results(run: Run, name: str, prefix: str = "") -> Results:
    fit, prefix = adapt_fit(run, name), prefix or name
    oldest = None if name == "adapt_age" else fit.problem.model.ages[-1]
    results = trajectory_results(run, prefix, solution(run, name)) | tuning_results(run, prefix, fit, oldest)
    if (q := f"q[{MAIN_INDEX}]") in fit.estimates:
        errors = fit.standard_errors
        results[f"{prefix}.corr_n_q"] = (fit.covariance[q].iloc[0] / errors[q] / errors.iloc[0], "")
    return results


@chain.results("ls_pooled_fip")
def pooled_with_project_effort(run: Run) -> Results:
    return effort_results(run, "ls_pooled_fip")


@chain.results("ls_pooled_own")
def pooled_with_own_effort(run: Run) -> Results:
    return effort_results(run, "ls_pooled_own")


@chain.results("ls_fleet_fip")
def fleet_with_project_effort(run: Run) -> Results:
    return effort_results(run, "ls_fleet_fip")


@chain.results("ls_fleet_own")
def fleet_with_own_effort(run: Run) -> Results:
    return effort_results(run, "ls_fleet_own")


@chain.results("adapt_cpue")
def adapt_on_cpue(run: Run) -> Results:
    return adapt_results(run, "adapt_cpue")


@chain.results("adapt_multi")
def adapt_on_every_index(run: Run) -> Results:
    return adapt_results(run, "adapt_multi")


@chain.results("adapt_age")
def adapt_on_index_at_age(run: Run) -> Results:
    return adapt_results(run, "adapt_age")


@chain.results("adapt_inverse_cv")
def adapt_with_inverse_cv_weights(run: Run) -> Results:
    return adapt_results(run.vary(index_weights="inverse_cv"), "adapt_multi", "adapt_inverse_cv")


@chain.results("runs")
def range_of_runs(run: Run) -> Results:
    last = pd.Series(
        {name: trajectory(run, solution(run, name))["biomass_t"].iloc[-1] for name in EFFORT_RUNS + ADAPT_RUNS}
    )
    settings, fit = index_settings(run), tuned(run)
    squares = (fit.observations["residual"] ** 2).groupby(fit.observations["index"]).sum() * settings["weight"]
    main = fit.observations.query("index == @MAIN_INDEX") if MAIN_INDEX in squares.dropna() else fit.observations
    return {
        "runs.biomass_t": (last, "t"),
        "runs.lowest_biomass_t": (last.min(), "t"),
        "runs.highest_biomass_t": (last.max(), "t"),
        "runs.cpue_misfit_ratio": ((main["residual"] ** 2).sum() / main["observed"].var(ddof=0) / len(main), ""),
        "runs.index_share_pct": (100 * squares.fillna(0) / squares.sum(), "%"),
    }
