"""The zones of Chile's fisheries law, drawn on spawning biomass as a fraction of its unfished level."""

from dataclasses import dataclass
from enum import IntEnum
from statistics import NormalDist

from caleta.errors import MethodError


class StockStatus(IntEnum):
    COLLAPSED = 0
    OVER_EXPLOITED = 1
    FULLY_EXPLOITED = 2
    UNDER_EXPLOITED = 3


@dataclass(frozen=True)
class Framework:
    """A stock's limits and target, as fractions of unfished spawning biomass."""

    collapse: float
    over_exploited: float
    target: float
    under_exploited: float

    def __post_init__(self) -> None:
        if not 0 < self.collapse < self.over_exploited <= self.target <= self.under_exploited < 1:
            raise MethodError(
                "The limits of collapse and over-exploitation, the target and the limit of under-exploitation must "
                "rise in that order, between 0 and 1."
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
    return float(estimate < limit) if error == 0 else NormalDist(estimate, error).cdf(limit)
