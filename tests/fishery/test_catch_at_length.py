import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.errors import MethodError
from caleta.fishery.catch_at_length import LengthSampling

GROUND = pd.DataFrame({"stratum": "a", "length": [10, 11, 11, 12, 13], "weight": [4, 6, np.nan, 9, 11]})
EDGES = [0, 24, 28, 32, 36, 80]


def fleet(rng, trips=600, animals=150):
    """Simulated trips of two ports, whose animals are alike within a trip."""
    trip = np.repeat(np.arange(trips), rng.integers(animals // 2, animals * 2, trips))
    length = rng.normal(28 + 4 * (trip % 2) + rng.normal(0, 2.5, trips)[trip], 4).clip(5)
    weight = 0.01 * length**3 * rng.lognormal(0, 0.1, trip.size)
    catch = np.bincount(trip, weight)[trip]
    return pd.DataFrame({"stratum": trip % 2, "trip": trip, "length": length, "weight": weight, "trip_catch": catch})


def truth(population):
    return [np.histogram(population["length"], EDGES, weights=weights)[0] for weights in (None, population["weight"])]


def covered(catch, true):
    return [(part.lower < x) & (x < part.upper) for part, x in zip((catch.number, catch.weight), true, strict=True)]


def test_landings_in_number_follow_the_loco_formulas():
    catch = LengthSampling(GROUND, {"a": 100}, [10, 12, 14], landed_in="number").estimate()
    variance = 100**2 * (1 - 5 / 100) * 0.6 * 0.4 / 5
    assert catch.number.value == pytest.approx([60, 40])
    assert catch.number.variance == pytest.approx([variance, variance])
    assert catch.weight.value == pytest.approx([300, 400])
    assert catch.weight.variance == pytest.approx([60**2 * (1 - 2 / 3) * 2 / 2 + 25 * variance, 100 * variance])
    assert catch.scaled(3).number.cv == pytest.approx(np.sqrt(variance) / [60, 40])


def test_each_sex_is_raised_by_its_share_of_the_sample_weight():
    samples = pd.DataFrame(
        {"stratum": [1, 1, 1, 2], "sex": list("ffmm"), "length": [1, 2, 2, 1], "count": [10, 5, 20, 8]}
    )
    sampling = LengthSampling(samples, {1: 1100, 2: 40}, [1, 2, 3], length_weight=(1, 2))
    # The samples weigh 110 and 8, so the factors are 10 and 5.
    assert sampling.estimate(sex="f").number.value == pytest.approx([100, 50])
    assert sampling.estimate(sex="m").number_by_stratum == pytest.approx(np.array([[0, 200], [40, 0]]))
    assert sampling.estimate().weight.value == pytest.approx([140, 1000])
    with pytest.raises(MethodError, match="no sex 'F'"):
        sampling.estimate(sex="F")


def test_trips_count_by_their_catch():
    samples = pd.DataFrame({"stratum": 1, "trip": [1, 2], "length": [1, 2], "count": 50, "trip_catch": [900, 100]})
    sampling = LengthSampling(samples, {1: 5000}, [1, 2, 3], landed_in="number")
    catch = sampling.estimate(unit="trip")
    assert catch.number.value == pytest.approx([4500, 500])
    assert catch.number.variance[0] == pytest.approx(5**2 * 2 * (90**2 + 90**2))
    assert np.isnan(catch.weight.value).all()
    assert np.isnan(sampling.bootstrap(10).catch.weight.upper).all()


@given(st.lists(st.tuples(st.integers(0, 2), st.floats(1, 79)), min_size=1), st.floats(1, 1e9))
def test_the_raised_catch_weighs_the_landings(records, landed):
    samples, landings = pd.DataFrame(records, columns=["stratum", "length"]), {0: landed, 1: 2 * landed, 2: landed}
    catch = LengthSampling(samples, landings, EDGES, length_weight=(0.01, 3), unsampled="raise").estimate()
    assert catch.weight.value.sum() == pytest.approx(4 * landed)
    assert catch.unsampled_share == pytest.approx(
        sum(landings[s] for s in landings if s not in catch.strata) / 4 / landed
    )


@pytest.mark.parametrize("landed_in", ["number", "weight"])
def test_analytic_limits_cover_the_truth_when_animals_are_drawn_at_random(landed_in):
    rng = np.random.default_rng(1)
    population = fleet(rng, 100)[["stratum", "length", "weight"]]
    landings = population.groupby("stratum")["weight"].agg("sum" if landed_in == "weight" else "size").to_dict()
    hits, true = [], truth(population)
    for _ in range(150):
        samples = population.sample(1200, random_state=rng)
        samples["weight"] = samples["weight"].where(rng.random(1200) < 0.3)
        sampling = LengthSampling(samples, landings, EDGES, landed_in=landed_in, length_weight=(0.01, 3))
        hits.append(covered(sampling.estimate(), true))
    assert np.mean(hits, axis=(0, 2)) == pytest.approx([0.95, 0.95], abs=0.025)


def test_only_limits_between_trips_cover_the_truth_when_trips_are_drawn():
    rng = np.random.default_rng(2)
    population = fleet(rng, 2000)
    landings, true = population.groupby("stratum")["weight"].sum().to_dict(), truth(population)
    rows, hits = population.groupby("trip").indices, []
    for seed in range(150):
        chosen = np.concatenate([rows[trip][:50] for trip in rng.choice(2000, 60, replace=False)])
        sampling = LengthSampling(population.iloc[chosen], landings, EDGES)
        bootstrap = sampling.bootstrap(300, seed=seed)
        hits.append([covered(c, true) for c in (sampling.estimate(), sampling.estimate(unit="trip"), bootstrap.catch)])
    animals, trips, resampled = np.mean(hits, axis=(0, 2, 3))
    assert animals < 0.75
    assert (trips, resampled) == pytest.approx((0.95, 0.95), abs=0.025)
    assert bootstrap.effective_sample_size < 1500


def test_unclustered_animals_have_an_effective_size_near_their_number():
    rng = np.random.default_rng(3)
    samples = pd.DataFrame({"stratum": 1, "trip": np.arange(4000) // 10, "length": rng.normal(30, 5, 4000)})
    bootstrap = LengthSampling(samples, {1: 1e7}, EDGES, landed_in="number").bootstrap()
    assert bootstrap.effective_sample_size == pytest.approx(4000, rel=0.12)


@pytest.mark.parametrize(
    ("samples", "landings", "message"),
    [
        (GROUND, {"b": 1}, "'a' has samples but no landings"),
        (GROUND, {"a": 1, "b": 1}, "'b' has landings but no sample"),
        (GROUND, {"a": -1}, "zero or more"),
        (GROUND.drop(columns="weight"), {"a": 1}, "class from 10 was weighed"),
        (GROUND.assign(trip=7, trip_catch=[1, 1, 1, 2, 1]), {"a": 1}, "Trip '7' of stratum 'a' has more than one"),
        (GROUND.assign(trip=7), {"a": 1}, "fewer than 2 sampled trips"),
    ],
)
def test_unusable_samples_are_refused(samples, landings, message):
    with pytest.raises(MethodError, match=message):
        LengthSampling(samples, landings, [10, 12, 14]).bootstrap()
