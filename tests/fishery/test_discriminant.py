import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.multivariate.manova import MANOVA

from caleta.errors import MethodError
from caleta.fishery.discriminant import canonical_discriminant, describe_samples

NAMES = list("abcdefgh")


def ports(seed, rows, groups, shift):
    """Simulated ports whose zones differ in the first variable alone."""
    zone = np.arange(rows) % groups
    table = pd.DataFrame(np.random.default_rng(seed).normal(size=(rows, 8)), columns=NAMES)
    return table.assign(zone=zone, a=table["a"] + shift * zone)


def test_the_axes_match_a_multivariate_analysis_of_variance():
    table = ports(1, 60, 4, 1)
    found = canonical_discriminant(table, "zone", NAMES[:4], selection_level=None)
    peer = MANOVA.from_formula("a + b + c + d ~ C(zone)", table).mv_test()["C(zone)"]["stat"]["Value"]
    assert found.wilks_lambda == pytest.approx(peer["Wilks' lambda"])
    assert np.sum(found.canonical_correlation**2) == pytest.approx(peer["Pillai's trace"])
    assert found.variance_share[0] == pytest.approx(peer["Roy's greatest root"] / peer["Hotelling-Lawley trace"])
    residuals = found.scores - found.centroids[table["zone"]]
    assert residuals.T @ residuals / 56 == pytest.approx(np.eye(3))


def test_cross_validation_finds_the_theoretical_rate():
    found = canonical_discriminant(ports(2, 400, 2, 2), "zone", NAMES[:3], selection_level=0.01)
    assert found.variables == ("a",)
    assert found.cross_validated.correct_share == pytest.approx(stats.norm.cdf(1), abs=0.04)


def test_on_noise_the_fitted_rate_flatters_and_the_cross_validated_one_does_not():
    found = [canonical_discriminant(ports(seed, 32, 4, 0), "zone", NAMES) for seed in range(20)]
    assert np.mean([one.fitted.correct_share for one in found]) > 0.38
    assert np.mean([one.cross_validated.correct_share for one in found]) == pytest.approx(0.25, abs=0.06)


def test_a_variable_enters_at_the_p_value_of_its_analysis_of_covariance():
    from statsmodels.formula.api import ols

    table = ports(3, 45, 3, 2)
    p_value = ols("b ~ a + C(zone)", table).fit().compare_f_test(ols("b ~ a", table).fit())[1]
    for factor, kept in ((0.999, ("a",)), (1.001, ("a", "b"))):
        assert canonical_discriminant(table, "zone", ["a", "b"], selection_level=p_value * factor).variables == kept


def test_a_variable_leaves_when_later_ones_replace_it():
    table = ports(4, 150, 2, 2)
    table["b"] += 2 * table["zone"]
    table["c"] = table["a"] + table["b"] + 0.9 * table["c"]
    table["d"] = 7.0
    assert set(canonical_discriminant(table, "zone", NAMES[:4], selection_level=0.05).variables) == {"a", "b"}


def test_proportional_priors_favour_the_large_group():
    table = ports(5, 100, 10, 0).assign(zone=lambda rows: rows["zone"] > 0)
    equal, by_size = (canonical_discriminant(table, "zone", ["a"], priors=p) for p in ("equal", "proportional"))
    assert equal.fitted.correct_share < 0.7 < by_size.fitted.correct_share == by_size.chance_share


def test_a_port_alone_in_its_zone_cannot_be_classified_when_left_out():
    table = ports(6, 20, 2, 8)
    table.loc[0, ["zone", "a"]] = 2, 40
    found = canonical_discriminant(table, "zone", ["a"])
    assert (found.fitted.correct_share, found.cross_validated.correct_share) == (1, 0.95)


def test_repeated_variables_are_refused_unless_selected():
    table = ports(7, 20, 2, 2).assign(b=lambda rows: 2 * rows["a"])
    assert len(canonical_discriminant(table, "zone", ["a", "b"]).variables) == 1
    with pytest.raises(MethodError, match="repeat the others"):
        canonical_discriminant(table, "zone", ["a", "b"], selection_level=None)


def test_ports_are_described_by_eight_statistics():
    animals = pd.DataFrame({"port": list("aaab"), "length": [1, 2, 3, 4], "weight": [2, np.nan, 4, 5]})
    table = describe_samples(animals, "port")
    assert table.index.tolist() == ["a"]
    assert table.loc["a", ["length_min", "length_max", "length_sd", "weight_mean"]].tolist() == [1, 3, 1, 3]
