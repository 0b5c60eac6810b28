"""Jurel: the standard VPA chain on this report's own catch matrix and selected run, with six more runs beside it."""

from typing import Any

from caleta import Results, Run, step
from caleta.advice.reference_points import f_replacement
from caleta.assessment.chains.vpa import (
    Sources,
    VpaAssessment,
    excess_pct,
    exploitation_rates,
    per_recruit,
    stock_and_recruits,
    trajectory,
    tuned,
)

from . import ageing, catches, names, production, runs, schemas, surveys

assessment = VpaAssessment(
    Sources(catches.stock, runs.multi_index_tuning),
    *(module.chain for module in (catches, runs, ageing, surveys, production)),
    settings={"fbar_min_age": 4, "fbar_max_age": 11, "mortality_step": 0.2, "risk_seed": 1997, "bootstrap_seed": 1998},
    headline=["status.code", "advice.tac_f01_t", "advice.tac_adopted_f01_t", "advice.catch_status_quo_t"],
)


@assessment.results("ref.f_high_excess_inflated_weights_pct")
def f_high_as_published(run: Run) -> Results:
    """The published report raised the early weights as well as the early catches."""
    pairs = stock_and_recruits(run)
    survival = pairs["recruits_thousands"] / pairs["ssb_t"] / catches.raising_factors(run)[pairs.index]
    f_high = f_replacement(per_recruit(run)[1], survival, percentile=90)
    return {"ref.f_high_excess_inflated_weights_pct": excess_pct(run, f_high)}


@assessment.results("ref.adopted_slope_pct")
def slope_at_adopted_f01(run: Run) -> Results:
    """The slope of the yield per recruit at the adopted F0.1, as a share of that at the origin."""
    yields, f, step = per_recruit(run)[0], run.parameter("adopted_f01", above=0), 1e-5
    return {"ref.adopted_slope_pct": (100 * (yields(f + step) - yields(f)) / yields(step), "%")}


def variations(run: Run) -> dict[str, Run]:
    natural, change = run.parameter("natural_mortality", above=0), run.parameter("mortality_step", above=0, below=1)
    return {
        "base": run,
        "inverse_cv": run.vary(index_weights="inverse_cv"),
        "equal": run.vary(index_weights="equal"),
        "log": run.vary(residuals="log"),
        "printed_catch": run.vary(working_cells="no"),
        "m_low": run.vary(natural_mortality=natural * (1 - change)),
        "m_high": run.vary(natural_mortality=natural * (1 + change)),
    }


@assessment.results("sens")
def sensitivities(run: Run) -> Results:
    """The selected run, and the advice from it, under each other assumption."""
    keys = {"ref.f_status_quo": "1/year", "ref.f01": "1/year", "advice.tac_f01_t": "t", "status.code": "code"}
    results: Results = {}
    for name, varied in variations(run).items():
        fit = tuned(varied)
        last = trajectory(varied, fit.vpa).iloc[-1]
        results |= {f"sens.{name}.{key}": (last[key], "t") for key in ("biomass_t", "ssb_t")}
        results |= {f"sens.{name}.{key.partition('.')[2]}": (varied[key], unit) for key, unit in keys.items()}
        results[f"sens.{name}.on_bound"] = (any(problem.kind == "bound" for problem in fit.health.problems), "flag")
    return results


@assessment.results("sens.printed_catch.adapt_age_biomass_t")
def age_run_on_the_printed_catch(run: Run) -> Results:
    biomass = trajectory(run, runs.solution(run.vary(working_cells="no"), "adapt_age"))["biomass_t"].iloc[-1]
    return {"sens.printed_catch.adapt_age_biomass_t": (biomass, "t")}


@step
def facts(run: Run) -> dict[str, Any]:
    """The series and names that the chapters describe in words."""
    return {
        "series": trajectory(run, tuned(run).vpa),
        "harvest": exploitation_rates(run)["biomass"],
        "fishing": tuned(run).vpa.labelled(tuned(run).vpa.fishing_mortality).stack(),
        "landings": catches.stock(run).landings,
        "zones": {zone: names.markup(zone) for zone in catches.printed_catch(run).index.unique("zone")},
        "main_age": catches.printed_catch(run).groupby("zone").sum().idxmax(axis="columns"),
        "methods": {method: names.markup(method) for method in catches.by_method(run).index.unique("method")},
        "runs": {label: names.markup(label) for label in runs.EFFORT_RUNS + runs.ADAPT_RUNS},
        "key_years": ageing.keys(run).index.unique("year").tolist(),
        "pooled_years": ageing.pooled_years(run).tolist(),
        "mean_length": ageing.mean_length_at_age(ageing.lengths(run)),
        "soviet": surveys.soviet_hours(run, "year").loc["standard"],
        "effort": runs.effort(run, "fip").dropna(),
        "growth": run.table(schemas.GROWTH).sort_values("fit_statistic"),
        "intensity": surveys.intensity(run)["biomass"].groupby("year").sum(),
        "densities": {name: getattr(surveys, name)(run)["density"] for name in ("swept", "acoustic", "eggs")},
        "index_cv": 100 * surveys.index_summary(run)["cv"].rename(names.name),
        "surplus": production.surplus(run),
    }
