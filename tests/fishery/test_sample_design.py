import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.errors import MethodError
from caleta.fishery.sample_design import pool_samples, proportion_cv, required_sample_size


def test_sample_size_matches_arithmetic():
    # 0.95 / (0.05 * 0.05²)
    assert required_sample_size(0.05, 0.05) == pytest.approx(7600)


@given(st.floats(0.01, 0.99), st.floats(0.01, 1))
def test_the_required_sample_gives_the_cv_asked_for(proportion, cv):
    assert proportion_cv(proportion, required_sample_size(proportion, cv)) == pytest.approx(cv)


def test_the_cv_is_that_of_binomial_draws():
    draws = np.random.default_rng(1).binomial(400, 0.1, 50_000)
    assert proportion_cv(0.1, 400) == pytest.approx(draws.std() / draws.mean(), rel=0.01)


def test_an_empty_class_or_sample_has_no_cv():
    assert np.isnan(proportion_cv([0, 0.5], [100, 0])).all()


@given(st.lists(st.lists(st.floats(50, 200), min_size=1, max_size=6), min_size=2, max_size=5))
def test_pooled_summaries_are_those_of_the_raw_values(samples):
    deviations = [np.std(sample, ddof=1) if len(sample) > 1 else np.nan for sample in samples]
    pooled = pool_samples([len(sample) for sample in samples], [np.mean(sample) for sample in samples], deviations)
    raw = np.concatenate(samples)
    assert (pooled.size, pooled.mean) == pytest.approx((len(raw), raw.mean()))
    assert pooled.standard_deviation == pytest.approx(raw.std(ddof=1), abs=1e-9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: required_sample_size(0, 0.1), "proportion above 0"),
        (lambda: proportion_cv(1.2, 10), "between 0 and 1"),
        (lambda: pool_samples([1], [5], [0]), "2 in all"),
    ],
)
def test_impossible_values_are_refused(call, message):
    with pytest.raises(MethodError, match=message):
        call()
