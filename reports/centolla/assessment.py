"""Centolla, X Region: the standard length-cohort chain, the report's choice of M, and a replay of its tables."""

from dataclasses import replace

import numpy as np
import pandas as pd

from caleta import Assessment, Column, InputError, Results, Run, Schema, step
from caleta.advice.critical_length import critical_length
from caleta.advice.monte_carlo import simulate_length_cohort, truncated_normal
from caleta.advice.status import advised_legal_size
from caleta.advice.thompson_bell import ThompsonBell
from caleta.assessment.chains import length_cohort as standard
from caleta.assessment.chains.length_cohort import classes, cohort_fit, durations, growth
from caleta.biology import natural_mortality as estimators
from caleta.biology.growth import VonBertalanffy
from caleta.biology.length_weight import class_mean_weight
from caleta.fishery.selectivity import power_logistic
from caleta.fitting.least_squares import covariance, jacobian
from caleta.models.length_cohort import LengthCohort, cohort_at_fishing_mortality

GRAMS_PER_TONNE = 1e6
PRINTED_SOLUTION = Schema("printed_solution.csv", [Column("name", "text"), Column("value")], key=["name"])
STANDARD_ERRORS = Schema("parameters.csv", [Column("name", "text"), Column("se", at_least=0, blank=True)], key=["name"])
TABLE_I = "taylor", "beverton_holt", "alverson_carney", "alagaraja", "catch_curve", "jones_van_zalinge"
DRAW_UNITS = {
    "m": "1/year",
    "recruits_n": "n",
    "mean_n": "n",
    "mean_biomass_t": "t",
    "cba_f01_t": "t",
    "critical_mm": "mm",
}

assessment = Assessment(
    standard.chain,
    settings={"m_over_k_lowest": 1.5, "m_over_k_highest": 2.5, "monte_carlo_draws": 10_000, "monte_carlo_seed": 1997},
)


def named_values(run: Run, schema: Schema, column: str, names: list[str]) -> list[float]:
    values = run.table(schema).set_index("name")[column].dropna()
    for name in names:
        if name not in values:
            raise InputError(f"{schema.file}, column {column}: expected a value in the row of {name}, found none.")
    return list(values[names])


def require_reference_point(run: Run) -> None:
    """The report's text is written around a recommended catch."""
    if run["tb.f01"] is None:
        ratio = standard.natural_mortality(run) / growth(run).k
        raise InputError(
            "yield rises with F throughout, so there is no F0.1 and no catch to recommend. Check natural_mortality, "
            f"k_per_year (M/K is {ratio:.3g}) and linf_mm. `caleta results` gives the other results."
        )


# Natural mortality


@assessment.results("m.tmax_years", "m.taylor", "m.beverton_holt", "m.alverson_carney", "m.alagaraja_same_tmax")
def mortality_from_growth(run: Run) -> Results:
    # A length composition gives no absolute age, so t0 is that of the literature. L-infinity plays no part.
    curve = VonBertalanffy(1, run.parameter("k_per_year", above=0), run.parameter("t0_years"))
    longevity = curve.longevity()
    return {
        "m.tmax_years": (longevity, "year"),
        "m.taylor": (estimators.taylor(curve.k, curve.t0), "1/year"),
        "m.beverton_holt": (estimators.beverton_holt(longevity), "1/year"),
        "m.alverson_carney": (estimators.alverson_carney(curve.k, longevity, critical_fraction=0.25), "1/year"),
        "m.alagaraja_same_tmax": (estimators.alagaraja(longevity), "1/year"),
    }


@assessment.results("m.alagaraja", "m.hoenig", "m.then")
def mortality_from_oldest_age(run: Run) -> Results:
    max_age = run.parameter("literature_max_age_years", above=0)
    return {
        "m.alagaraja": (estimators.alagaraja(max_age), "1/year"),
        "m.hoenig": (estimators.hoenig(max_age), "1/year"),
        "m.then": (estimators.then_longevity(max_age), "1/year"),
    }


@assessment.results("m.catch_curve", "m.jones_van_zalinge")
def mortality_of_females(run: Run) -> Results:
    """Their Z stands for M, since they may not be landed."""
    methods = "catch_curve", "jones_van_zalinge"
    return {f"m.{name}": (run.parameter(f"z_female_{name}", above=0), "1/year") for name in methods}


@step
def screening(run: Run) -> estimators.Screening:
    limits = run.parameter("m_over_k_lowest"), run.parameter("m_over_k_highest")
    estimates = {name: run[f"m.{name}"] for name in TABLE_I}
    return estimators.screen_by_growth(estimates, run.parameter("k_per_year"), *limits)


@assessment.results("m")
def mortality(run: Run) -> Results:
    return {
        **{f"m.over_k.{name}": (run[f"m.{name}"] / run.parameter("k_per_year"), "") for name in TABLE_I},
        "m.n_admissible": (len(screening(run).admissible), "count"),
        "m.selected": (screening(run).mean, "1/year"),
    }


# Replay of Annex II and Table V


def printed_point(run: Run) -> np.ndarray:
    """The six parameters at which the report stopped its fit."""
    solution = named_values(run, PRINTED_SOLUTION, "value", ["sel_a", "sel_b", "sel_c", "f_cr"])
    return np.array([growth(run).linf, growth(run).k, *solution])


def cohort_at(run: Run, point: np.ndarray) -> LengthCohort:
    table, (linf, k, a, b, c, full_f) = classes(run), point
    duration = VonBertalanffy(linf, k).years_between(table["lower"], table["upper"].mask(table["plus_group"]))
    fishing_mortality = full_f * power_logistic(table["midpoint"], a, b, c)
    return cohort_at_fishing_mortality(table["catch"], duration, standard.natural_mortality(run), fishing_mortality)


@assessment.results("annex")
def annex_replay(run: Run) -> Results:
    table, point = classes(run), printed_point(run)
    cohort = cohort_at(run, point)
    sum_of_squares = ((table["catch"] - cohort.predicted_catch) ** 2).sum()
    errors = covariance(jacobian(lambda point: cohort_at(run, point).predicted_catch, point), sum_of_squares)
    linf_error, k_error, *_, f_error = np.sqrt(np.diag(errors))
    return {
        "annex.dt_years": (standard.by_class(run, durations(run)), "year"),
        "annex.selectivity": (standard.by_class(run, cohort.fishing_mortality / point[-1]), ""),
        "annex.n": (standard.by_class(run, cohort.abundance), "n"),
        "annex.mean_n": (cohort.mean_abundance.sum(), "n"),
        **{
            f"annex.mean_n[{lower:g}]": (n, "n") for lower, n in zip(table["lower"], cohort.mean_abundance, strict=True)
        },
        "annex.mean_biomass_t": (cohort.mean_abundance @ table["weight"] / GRAMS_PER_TONNE, "t"),
        "annex.ssq": (sum_of_squares, "n^2"),
        "annex.se_linf_mm": (linf_error, "mm"),
        "annex.se_k": (k_error, "1/year"),
        "annex.se_f_cr": (f_error, "1/year"),
        "annex.corr_k_f_cr": (errors[1, -1] / (k_error * f_error), ""),
    }


@step
def printed_yield_model(run: Run) -> ThompsonBell:
    """Table V projects the cohort with the growth curve that the report rejects."""
    return replace(standard.yield_model(run), duration=durations(run, "literature_"))


@assessment.results("tb_printed")
def table_v_replay(run: Run) -> Results:
    results = standard.yield_results("tb_printed", printed_yield_model(run), cohort_fit(run).full_f)
    gap = results["tb_printed.cba_fcr_t"][0] / run["lca.catch_t"] - 1
    return results | {"tb_printed.equilibrium_gap_pct": (100 * gap, "%")}


# Uncertainty


@step
def draws(run: Run) -> pd.DataFrame:
    """M between its two longevity estimates and the length-weight parameters within their limits; growth is held."""
    generator = np.random.default_rng(run.integer("monte_carlo_seed", at_least=0))
    count = run.integer("monte_carlo_draws", at_least=100, at_most=1_000_000)
    table, fit, curve = classes(run), cohort_fit(run), growth(run)
    errors = named_values(run, STANDARD_ERRORS, "se", ["lw_a", "lw_b"])
    a, b = (truncated_normal(generator, *pair, count) for pair in zip(standard.length_weight(run), errors, strict=True))
    lowest, highest = sorted([run["m.alagaraja"], run["m.beverton_holt"]])
    m = generator.uniform(lowest, highest, count)
    weight = class_mean_weight(table["lower"], table["upper"], a[:, None], b[:, None]) / GRAMS_PER_TONNE
    simulated = simulate_length_cohort(
        table["catch"],
        durations(run),
        fit.selectivity,
        fit.full_f,
        run["tb.f01"] or np.nan,
        natural_mortality=m,
        weight=weight,
        step=standard.cohort_step(run),
    )
    columns = [m, simulated.recruits, simulated.mean_abundance, simulated.mean_biomass, simulated.target_yield]
    return pd.DataFrame(dict(zip(DRAW_UNITS, [*columns, critical_length(curve.linf, curve.k, m, b)], strict=True)))


@assessment.results("mc")
def uncertainty(run: Run) -> Results:
    quantiles = draws(run).quantile([0.025, 0.05, 0.5, 0.975]).set_axis(["lo", "p05", "median", "hi"])
    return {
        f"mc.{name}.{level}": (quantiles.at[level, name], unit)
        for name, unit in DRAW_UNITS.items()
        for level in quantiles.index
    }


@assessment.results("mc.invalid_growth_share")
def invalid_growth(run: Run) -> Results:
    """The report's own design draws L∞ and K too, with errors so wide that many curves are impossible."""
    generator = np.random.default_rng(run.integer("monte_carlo_seed"))
    count, curve = run.integer("monte_carlo_draws"), growth(run)
    linf_error, k_error = named_values(run, STANDARD_ERRORS, "se", ["linf_mm", "k_per_year"])
    linf, k = (
        truncated_normal(generator, curve.linf, linf_error, count),
        truncated_normal(generator, curve.k, k_error, count),
    )
    return {"mc.invalid_growth_share": (np.mean((k <= 0) | (linf <= classes(run)["upper"].max())), "")}


@assessment.results("advice.legal_size_mm")
def legal_size(run: Run) -> Results:
    limits = run["mc.critical_mm.lo"], run["mc.critical_mm.hi"]
    return {
        "advice.legal_size_mm": (
            advised_legal_size(run.parameter("min_legal_size_mm"), *limits, standard.status(run)),
            "mm",
        )
    }


@assessment.results("sens.literature_growth")
def literature_growth(run: Run) -> Results:
    curve = growth(run, "literature_")
    return standard.sensitivity_results("literature_growth", run.vary(linf_mm=curve.linf, k_per_year=curve.k))


@assessment.results("sens.m_selected")
def selected_mortality(run: Run) -> Results:
    """Null throughout where no estimator of M is admissible."""
    selected = run["m.selected"]
    results = standard.sensitivity_results("m_selected", run.vary(natural_mortality=selected) if selected else run)
    return results if selected else {key: (None, unit) for key, (_, unit) in results.items()}
