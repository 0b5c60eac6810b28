"""The fit, and the population that it estimates."""

from collections.abc import Callable, Mapping

import pandas as pd

from caleta._arrays import Array, ArrayLike
from caleta.assessment import Results, Run, step
from caleta.assessment.chains._health import warn_of_problems
from caleta.assessment.chains._length_model._chain import chain
from caleta.assessment.chains._length_model.inputs import SURVEY, model_data
from caleta.assessment.chains._length_model.options import model_options
from caleta.errors import MethodError
from caleta.models.length_model import Control, LengthData, LengthFit, Options, Population, find_optima

# The spread of growth is where this likelihood tends to have more than one optimum.
BETA_STARTS = (0.12, 0.15, 0.20, 0.25, 0.35)
SERIES: Mapping[str, tuple[Callable[[Population], Array], str]] = {
    "total_biomass_t": (lambda population: population.total_biomass, "t"),
    "mature_biomass_t": (lambda population: population.mature_biomass, "t"),
    "ssb_t": (lambda population: population.spawning_biomass, "t"),
    "recruits_millions": (lambda population: population.recruits, "millions"),
    "f": (lambda population: population.f, "1/year"),
}
_LENGTH_PARAMETERS = ("l50_", "d_", "peak_", "rise_", "fall_", "recruit_length", "recruit_sd", "linf")


def parameter_unit(name: str) -> str:
    units = {"r_mean": "millions", "q_cpue": "1/trip"} | dict.fromkeys(("f", "k", "natural_mortality"), "1/year")
    return "cm" if name.startswith(_LENGTH_PARAMETERS) else units.get(name.partition("[")[0], "")


def search(data: LengthData, options: Options) -> list[LengthFit]:
    """The distinct optima from the standard starts, best first."""
    beta = options.controls.get("beta", Control())
    own = [] if beta.start is None else [{"beta": beta.start}]
    return find_optima(data, options, [{}] if beta.fixed else [*own, *({"beta": start} for start in BETA_STARTS)])


@step
def optima(run: Run) -> list[LengthFit]:
    return search(model_data(run), model_options(run))


@step
def base_fit(run: Run) -> LengthFit:
    """The best optimum. One with no covariance gives no risk, and so is refused."""
    fit = optima(run)[0]
    if fit.undetermined:
        raise MethodError(
            f"The data do not determine {', '.join(fit.undetermined)}, so the fit has no standard errors and gives no "
            "advice. Check the data and their units, or fix those parameters or give them priors in "
            "model_parameters.csv."
        )
    return fit


def by_year(fit: LengthFit, values: ArrayLike) -> pd.Series:
    return pd.Series(values, index=fit.data.years)


def parameter_results(prefix: str, fit: LengthFit) -> Results:
    """The objective, its terms, and every parameter but the yearly F, which is among the series."""
    values = {name: value for name, value in fit.population.parameters.items() if not name.startswith("f[")}
    return {
        f"{prefix}.objective": (fit.objective, ""),
        f"{prefix}.n_parameters": (len(fit.estimates), "count"),
        f"{prefix}.n_free_parameters": (len(fit.free_names), "count"),
        **{f"{prefix}.nll.{name}": (term, "") for name, term in fit.components.items()},
        **{f"{prefix}.{name}": (value, parameter_unit(name)) for name, value in values.items()},
    }


def series_results(prefix: str, fit: LengthFit) -> Results:
    population = fit.population
    mature = population.mature_biomass
    return {f"{prefix}.{name}": (by_year(fit, of(population)), unit) for name, (of, unit) in SERIES.items()} | {
        f"{prefix}.mature_biomass_decline": (1 - mature[-1] / mature[0], "fraction"),
        f"{prefix}.ssb0_dynamic_t": (by_year(fit, population.dynamic_unfished_biomass), "t"),
        f"{prefix}.ssb0_equilibrium_t": (population.equilibrium_unfished_biomass, "t"),
    }


@chain.results("model")
def extent(run: Run) -> Results:
    data = model_data(run)
    return {
        "model.first_year": (data.years[0], "calendar year"),
        "model.last_year": (data.years[-1], "calendar year"),
        "model.advice_year": (data.years[-1] + 1, "calendar year"),
        "model.n_years": (data.years.size, "count"),
        "model.n_classes": (data.lengths.size, "count"),
        "model.smallest_cm": (data.lengths[0], "cm"),
        "model.largest_cm": (data.lengths[-1], "cm"),
        "model.catch_t": (data.catch["value"], "t"),
        "model.n_observations": ({name: len(index.table) for name, index in data.indices.items()}, "count"),
    }


@chain.results("fit")
def parameters(run: Run) -> Results:
    return parameter_results("fit", base_fit(run))


@chain.results(*(f"fit.{name}" for name in (*SERIES, "mature_biomass_decline", "ssb0_dynamic_t", "ssb0_equilibrium_t")))
def series(run: Run) -> Results:
    return series_results("fit", base_fit(run))


@chain.results("fit.sd")
def standard_errors(run: Run) -> Results:
    fit = base_fit(run)
    errors = fit.delta(lambda population: [of(population) for of, _ in SERIES.values()])[1]
    results: Results = {f"fit.sd.{name}": (error, parameter_unit(name)) for name, error in fit.standard_errors.items()}
    return results | {
        f"fit.sd.{name}": (by_year(fit, error), unit)
        for (name, (_, unit)), error in zip(SERIES.items(), errors, strict=True)
    }


@chain.results("fit.health")
def health(run: Run) -> Results:
    fit = base_fit(run)
    warn_of_problems(run, "length model", fit.health)
    return {"fit.health": (fit.health, "flag")}


@chain.results("optima")
def distinct_optima(run: Run) -> Results:
    found = dict(enumerate(optima(run), 1))
    results: Results = {
        "optima.count": (len(found), "count"),
        "optima.objective": ({rank: fit.objective for rank, fit in found.items()}, ""),
    }
    for name in ("beta", f"q_{SURVEY}"):
        if name in found[1].population.parameters:
            results[f"optima.{name}"] = ({rank: fit.population.parameters[name] for rank, fit in found.items()}, "")
    return results | {
        f"optima.{name}": ({rank: of(fit.population)[-1] for rank, fit in found.items()}, unit)
        for name, (of, unit) in SERIES.items()
    }
