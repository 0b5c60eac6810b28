"""The one-season model in each region: at the published parameters (run A), and refitted to the catch (run B)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from caleta import Assessment, InputError, Results, Run, step
from caleta.biology.growth import VonBertalanffy
from caleta.biology.length_weight import weight_at_length
from caleta.errors import MethodError
from caleta.fishery.monitoring import moving_average
from caleta.fitting.health import Health, Problem
from caleta.models.equilibrium_catch import (
    EquilibriumFit,
    EquilibriumStock,
    Exploitation,
    equilibrium_stock,
    fit_equilibrium_catch,
)

from . import inputs
from .inputs import compositions, keyed, official_catch, published_parameters, regions
from .monitoring import by_class, length_weight, percentage, summed

stock = Assessment(
    settings={"selectivity_exponent_lowest": 0.3, "selectivity_exponent_highest": 2, "misfit_limit": 0.2}
)

_COLUMNS = {"recruits": "recruits_n", "full_f": "f_full_per_yr", "a": "sel_a", "b": "sel_b", "c": "sel_c"}


@dataclass(frozen=True)
class RegionData:
    """What the model takes from one region. ``catch`` is indexed by the lower limit of the class."""

    edges: np.ndarray
    catch: pd.Series
    growth: VonBertalanffy
    natural_mortality: float


@dataclass(frozen=True)
class RegionRun:
    """``classes`` has the observed and predicted catch, selectivity, F, numbers, biomass and legality of each."""

    exploitation: Exploitation
    classes: pd.DataFrame
    health: Health


@step
def region_data(run: Run, region: str) -> RegionData:
    """The catch as the original prepared it: smoothed, trimmed, and then raised to the region's official landings."""
    table, parameters = compositions(run)[region], published_parameters(run).loc[region]
    first, last = np.flatnonzero(table["catch_n"])[[0, -1]]
    smoothed = pd.Series(moving_average(table["catch_n"], int(parameters["smoothing_classes"])), table.index)
    catch = smoothed.iloc[first : last + 1]
    edges = np.append(catch.index, table["length_upper_mm"].iloc[last])
    if not parameters["linf_mm"] > edges[-1]:
        raise InputError(
            f"{inputs.PARAMETERS.file}, region {region}, column linf_mm: expected a number above {edges[-1]:g} "
            f"(the largest length caught), found '{parameters['linf_mm']:g}'."
        )
    total = official_catch(run).get(region, 0)
    if not total:
        run.warn(f"Region {region} has no winter catch in {inputs.QUOTA.file}; its catch at length is not raised.")
        total = table["catch_n"].sum()
    growth = VonBertalanffy(parameters["linf_mm"], parameters["k_per_yr"])
    return RegionData(edges, catch * total / catch.sum(), growth, parameters["m_per_yr"])


def is_legal(run: Run, lower_limits: Any) -> np.ndarray:
    """A class is legal only where all of it is."""
    return np.asarray(lower_limits) >= run.parameter("minimum_legal_length_mm", above=0)


def class_weights(run: Run, region: str, edges: np.ndarray) -> np.ndarray:
    """Grams at each midpoint."""
    return weight_at_length((edges[:-1] + edges[1:]) / 2, *length_weight(run).loc[region])


def fit_region(run: Run, region: str, data: RegionData, m_factor: float = 1, **options: Any) -> EquilibriumFit:
    lowest = run.parameter("selectivity_exponent_lowest", above=0)
    bounds = lowest, run.parameter("selectivity_exponent_highest", above=lowest)
    mortality = data.natural_mortality * m_factor
    try:
        return fit_equilibrium_catch(data.edges, data.catch, data.growth, mortality, exponent_bounds=bounds, **options)
    except MethodError as error:
        raise InputError(f"{inputs.CATCH.file}, region {region}: {error}") from None


def _classes(run: Run, region: str, data: RegionData, modelled: EquilibriumStock) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "upper": data.edges[1:],
            "observed": data.catch,
            "predicted": modelled.catch,
            "selectivity": modelled.selectivity,
            "f": modelled.fishing_mortality,
            "z": modelled.fishing_mortality + data.natural_mortality,
            "entering": modelled.entering,
            "mean_n": modelled.mean_abundance,
            "biomass_t": modelled.mean_abundance * class_weights(run, region, data.edges) / 1e6,
            "legal": is_legal(run, data.catch.index),
        }
    )


def given_parameters(run: Run, region: str) -> dict[str, float]:
    row = published_parameters(run).loc[region]
    return {name: float(row[column]) for name, column in _COLUMNS.items() if pd.notna(row[column])}


@step
def run_a(run: Run, region: str) -> RegionRun:
    """The model at the given parameters; any that are blank are fitted."""
    data, given = region_data(run, region), given_parameters(run, region)
    if len(given) == len(_COLUMNS):
        exploitation, health = Exploitation(**given), Health()
    else:
        fitted = fit_region(run, region, data, held=given)
        exploitation, health = fitted.exploitation, fitted.fit.health
    modelled = equilibrium_stock(data.edges, data.growth, data.natural_mortality, exploitation)
    # Given parameters do not follow new catches, so say when they no longer describe them.
    if np.linalg.norm(modelled.catch - data.catch) > run.parameter("misfit_limit", above=0) * np.linalg.norm(
        data.catch
    ):
        health = health.adding([Problem("misfit")])
    return RegionRun(exploitation, _classes(run, region, data, modelled), health)


@step
def refit(run: Run, region: str, m_factor: float) -> EquilibriumFit:
    return fit_region(run, region, region_data(run, region), m_factor)


@step
def run_b(run: Run, region: str) -> RegionRun:
    fitted = refit(run, region, 1.0)
    return RegionRun(
        fitted.exploitation, _classes(run, region, region_data(run, region), fitted.stock), fitted.fit.health
    )


@step
def mean_weights(run: Run) -> pd.Series:
    """Grams of a landed animal: the sample's mean or, without one, that of the weighed classes of the catch."""
    sampled, weights = inputs.by_region(run, inputs.WEIGHTS)["mean_g"], {}
    for name in regions(run):
        if name in sampled:
            weights[name] = sampled[name]
        else:
            run.warn(f"Region {name} is not in {inputs.WEIGHTS.file}; its mean weight comes from {inputs.CATCH.file}.")
            weighed = compositions(run)[name].query("catch_kg > 0 and catch_n > 0")
            weights[name] = 1e3 * weighed["catch_kg"].sum() / weighed["catch_n"].sum() if len(weighed) else np.nan
    return pd.Series(weights)


def _totals(run: Run, runs: dict[str, RegionRun]) -> pd.DataFrame:
    table = pd.DataFrame.from_dict(
        {
            name: {
                "abundance_n": one.classes["mean_n"].sum(),
                "legal_abundance_n": one.classes.query("legal")["mean_n"].sum(),
                "biomass_at_length_t": one.classes["biomass_t"].sum(skipna=False),
                "recruits_n": one.exploitation.recruits,
                "f_full": one.exploitation.full_f,
                "ssq": ((one.classes["observed"] - one.classes["predicted"]) ** 2).sum(),
            }
            for name, one in runs.items()
        },
        orient="index",
    )
    tonnes = mean_weights(run) / 1e6
    return table.assign(biomass_t=table["abundance_n"] * tonnes, legal_biomass_t=table["legal_abundance_n"] * tonnes)


@step
def totals_a(run: Run) -> pd.DataFrame:
    return _totals(run, {name: run_a(run, name) for name in regions(run)})


@step
def totals_b(run: Run) -> pd.DataFrame:
    return _totals(run, {name: run_b(run, name) for name in regions(run)})


def _stock_results(prefix: str, totals: pd.DataFrame) -> Results:
    results = {
        f"{prefix}.f_full": (keyed(totals["f_full"]), "1/year"),
        f"{prefix}.ssq": (keyed(totals["ssq"]), "individuals^2"),
    }
    for name in ("abundance_n", "legal_abundance_n", "recruits_n"):
        results |= summed(f"{prefix}.{name}", totals[name], "individuals")
    for name in ("biomass_t", "legal_biomass_t", "biomass_at_length_t"):
        results |= summed(f"{prefix}.{name}", totals[name], "t")
    return results


def _national_health(run: Run, prefix: str) -> Health:
    """Each kind of problem once, with the list of the regions that have it as its one subject."""
    model = {"act": run_a, "refit": run_b}[prefix]
    found: dict[Any, dict[str, None]] = {}
    for name in regions(run):
        for problem in model(run, name).health.problems:
            found.setdefault(problem.kind, {})[name] = None
    return Health(tuple(Problem(kind, (", ".join(names),)) for kind, names in found.items()))


@step
def f_on_a_bound(run: Run) -> list[str]:
    """Regions where a bound holds more than the shape of the selectivity, in either run."""
    return [
        name
        for name in regions(run)
        for problem in {*run_a(run, name).health.problems, *run_b(run, name).health.problems}
        if problem.kind == "bound" and {"full_f", "recruits"} & set(problem.subjects)
    ]


@stock.results("act.input_catch_n", "act.catch_n", "comp.undersize_pct")
def input_catch(run: Run) -> Results:
    catches = {name: region_data(run, name).catch for name in regions(run)}
    totals = pd.Series({name: catch.sum() for name, catch in catches.items()})
    undersize = pd.Series({name: catch[~is_legal(run, catch.index)].sum() for name, catch in catches.items()})
    return {
        "act.input_catch_n": (by_class(catches), "individuals"),
        **summed("act.catch_n", totals, "individuals"),
        **percentage("comp.undersize_pct", undersize, totals),
    }


@stock.results("act")
def published_run(run: Run) -> Results:
    return _stock_results("act", totals_a(run)) | {
        "act.regions": (len(regions(run)), "count"),
        "act.regions_left_out": (len(inputs.left_out(run)), "count"),
        "act.health": (_national_health(run, "act"), "flag"),
    }


@stock.results("act.f", "act.mean_n")
def published_run_by_class(run: Run) -> Results:
    classes = {name: run_a(run, name).classes for name in regions(run)}
    return {
        "act.f": (by_class({name: table["f"] for name, table in classes.items()}), "1/year"),
        "act.mean_n": (by_class({name: table["mean_n"] for name, table in classes.items()}), "individuals"),
    }


@stock.results("refit")
def refitted_run(run: Run) -> Results:
    return _stock_results("refit", totals_b(run)) | {
        "refit.abundance_cv": (keyed({name: refit(run, name, 1.0).abundance_cv for name in regions(run)}), "ratio"),
        "refit.health": (_national_health(run, "refit"), "flag"),
    }
