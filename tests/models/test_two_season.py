from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError
from caleta.models.two_season import SeasonDesign, SeasonParameters, project_seasons, simulate_catches
from caleta.models.two_season_fit import fit_two_seasons, solve_backwards

DESIGN = SeasonDesign(VonBertalanffy(178, 0.152), 80, 25, 0.5, (0.0137, 0.0219))
TRUTH = SeasonParameters(2e6, f0=0.2, f1=24, f2=24, natural_mortality=0.2, a=8.6, b=0.3, c=1.17)
START = SeasonParameters(3e6, f0=0.3, f1=15, f2=15, natural_mortality=0.2, a=7, b=0.5, c=1)
SEASONS = project_seasons(DESIGN, TRUTH)
KNOWN_M = {"natural_mortality": 0.2}


def kinds(health):
    return {problem.kind for problem in health.problems}


def test_every_cohort_grows_one_class_between_seasons():
    assert DESIGN.growth.years_between(DESIGN.edges[:-2], DESIGN.edges[1:-1]) == pytest.approx(0.5)


@given(st.floats(0.05, 1), st.floats(0, 50), st.sampled_from(["exact", "approximate"]))
def test_animals_are_caught_or_die_or_reach_the_second_season(natural, f1, form):
    seasons = project_seasons(DESIGN, replace(TRUTH, natural_mortality=natural, f1=f1), form)
    survivors = (seasons.abundance[0] - seasons.catch[0]).sum() * np.exp(-natural * (0.5 - 0.0137))
    assert seasons.abundance[1].sum() == pytest.approx(survivors + TRUTH.recruits)


def test_an_unfished_stock_is_a_geometric_series():
    total = project_seasons(DESIGN, replace(TRUTH, f0=0), "exact").abundance[0].sum()
    assert total == pytest.approx(2e6 / (1 - np.exp(-0.1)))


def test_regrouping_shares_by_width_and_keeps_the_largest_animals():
    regrouped = DESIGN.regroup(np.arange(70, 191), np.ones(120))
    assert regrouped[:-1] == pytest.approx(np.diff(DESIGN.edges)[:-1])
    assert regrouped.sum() == pytest.approx(110)


def test_the_fit_recovers_all_eight_parameters_from_exact_catches():
    fitted = fit_two_seasons(DESIGN, SEASONS.catch, replace(START, natural_mortality=0.12))
    assert asdict(fitted.parameters) == pytest.approx(asdict(TRUTH), rel=1e-4)
    assert fitted.degrees_of_freedom == 42


def test_intervals_cover_the_simulated_abundance():
    covered = []
    for generator in np.random.default_rng(1).spawn(100):
        catch = simulate_catches(DESIGN, TRUTH, 0.05, generator)
        row = fit_two_seasons(DESIGN, catch, START, variance=catch**2, held=KNOWN_M).tidy().loc["abundance_1"]
        covered.append(row["lower"] < SEASONS.abundance[0].sum() < row["upper"])
    # Three binomial standard errors below 95 %.
    assert np.mean(covered) > 0.885


def test_light_fishing_leaves_the_scale_unknown_and_a_penalty_supplies_it():
    light = replace(TRUTH, f1=0.8, f2=1)
    catch = simulate_catches(DESIGN, light, 0.05, np.random.default_rng(2))
    options = {"start": replace(START, f1=0.5, f2=0.5), "variance": (0.05 * catch) ** 2, "held": KNOWN_M}
    assert "poorly_determined" in kinds(fit_two_seasons(DESIGN, catch, **options).health)
    guided = fit_two_seasons(DESIGN, catch, penalties={"f1": (0.8, 0.01)}, **options)
    assert guided.parameters.recruits == pytest.approx(2e6, rel=0.1)


def test_the_backward_solution_finds_the_simulated_stock():
    solution = solve_backwards(DESIGN, SEASONS.catch, START)
    assert solution.health.ok
    assert solution.f1 == pytest.approx(24, rel=1e-4)
    # Only their sum is known for the last two classes, but they are equally selected.
    assert solution.abundance == pytest.approx(SEASONS.abundance, rel=1e-3)


def test_the_backward_solution_says_when_one_f_cannot_explain_both_seasons():
    catch = project_seasons(DESIGN, replace(TRUTH, f1=0.8, f2=1)).catch
    assert "not_converged" in kinds(solve_backwards(DESIGN, catch, START).health)
    assert solve_backwards(DESIGN, catch, replace(TRUTH, f2=1), equal_f=False).f1 == pytest.approx(0.8, rel=1e-4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(DESIGN, first_length=200), "below L∞"),
        (lambda: replace(DESIGN, durations=(0.6, 0.1)), "before the second starts"),
        (lambda: project_seasons(DESIGN, TRUTH, "rough"), "exact or approximate"),
        (lambda: fit_two_seasons(DESIGN, SEASONS.catch[0], START), "2 seasons of 25 classes"),
        (lambda: fit_two_seasons(DESIGN, SEASONS.catch, START, variance=0), "positive variance"),
        (lambda: fit_two_seasons(DESIGN, SEASONS.catch, START, penalties={"m": (1, 1)}), "Each penalty"),
        (lambda: solve_backwards(DESIGN, SEASONS.catch * (np.arange(25) != 9), START), "catch in every class"),
    ],
)
def test_impossible_inputs_are_refused(call, message):
    with pytest.raises(MethodError, match=message):
        call()
