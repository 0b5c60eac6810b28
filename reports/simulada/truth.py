"""The estimates beside the truth. This is the only module that reads truth.csv, and no estimate depends on it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from caleta import Column, Results, Run, Schema, step
from caleta.advice.length_projection import depletion, f_at_spr, project
from caleta.assessment.chains.length_model import base_fit, framework, per_recruit_years, unfished
from caleta.fitting.estimate import critical_value
from caleta.models.length_model import Population, fit_length_model

from . import biology, catch_rates, compositions, survey
from .model import assessment

TRUTH = Schema("truth.csv", [Column("key", "text"), Column("value", above=0)], key=["key"])
_MODEL_PARAMETERS = ("l50_fleet", "l50_survey", "q_survey")
_OWN_ERRORS = ("weight.b", "growth.linf_cm", "growth.k", "maturity.l50_cm")


def _quantities(population: Population, target: float, lifespan: int, kind: str) -> pd.Series:
    f_target = f_at_spr(population, target, lifespan) or np.nan
    series = {"ssb_t": population.spawning_biomass, "f": population.f, "recruits_millions": population.recruits}
    series["rpr"] = depletion(population, "dynamic" if kind == "dynamic" else "equilibrium")
    return pd.Series(
        {f"fit.{name}": population.parameters.get(name, np.nan) for name in _MODEL_PARAMETERS}
        | {"spr.f_target": f_target, "cba.catch_t[50]": project(population, lambda _: f_target, 1).catch[0]}
        | {
            f"fit.{name}[{year}]": value
            for name, values in series.items()
            for year, value in zip(population.years, values, strict=True)
        }
    )


@step
def model_errors(run: Run) -> pd.Series:
    """Standard errors that add to the fit's own the error of the growth curve, which the model takes as exact.

    The model is fitted again one standard error along each of two independent directions of (L∞, k).
    """
    fit = base_fit(run)
    settings = framework(run).target, per_recruit_years(run), unfished(run)
    base = _quantities(fit.population, *settings)
    variance: np.ndarray = fit.delta(lambda population: _quantities(population, *settings).to_numpy())[1] ** 2
    for linf, k in np.linalg.cholesky(biology.growth(run).covariance[:2, :2]).T:
        options = replace(fit.options, linf=fit.options.linf + linf, k=fit.options.k * np.exp(k / fit.options.k))
        moved = fit_length_model(fit.data, options, fit.estimates).population
        variance = variance + (_quantities(moved, *settings) - base).to_numpy() ** 2
    return pd.Series(np.sqrt(variance), base.index)


def _errors(run: Run) -> pd.Series:
    errors = {key: run[key.replace(".", ".sd.")] for key in _OWN_ERRORS}
    for prefix, name, years in (
        ("cpue", "index", catch_rates.index(run).index),
        ("survey", "biomass_t", survey.series(run).index),
        ("lengths.fleet", "mean_cm", compositions.summary(run, "fleet").index),
    ):
        errors |= {f"{prefix}.{name}[{year}]": run[f"{prefix}.sd.{name}[{year}]"] for year in years}
    return pd.concat([pd.Series(errors), model_errors(run)]).dropna()


@step
def comparison(run: Run) -> pd.DataFrame:
    """By key: ``true``, ``estimate``, its ``cv``, the relative ``error`` and ``z``, that error in CVs.

    Keys that only the truth has, or only the run, are left out.
    """
    true = run.table(TRUTH).set_index("key")["value"] if run.has(TRUTH) else pd.Series(dtype=float)
    errors = _errors(run)
    keys = [key for key in errors.index if key in true.index]
    table = pd.DataFrame({"true": true[keys], "estimate": [run[key] for key in keys]}, keys, dtype=float)
    # An index is relative to the years that it covers, which are fewer where the logbook has a gap.
    rates = [key for key in keys if key.startswith("cpue.index")]
    table.loc[rates, "true"] /= np.exp(np.log(table.loc[rates, "true"] / table.loc[rates, "estimate"]).mean())
    table = table.assign(cv=errors[keys] / table["estimate"], error=table["estimate"] / table["true"] - 1)
    return table.assign(z=table["error"] / table["cv"])


def yearly(run: Run, name: str) -> pd.DataFrame:
    """The comparison of one series, by year."""
    table = comparison(run)
    keys = [key for key in table.index if key.startswith(f"{name}[")]
    return table.loc[keys].set_axis([int(key.removeprefix(f"{name}[").removesuffix("]")) for key in keys])


@assessment.results("truth")
def against_the_truth(run: Run) -> Results:
    """``truth.limit`` is the |z| that sound estimates all keep within, but for the chance ``truth_false_alarm``."""
    table, chance = comparison(run), run.parameter("truth_false_alarm", above=0, below=1)
    limit = critical_value(1 - chance / max(len(table), 1))
    return {
        "truth.n_compared": (len(table), "count"),
        "truth.n_covered": ((table["z"].abs() <= critical_value(0.95)).sum(), "count"),
        "truth.n_beyond_limit": ((table["z"].abs() > limit).sum(), "count"),
        "truth.limit": (limit, ""),
        "truth.largest_z": (table["z"].abs().max(), ""),
    }
