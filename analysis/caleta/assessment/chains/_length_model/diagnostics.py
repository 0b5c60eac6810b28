"""Residuals, weights, peels, profile, jitter and hindcast of the length model."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from caleta._replicates import replicate
from caleta.advice.length_projection import depletion
from caleta.assessment import Results, Run, step
from caleta.assessment.chains._length_model._chain import chain
from caleta.assessment.chains._length_model.advice import unfished
from caleta.assessment.chains._length_model.fit import SERIES, base_fit, optima, parameter_unit, search
from caleta.assessment.chains._length_model.inputs import SURVEY, model_data
from caleta.models.diagnostics.hindcast import Hindcast, hindcast
from caleta.models.diagnostics.jitter import Jitter, jitter
from caleta.models.diagnostics.profile import Profile
from caleta.models.diagnostics.residuals import runs_test, trend_cv
from caleta.models.diagnostics.retrospective import Retrospective
from caleta.models.diagnostics.sample_size import francis_weight, mcallister_ianelli
from caleta.models.length_model import FLEET, Control, LengthData, LengthFit, find_optima, fit_length_model

_FEWEST_YEARS_LEFT = 4
_PROFILE_POINTS, _FEWEST_PROFILE_POINTS = 13, 3


@chain.results("residuals")
def index_residuals(run: Run) -> Results:
    fit = base_fit(run)
    residuals = {name: fit.residuals(name) for name in fit.data.indices}
    return {
        "residuals.rms": ({name: np.sqrt(np.mean(values**2)) for name, values in residuals.items()}, ""),
        "residuals.runs_p": ({name: runs_test(values).p_value for name, values in residuals.items()}, "probability"),
    }


@chain.results("weights")
def data_weights(run: Run) -> Results:
    fit = base_fit(run)
    results: Results = {
        f"weights.trend_cv_{name}": (trend_cv(index.table.index, index.table["value"]), "")
        for name, index in fit.data.indices.items()
    }
    for gear, sample in fit.data.compositions.items():
        shares, used = (sample.proportions, fit.predicted_lengths[gear]), sample.sample_sizes
        factor = francis_weight(*shares, fit.data.lengths, used)
        results[f"weights.effective_n_{gear}"] = (1 / np.mean(1 / mcallister_ianelli(*shares)), "")
        results[f"weights.francis_n_{gear}"] = (factor and factor * used.mean(), "")
    return results


def _earliest_end(data: LengthData) -> int:
    """The first year in which a shortened series may end and still be fitted."""
    return int(max(data.years[0] + _FEWEST_YEARS_LEFT - 1, data.compositions[FLEET].frequencies.index.min()))


@step
def peeled_fit(run: Run, last_year: int) -> LengthFit:
    fit = base_fit(run)
    return search(fit.data.up_to(last_year), fit.options)[0]


def _peel_years(run: Run) -> range:
    data = model_data(run)
    first = max(data.years[-1] - run.integer("retrospective_peels", at_least=1), _earliest_end(data))
    return range(data.years[-1] - 1, first - 1, -1)


@step
def peels(run: Run) -> Retrospective | None:
    """As many peels as the series allows, up to ``retrospective_peels``; None where it allows none."""

    def estimates(fit: LengthFit) -> pd.DataFrame:
        columns = {name: of(fit.population) for name, (of, _) in SERIES.items()}
        return pd.DataFrame(columns | {"rpr": depletion(fit.population, unfished(run))}, fit.data.years)

    peeled = {year: estimates(peeled_fit(run, year)) for year in _peel_years(run)}
    return Retrospective(estimates(base_fit(run)), peeled) if peeled else None


@chain.results("retro")
def retrospective_pattern(run: Run) -> Results:
    """``retro.rho`` and the series are those of the first peel, and ``retro.mohn_rho`` the mean over all."""
    analysis = peels(run)
    if analysis is None:
        none: Results = {f"retro.{rho}.{name}": (None, "") for rho in ("rho", "mohn_rho") for name in (*SERIES, "rpr")}
        return none | dict.fromkeys(("retro.n_peels", "retro.n_unconverged"), (0, "count"))
    fits, first = [peeled_fit(run, year) for year in analysis.peels], max(analysis.peels)
    results: Results = {
        "retro.n_peels": (len(fits), "count"),
        "retro.n_unconverged": (sum(not fit.converged for fit in fits), "count"),
        "retro.objective": (fits[0].objective, ""),
    }
    for name, values in analysis.peels[first].items():
        results[f"retro.{name}"] = (values, SERIES[name][1] if name in SERIES else "")
        results[f"retro.rho.{name}"] = (analysis.relative_errors.at[first, name], "")
        results[f"retro.mohn_rho.{name}"] = (analysis.mohn_rho[name], "")
    return results


def profiled_parameter(run: Run) -> str:
    """By default what sets the scale of the stock: the survey's catchability, or else mean recruitment."""
    estimates = base_fit(run).estimates
    positive = [name for name in estimates if "_dev[" not in name]
    if run.has("profile_parameter"):
        return run.choice("profile_parameter", positive)
    return next(name for name in (f"q_{SURVEY}", "r_mean", *positive) if name in estimates)


def _fit_holding(found: Sequence[LengthFit], name: str, value: float) -> LengthFit:
    options = found[0].options.controlling({name: Control(start=value, fixed=True)})
    return find_optima(found[0].data, options, [fit.estimates for fit in found])[0]


@step
def profile_fits(run: Run) -> dict[float, LengthFit]:
    """The best fit with the profiled parameter held at each of a range of values, searched from every optimum.

    Fits that did not converge are left out, unless hardly any did.
    """
    name, factor = profiled_parameter(run), run.parameter("profile_factor", above=1, at_most=100)
    values = (base_fit(run).estimates[name] * np.geomspace(1 / factor, factor, _PROFILE_POINTS)).tolist()
    fits = dict(zip(values, replicate(partial(_fit_holding, optima(run), name), values), strict=True))
    converged = {value: fit for value, fit in fits.items() if fit.converged}
    if failed := len(fits) - len(converged):
        run.warn(f"{failed} of the {len(fits)} fits of the profile of {name} did not converge.")
    return converged if len(converged) >= _FEWEST_PROFILE_POINTS else fits


@step
def profile(run: Run) -> Profile:
    return Profile(pd.DataFrame({value: fit.components for value, fit in profile_fits(run).items()}).T)


@step
def profile_depletion(run: Run) -> pd.Series:
    """The last year's RPR along the profile."""
    return pd.Series({value: depletion(fit.population, unfished(run))[-1] for value, fit in profile_fits(run).items()})


@chain.results("profile")
def profile_limits(run: Run) -> Results:
    name, found = profiled_parameter(run), profile(run)
    unit, (lower, upper) = parameter_unit(name), found.interval()
    excess = profile_depletion(run) - run["framework.over_exploited"]
    crossings = np.flatnonzero(np.diff(np.sign(excess)))
    pair = excess.iloc[crossings[0] : crossings[0] + 2].sort_values() if crossings.size else None
    return {
        "profile.parameter": (name, ""),
        "profile.lower": (lower, unit),
        "profile.upper": (upper, unit),
        "profile.at_over_exploited": (None if pair is None else np.interp(0, pair, pair.index), unit),
    }


def _fit_at_random(fit: LengthFit, spread: float, random: np.random.Generator) -> Mapping[str, float]:
    refit = fit_length_model(fit.data, fit.options, fit.random_start(random, spread))
    return {"objective": refit.objective if refit.converged else np.nan, "ssb_t": refit.population.spawning_biomass[-1]}


@step
def jittered(run: Run) -> Jitter:
    refit = partial(_fit_at_random, base_fit(run), run.parameter("jitter_spread", above=0, at_most=5))
    return jitter(
        refit, run.integer("jitter_starts", at_least=1, at_most=10_000), run.integer("jitter_seed", at_least=0)
    )


@chain.results("jitter")
def jitter_outcome(run: Run) -> Results:
    analysis = jittered(run)
    excess = analysis.runs["objective"] - base_fit(run).objective
    if better := int((excess < -1e-3).sum()):
        run.warn(f"{better} random starts beat the reported fit, by up to {-excess.min():.3g}: give it other starts.")
    return {
        "jitter.n_starts": (len(excess), "count"),
        "jitter.n_failed": (analysis.failures, "count"),
        "jitter.n_optima": (len(analysis.optima()), "count"),
        "jitter.n_at_best": ((excess.abs() <= 1e-3).sum(), "count"),
        "jitter.n_better": (better, "count"),
    }


def _predict_unseen(found: Sequence[LengthFit], name: str, year: int) -> float:
    """An index in a year whose catch is known, but none of its indices or lengths."""
    data, options = found[0].data, found[0].options
    fit = find_optima(data.up_to(year, observed_to=year - 1), options, [fit.estimates for fit in found])[0]
    index = data.indices[name]
    biomass = fit.population.selected_biomass(index.gear, index.table.at[year, "time"])[-1]
    return float(fit.population.parameters[f"q_{name}"] * biomass) if fit.converged else np.nan


@step
def hindcasts(run: Run) -> dict[str, Hindcast]:
    found, data = optima(run), model_data(run)
    first = max(data.years[-1] - run.integer("hindcast_years", at_least=1), _earliest_end(data)) + 1
    # No earlier data bear on a new block of selectivity, so its first year cannot be predicted.
    changes = {year for curve in found[0].options.selectivity.values() for year in curve.changes}
    years = [year for year in range(first, data.years[-1] + 1) if year not in changes]
    return {
        name: hindcast(partial(_predict_unseen, found, name), index.table["value"], years)
        for name, index in data.indices.items()
    }


@chain.results("hindcast")
def hindcast_skill(run: Run) -> Results:
    return {
        "hindcast.mase": ({name: skill.mase for name, skill in hindcasts(run).items()}, ""),
        "hindcast.n_years": ({name: len(skill.table) for name, skill in hindcasts(run).items()}, "count"),
    }
