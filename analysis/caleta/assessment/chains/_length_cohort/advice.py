"""Equilibrium yield, status and size advice, and their sensitivity to growth."""

from dataclasses import replace

import numpy as np
import pandas as pd

from caleta.advice import reference_points
from caleta.advice.critical_length import critical_length
from caleta.advice.status import YieldStatus, yield_status
from caleta.advice.thompson_bell import ThompsonBell
from caleta.assessment import Results, Run, step
from caleta.assessment.chains._health import warn_of_problems
from caleta.assessment.chains._length_cohort.cohort import (
    GRAMS_PER_TONNE,
    chain,
    classes,
    cohort_fit,
    cohort_step,
    durations,
    growth,
    is_classical,
    natural_mortality,
)
from caleta.fitting.health import Health, Problem
from caleta.models.length_cohort import SelectivityFit


@step
def yield_model(run: Run) -> ThompsonBell:
    """Weights are in tonnes, so yields and biomasses are too."""
    fit, weight = cohort_fit(run), classes(run)["weight"].to_numpy() / GRAMS_PER_TONNE
    recruits = fit.cohort.abundance[0]
    model = ThompsonBell(fit.selectivity, weight, natural_mortality(run), duration=durations(run), recruits=recruits)
    return replace(model, step="pope") if is_classical(run) and cohort_step(run) == "pope" else model


def yield_results(prefix: str, model: ThompsonBell, full_f: float) -> Results:
    """Reference points, the equilibrium catch at each, and the status that follows."""
    points = {
        "f01": reference_points.f_01(model.total_yield),
        "fmax": reference_points.f_max(model.total_yield),
        "f23": reference_points.f_at_fraction(model.vulnerable_biomass, 2 / 3),
    }
    results: Results = {f"{prefix}.{name}": (f, "1/year") for name, f in points.items()}
    for name, f in (points | {"fcr": full_f}).items():
        results[f"{prefix}.cba_{name}_t"] = (None if f is None else model.total_yield(f), "t")
    return results | {
        f"{prefix}.fmax_exists": (points["fmax"] is not None, "flag"),
        f"{prefix}.unfished_vulnerable_biomass_t": (model.vulnerable_biomass(0), "t"),
        f"{prefix}.status_code": (yield_status(full_f, points["f01"], points["fmax"]), "code"),
    }


def sensitivity_results(name: str, varied: Run) -> Results:
    """The main results of a run with other parameters, under ``sens.<name>``."""
    keys = {"lca.f_cr": "1/year", "lca.mean_biomass_t": "t", "lca.ssq": "n^2", "lca.m_used": "1/year"}
    keys |= {"tb.f01": "1/year", "tb.cba_f01_t": "t", "tb.status_code": "code"}
    curve = growth(varied)
    return {f"sens.{name}.{key.partition('.')[2]}": (varied[key], unit) for key, unit in keys.items()} | {
        f"sens.{name}.linf_mm": (curve.linf, "mm"),
        f"sens.{name}.k_per_year": (curve.k, "1/year"),
    }


def with_k_times(run: Run, factor: float) -> Run:
    return run.vary(k_per_year=growth(run).k * factor)


@chain.results("lca.health", "tb.equilibrium_gap_pct")
def fit_health(run: Run) -> Results:
    """The analysis assumes equilibrium, so the yield at its own F must give back the landings."""
    gap = run["tb.cba_fcr_t"] / run["lca.catch_t"] - 1
    problems = []
    if abs(gap) > run.parameter("equilibrium_tolerance", above=0):
        run.warn(f"The equilibrium yield at the fitted F is {gap:+.0%} from the landings, which it should reproduce.")
        problems.append(Problem("misfit", ("landings",)))
    fit = cohort_fit(run)
    health = fit.fit.health if isinstance(fit, SelectivityFit) else Health(())
    warn_of_problems(run, "cohort analysis", health)
    return {
        "lca.health": (health.adding(problems), "flag"),
        "tb.equilibrium_gap_pct": (100 * gap, "%"),
    }


@chain.results("tb")
def equilibrium_yield(run: Run) -> Results:
    return yield_results("tb", yield_model(run), cohort_fit(run).full_f)


@chain.results("tb_plus")
def equilibrium_yield_with_plus_group(run: Run) -> Results:
    return yield_results("tb_plus", replace(yield_model(run), plus_group=True), cohort_fit(run).full_f)


@chain.results("size.critical_mm")
def critical_size(run: Run) -> Results:
    linf, k, b = (run.parameter(name, above=0) for name in ("linf_mm", "k_per_year", "lw_b"))
    return {"size.critical_mm": (critical_length(linf, k, natural_mortality(run), b), "mm")}


@chain.results("size.mean_catch_mm", "size.mean_catch_midpoint_mm")
def landed_size(run: Run) -> Results:
    table = classes(run)
    return {
        "size.mean_catch_mm": (np.average(table["lower"], weights=table["catch"]), "mm"),
        "size.mean_catch_midpoint_mm": (np.average(table["midpoint"], weights=table["catch"]), "mm"),
    }


@chain.results("size.excess_pct")
def size_excess(run: Run) -> Results:
    return {"size.excess_pct": (100 * (run["size.mean_catch_mm"] / run["size.critical_mm"] - 1), "%")}


@chain.results("advice.cba_change_pct", "advice.f_over_f01", "advice.short_term_t")
def catch_advice(run: Run) -> Results:
    """The short-term catch is that of F0.1 on the present stock, before it adjusts."""
    exists = run["tb.f01"] is not None
    if not exists:
        run.warn("Yield rises with F throughout, so there is no F0.1 and no recommended catch. Check M and growth.")
    return {
        "advice.cba_change_pct": (100 * (run["tb.cba_f01_t"] / run["lca.catch_t"] - 1) if exists else None, "%"),
        "advice.short_term_t": (run["lca.catch_t"] * run["tb.f01"] / run["lca.f_cr"] if exists else None, "t"),
        "advice.f_over_f01": (run["lca.f_cr"] / run["tb.f01"] if exists else None, ""),
    }


@chain.results("advice.recruitment_risk", "advice.growth_efficient")
def warnings(run: Run) -> Results:
    limit = run.parameter("exploitation_rate_limit", above=0, below=1)
    return {
        "advice.recruitment_risk": (run["lca.legal.u_y"] > limit, "flag"),
        "advice.growth_efficient": (run["size.mean_catch_mm"] >= run["size.critical_mm"], "flag"),
    }


@chain.results("sens.k_low")
def slower_growth(run: Run) -> Results:
    return sensitivity_results("k_low", with_k_times(run, run.parameter("k_low_factor", above=0, below=1)))


@chain.results("sens.k_high")
def faster_growth(run: Run) -> Results:
    return sensitivity_results("k_high", with_k_times(run, run.parameter("k_high_factor", above=1)))


@step
def k_profile(run: Run) -> pd.DataFrame:
    """The assessment repeated from half to twice the adopted K."""
    runs = [with_k_times(run, factor) for factor in np.geomspace(0.5, 2, 17)]
    keys = ["lca.f_cr", "lca.mean_biomass_t", "tb.f01", "tb.cba_f01_t"]
    values = [[varied[key] for key in keys] for varied in runs]
    return pd.DataFrame(values, index=[growth(varied).k for varied in runs], columns=keys, dtype=float)


@chain.results("sens.k_at_f01")
def k_that_changes_status(run: Run) -> Results:
    """The K at which the fitted F equals F0.1, interpolated in the profile."""
    profile = k_profile(run)
    excess, k = (profile["lca.f_cr"] - profile["tb.f01"]).to_numpy(), profile.index.to_numpy()
    crossings = np.flatnonzero((excess[:-1] < 0) & (excess[1:] >= 0))
    around = slice(crossings[0], crossings[0] + 2) if crossings.size else None
    return {"sens.k_at_f01": (around and np.interp(0, excess[around], k[around]), "1/year")}


def status(run: Run) -> YieldStatus:
    return YieldStatus(run["tb.status_code"])
