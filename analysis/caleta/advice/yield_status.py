"""Status of a stock from its place on the equilibrium yield curve."""

from enum import IntEnum


class YieldStatus(IntEnum):
    UNDER_EXPLOITED = 1
    FULLY_EXPLOITED = 2
    GROWTH_OVERFISHING = 3


def yield_status(fishing_mortality: float, f_01: float | None, f_max: float | None) -> YieldStatus:
    """Under-exploited below F0.1, fully exploited from there, and overfished from Fmax.

    A reference point that does not exist counts as infinite.
    """
    if f_max is not None and fishing_mortality >= f_max:
        return YieldStatus.GROWTH_OVERFISHING
    if f_01 is not None and fishing_mortality >= f_01:
        return YieldStatus.FULLY_EXPLOITED
    return YieldStatus.UNDER_EXPLOITED


def advised_legal_size(legal_size: float, critical_lower: float, critical_upper: float, status: YieldStatus) -> float:
    """The minimum size to advise, given the limits of the critical length. It is never lowered.

    It rises to the upper limit under growth overfishing, and to the lower limit where it lies below the interval.
    """
    return max(legal_size, critical_upper if status is YieldStatus.GROWTH_OVERFISHING else critical_lower)
