import pytest

from caleta.biology import natural_mortality as m
from caleta.biology.natural_mortality import inverse_variance_mean, roff
from support import reference


def test_estimators_meet_fsa():
    case, computed = reference("classic_natural_mortality"), {}
    for stock in case.table("life_history").itertuples():
        age, linf, k = stock.tmax_years, stock.linf_cm, stock.k_per_year
        estimates = {
            "pauly_length": m.pauly_length(linf, k, stock.temperature_c),
            "pauly_weight": m.pauly_weight(stock.winf_g, k, stock.temperature_c),
            **{f"hoenig_{taxon}": m.hoenig(age, taxon) for taxon in ("all", "fish", "mollusc")},
            "hewitt_hoenig": m.hewitt_hoenig(age),
            "then_tmax": m.then_longevity(age),
            "then_growth": m.then_growth(linf, k),
            "jensen_k": m.jensen(k),
            "alverson_carney": m.alverson_carney(k, age),
            "rikhter_efanov": m.rikhter_efanov(stock.age_maturity_years),
            "gislason": m.gislason(stock.length_cm, linf, k),
            "charnov": m.charnov(stock.length_cm, linf, k),
            "alagaraja": m.alagaraja(age),
        }
        computed |= {f"{name}[{stock.stock}]": value for name, value in estimates.items()}
    case.check(computed)


def test_screening_averages_the_estimates_within_the_limits():
    screening = m.screen_by_growth({"low": 0.7, "a": 0.75, "b": 1.25, "high": 1.3}, k=0.5)
    assert list(screening.admissible) == ["a", "b"]
    assert screening.mean == pytest.approx(1.0)


def test_screening_may_leave_nothing():
    assert m.screen_by_growth({"low": 0.1}, k=0.5).mean is None


def test_the_weighted_mean_matches_hand_arithmetic():
    # Weights of 100 and 25.
    assert inverse_variance_mean([0.2, 0.4], [0.1, 0.2]) == pytest.approx((0.24, 125**-0.5))


def test_roff_matches_hand_arithmetic():
    assert roff(0.2, 5) == pytest.approx(0.6 / 1.718282)
