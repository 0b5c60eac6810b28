import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.errors import MethodError
from caleta.fishery.gear import swept_area
from caleta.fishery.trawl_survey import estimate_density, resample_surveys, stratified_biomass
from support import reference

ESTIMATORS = "mean", "median", "ratio", "delta"


def test_ocean_perch_matches_r():
    case = reference("survey_ocean_perch")
    hauls, areas = case.table("hauls"), case.table("strata").set_index("grouping_code")["area_km2"]
    hauls["swept_area"] = swept_area(hauls["doorspread_m"], hauls["tow_length_m"] / 1000)
    survey = stratified_biomass(hauls, areas, stratum="grouping_code", catch="catch_weight")
    computed = {"mean_density_kg_km2": survey.density, "mean_density_se": survey.density_se, "cv": survey.cv}
    computed |= {"biomass_t": survey.biomass / 1e3, "biomass_variance_t2": survey.variance / 1e6}
    for row in survey.strata.itertuples():
        computed[f"mean_density_kg_km2.stratum{row.Index}"] = row.density
        computed[f"mean_density_se.stratum{row.Index}"] = row.density_se
    case.check(computed)


@pytest.mark.parametrize(
    ("estimator", "catch", "area", "density", "error"),
    [
        ("mean", [2, 8], [1, 2], 3, 1),
        ("ratio", [2, 8], [1, 2], 10 / 3, 8 / 9),  # residuals ±4/3, mean area 1.5
        ("delta", [0, 0, 0], 1, 0, 0),
        ("delta", [0, 0, 6], 1, 2, 2),
        ("delta", [2, 8], 1, 5, 3),  # for two values the series is cosh, which gives the plain mean
    ],
)
def test_estimators_by_arithmetic(estimator, catch, area, density, error):
    found = estimate_density(catch, area, estimator)
    assert (found.density, found.standard_error) == pytest.approx((density, error))
    assert estimate_density(catch, area, estimator, 0.75).standard_error == pytest.approx(error / 2)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_estimators_and_their_errors_are_right_on_average(estimator):
    random, shape = np.random.default_rng(0), (2000, 100)
    area = random.uniform(0.5, 1.5, shape)
    catch = area * random.lognormal(0, 1, shape) * (random.uniform(size=shape) < 0.8)
    found = pd.DataFrame([vars(estimate_density(*survey, estimator)) for survey in zip(catch, area, strict=True)])
    # The median is the 0.375 quantile of the positive hauls.
    truth = np.exp(-0.31864) if estimator == "median" else 0.8 * np.exp(0.5)
    assert found["density"].mean() == pytest.approx(truth, rel=0.015)
    assert np.sqrt((found["standard_error"] ** 2).mean()) == pytest.approx(found["density"].std(), rel=0.08)


@pytest.mark.parametrize("estimator", ["mean", "ratio", "delta"])
def test_limits_cover_the_true_biomass(estimator):
    random, stratum, covered = np.random.default_rng(0), np.repeat([0, 1, 2], 30), []
    truth = (100 * 1 + 50 * 3 + 20 * 8) * 0.8 * np.exp(0.5) / 0.5
    for _ in range(400):
        area = random.uniform(0.5, 1.5, 90)
        catch = area * np.array([1, 3, 8])[stratum] * random.lognormal(0, 1, 90) * (random.uniform(size=90) < 0.8)
        hauls = pd.DataFrame({"stratum": stratum, "catch": catch, "swept_area": area})
        survey = stratified_biomass(hauls, {0: 100, 1: 50, 2: 20}, estimator, catchability=0.5)
        covered.append(survey.lower < truth < survey.upper)
    assert np.mean(covered) == pytest.approx(0.95, abs=0.033)


def test_virtual_surveys_weigh_cells_equally():
    # Ten cells of density 1 to 10, the richest fished 91 times. Five of ten have variance (1 - 1/2) 9.167 / 5.
    cell = np.r_[1:11, [10] * 90]
    surveys = resample_surveys(2.0 * cell, 2, cell, surveys=4000)
    assert surveys.hauls_per_survey == 5
    assert list(surveys.summary.loc["ratio", ["mean", "sd"]]) == pytest.approx([5.5, 0.9574], rel=0.03)
    assert surveys.draws.equals(resample_surveys(2.0 * cell, 2, cell, surveys=4000).draws)


def test_any_haul_of_a_cell_may_be_drawn():
    assert set(resample_surveys([0, 10, 2, 20], 1, list("abab"), fraction=1).draws["mean"]) == {5, 6, 10, 11}


@given(st.lists(st.integers(0, 500), min_size=2, max_size=30), st.floats(1e-3, 1e3), st.sampled_from(ESTIMATORS))
def test_density_follows_the_unit_of_area(catch, area, estimator):
    plain = estimate_density(catch, 1, estimator).density
    assert area * estimate_density(catch[::-1], area, estimator).density == pytest.approx(plain)


@pytest.mark.parametrize(
    ("strata", "message"), [("aaab", "b has 1"), ("aaaa", "b has 0"), ("aabbc", "c has hauls but no area")]
)
def test_strata_must_match_and_be_sampled(strata, message):
    with pytest.raises(MethodError, match=message):
        stratified_biomass(pd.DataFrame({"stratum": list(strata), "catch": 1, "swept_area": 1}), {"a": 1, "b": 1})
