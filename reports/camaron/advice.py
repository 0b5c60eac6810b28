"""Reference points under each structure of ages, the status, and the projection of three constant-F policies."""

from functools import partial

import numpy as np
import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.advice import reference_points
from caleta.advice.projection import project
from caleta.advice.status import yield_status
from caleta.advice.thompson_bell import ThompsonBell
from caleta.assessment.chains import length_cohort
from caleta.models.sequential_cohort import start_of_year_weight

from . import biology, cohort

POLICIES = ["f_two_thirds", "f01", "fmax"]
CASES = ["ypr", "ypr_short", "ypr_plus", "ypr_rescaled", "ypr_m_lowest", "ypr_m_highest"]
"""Ages up to the longevity; those of the cohort model, without and with a plus group; and variants of the first."""
SHORT_TERM_YEARS = 3
STATUS_CODES = length_cohort.chain.codes["tb.status_code"]

chain = Assessment(
    settings={
        "projection_years": 20,
        "projection_draws": 2000,
        "projection_seed": 1999,
        "projection_recruitment": "normal",
    },
    codes=dict.fromkeys(("status.code", "ypr*.status_code"), STATUS_CODES),
)


@step
def per_recruit(run: Run, case: str) -> tuple[ThompsonBell, np.ndarray]:
    """The model, in grams, and maturity at age. Selection and the key are those of the cohort model in every case."""
    curve, ages, lengths = biology.growth(run), cohort.ages(run), cohort.lengths(run)
    if case not in ("ypr_short", "ypr_plus"):
        ages = np.arange(ages[0], max(biology.max_age(curve), ages[-1]) + 1)
    fitted = cohort.parameters(run)
    key = curve.length_key(lengths, ages, fitted.length_sd(ages))
    if case == "ypr_rescaled":
        key = key / key.sum(axis=0)
    mortality = run[case.replace("ypr_", "mortality.")] if "_m_" in case else biology.natural_mortality(run)
    weight = biology.weights_at(biology.annual_weights(run), lengths)[-1]
    model = ThompsonBell(fitted.selection(lengths) @ key, weight @ key, mortality, plus_group=case == "ypr_plus")
    return model, biology.maturity(run, lengths) @ key


def current_f(run: Run) -> float:
    return float(cohort.history(run).full_f[-1])


@step
def points(run: Run, case: str = "ypr") -> dict[str, float | None]:
    model, maturity = per_recruit(run, case)
    return {
        "f_two_thirds": reference_points.f_at_fraction(partial(model.spawning_biomass, maturity=maturity), 2 / 3),
        "f01": reference_points.f_01(model.total_yield),
        "fmax": reference_points.f_max(model.total_yield),
    }


def case_results(run: Run, case: str) -> Results:
    (model, maturity), found, f = per_recruit(run, case), points(run, case), current_f(run)
    spawning = model.spawning_biomass([f, 0], maturity)
    return {
        **{f"{case}.{name}": (value, "1/year") for name, value in found.items()},
        f"{case}.m": (model.natural_mortality, "1/year"),
        f"{case}.last_age": (cohort.ages(run)[0] + len(maturity) - 1, "year"),
        f"{case}.spawning_ratio_pct": (100 * spawning[0] / spawning[1], "%"),
        f"{case}.status_code": (yield_status(f, found["f01"], found["fmax"]), "code"),
    }


@chain.results("ypr")
def adopted_points(run: Run) -> Results:
    return case_results(run, "ypr")


@chain.results("ypr_short")
def points_on_model_ages(run: Run) -> Results:
    return case_results(run, "ypr_short")


@chain.results(*CASES[2:])
def other_points(run: Run) -> Results:
    return {key: result for case in CASES[2:] for key, result in case_results(run, case).items()}


@chain.results("status")
def fishing_status(run: Run) -> Results:
    """A reference point that does not exist is never exceeded."""
    f, found, history = current_f(run), points(run), cohort.series(run)["f"]
    above = history > (found["f01"] or np.inf)
    since = history.index[above[::-1].cummin()[::-1]]
    return {
        "status.code": (run["ypr.status_code"], "code"),
        "status.f": (f, "1/year"),
        "status.f_over_f01": (found["f01"] and f / found["f01"], ""),
        **{f"status.above_{name}": (f > (value or np.inf), "flag") for name, value in found.items()},
        "status.above_f01_since": (since.min(), "year"),
        "status.depends_on_ages": (run["ypr.status_code"] != run["ypr_short.status_code"], "flag"),
    }


@chain.results("status.mean_length_below_critical", "status.mean_length_above_l50")
def size_status(run: Run) -> Results:
    length = run["maturity.last_mean_length_mm"]
    return {
        "status.mean_length_below_critical": (length < run["critical.length_mm"], "flag"),
        "status.mean_length_above_l50": (length > run["maturity.last_l50_mm"], "flag"),
    }


def draw_future(run: Run) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """M by draw, and recruits and weights at age by draw and year. Every policy meets the same draws."""
    generator = np.random.default_rng(run.integer("projection_seed", at_least=0))
    draws = run.integer("projection_draws", at_least=100, at_most=50_000)
    shape = draws, run.integer("projection_years", at_least=SHORT_TERM_YEARS, at_most=100)
    stock = cohort.history(run)
    mortality = generator.normal(stock.natural_mortality, run["mortality.m_weighted_se"], draws).clip(1e-6)
    curves = biology.weights_at(biology.annual_weights(run), cohort.lengths(run)) @ stock.key / cohort.GRAMS_PER_TONNE
    weight, past = generator.choice(curves, shape), stock.abundance[:, 0]
    if run.choice("projection_recruitment", ["normal", "resample"]) == "resample":
        return mortality, generator.choice(past, shape), weight
    return mortality, generator.normal(past.mean(), past.std(ddof=1), shape).clip(0), weight


@step
def projections(run: Run) -> dict[str, pd.DataFrame]:
    """Mean and standard deviation of biomass and catch by year, for each policy whose F exists."""
    stock, (mortality, recruits, weight) = cohort.history(run), draw_future(run)
    first_year = np.column_stack([recruits[:, 0], np.tile(stock.survivors, (len(recruits), 1))])
    years, paths = cohort.years(run)[-1] + 1 + np.arange(recruits.shape[1]), {}
    for policy, f in points(run).items():
        if f is not None:
            path = project(
                first_year,
                recruits[:, 1:],
                selectivity=stock.selectivity,
                natural_mortality=mortality[:, None, None],
                catch_weight=weight,
                f=f,
            )
            biomass = path.biomass(start_of_year_weight(weight))
            columns = {"biomass_t": biomass.mean(axis=0), "biomass_sd_t": biomass.std(axis=0, ddof=1)}
            columns |= {"catch_t": path.total_yield.mean(axis=0), "catch_sd_t": path.total_yield.std(axis=0, ddof=1)}
            paths[policy] = pd.DataFrame(columns, index=years)
    return paths


@step
def policies(run: Run) -> pd.DataFrame:
    """A summary of each mean path, blank for a policy with no F. The long term is the later half of the years."""
    columns = ["min_biomass_t", "min_year", "short_term_biomass_t", "long_term_biomass_t", "long_term_catch_t"]
    table = pd.DataFrame(index=POLICIES, columns=columns, dtype=float)
    for policy, path in projections(run).items():
        biomass, later = path["biomass_t"], path.iloc[len(path) // 2 :].mean()
        soon = biomass.iloc[:SHORT_TERM_YEARS].mean()
        table.loc[policy] = [biomass.min(), biomass.idxmin(), soon, later["biomass_t"], later["catch_t"]]
    return table


@chain.results("projection", "status.decline_expected")
def policy_results(run: Run) -> Results:
    table = policies(run)
    soon = table["short_term_biomass_t"].dropna()
    declines = not soon.empty and (soon < cohort.history(run).biomass[-1]).all()
    results: Results = {"status.decline_expected": (declines, "flag")}
    results |= {f"projection.{name}": (values, "year" if name == "min_year" else "t") for name, values in table.items()}
    for name in ("biomass_t", "biomass_sd_t", "catch_t", "catch_sd_t"):
        values = {(policy, year): t for policy, path in projections(run).items() for year, t in path[name].items()}
        results[f"projection.{name}"] = (values, "t")
    return results


@chain.results("projection.zero_recruits_pct", "projection.resampled_catch_t")
def recruitment_assumption(run: Run) -> Results:
    """How often the normal gives no recruits, and the catch where past recruitments are resampled instead."""
    normal, resampled = (run.vary(projection_recruitment=way) for way in ("normal", "resample"))
    return {
        "projection.zero_recruits_pct": (100 * np.mean(draw_future(normal)[1] == 0), "%"),
        "projection.resampled_catch_t": (policies(resampled)["long_term_catch_t"], "t"),
    }
