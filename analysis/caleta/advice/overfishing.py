"""Status of a stock from its fishing mortality, against both growth and recruitment overfishing."""

from collections.abc import Iterable
from enum import IntEnum
from math import inf


class Exploitation(IntEnum):
    UNDER = 0
    FULL = 1
    OVER = 2


def exploitation_status(
    fishing_mortality: float, targets: Iterable[float | None], limits: Iterable[float | None], near: float = 0.8
) -> Exploitation:
    """Over-exploited above any limit; otherwise fully exploited from ``near`` times the lowest target.

    A reference point that does not exist counts as infinite.
    """
    target, limit = (min((f for f in points if f is not None), default=inf) for points in (targets, limits))
    if fishing_mortality > limit:
        return Exploitation.OVER
    return Exploitation.FULL if fishing_mortality >= near * target else Exploitation.UNDER
