"""The cohort model (ASCT): fitted where the data hold a catch at length, and otherwise replayed from its parameters."""

from dataclasses import replace

import numpy as np
import pandas as pd

from caleta import Assessment, InputError, Results, Rule, Run, step
from caleta.fitting.health import Health
from caleta.models.production import annual_production
from caleta.models.sequential_cohort import CohortHistory, CohortParameters, SequentialCohort
from caleta.models.sequential_cohort_fit import CohortFit, CohortObservations, fit_sequential_cohort

from . import biology, fishery, inputs, survey

GRAMS_PER_TONNE = 1e6
SERIES_UNITS = {
    "effort_h": "h",
    "effort_interpolated": "flag",
    "f": "1/year",
    "recruits": "individuals",
    "biomass_t": "t",
    "vulnerable_biomass_t": "t",
    "spawning_biomass_t": "t",
    "landings_t": "t",
    "exploitation_pct": "%",
}

chain = Assessment(
    settings={
        "first_length_mm": 10,
        "last_length_mm": 45,
        # These shape a fit. A replay takes its ages from asct_numbers.csv.
        "first_age": 3,
        "last_age": 7,
        "lambda_landings": 1e10,
        "lambda_biomass": 8e8,
        "recruitment_error_limit": 0.25,
        "recruitment_penalty_sd": 0.6,
    },
    codes={"asct.fitted": {0: "replay of the printed parameters", 1: "fitted to the catch at length"}},
)


def is_fitted(run: Run) -> bool:
    return run.has(inputs.CATCH_AT_LENGTH)


def lengths(run: Run) -> np.ndarray:
    first = run.integer("first_length_mm", at_least=1)
    return np.arange(first, run.integer("last_length_mm", at_least=first + 1, at_most=1000) + 1, dtype=float)


@step
def ages(run: Run) -> np.ndarray:
    if not is_fitted(run):
        return run.table(inputs.NUMBERS)["age"].unique()
    first = run.integer("first_age", at_least=1)
    return np.arange(first, run.integer("last_age", at_least=first + 1, at_most=100) + 1)


@step
def years(run: Run) -> np.ndarray:
    """A fit spans the periods of catchability; a replay, the years of its numbers, which those periods must cover."""
    periods = run.table(inputs.CATCHABILITY)
    first, last = periods["first_year"].min(), periods["last_year"].max()
    if is_fitted(run):
        return np.arange(first, last + 1)
    rule = Rule("year", f"a year of {inputs.CATCHABILITY.file}", lambda table: table["year"].between(first, last))
    return run.table(replace(inputs.NUMBERS, rules=[*inputs.NUMBERS.rules, rule]))["year"].unique()


@step
def effort(run: Run) -> pd.DataFrame:
    """Linear between the years that have an effort, and level beyond them."""
    known, span = fishery.known_effort(run), years(run)
    if known.empty:
        raise InputError(f"{inputs.LANDINGS.file}: expected an effort, or landings with a CPUE, in at least one year.")
    columns = {"effort_h": np.interp(span, known.index, known), "effort_interpolated": ~np.isin(span, known.index)}
    return pd.DataFrame(columns, index=span)


@step
def model(run: Run) -> SequentialCohort:
    """Weights are in tonnes, and the plain mean of the two sexes."""
    return SequentialCohort(
        ages(run).astype(float),
        lengths(run),
        biology.growth(run),
        biology.weights_at(biology.pooled_weights(run), lengths(run)).mean(axis=0) / GRAMS_PER_TONNE,
        biology.natural_mortality(run),
        effort(run)["effort_h"].to_numpy(),
        np.searchsorted(run.table(inputs.CATCHABILITY)["last_year"], years(run)),
    )


@step
def printed_parameters(run: Run) -> CohortParameters:
    numbers, count = run.table(inputs.NUMBERS)["abundance_n"].to_numpy(), len(ages(run))
    slope, spread = run.parameter("selectivity_b", above=0), run.parameter("key_sd_b", at_least=0)
    because = "the standard deviation of length must be positive at the first age"
    return CohortParameters(
        numbers[:count],
        numbers[count:],
        run.table(inputs.CATCHABILITY)["q_per_std_h"].to_numpy(),
        run.parameter("selectivity_a", above=0) / slope,
        slope,
        run.parameter("key_sd_a", above=-spread * ages(run)[0] ** 0.5, because=because),
        spread,
    )


@step
def catch_at_length(run: Run) -> pd.DataFrame:
    """By year and length. A class that a sampled year lacks is zero, and years before the model's are left out."""
    grid, span = lengths(run), years(run)
    rules = [
        Rule(
            "length_mm",
            f"a length from first_length_mm ({grid[0]:g}) to last_length_mm ({grid[-1]:g})",
            lambda table: table["length_mm"].isin(grid),
        ),
        Rule(
            "year",
            f"a year up to {span[-1]}, where {inputs.CATCHABILITY.file} ends",
            lambda table: table["year"] <= span[-1],
        ),
    ]
    table = run.table(replace(inputs.CATCH_AT_LENGTH, rules=rules))
    by_year = table.pivot(index="year", columns="length_mm", values="catch_n")
    return by_year.reindex(columns=grid).fillna(0).reindex(span)


@step
def observations(run: Run) -> CohortObservations:
    span, catch = years(run), catch_at_length(run)
    landings = fishery.landings(run).reindex(span)
    if landings.isna().any():
        raise InputError(
            f"{inputs.LANDINGS.file}, column landings_t: fitting {inputs.CATCH_AT_LENGTH.file} needs landings in "
            f"every year from {span[0]} to {span[-1]}; found none for {', '.join(map(str, span[landings.isna()]))}."
        )
    return CohortObservations(
        catch.to_numpy(),
        landings.to_numpy(),
        survey.raised(run)["biomass_t"].reindex(span).to_numpy(),
        run.parameter("lambda_landings", at_least=0),
        run.parameter("lambda_biomass", at_least=0),
    )


@step
def fit(run: Run) -> CohortFit:
    return fit_sequential_cohort(
        model(run),
        observations(run),
        first_year=years(run)[0],
        error_limit=run.parameter("recruitment_error_limit", above=0),
        recruitment_sd=run.parameter("recruitment_penalty_sd", above=0),
    )


@step
def parameters(run: Run) -> CohortParameters:
    return fit(run).parameters if is_fitted(run) else printed_parameters(run)


@step
def history(run: Run) -> CohortHistory:
    return model(run).run(parameters(run))


@step
def series(run: Run) -> pd.DataFrame:
    stock = history(run)
    table = effort(run).assign(
        f=stock.full_f,
        recruits=stock.abundance[:, 0],
        biomass_t=stock.biomass,
        vulnerable_biomass_t=stock.vulnerable_biomass,
        spawning_biomass_t=stock.spawning_biomass(biology.maturity(run, lengths(run))),
        landings_t=stock.landings,
    )
    return table.assign(exploitation_pct=100 * table["landings_t"] / table["biomass_t"])


@chain.results("asct")
def stock_history(run: Run) -> Results:
    table, values = series(run), parameters(run)
    implied_cpue = table["landings_t"] / table["effort_h"]
    return {
        **{f"asct.{name}": (table[name], unit) for name, unit in SERIES_UNITS.items()},
        "asct.fitted": (is_fitted(run), "flag"),
        "asct.first_year": (table.index[0], "calendar year"),
        "asct.last_year": (table.index[-1], "calendar year"),
        "asct.n_parameters": (values.count, ""),
        "asct.n_interpolated": (table["effort_interpolated"].sum(), ""),
        "asct.l50_selection_mm": (values.l50, "mm"),
        "asct.selectivity": (pd.Series(history(run).selectivity, index=ages(run)), ""),
        "asct.catchability_ratio": (values.catchability.max() / values.catchability.min(), ""),
        "asct.mean_recruits": (table["recruits"].mean(), "individuals"),
        "asct.cpue_ratio": ((implied_cpue / fishery.cpue(run)).median(), ""),
    }


@step
def poorly_determined(run: Run) -> list[int]:
    """Years whose recruitment the fit could not fix. A replay has no standard errors."""
    return years(run)[fit(run).poorly_determined].tolist() if is_fitted(run) else []


@chain.results("asct.health", "asct.fitted_recruits", "asct.landings_r2", "asct.fit")
def fit_quality(run: Run) -> Results:
    if not is_fitted(run):
        return {"asct.health": (Health(), "flag"), "asct.landings_r2": (None, "")}
    residuals, observed = observations(run).residuals(history(run)), pd.Series(observations(run).landings)
    names = {"ssq_length_n2": "individuals^2", "ssq_landings_t2": "t^2", "ssq_biomass_t2": "t^2"}
    return {
        "asct.health": (fit(run).health, "flag"),
        "asct.fitted_recruits": (series(run)["recruits"], "individuals"),
        "asct.landings_r2": (observed.corr(pd.Series(history(run).landings)) ** 2, ""),
        **{
            f"asct.fit.{name}": (part @ part, unit) for (name, unit), part in zip(names.items(), residuals, strict=True)
        },
    }


@step
def objectives(run: Run) -> pd.DataFrame:
    """The trial fits of the published report, with their weighted totals."""
    table = run.table(inputs.OBJECTIVES).set_index("scenario")
    others = table["lambda_landings"] * table["ssq_landings_t2"] + table["lambda_biomass"] * table["ssq_biomass_t2"]
    total = table["ssq_length_n2"] + others
    return table.assign(total=total, length_share_pct=100 * table["ssq_length_n2"] / total)


@chain.results("asct.objective", "asct.length_share_pct")
def printed_objectives(run: Run) -> Results:
    table = objectives(run)
    return {"asct.objective": (table["total"], ""), "asct.length_share_pct": (table["length_share_pct"], "%")}


@step
def eggs(run: Run) -> pd.DataFrame:
    """Survival is labelled by the year of spawning."""
    fecundity, span = biology.fecundity(run).predict(lengths(run)), years(run)
    survival = history(run).egg_survival(fecundity, lag=ages(run)[0])
    removal = pd.Series(history(run).egg_removal(fecundity), index=span)
    return 100 * pd.DataFrame({"removal_pct": removal, "survival_pct": pd.Series(survival, span[: survival.size])})


@chain.results("asct.egg_removal_pct", "asct.egg_survival_pct", "asct.max_egg_survival_pct")
def egg_budget(run: Run) -> Results:
    table = eggs(run)
    return {
        "asct.egg_removal_pct": (table["removal_pct"], "%"),
        "asct.egg_survival_pct": (table["survival_pct"].dropna(), "%"),
        "asct.max_egg_survival_pct": (table["survival_pct"].max(), "%"),
    }


@step
def production(run: Run) -> pd.DataFrame:
    stock = history(run)
    budget = annual_production(stock.biomass_at_age, stock.landings, stock.mean_biomass, stock.natural_mortality)
    return pd.DataFrame(vars(budget), index=years(run)[:-1])


@chain.results("production")
def production_budget(run: Run) -> Results:
    table = production(run)
    return {
        **{f"production.{name}_t": (table[name], "t") for name in ("net", "surplus", "total", "outgoing")},
        **{f"production.mean_{name}_t": (table[name].mean(), "t") for name in ("net", "outgoing")},
        "production.per_biomass": (table["per_biomass"], "1/year"),
        "production.max_total_t": (table["total"].max(), "t"),
    }
