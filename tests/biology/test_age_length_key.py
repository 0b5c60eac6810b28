import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.age_length_key import forward_key, hoenig_heisey, kimura_chikuni, mean_length_at_age
from caleta.errors import MethodError
from support import reference

LENGTH_AT_AGE = pd.DataFrame(
    {1: [0.7, 0.3, 0, 0], 2: [0.1, 0.5, 0.3, 0.1], 3: [0, 0.1, 0.3, 0.6]}, index=[10, 20, 30, 40]
)


def test_anchoveta_matches_ifop():
    case = reference("alk_anchoveta")
    aged = forward_key(
        case.table("key").set_index("length"), case.table("numbers_at_length").set_index("length")["number"]
    )
    by_age = {
        "number": aged.numbers.sum(),
        "percent": 100 * aged.proportions,
        "mean_length": mean_length_at_age(aged.numbers),
    }
    computed = {f"{name}.{age}": value for name, values in by_age.items() for age, value in values.items()}
    case.check(computed | {"total_number": aged.numbers.sum().sum()})


@given(st.lists(st.floats(100, 1000), min_size=3, max_size=3), st.sampled_from([kimura_chikuni, hoenig_heisey]))
def test_an_iterated_key_from_another_population_recovers_the_ages(numbers, method):
    aged = method(LENGTH_AT_AGE * [2000, 500, 900], LENGTH_AT_AGE @ np.array(numbers))
    assert aged.health.ok
    assert aged.numbers.sum().tolist() == pytest.approx(numbers, rel=1e-4)


def test_lengths_without_aged_fish_are_counted_apart():
    aged = forward_key(LENGTH_AT_AGE, pd.Series({10: 80, 50: 7}))
    assert (aged.numbers.sum().tolist(), aged.unaged) == (pytest.approx([70, 10, 0]), 7)
    with pytest.raises(MethodError, match="no fish at any length"):
        forward_key(LENGTH_AT_AGE, pd.Series({50: 7}))


def test_stopping_early_is_reported():
    assert not kimura_chikuni(LENGTH_AT_AGE, pd.Series({10: 80, 20: 50, 40: 7}), rounds=2).health.ok
