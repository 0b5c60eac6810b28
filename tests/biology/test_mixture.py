import numpy as np
import pytest
from scipy.stats import norm

from caleta.biology.growth import VonBertalanffy
from caleta.biology.mixture import MixtureModel, fit_mixture, fit_mortality_from_lengths
from caleta.errors import MethodError
from support import reference

GROWTH = VonBertalanffy(60, 0.25, -0.3)
EDGES = np.arange(8.0, 54)
CLASSES = EDGES[:-1], EDGES[1:]
MEANS, SHARES = GROWTH.length_at([1, 2, 3, 4]), [0.2, 0.4, 0.25, 0.15]


def simulated(rng, size=1500):
    length = rng.normal(rng.choice(MEANS, size, p=SHARES), 2)
    return np.histogram(length.clip(8, 53), EDGES)[0]


def values(estimates):
    return [estimate.value for estimate in estimates]


@pytest.mark.parametrize(
    ("key", "model"),
    [
        ("lognormal_ccv", MixtureModel("common_cv", family="lognormal")),
        ("normal_ccv", MixtureModel("common_cv")),
        ("normal_equal_sd", MixtureModel("common")),
    ],
)
def test_the_pike_match_mixdist(key, model):
    case = reference("mixture_pike")
    pike = case.table("pike")
    upper = pike["upper_bound"]
    fit = fit_mixture(upper.shift(), upper, pike["freq"], [20, 32, 40, 50, 60], [2, 3, 4, 5, 6], model)
    computed = {f"{key}.chisq": fit.statistic, f"{key}.df": fit.degrees_of_freedom}
    for name, estimates in {"proportion": fit.proportions, "mean": fit.means, "sd": fit.sds}.items():
        computed |= {f"{key}.{name}.{i}": value for i, value in enumerate(values(estimates), 1)}
    case.check(computed, key)


@pytest.mark.parametrize("criterion", ["likelihood", "chi_square"])
@pytest.mark.parametrize("tied", [False, True])
def test_noise_free_counts_give_back_groups_with_their_own_sds(criterion, tied):
    sds = np.array([1.5, 1.8, 2.1, 2.4])
    counts = 1e4 * (SHARES @ np.diff(norm.cdf([-np.inf, *EDGES[1:-1], np.inf], MEANS[:, None], sds[:, None])))
    fit = fit_mixture(*CLASSES, counts, [15, 27, 33, 41], model=MixtureModel("free", tied, criterion=criterion))
    assert values(fit.proportions + fit.means + fit.sds) == pytest.approx([*SHARES, *MEANS, *sds], rel=1e-5)
    growth = fit.growth()
    assert (growth.linf, growth.k, growth.t0) == pytest.approx((60, 0.25, -0.3), rel=1e-3)
    assert fit.ages(GROWTH) == pytest.approx([1, 2, 3, 4], rel=1e-4)
    assert fit.ages_from(35, 5).tolist() == [3, 4, 5, 6]
    assert fit.health.ok


def test_each_criterion_is_the_better_by_its_own_measure():
    counts = simulated(np.random.default_rng(1))
    likelihood, chi_square = (
        fit_mixture(*CLASSES, counts, MEANS, model=MixtureModel("common", criterion=name))
        for name in ("likelihood", "chi_square")
    )
    pearson = [np.sum((counts - e) ** 2 / e) for e in (fit.expected.sum(axis=0) for fit in (likelihood, chi_square))]
    assert pearson[0] > pearson[1] == pytest.approx(chi_square.statistic)


def test_the_limits_cover_the_truth():
    rng = np.random.default_rng(2)
    model = MixtureModel("common", on_growth_curve=True)
    fits = [fit_mixture(*CLASSES, simulated(rng), [15, 27, 33, 41], model=model) for _ in range(100)]
    for name, truth in {"proportions": SHARES, "means": MEANS}.items():
        covered = [e.lower < t < e.upper for fit in fits for e, t in zip(getattr(fit, name), truth, strict=True)]
        assert 0.91 < np.mean(covered) < 0.99


def test_raised_counts_take_their_errors_from_the_sample_size():
    counts = simulated(np.random.default_rng(3))
    sample, raised = fit_mixture(*CLASSES, counts, MEANS), fit_mixture(*CLASSES, counts * 1e6, MEANS, sample_size=1500)
    assert raised.means[0].standard_error == pytest.approx(sample.means[0].standard_error, rel=1e-4)
    assert raised.expected.sum() == pytest.approx(1.5e9)


def test_restarts_escape_a_poor_start_and_too_few_groups_are_flagged():
    counts, model = simulated(np.random.default_rng(4)), MixtureModel("common")
    assert not fit_mixture(*CLASSES, counts, [15, 30], model=model).health.ok
    stuck, freed = (fit_mixture(*CLASSES, counts, [10, 16, 22, 36], 1, model, restarts=n) for n in (0, 8))
    assert not stuck.health.ok
    assert values(freed.means) == pytest.approx(MEANS, abs=0.5)


@pytest.mark.parametrize("spread", ["common", "common_cv"])
def test_mortality_is_recovered_from_the_selected_lengths(spread):
    rng, ages, edges = np.random.default_rng(5), np.arange(1, 16), np.arange(24.0, 62, 2)
    survivors, fits = np.exp(-0.35 * ages), []
    for _ in range(80):
        mean = GROWTH.length_at(rng.choice(ages, 3000, p=survivors / survivors.sum()))
        counts = np.histogram(rng.normal(mean, 2.5 if spread == "common" else 0.07 * mean), edges)[0]
        fits.append(fit_mortality_from_lengths(edges[:-1], edges[1:], counts, GROWTH, ages, spread=spread).mortality)
    assert np.mean(values(fits)) == pytest.approx(0.35, rel=0.02)
    assert np.mean([fit.lower < 0.35 < fit.upper for fit in fits]) > 0.89


def test_unusable_frequencies_are_refused():
    with pytest.raises(MethodError, match="no gap"):
        fit_mixture([1, 2, 4], [2, 3, 5], [1, 2, 3], [2])
    with pytest.raises(MethodError, match="5 parameters need at least 7 classes"):
        fit_mixture([1, 2, 3], [2, 3, 4], [1, 2, 3], [2, 3])
    with pytest.raises(MethodError, match="must rise"):
        fit_mixture(*CLASSES, np.ones(45), [30, 20])
    with pytest.raises(MethodError, match="one of free, common, common_cv"):
        MixtureModel("equal")
