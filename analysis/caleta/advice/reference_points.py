"""Reference fishing mortalities, solved as roots of any equilibrium curve.

A curve takes an array of F and returns a value for each. A point that does not exist up to ``highest`` is None.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["HIGHEST_F", "Curve", "f_01", "f_at_fraction", "f_max", "f_replacement"]

Curve: TypeAlias = Callable[[Array], Array]
HIGHEST_F = 5.0
_SLOPE_STEP = 1e-5


def f_01(yield_curve: Curve, highest: float = HIGHEST_F) -> float | None:
    """F at which the slope of the yield is a tenth of that at the origin (Gulland and Boerema 1973)."""
    return f_at_fraction(_slope(yield_curve), 0.1, highest)


def f_max(yield_curve: Curve, highest: float = HIGHEST_F) -> float | None:
    """F at which the yield first stops rising."""
    return _f_at_level(_slope(yield_curve), 0.0, highest)


def f_at_fraction(curve: Curve, fraction: float, highest: float = HIGHEST_F) -> float | None:
    """F that brings a falling curve down to a fraction of its unfished value: F2/3, F40 and the like."""
    return _f_at_level(curve, fraction * float(curve(floats(0.0))), highest)


def f_replacement(
    spawners_per_recruit: Curve, recruits_per_spawner: ArrayLike, percentile: float, highest: float = HIGHEST_F
) -> float | None:
    """F at which a stock replaces itself with a percentile of the observed survival (Sissenwine and Shepherd 1987).

    The 10th, 50th and 90th give Flow, Fmed and Fhigh. It is 0 where not even the unfished stock replaces itself.
    """
    observed = floats(recruits_per_spawner)
    if not (observed.size and np.all(np.isfinite(observed) & (observed > 0))):
        raise MethodError("Flow, Fmed and Fhigh need years with both spawning biomass and the recruits that it gave.")
    level = 1 / float(np.percentile(observed, percentile))
    return 0.0 if level >= spawners_per_recruit(floats(0.0)) else _f_at_level(spawners_per_recruit, level, highest)


def _f_at_level(curve: Curve, level: float, highest: float = HIGHEST_F) -> float | None:
    """The lowest F at which a curve crosses a level."""
    from scipy.optimize import brentq

    grid = np.linspace(0, highest, 101)
    sides = np.sign(curve(grid) - level)
    crossed = np.flatnonzero(sides != sides[0])
    if not crossed.size:
        return None
    if np.isnan(sides[crossed[0]]):
        raise MethodError(f"A reference point needs a curve that has a value at F = {grid[crossed[0]]:g}.")

    def gap(f: float) -> float:
        # The yield of a collapsed stock is flat at zero. That counts as beyond the root, and not as the root itself.
        return float(curve(floats(f))) - level or -sides[0]

    return brentq(gap, grid[crossed[0] - 1], grid[crossed[0]], xtol=1e-12)


def _slope(curve: Curve) -> Curve:
    return lambda f: (curve(f + _SLOPE_STEP) - curve(f - _SLOPE_STEP)) / (2 * _SLOPE_STEP)
