"""Empirical estimators of natural mortality. All return an annual rate; ages are in years and ``k`` in 1/year."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from caleta.errors import MethodError

__all__ = [
    "Screening",
    "alagaraja",
    "alverson_carney",
    "beverton_holt",
    "charnov",
    "gislason",
    "hewitt_hoenig",
    "hoenig",
    "inverse_variance_mean",
    "jensen",
    "pauly_length",
    "pauly_weight",
    "rikhter_efanov",
    "roff",
    "screen_by_growth",
    "taylor",
    "then_growth",
    "then_longevity",
]

_HOENIG = {"all": (1.44, 0.982), "fish": (1.46, 1.01), "mollusc": (1.23, 0.832)}


def taylor(k: float, t0: float) -> float:
    """Taylor (1958): 5% of a cohort lives to reach 95% of L∞."""
    return 2.996 * k / (2.996 + k * t0)


def beverton_holt(max_age: float) -> float:
    """The longevity rule 5 / tmax, under the name that Chilean reports give it."""
    return 5 / max_age


def alverson_carney(k: float, max_age: float, critical_fraction: float = 0.38) -> float:
    """Alverson and Carney (1975). A cohort's biomass peaks at ``critical_fraction`` of tmax; some reports use 0.25."""
    return 3 * k / math.expm1(critical_fraction * k * max_age)


def alagaraja(max_age: float, surviving: float = 0.01) -> float:
    """Alagaraja (1984): the share ``surviving`` reaches tmax."""
    return -math.log(surviving) / max_age


def pauly_length(linf_cm: float, k: float, temperature_c: float) -> float:
    """Pauly (1980), from asymptotic length."""
    return 10**-0.0066 * linf_cm**-0.279 * k**0.6543 * temperature_c**0.4634


def pauly_weight(winf_g: float, k: float, temperature_c: float) -> float:
    """Pauly (1980), from asymptotic weight."""
    return 10**-0.2107 * winf_g**-0.0824 * k**0.6757 * temperature_c**0.4627


def hoenig(max_age: float, taxon: Literal["all", "fish", "mollusc"] = "all") -> float:
    """Hoenig's (1983) regression on longevity."""
    intercept, slope = _HOENIG[taxon]
    return math.exp(intercept) * max_age**-slope


def hewitt_hoenig(max_age: float) -> float:
    """Hewitt and Hoenig (2005)."""
    return 4.22 / max_age


def then_longevity(max_age: float) -> float:
    """Then et al. (2015), the estimator that they prefer where longevity is known."""
    return 4.899 * max_age**-0.916


def then_growth(linf_cm: float, k: float) -> float:
    """Then et al. (2015), from growth alone."""
    return 4.118 * k**0.73 * linf_cm**-0.33


def jensen(k: float) -> float:
    """Jensen (1996)."""
    return 1.5 * k


def rikhter_efanov(maturity_age: float) -> float:
    """Rikhter and Efanov (1976), from the age at which half are mature."""
    return 1.521 / maturity_age**0.72 - 0.155


def roff(k: float, maturity_age: float) -> float:
    """Roff (1984), from the age at maturity. Some reports take that at which all are mature."""
    return 3 * k / math.expm1(k * maturity_age)


def gislason(length_cm: float, linf_cm: float, k: float) -> float:
    """Gislason et al. (2010), at one length."""
    return math.exp(0.55) * length_cm**-1.61 * linf_cm**1.44 * k


def charnov(length: float, linf: float, k: float) -> float:
    """Charnov et al. (2013), at one length."""
    return k * (linf / length) ** 1.5


@dataclass(frozen=True)
class Screening:
    """Estimates whose M/K is plausible, and their mean (None where there is none)."""

    admissible: dict[str, float]
    mean: float | None


def screen_by_growth(estimates: Mapping[str, float], k: float, lowest: float = 1.5, highest: float = 2.5) -> Screening:
    """Keep the estimates with ``lowest <= M/K <= highest``."""
    admissible = {name: value for name, value in estimates.items() if lowest <= value / k <= highest}
    return Screening(admissible, fmean(admissible.values()) if admissible else None)


def inverse_variance_mean(estimates: Sequence[float], standard_errors: Sequence[float]) -> tuple[float, float]:
    """The mean weighted by inverse variance, and its standard error.

    That error takes the estimates for independent measures of one value, so it ignores how far they disagree.
    """
    if len(estimates) == 0 or not all(error > 0 for error in standard_errors):
        raise MethodError("A weighted mean needs at least one estimate, and a positive standard error for each.")
    weights = [error**-2 for error in standard_errors]
    return fmean(estimates, weights), sum(weights) ** -0.5
