"""The two-season model: the original's worked example, and fits to seasons simulated from it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from caleta import Assessment, Column, InputError, Results, Rule, Run, Schema, step
from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError
from caleta.models.two_season import (
    SeasonDesign,
    SeasonParameters,
    Seasons,
    project_seasons,
    recruits_from_density,
    simulate_catches,
)
from caleta.models.two_season_fit import TwoSeasonFit, fit_two_seasons, solve_backwards

seasons = Assessment(settings={"simulation_seed": 1993, "simulation_cv": 0.05, "simulation_removal": 0.28})

EXAMPLE = Schema(
    "two_season_example.csv",
    [Column("name", "text"), Column("value", above=0)],
    key=["name"],
    rules=[Rule("value", "a whole number", lambda table: (table["name"] != "n_classes") | (table["value"] % 1 == 0))],
)
FORMS = {"exact": "exact", "approx": "approximate"}
SCENARIOS = {"light": (False, True), "heavy": (True, True), "heavy_free_m": (True, False)}
"""Whether each simulated scenario fishes heavily, and whether its fit knows M."""


@step
def example(run: Run) -> tuple[SeasonDesign, SeasonParameters]:
    values = run.table(EXAMPLE).set_index("name")["value"]

    def read(*names: str) -> list[float]:
        for name in set(names) - set(values.index):
            raise InputError(f"{EXAMPLE.file}, column name: expected a row for {name}, found none.")
        return values[list(names)].tolist()

    first_length, classes, interval, *durations = read(
        "first_length_mm", "n_classes", "dt_yr", "season1_yr", "season2_yr"
    )
    try:
        growth = VonBertalanffy(*read("linf_mm", "k_per_yr"))
        design = SeasonDesign(growth, first_length, int(classes), interval, tuple(durations))
    except MethodError as error:
        raise InputError(f"{EXAMPLE.file}: {error}") from None
    rates = read("f0_per_yr", "f1_per_yr", "f2_per_yr", "m_per_yr")
    shape, (density,) = read("sel_a", "sel_b", "sel_c"), read("density_first_n_per_mm")
    first_mortality = design.selectivity(*shape)[0] * rates[0] + rates[-1]
    return design, SeasonParameters(recruits_from_density(design, density, first_mortality), *rates, *shape)


@step
def example_seasons(run: Run, form: str) -> Seasons:
    return project_seasons(*example(run), FORMS[form])


@seasons.results("act2")
def example_results(run: Run) -> Results:
    results: Results = {}
    for form in FORMS:
        one = example_seasons(run, form)
        for name, values in {
            "abundance_n": one.abundance.sum(axis=1),
            "catch_n": one.catch.sum(axis=1),
            "plus_group_n": one.abundance[:, -1],
        }.items():
            results[f"act2.{form}.{name}"] = pd.Series(values, [1, 2]), "individuals"
    return results


def truth(run: Run, heavy: bool) -> SeasonParameters:
    """The example, or the same with one F in both seasons, which takes a set share of selected animals in the first."""
    design, parameters = example(run)
    if not heavy:
        return parameters
    f = -np.log1p(-run.parameter("simulation_removal", above=0, at_most=0.95)) / design.durations[0]
    return replace(parameters, f1=f, f2=f)


def _wrong_start(true: SeasonParameters) -> SeasonParameters:
    return replace(true, recruits=1.5 * true.recruits, f0=1.5 * true.f0, f1=0.7 * true.f1, f2=0.7 * true.f2)


@step
def simulated_fit(run: Run, scenario: str) -> tuple[np.ndarray, TwoSeasonFit]:
    """Simulated catches, and the fit to them."""
    (heavy, known), design = SCENARIOS[scenario], example(run)[0]
    true, generator = truth(run, heavy), np.random.default_rng(run.integer("simulation_seed", at_least=0))
    catch = simulate_catches(design, true, run.parameter("simulation_cv", above=0, at_most=1), generator)
    held = {"natural_mortality": true.natural_mortality} if known else {}
    return catch, fit_two_seasons(design, catch, _wrong_start(true), variance=catch**2, held=held)


@seasons.results("simulated")
def simulated_results(run: Run) -> Results:
    first = pd.DataFrame({name: simulated_fit(run, name)[1].tidy().loc["abundance_1"] for name in SCENARIOS}).T
    return {
        "simulated.abundance_n": (first["estimate"], "individuals"),
        "simulated.lower_n": (first["lower"], "individuals"),
        "simulated.upper_n": (first["upper"], "individuals"),
        "simulated.cv_pct": (100 * first["standard_error"] / first["estimate"], "%"),
    }


@seasons.results("simulated.backward")
def backward_results(run: Run) -> Results:
    """The backward solution of the heavy scenario, from its exact catches and from those with errors."""
    design, true = example(run)[0], truth(run, heavy=True)
    catches = {"exact": project_seasons(design, true).catch, "noisy": simulated_fit(run, "heavy")[0]}
    solutions = {name: solve_backwards(design, catch, _wrong_start(true)) for name, catch in catches.items()}
    return {
        "simulated.backward.true_f": (true.f1, "1/year"),
        "simulated.backward.f": ({name: one.f1 for name, one in solutions.items()}, "1/year"),
        "simulated.backward.sound": ({name: one.health.ok for name, one in solutions.items()}, "flag"),
    }
