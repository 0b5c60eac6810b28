"""From one length composition to status and catch: length cohort analysis, then Thompson-Bell."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd

from caleta._arrays import Array
from caleta.advice import reference_points
from caleta.advice.critical_length import critical_length
from caleta.advice.status import YieldStatus, yield_status
from caleta.advice.thompson_bell import ThompsonBell
from caleta.assessment import Assessment, Results, Run, step
from caleta.biology.growth import VonBertalanffy
from caleta.biology.length_weight import class_mean_weight, weight_at_length
from caleta.biology.survival import CohortStep, exploitation_rate
from caleta.fishery.raising import raise_to_landings
from caleta.fitting.health import Health, Problem
from caleta.inputs import Column, Schema, adjacent_classes
from caleta.models.length_cohort import JonesFit, SelectivityFit, fit_jones, fit_selectivity

GRAMS_PER_TONNE = 1e6
_LANDINGS_TOLERANCE = 1.25

CATCH_AT_LENGTH = Schema(
    "catch_at_length.csv",
    [
        Column("length_lower_mm", at_least=0),
        Column("length_upper_mm", above=0, blank=True),
        Column("catch_n", at_least=0),
        Column("mean_weight_g", above=0, optional=True),
    ],
    key=["length_lower_mm"],
    rules=adjacent_classes("length_lower_mm", "length_upper_mm"),
)

chain = Assessment(
    settings={
        "cohort_step": "maccall",
        "cohort_method": "selectivity",
        "terminal_f_over_z": 0.5,
        "class_weight": "mean",
        "catch_basis": "raised",
        "k_low_factor": 0.7,
        "k_high_factor": 1.4,
        "equilibrium_tolerance": 0.05,
        "exploitation_rate_limit": 0.10,
    },
    headline=["tb.status_code", "tb.cba_f01_t"],
    codes={"tb.status_code": {1: "under-exploited", 2: "fully exploited", 3: "growth overfishing"}},
)


@step
def growth(run: Run, prefix: str = "") -> VonBertalanffy:
    """The adopted curve or, with a prefix to its parameters' names, another."""
    largest = run.table(CATCH_AT_LENGTH)[["length_lower_mm", "length_upper_mm"]].max(axis=None)
    linf = run.parameter(
        f"{prefix}linf_mm", above=largest, because=f"L∞ must exceed every length in {CATCH_AT_LENGTH.file}"
    )
    return VonBertalanffy(linf, run.parameter(f"{prefix}k_per_year", above=0))


@step
def classes(run: Run) -> pd.DataFrame:
    """Bounds, midpoint, mean weight and raised catch of each class. A plus group ends at L∞."""
    table = run.table(CATCH_AT_LENGTH)
    lower, upper = table["length_lower_mm"], table["length_upper_mm"]
    plus_group = upper.isna()
    if plus_group.any():
        upper = upper.fillna(growth(run).linf)
    weight = table["mean_weight_g"] if "mean_weight_g" in table else _formula_weight(run, lower, upper)
    catch = table["catch_n"]
    if catch_basis(run) != "total":
        catch = raise_to_landings(catch, weight, run.parameter("landings_t", above=0) * GRAMS_PER_TONNE)
        _compare_with_landings(run, float(table["catch_n"] @ weight) / GRAMS_PER_TONNE)
    columns = {"lower": lower, "upper": upper, "midpoint": (lower + upper) / 2, "plus_group": plus_group}
    return pd.DataFrame(columns | {"weight": weight, "sample": table["catch_n"], "catch": catch})


def catch_basis(run: Run) -> str:
    """``total`` is the whole catch, used as given. The others are scaled to the landings."""
    return run.choice("catch_basis", ("raised", "sample", "total"))


def _formula_weight(run: Run, lower: pd.Series, upper: pd.Series) -> Array:
    a, b = length_weight(run)
    if run.choice("class_weight", ("mean", "midpoint")) == "midpoint":
        return weight_at_length((lower + upper) / 2, a, b)
    return class_mean_weight(lower, upper, a, b)


def _compare_with_landings(run: Run, tonnes: float) -> None:
    """Raising hides a mistake of units, so say how far it went. A sample may weigh less than the landings, not more."""
    landings = run.parameter("landings_t", above=0)
    is_sample = catch_basis(run) == "sample"
    is_light = not is_sample and tonnes < landings / _LANDINGS_TOLERANCE
    if is_light or tonnes > landings * _LANDINGS_TOLERANCE:
        run.warn(
            f"Catch times mean weight gives {tonnes:.4g} t, but landings_t is {landings:g}. Check the units of catch, "
            "weight and landings."
            + (" If catch_n is a sample to be raised, set the parameter catch_basis to sample." if is_light else "")
        )


def length_weight(run: Run) -> tuple[float, float]:
    return run.parameter("lw_a", above=0), run.parameter("lw_b", above=0)


def natural_mortality(run: Run) -> float:
    return run.parameter("natural_mortality", above=0)


def cohort_step(run: Run) -> CohortStep:
    return run.choice("cohort_step", get_args(CohortStep))


@step
def durations(run: Run, prefix: str = "") -> Array:
    table = classes(run)
    return growth(run, prefix).years_between(table["lower"], table["upper"].mask(table["plus_group"]))


def is_classical(run: Run) -> bool:
    """Whether F is free in each class, as in Jones's own analysis."""
    return run.choice("cohort_method", ("selectivity", "jones")) == "jones"


@step
def cohort_fit(run: Run) -> SelectivityFit | JonesFit:
    table = classes(run)
    if is_classical(run):
        terminal = run.parameter("terminal_f_over_z", above=0, below=1)
        return fit_jones(table["catch"], durations(run), natural_mortality(run), terminal, cohort_step(run))
    return fit_selectivity(table["midpoint"], table["catch"], durations(run), natural_mortality(run), cohort_step(run))


@step
def yield_model(run: Run) -> ThompsonBell:
    """Weights are in tonnes, so yields and biomasses are too."""
    fit, weight = cohort_fit(run), classes(run)["weight"].to_numpy() / GRAMS_PER_TONNE
    recruits = fit.cohort.abundance[0]
    model = ThompsonBell(fit.selectivity, weight, natural_mortality(run), duration=durations(run), recruits=recruits)
    return replace(model, step="pope") if is_classical(run) and cohort_step(run) == "pope" else model


def by_class(run: Run, values: Array) -> pd.Series:
    """Values labelled by the lower bound of their class, as result keys are."""
    return pd.Series(values, index=classes(run)["lower"])


def stock_totals(run: Run, prefix: str, table: pd.DataFrame) -> Results:
    """Abundance, biomass, catch and overall fishing pressure of some classes."""
    numbers = cohort_fit(run).cohort.mean_abundance[table.index]
    tonnes = table["weight"] / GRAMS_PER_TONNE
    mean_n, biomass = numbers.sum(), (numbers * tonnes).sum()
    catch_n, catch_t = table["catch"].sum(), (table["catch"] * tonnes).sum()
    f_n, f_y = (catch_n / mean_n, catch_t / biomass) if mean_n > 0 else (np.nan, np.nan)
    return {
        f"{prefix}.mean_n": (mean_n, "n"),
        f"{prefix}.mean_biomass_t": (biomass, "t"),
        f"{prefix}.catch_n": (catch_n, "n"),
        f"{prefix}.catch_t": (catch_t, "t"),
        f"{prefix}.f_n": (f_n, "1/year"),
        f"{prefix}.f_y": (f_y, "1/year"),
        f"{prefix}.u_n": (exploitation_rate(f_n, natural_mortality(run)), ""),
        f"{prefix}.u_y": (exploitation_rate(f_y, natural_mortality(run)), ""),
    }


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


@chain.results("lw")
def formula_weights(run: Run) -> Results:
    table = classes(run)
    weights = _formula_weight(run, table["lower"], table["upper"])
    return {"lw.mean_weight_g": (by_class(run, weights), "g")}


@chain.results("lca")
def cohort_results(run: Run) -> Results:
    fit, table = cohort_fit(run), classes(run)
    curve = fit if isinstance(fit, SelectivityFit) else None
    return stock_totals(run, "lca", table) | {
        "lca.m_used": (natural_mortality(run), "1/year"),
        "lca.raising_factor": (table["catch"].sum() / table["sample"].sum(), ""),
        "lca.l50_mm": (curve and curve.l50, "mm"),
        "lca.slope_per_mm": (curve and curve.slope, "1/mm"),
        "lca.f_cr": (fit.full_f, "1/year"),
        "lca.ssq": (curve and curve.fit.sum_of_squares, "n^2"),
        "lca.recruits_n": (fit.cohort.abundance[0], "n"),
        "lca.n": (by_class(run, fit.cohort.abundance), "n"),
        "lca.f": (by_class(run, fit.cohort.fishing_mortality), "1/year"),
        "lca.predicted_catch_t": (fit.cohort.predicted_catch @ table["weight"] / GRAMS_PER_TONNE, "t"),
    }


@chain.results("lca.legal")
def legal_stock(run: Run) -> Results:
    table = classes(run)
    because = "some class must be of legal size"
    legal_size = run.parameter("min_legal_size_mm", at_least=0, below=table["midpoint"].max(), because=because)
    return stock_totals(run, "lca.legal", table[table["midpoint"] > legal_size])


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
