"""The invented fishing ground: a strip off central Chile, in three zones of one degree of latitude."""

import numpy as np
import pandas as pd

from .population import Array

_WIDTH_DEGREES = 0.45
_INNER_EDGE = {-37.0: -73.6, -36.5: -73.15, -36.0: -72.92, -35.5: -72.7, -35.0: -72.35, -34.5: -72.17, -34.0: -72.07}
ZONES = pd.DataFrame(
    {"south": [-35.0, -36.0, -37.0], "stock_share": [0.22, 0.33, 0.45]},
    pd.Index(["Norte", "Centro", "Sur"], name="zone"),
)
ZONES["area_km2"] = np.round((60 * 1.852) ** 2 * _WIDTH_DEGREES * np.cos(np.radians(ZONES["south"] + 0.5)))


def positions(zones: np.ndarray, along: Array, across: Array) -> dict[str, Array]:
    """Degrees, from fractions of each zone: northwards ``along`` it, and offshore ``across`` it."""
    latitude = ZONES["south"][zones].to_numpy() + along
    longitude = np.interp(latitude, list(_INNER_EDGE), list(_INNER_EDGE.values())) - _WIDTH_DEGREES * across
    return {"latitude": latitude.round(3), "longitude": longitude.round(3)}
