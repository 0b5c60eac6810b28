import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from caleta.errors import MethodError
from caleta.fishery import _tweedie
from caleta.fishery.cpue import standardise
from support import reference

YEARS = pd.Series([10.0, 14, 8, 5], index=range(2001, 2005))
FAMILIES = "lognormal", "gamma", "delta_lognormal", "delta_gamma", "tweedie"


def simulated_trips(family, count=800, seed=0):
    """Small vessels expect YEARS and large ones twice that. The fleet turns from small to large."""
    random = np.random.default_rng(seed)
    year = random.integers(4, size=count)
    large = random.uniform(size=count) < 0.2 + 0.2 * year
    mean = YEARS.to_numpy()[year] * (1 + large)
    chance = 1 / (1 + np.exp(-1.5 + 0.3 * year - 0.5 * large)) if "delta" in family else 1
    if family == "tweedie":  # power 1.4, dispersion 3
        catch = random.gamma(1.5 * random.poisson(mean**0.6 / 1.8), 1.2 * mean**0.4)
    else:
        noise = random.gamma(2, 0.5, count) if "gamma" in family else random.lognormal(-0.32, 0.8, count)
        catch = mean * noise * (random.uniform(size=count) < chance)
    size, zone = np.where(large, "large", "small"), random.choice(["north", "south"], count)
    return pd.DataFrame({"year": YEARS.index[year], "size": size, "zone": zone, "catch": catch})


def true_index(family):
    return YEARS / (1 + np.exp(-1.5 + 0.3 * np.arange(4))) if "delta" in family else YEARS


@pytest.fixture(scope="module")
def sardine():
    trips = reference("cpue_sardina_austral").table("cpue019")
    trips["zona"] = trips["AREA"].map({area: place // 3 + 1 for place, area in enumerate("ABCDEFGHI")})
    return trips.assign(year=trips["ano"], cb=trips["rangocb"]).dropna(subset=["zona", "cb"])


def fit_sardine(trips, family, catch="CPUE1", **options):
    factors = ["mes", "cb", "zona"]
    at = {factor: trips[factor].min() for factor in factors}
    return standardise(trips.dropna(subset=catch), family, factors, catch=catch, at=at, **options)


def test_every_answer_of_r_and_ifop_for_real_trips(sardine):
    tweedie = {"catch": "cpt", "power": 1.635903}
    fits = {family: fit_sardine(sardine, family) for family in ("gamma", "delta_gamma", "delta_lognormal")}
    fits["lognormal"] = fit_sardine(sardine, "lognormal", bias_correction=False)
    fits["tweedie"] = fit_sardine(sardine, "tweedie", **tweedie)
    pairs = [("zona", "mes"), ("zona", "year")]
    fits["tweedie_interactions"] = crossed = fit_sardine(sardine, "tweedie", interactions=pairs, **tweedie)
    computed = {}
    for name, fit in (fits | {"binomial": fits["delta_gamma"]}).items():
        part, column = ("presence", "presence") if name == "binomial" else ("rate", "index")
        values = dict(fit.summary.loc[part].rename({"records": "n"}))
        values |= {f"index.{year}": value for year, value in fit.index[column].items()}
        years = fit.coefficients.query(f"part == '{part}' and term == 'year'")
        values |= {f"year_coef_se.{row.level}": row.standard_error for row in years.itertuples()}
        computed |= {f"{source}{name}.{key}": value for key, value in values.items() for source in ("", "ifop.")}
    for name, fit in (("gamma", fits["gamma"]), ("tweedie", crossed)):
        for term, drop in fit.deviance_table().loc["rate", "deviance"].items():
            computed[f"ifop.{name}.deviance_drop.{term.replace(':', '_x_')}"] = drop
    reference("cpue_sardina_austral").check(computed)
    assert fits["delta_gamma"].separated == ("year 2017", "year 2020")
    assert np.isnan(computed["binomial.year_coef_se.2017"])
    assert len(crossed.empty_cells) == 1
    assert fits["gamma"].health.ok


@pytest.mark.parametrize("family", FAMILIES)
def test_limits_cover_the_truth_at_their_rate(family):
    truth, options = true_index(family), {"power": 1.4} if family == "tweedie" else {}
    covered = []
    for seed in range(100):
        index = standardise(simulated_trips(family, seed=seed), family, ["size"], at={"size": "small"}, **options).index
        relative = (truth / stats.gmean(truth)).between(index["relative_lower"], index["relative_upper"])
        covered.append([truth.between(index["lower"], index["upper"]).mean(), relative.mean()])
    # 400 intervals of each kind: three binomial standard errors.
    assert np.mean(covered, axis=0) == pytest.approx([0.95, 0.95], abs=0.033)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_right_model_recovers_the_index_and_has_normal_residuals(family):
    fit = standardise(simulated_trips(family, 20_000), family, ["size"], at={"size": "small"})
    assert fit.index["index"].to_numpy() == pytest.approx(true_index(family), rel=0.06)
    assert stats.kstest(fit.residuals(3000)["residual"], "norm").pvalue > 0.01
    assert fit.power == (pytest.approx(1.4, abs=0.015) if family == "tweedie" else None)
    assert fit.health.ok


def test_a_wrong_family_shows_in_the_residuals():
    fit = standardise(simulated_trips("gamma", 5000), "lognormal", ["size"])
    assert stats.kstest(fit.residuals()["residual"], "norm").pvalue < 1e-6


def test_effects_and_influence_follow_the_fleet():
    fit = standardise(simulated_trips("gamma", 40_000), "gamma", ["size", "zone"], at={"size": "small"})
    assert dict(fit.effects("size")["effect"]) == pytest.approx({"small": 1, "large": 2}, rel=0.03)
    # The share of large vessels runs from 0.2 to 0.8, around 0.5.
    assert fit.influence()["size"].to_numpy() == pytest.approx(2 ** np.array([-0.3, -0.1, 0.1, 0.3]), rel=0.015)
    table = fit.deviance_table().loc["rate"]
    assert table.loc["size", "p_value"] < 1e-9 < 0.01 < table.loc["zone", "p_value"]
    assert table["explained_pct"].sum() == pytest.approx(fit.summary.loc["rate", "explained_pct"])


def test_a_saturated_model_averages_cell_means_by_area():
    trips = simulated_trips("gamma")
    areas = {"zone": {"north": 3, "south": 1}}
    fit = standardise(trips, "gamma", ["zone"], interactions=[("year", "zone")], at=areas)
    means = trips.pivot_table("catch", "year", "zone")
    assert fit.index["index"].to_numpy() == pytest.approx(0.75 * means["north"] + 0.25 * means["south"])


def test_an_empty_cell_leaves_its_year_unknown():
    trips = simulated_trips("gamma").query("not (year == 2001 and zone == 'north')")
    fit = standardise(trips, "gamma", ["zone"], interactions=[("year", "zone")])
    assert fit.empty_cells == ("year 2001 × zone north",)
    assert list(fit.index["index"].isna()) == [True, False, False, False]
    assert fit.effects("zone")["effect"].notna().all()
    assert [problem.kind for problem in fit.health.problems] == ["poorly_determined"]


@pytest.mark.parametrize("family", ["tweedie", "delta_gamma"])
@pytest.mark.parametrize("year", [2001, 2003])
def test_a_year_without_catch_is_zero_and_leaves_the_others_alone(family, year):
    trips = simulated_trips(family)
    trips.loc[trips["year"] == year, "catch"] = 0
    fit, rest = (
        standardise(rows, family, ["size"], at={"size": "small"}) for rows in (trips, trips[trips.year != year])
    )
    assert fit.separated == (f"year {year}",)
    assert fit.index.loc[year, "index"] == 0
    assert np.isnan(fit.index.loc[year, "upper"])
    assert fit.index["index"].drop(year).to_numpy() == pytest.approx(rest.index["index"], rel=1e-3)
    assert np.isfinite(fit.residuals()[["fitted", "residual"]]).all(axis=None)


def test_confounded_factors_are_unhealthy():
    trips = simulated_trips("gamma").assign(port=lambda trips: trips["zone"])
    assert standardise(trips, "gamma", ["zone", "port"]).health.problems[0].kind == "singular"


@given(st.floats(1e-6, 1e6), st.sampled_from(FAMILIES))
def test_the_index_follows_the_unit_of_effort_and_ignores_order(hours, family):
    trips, power = simulated_trips(family, 200), 1.4 if family == "tweedie" else None
    plain = standardise(trips, family, ["size"], power=power).index
    scaled = standardise(trips[::-1].assign(hours=hours), family, ["size"], effort="hours", power=power).index
    assert hours * scaled["upper"].to_numpy() == pytest.approx(plain["upper"], rel=1e-4)


@given(st.floats(1.05, 1.95), st.floats(0.05, 5), st.floats(0.1, 30))
def test_tweedie_series_match_the_whole_poisson_sum(power, dispersion, value):
    count, mean = np.arange(1, 5000), 5.0
    events = stats.poisson(mean ** (2 - power) / (dispersion * (2 - power)))
    size = stats.gamma(count * (2 - power) / (power - 1), scale=dispersion * (power - 1) * mean ** (power - 1))
    arguments = np.array([value]), np.array([mean]), dispersion, power
    density = np.logaddexp.reduce(events.logpmf(count) + size.logpdf(value))
    assert _tweedie.log_density(*arguments)[0] == pytest.approx(density, abs=1e-6)
    below = events.pmf(0) + events.pmf(count) @ size.cdf(value)
    assert _tweedie.distribution(*arguments)[0] == pytest.approx(below, abs=1e-4)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"family": "gama"}, "Did you mean 'gamma'"),
        ({}, {"factors": ["zona"]}, "Did you mean 'zone'"),
        ({"zone": None}, {}, "'zone' is blank in 800 records"),
        ({"catch": -1}, {}, "zero or more, but is -1 in record 0"),
        ({"catch": "much"}, {}, "must hold numbers"),
        ({"catch": 0}, {}, "zero in every record"),
        ({"hours": 0}, {"effort": "hours"}, "above zero"),
        ({"zone": range(800)}, {}, "too few"),
        ({}, {"family": "delta_gamma"}, "needs records without catch"),
        ({}, {"family": "tweedie", "power": 2}, "between 1 and 2"),
        ({}, {"at": {"zone": "east"}}, "no level 'east'"),
        ({}, {"interactions": [("zone", "size")]}, "pair of the factors"),
        ({}, {"factors": ["year"]}, "named twice"),
    ],
)
def test_bad_input_names_its_cause(change, options, message):
    with pytest.raises(MethodError, match=message):
        standardise(simulated_trips("gamma").assign(**change), **{"family": "gamma", "factors": ["zone"]} | options)
