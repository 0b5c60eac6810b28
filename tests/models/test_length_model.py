from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caleta.errors import MethodError
from caleta.models.length_model import (
    Control,
    Index,
    LengthData,
    Options,
    Prior,
    Selectivity,
    find_optima,
    fit_length_model,
)
from length_stock import LENGTHS, OPTIONS, TRUTH, simulate


@pytest.fixture(scope="module")
def stock():
    return simulate(1)


@pytest.fixture(scope="module")
def fit(stock):
    return fit_length_model(stock.data, OPTIONS)


def test_nearly_exact_data_give_back_the_truth():
    stock = simulate(2, cv=0.002, sample=10**6)
    fit = fit_length_model(stock.data, OPTIONS)
    assert {name: fit.estimates[name] for name in TRUTH} == pytest.approx(TRUTH, rel=0.02)
    assert fit.population.total_biomass == pytest.approx(stock.biomass, rel=0.02)
    assert fit.population.f == pytest.approx(stock.f, rel=0.02)


def test_intervals_cover_the_truth_at_about_their_rate():
    covered = []
    for seed in range(25):
        stock = simulate(seed)
        fit = fit_length_model(stock.data, OPTIONS)
        assert fit.converged
        biomass, error = fit.delta(lambda population: population.total_biomass)
        covered.append(np.abs(biomass - stock.biomass) < 1.96 * error)
    assert 0.87 < np.mean(covered) < 0.995


def test_freed_life_history_is_recovered():
    wrong = replace(OPTIONS, linf=66.0, k=0.25, natural_mortality=0.35)
    freed = wrong.controlling(dict.fromkeys(("linf", "k", "natural_mortality"), Control(fixed=False)))
    estimates = fit_length_model(simulate(3, cv=0.01, sample=10**5).data, freed).estimates
    assert [estimates[name] for name in freed.controls] == pytest.approx([62, 0.3, 0.45], rel=0.04)


def test_gaps_a_closure_and_a_further_index(stock):
    data = stock.data
    catch = data.catch.copy()
    catch.loc[1995, "value"] = np.nan
    total = pd.DataFrame({"value": 3 * stock.biomass, "cv": 0.05, "time": 0.0}, data.years)
    indices = {"survey": replace(data.indices["survey"], table=data.indices["survey"].table[::3])}
    samples = {gear: replace(one, frequencies=one.frequencies[1::2]) for gear, one in data.compositions.items()}
    gappy = LengthData(data.biology, catch, indices | {"total": Index(total, "all")}, samples)
    fit = fit_length_model(gappy, OPTIONS)
    assert fit.estimates["q_total"] == pytest.approx(3, rel=0.2)
    assert fit.estimates["f[1995]"] == pytest.approx(stock.f[5], rel=0.35)

    closed = fit_length_model(replace(gappy, catch=catch.fillna(0)), OPTIONS)
    assert "f[1995]" not in closed.estimates
    assert closed.predicted["catch"][1995] == pytest.approx(0, abs=1e-6)


def test_a_prior_combines_with_the_data_as_two_normals_do(stock, fit):
    estimate, error = fit.estimates["q_survey"], fit.standard_errors["q_survey"]
    prior = Prior(estimate, error / estimate)
    informed = fit_length_model(stock.data, OPTIONS.controlling({"q_survey": Control(prior=prior)}))
    assert informed.standard_errors["q_survey"] == pytest.approx(error / 2**0.5, rel=1e-3)


def test_deviations_sum_to_zero_around_a_fixed_one(stock):
    held = OPTIONS.controlling({"recruit_dev[2004]": Control(start=0.5, fixed=True)})
    deviations = fit_length_model(stock.data, held).population.recruit_deviations
    assert (deviations[-1], deviations.sum()) == pytest.approx((0.5, 0))


@settings(max_examples=5)
@given(st.floats(-6, 6))
def test_the_unit_of_the_catch_scales_the_stock_and_nothing_else(stock, fit, power):
    catch = stock.data.catch.assign(value=stock.data.catch["value"] * 10**power)
    scaled = fit_length_model(replace(stock.data, catch=catch), OPTIONS).population
    assert scaled.total_biomass == pytest.approx(fit.population.total_biomass * 10**power, rel=1e-5)
    assert scaled.f == pytest.approx(fit.population.f, rel=1e-5)


@pytest.mark.parametrize("convention", ["integrated", "density", "upward"])
def test_growth_keeps_every_fish_and_shrinks_none(stock, convention):
    options = replace(OPTIONS, linf=55.0, growth_matrix=convention)
    growth = fit_length_model(
        stock.data, options.controlling({"beta": Control(start=0.03, fixed=True)})
    ).population.transition
    assert growth.sum(axis=1) == pytest.approx(1)
    assert not np.tril(growth, -1).any()
    # From 12 cm the mean increment is 43 (1 - exp(-0.3)) = 11.1 cm, which ends in the class of 24 cm.
    assert growth[0].argmax() == 4
    assert (growth[14, 14] == 0) == (convention == "upward")


def test_starts_that_agree_give_one_healthy_optimum(stock):
    (only,) = find_optima(stock.data, OPTIONS, [{"beta": 0.2}, {"beta": 0.4}])
    assert only.health.ok
    assert sum(only.components.values()) == pytest.approx(only.objective)


def test_a_bound_and_a_misfit_are_flagged(stock):
    capped = fit_length_model(stock.data, OPTIONS.controlling({"beta": Control(upper=0.2)}))
    assert ("bound", ("beta",)) in [(problem.kind, problem.subjects) for problem in capped.health.problems]
    assert capped.standard_errors["beta"] == 0

    survey = stock.data.indices["survey"]
    wild = replace(survey, table=survey.table.assign(value=survey.table["value"] * np.resize([0.1, 10], 15)))
    problems = fit_length_model(replace(stock.data, indices={"survey": wild}), OPTIONS).health.problems
    assert any(problem.kind == "misfit" and "survey" in problem.subjects for problem in problems)


def test_impossible_requests_are_refused(stock):
    with pytest.raises(MethodError, match="at least 3 years"):
        stock.data.up_to(1991)
    with pytest.raises(MethodError, match="consecutive"):
        replace(stock.data, catch=stock.data.catch.drop(1995))
    with pytest.raises(MethodError, match="lower bound of beta"):
        fit_length_model(stock.data, OPTIONS.controlling({"beta": Control(lower=2)}))
    with pytest.raises(MethodError, match="growth matrix"):
        Options(60, 0.3, 0.4, growth_matrix="gamma")


def test_domed_blocks_and_a_beverton_holt_curve_give_back_the_truth():
    def dome(peak, rise, fall):
        return np.exp(-(((LENGTHS - peak) / np.where(peak > LENGTHS, rise, fall)) ** 2) / 2)

    fleet = np.array([dome(38, 6, 14)] * 8 + [dome(31, 4, 20)] * 7)
    stock = simulate(4, cv=0.002, sample=10**6, fleet=fleet, steepness=0.6)
    blocks = {"fleet": Selectivity("half_normal", (1998,))}
    options = replace(OPTIONS, recruitment="beverton_holt", steepness=0.6, selectivity=blocks)
    fit = fit_length_model(stock.data, options.controlling({"fall_fleet": Control(start=10, fixed=False)}))
    population = fit.population
    assert population.selectivity["fleet"] == pytest.approx(fleet, abs=0.01)
    assert population.total_biomass == pytest.approx(stock.biomass, rel=0.02)
    assert fit.estimates["r_mean"] == pytest.approx(TRUTH["r_mean"], rel=0.02)
    # Steepness is the share of recruitment left at a fifth of the unfished spawning biomass.
    expected = [population.expected_recruits(share * population.equilibrium_unfished_biomass) for share in (0.2, 1)]
    assert expected == pytest.approx(np.array([0.6, 1]) * fit.estimates["r_mean"])


def test_a_peel_left_with_one_block_keeps_that_blocks_control(stock):
    options = replace(OPTIONS, selectivity={"fleet": Selectivity(changes=(2002,))})
    held = options.controlling({"l50_fleet[1990]": Control(start=30, fixed=True)})
    assert fit_length_model(stock.data.up_to(2001), held).population.parameters["l50_fleet"] == pytest.approx(30)


def test_a_half_normal_is_flat_beyond_its_peak_in_any_unit_of_length(stock):
    data, finer = stock.data, 20 * LENGTHS
    samples = {
        gear: replace(one, frequencies=one.frequencies.set_axis(finer, axis=1))
        for gear, one in data.compositions.items()
    }
    options = replace(OPTIONS, linf=20 * OPTIONS.linf, selectivity={"fleet": Selectivity("half_normal")})
    fit = fit_length_model(replace(data, biology=data.biology.set_axis(finer), compositions=samples), options)
    assert fit.population.selectivity["fleet"][-1, -1] == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("maturity", [np.nan, 50.0, -0.1])
def test_a_maturity_that_is_no_proportion_is_refused(stock, maturity):
    biology = stock.data.biology.copy()
    biology.loc[LENGTHS[3], "maturity"] = maturity
    with pytest.raises(MethodError, match="proportion mature"):
        replace(stock.data, biology=biology)
