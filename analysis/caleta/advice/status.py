"""Three rules for the status of a stock.

``Framework`` draws the zones of Chile's fisheries law on spawning biomass. ``exploitation_status`` weighs F against
growth and recruitment overfishing, and ``yield_status`` places it on the equilibrium yield curve.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from math import inf, isnan
from statistics import NormalDist

from caleta.errors import MethodError

__all__ = [
    "ExploitationStatus",
    "Framework",
    "StockStatus",
    "YieldStatus",
    "advised_legal_size",
    "exploitation_status",
    "probability_below",
    "yield_status",
]


class StockStatus(IntEnum):
    COLLAPSED = 0
    OVER_EXPLOITED = 1
    FULLY_EXPLOITED = 2
    UNDER_EXPLOITED = 3


@dataclass(frozen=True)
class Framework:
    """A stock's limits and target, relative to the unfished spawning biomass or to another reference."""

    collapse: float
    over_exploited: float
    target: float
    under_exploited: float

    def __post_init__(self) -> None:
        if not 0 < self.collapse < self.over_exploited <= self.target <= self.under_exploited:
            raise MethodError(
                "The limits of collapse and over-exploitation, the target and the limit of under-exploitation must "
                "rise in that order, from above 0."
            )

    def status(self, depletion: float) -> StockStatus:
        """The zone of an unrounded ratio. Full exploitation includes both of its limits."""
        if depletion < self.collapse:
            return StockStatus.COLLAPSED
        if depletion < self.over_exploited:
            return StockStatus.OVER_EXPLOITED
        if depletion <= self.under_exploited:
            return StockStatus.FULLY_EXPLOITED
        if depletion > self.under_exploited:
            return StockStatus.UNDER_EXPLOITED
        raise MethodError("A status needs a spawning biomass that is a number.")

    def probabilities(self, depletion: float, error: float) -> dict[StockStatus, float]:
        """The probability of each zone, for a normal estimate and exact limits."""
        limits = (self.collapse, self.over_exploited, self.under_exploited)
        below = [0.0, *(probability_below(limit, depletion, error) for limit in limits), 1.0]
        return {zone: below[zone + 1] - below[zone] for zone in StockStatus}


def probability_below(limit: float, estimate: float, error: float) -> float:
    """That a normal quantity lies below an exact limit."""
    _require_numbers("A probability", limit, estimate)
    return float(estimate < limit) if error == 0 else NormalDist(estimate, error).cdf(limit)


class ExploitationStatus(IntEnum):
    UNDER = 0
    FULL = 1
    OVER = 2


def exploitation_status(
    fishing_mortality: float, targets: Iterable[float | None], limits: Iterable[float | None], near: float = 0.8
) -> ExploitationStatus:
    """Over-exploited above any limit; otherwise fully exploited from ``near`` times the lowest target.

    A reference point that does not exist counts as infinite.
    """
    targets, limits = list(targets), list(limits)
    _require_numbers("A status", fishing_mortality, *targets, *limits)
    target, limit = (min((f for f in points if f is not None), default=inf) for points in (targets, limits))
    if fishing_mortality > limit:
        return ExploitationStatus.OVER
    return ExploitationStatus.FULL if fishing_mortality >= near * target else ExploitationStatus.UNDER


class YieldStatus(IntEnum):
    UNDER_EXPLOITED = 1
    FULLY_EXPLOITED = 2
    GROWTH_OVERFISHING = 3


def yield_status(fishing_mortality: float, f_01: float | None, f_max: float | None) -> YieldStatus:
    """Under-exploited below F0.1, fully exploited from there, and overfished from Fmax.

    A reference point that does not exist counts as infinite.
    """
    _require_numbers("A status", fishing_mortality, f_01, f_max)
    if f_max is not None and fishing_mortality >= f_max:
        return YieldStatus.GROWTH_OVERFISHING
    if f_01 is not None and fishing_mortality >= f_01:
        return YieldStatus.FULLY_EXPLOITED
    return YieldStatus.UNDER_EXPLOITED


def advised_legal_size(legal_size: float, critical_lower: float, critical_upper: float, status: YieldStatus) -> float:
    """The minimum size to advise, given the limits of the critical length. It is never lowered.

    It rises to the upper limit under growth overfishing, and to the lower limit where it lies below the interval.
    """
    _require_numbers("Advice on the legal size", legal_size, critical_lower, critical_upper)
    return max(legal_size, critical_upper if status == YieldStatus.GROWTH_OVERFISHING else critical_lower)


def _require_numbers(purpose: str, *values: float | None) -> None:
    """NaN fails every comparison, and so would pass for the mildest outcome."""
    if any(value is not None and isnan(value) for value in values):
        raise MethodError(f"{purpose} cannot follow from an estimate or a limit that is not a number.")
