"""The geometry of a trawl, and the area and volume that it sweeps."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike
from caleta.errors import MethodError
from caleta.fishery.spatial import KM_PER_NAUTICAL_MILE
from caleta.fitting._records import amounts
from caleta.fitting.regression import Regression, regress

__all__ = [
    "DistanceComparison",
    "SpreadRatio",
    "compare_distances",
    "door_spread",
    "filtered_volume",
    "spread_ratio",
    "swept_area",
    "tow_distance",
    "wing_spread",
]


@dataclass(frozen=True)
class SpreadRatio:
    """Wing spread over headrope: its median, and its regression on ``ln_speed`` and ``ln_depth``."""

    median: float
    regression: Regression


@dataclass(frozen=True)
class DistanceComparison:
    """The straight distance regressed through the origin on the ``towed`` one, and a paired t test of the two."""

    slope: float
    regression: Regression
    mean_difference: float
    t_statistic: float
    p_value: float
    straight: Array
    towed: Array


def door_spread(
    warp_length: ArrayLike,
    block_separation: ArrayLike,
    warp_separation: ArrayLike,
    distance_aft: ArrayLike,
    curvature: float = 1.1,
) -> Array:
    """The distance between the doors, from the divergence of the warps. [m]

    The warps are ``block_separation`` apart at the blocks, and ``warp_separation`` apart ``distance_aft`` along them.
    ``curvature`` is Crewe's coefficient, as FIP 97-24 gives it. All lengths are in metres.
    """
    blocks = amounts(block_separation, "block_separation")
    divergence = (amounts(warp_separation, "warp_separation") - blocks) / _positive(distance_aft, "distance_aft")
    spread = curvature * (divergence * _positive(warp_length, "warp_length") + blocks)
    if (spread <= 0).any():
        raise MethodError("The warps would cross before the doors. Check their separation and that of the blocks.")
    return spread


def wing_spread(doors: ArrayLike, net_length: ArrayLike, rigging_length: ArrayLike, net_share: float = 0.9) -> Array:
    """The distance between the wing tips, by similar triangles (Melo and Hurtado 1995, in FIP 97-24). [m]

    ``doors`` is the door spread, and ``rigging_length`` the sum of bridles, sweeps and legs from a door to its wing.
    """
    net = net_share * _positive(net_length, "net_length")
    return net * _positive(doors, "doors") / (amounts(rigging_length, "rigging_length") + net)


def spread_ratio(wings: ArrayLike, headrope: ArrayLike, speed: ArrayLike, depth: ArrayLike) -> SpreadRatio:
    """From hauls whose wing spread was measured, the ratio that gives the spread of other nets."""
    ratio = _positive(wings, "wings") / _positive(headrope, "headrope")
    terms = pd.DataFrame({"ln_speed": _positive(speed, "speed"), "ln_depth": _positive(depth, "depth")})
    return SpreadRatio(float(np.median(ratio)), regress(ratio, np.log(terms)))


def tow_distance(speed: ArrayLike, duration: ArrayLike) -> Array:
    """From knots and hours. ``spatial.distance`` gives the straight line between two positions. [km]"""
    return KM_PER_NAUTICAL_MILE * _positive(speed, "speed") * _positive(duration, "duration")


def compare_distances(straight: ArrayLike, towed: ArrayLike) -> DistanceComparison:
    """Whether the line from a haul's start to its end can stand for the distance towed. Both are in one unit."""
    straight, towed = amounts(straight, "straight"), _positive(towed, "towed")
    line = regress(straight, pd.DataFrame({"towed": towed}), intercept=False)
    paired = regress(straight - towed, pd.DataFrame(index=range(len(towed)))).coefficients.iloc[0]
    test = paired["estimate"], paired["estimate"] / paired["standard_error"], paired["p_value"]
    return DistanceComparison(line.coefficients["estimate"]["towed"], line, *test, straight, towed)


def swept_area(spread: ArrayLike, distance: ArrayLike) -> Array:
    """From a spread in metres and a distance in kilometres. [km²]"""
    return _positive(spread, "spread") / 1000 * _positive(distance, "distance")


def filtered_volume(height: ArrayLike, spread: ArrayLike, distance: ArrayLike) -> Array:
    """From the height and spread of a rectangular mouth in metres, and a distance in kilometres. [km³]"""
    return _positive(height, "height") / 1000 * swept_area(spread, distance)


def _positive(values: ArrayLike, name: str) -> Array:
    return amounts(values, name, positive=True)
