"""The acceptable biological catch (CBA) at a risk, and the rules that turn it into a quota."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from caleta._arrays import ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._uncertainty import log_sd

__all__ = ["CatchDistribution", "catch_at_target", "less_discards", "quota_range", "ramp"]


@dataclass(frozen=True)
class CatchDistribution:
    """The estimate and standard error of the catch that a reference mortality would take."""

    estimate: float
    error: float

    def __post_init__(self) -> None:
        if not (0 <= self.estimate < math.inf and 0 <= self.error < math.inf):
            raise MethodError("A catch at risk needs an estimate and a standard error that exist and are not negative.")

    def at_risk(self, risk: float) -> float:
        """The catch that exceeds the reference mortality with this probability: a normal quantile, never below 0."""
        return max(0.0, self.estimate + _quantile(risk) * self.error)

    def lognormal_at_risk(self, risk: float) -> float:
        """The same for a lognormal with the estimate as its median and the same CV."""
        spread = log_sd(self.error / self.estimate) if self.estimate else 0.0
        return self.estimate * math.exp(_quantile(risk) * spread)

    def buffer(self, risk: float) -> float:
        """The fraction given up against the catch at 50% risk."""
        return 1 - self.at_risk(risk) / self.estimate if self.estimate else 0.0


def less_discards(catch: float, discarded: float) -> float:
    """What may be landed, where the fraction ``discarded`` of a catch is thrown back."""
    if not 0 <= discarded < 1:
        raise MethodError(f"The discarded fraction must be at least 0 and below 1, not {discarded:g}.")
    return catch * (1 - discarded)


def quota_range(maximum: float, lowest_fraction: float = 0.8) -> tuple[float, float]:
    """The range that a scientific committee advises. Chile's law lets it reach 20% below the maximum."""
    if not 0 < lowest_fraction <= 1:
        raise MethodError(f"A quota range must start above 0 and at most at its maximum, not at {lowest_fraction:g}.")
    return lowest_fraction * maximum, maximum


def ramp(f_target: float, depletion: float, target: float) -> float:
    """The target mortality, cut in proportion where spawning biomass is below its own target. [1/year]"""
    if not (f_target >= 0 and depletion >= 0 and target > 0):
        raise MethodError(
            f"The ramp needs an F and a biomass ratio of zero or more and a positive target, not {f_target:g}, "
            f"{depletion:g} and {target:g}."
        )
    return f_target * min(1.0, depletion / target)


def catch_at_target(abundance: ArrayLike, selectivity: ArrayLike, target_f: float) -> float:
    """The sum of N (1 - exp(-r F)) over classes: a year's fishing in one pulse, with no natural deaths (Ricker 1975).

    Parameters
    ----------
    abundance : array_like
        Animals that may be taken in each class. [individuals]
    selectivity : array_like
        Share of the target that each class bears.
    target_f : float
        Fishing mortality of fully selected animals. [1/year]
    """
    if not target_f >= 0:
        raise MethodError(f"The target fishing mortality must not be negative, and is {target_f:g}.")
    return float(np.sum(floats(abundance) * -np.expm1(-floats(selectivity) * target_f)))


def _quantile(risk: float) -> float:
    if not 0 < risk < 1:
        raise MethodError(f"A risk must lie between 0 and 1, not {risk:g}.")
    return NormalDist().inv_cdf(risk)
