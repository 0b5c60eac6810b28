"""Where fishing takes place.

Positions are in decimal degrees, negative to the south and west, in the columns ``latitude`` and ``longitude``. For an
area that spans the 180th meridian, give longitudes from 0 to 360.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fishery.effort import nominal_cpue
from caleta.fitting._records import amounts, column, require

__all__ = [
    "KM_PER_NAUTICAL_MILE",
    "Displacement",
    "Grid",
    "GriddedCatch",
    "catch_by_latitude",
    "centres_of_gravity",
    "displacement",
    "distance",
    "enclosed_area",
    "fortnight",
    "gridded_catch",
    "within",
]

KM_PER_NAUTICAL_MILE = 1.852
_KM_PER_DEGREE = 60 * KM_PER_NAUTICAL_MILE
_POSITION = ["latitude", "longitude"]


@dataclass(frozen=True)
class Grid:
    """Cells of ``height`` degrees of latitude by ``width`` of longitude. A cell holds its south and west edges."""

    height: float
    width: float

    def __post_init__(self) -> None:
        amounts([self.height, self.width], "cell size", positive=True)

    @classmethod
    def of_miles(cls, side: float, latitude: float) -> "Grid":
        """Cells that are squares of ``side`` nautical miles at the latitude."""
        return cls(side / 60, side / 60 / float(np.cos(np.radians(_position(latitude, 0)[0]))))

    def centres(self, records: pd.DataFrame) -> pd.DataFrame:
        """The records, each moved to the centre of its cell."""
        latitude, longitude = _positions(records)
        return records.assign(latitude=_centre(latitude, self.height), longitude=_centre(longitude, self.width))

    def cell(self, records: pd.DataFrame) -> NDArray[np.int64]:
        """A number for each record's cell."""
        return self.centres(records).groupby(_POSITION).ngroup().to_numpy()


@dataclass(frozen=True)
class GriddedCatch:
    """``cells`` has the columns of ``effort.nominal_cpue``, by group and the cell's central position."""

    grid: Grid
    by: str | None
    cells: pd.DataFrame


@dataclass(frozen=True)
class Displacement:
    """``steps`` has ``days``, ``distance`` [km], ``speed`` [km/day] and ``bearing`` [degrees clockwise from north] from
    each centre's predecessor. ``span`` is the greatest distance between any two centres. [km]
    """

    steps: pd.DataFrame
    largest_step: float
    span: float


def gridded_catch(
    records: pd.DataFrame, grid: Grid, by: str | None = None, *, catch: str = "catch", effort: str | None = None
) -> GriddedCatch:
    """Catch, effort and catch rate in each occupied cell. Where effort is swept area, the rate is a density."""
    keys = [by, *_POSITION] if by else _POSITION
    return GriddedCatch(grid, by, nominal_cpue(grid.centres(records), keys, catch=catch, effort=effort))


def catch_by_latitude(records: pd.DataFrame, period: str, band: float = 1.0, *, catch: str = "catch") -> pd.DataFrame:
    """Catch by band of latitude (rows: every band in the range, by its centre) and period (columns)."""
    require(records, ["latitude", period])
    amounts(band, "band", positive=True)
    number = np.rint(_centre(_position(records["latitude"], 0)[0], band) / band - 0.5).astype(int)
    table = nominal_cpue(records.assign(latitude=number), ["latitude", period], catch=catch)["catch"]
    table = table.unstack(fill_value=0).reindex(range(number.min(), number.max() + 1), fill_value=0)
    return table.set_axis((table.index + 0.5) * band)


def fortnight(dates: pd.Series) -> pd.Series:
    """The first day of each date's half of the month: the 1st or the 16th."""
    if not pd.api.types.is_datetime64_any_dtype(dates):
        raise MethodError("Fortnights need dates, not text or numbers.")
    return dates.dt.normalize() - pd.to_timedelta(dates.dt.day - np.where(dates.dt.day > 15, 16, 1), unit="D")


def centres_of_gravity(records: pd.DataFrame, weight: str, by: str | Sequence[str]) -> pd.DataFrame:
    """The weighted mean position of each group: that of the fleet by effort, or that of the stock by density.

    Columns: ``latitude``, ``longitude``, total ``weight``, and ``spread``, the root mean square distance from the
    centre [km]. A group with no weight has no centre, and is left out.
    """
    keys = [by] if isinstance(by, str) else list(by)
    require(records, keys)
    places = pd.DataFrame(dict(zip(_POSITION, _positions(records), strict=True)), records.index)
    if np.ptp(places["longitude"]) > 180:
        raise MethodError("The longitudes span over 180°. Across the 180th meridian, give them from 0 to 360.")
    weights, groups = pd.Series(column(records, weight), records.index), [records[key] for key in keys]
    share = (weights / weights.groupby(groups).transform("sum")).fillna(0)
    weighted = places.mul(share, axis=0).groupby(groups)
    squares = share * distance(*places.to_numpy().T, *weighted.transform("sum").to_numpy().T) ** 2
    centres = weighted.sum().assign(weight=weights.groupby(groups).sum(), spread=np.sqrt(squares.groupby(groups).sum()))
    return centres[centres["weight"] > 0]


def displacement(centres: pd.DataFrame, days: ArrayLike | None = None) -> Displacement:
    """The movement of one series of centres, indexed by date. Otherwise ``days`` gives the time between them."""
    latitude, longitude = _positions(centres)
    if len(centres) < 2:
        raise MethodError("A displacement needs at least 2 centres.")
    if days is None:
        if not isinstance(centres.index, pd.DatetimeIndex):
            raise MethodError("Give one series of centres indexed by date, or the days between them.")
        days = np.diff(centres.index.to_numpy()) / np.timedelta64(1, "D")
    north, east = _offsets(latitude[:-1], longitude[:-1], latitude[1:], longitude[1:])
    length, elapsed = np.hypot(north, east), amounts(days, "days between centres", positive=True)
    bearing = np.where(length > 0, np.degrees(np.arctan2(east, north)) % 360, np.nan)
    steps = {"days": elapsed * np.ones_like(length), "distance": length, "speed": length / elapsed, "bearing": bearing}
    span = distance(latitude[:, None], longitude[:, None], latitude, longitude).max()
    return Displacement(pd.DataFrame(steps, centres.index[1:]), float(length.max()), float(span))


def distance(latitude: ArrayLike, longitude: ArrayLike, to_latitude: ArrayLike, to_longitude: ArrayLike) -> Array:
    """By mid-latitude sailing, in which longitude shrinks by the cosine of latitude. For grounds, not oceans. [km]"""
    return np.hypot(*_offsets(*_position(latitude, longitude), *_position(to_latitude, to_longitude)))


def within(records: pd.DataFrame, outline: pd.DataFrame) -> NDArray[np.bool_]:
    """Whether each record lies inside a ground, whose ``outline`` lists its corners in order."""
    latitude, longitude = _positions(records)
    inside = np.zeros(len(records), dtype=bool)
    for y1, x1, y2, x2 in zip(*_edges(outline), strict=True):
        if y1 != y2:
            inside ^= ((y1 > latitude) != (y2 > latitude)) & (longitude < x1 + (latitude - y1) * (x2 - x1) / (y2 - y1))
    return inside


def enclosed_area(outline: pd.DataFrame) -> float:
    """The area of a ground on the sphere, with edges straight in latitude and longitude. [km²]"""
    y1, x1, y2, x2 = np.radians(_edges(outline))
    mean_sine = np.sin((y1 + y2) / 2) * np.sinc((y2 - y1) / (2 * np.pi))
    return float(abs((x2 - x1) @ mean_sine) * np.degrees(_KM_PER_DEGREE) ** 2)


def _edges(outline: pd.DataFrame) -> tuple[Array, Array, Array, Array]:
    latitude, longitude = _positions(outline)
    if len(outline) < 3:
        raise MethodError(f"The outline of a ground needs at least 3 corners, not {len(outline)}.")
    return latitude, longitude, np.roll(latitude, -1), np.roll(longitude, -1)


def _offsets(latitude: Array, longitude: Array, to_latitude: Array, to_longitude: Array) -> tuple[Array, Array]:
    """Kilometres north and east."""
    east = ((to_longitude - longitude + 180) % 360 - 180) * np.cos(np.radians((latitude + to_latitude) / 2))
    return _KM_PER_DEGREE * (to_latitude - latitude), _KM_PER_DEGREE * east


def _centre(degrees: Array, size: float) -> Array:
    # Rounding first keeps a position that lies on an edge, such as 0.3 with cells of 0.1, out of the cell below.
    return (np.floor(np.round(degrees / size, 9)) + 0.5) * size


def _positions(records: pd.DataFrame) -> tuple[Array, Array]:
    require(records, _POSITION)
    return _position(records["latitude"], records["longitude"])


def _position(latitude: ArrayLike, longitude: ArrayLike) -> tuple[Array, Array]:
    try:
        latitude, longitude = floats(latitude), floats(longitude)
    except (TypeError, ValueError):
        raise MethodError("Positions must be numbers, in decimal degrees.") from None
    for name, values, low, high in (("latitude", latitude, -90, 90), ("longitude", longitude, -180, 360)):
        if (wrong := ~((values >= low) & (values <= high))).any():
            raise MethodError(f"A {name} must be from {low} to {high} degrees, not {values[wrong].flat[0]:g}.")
    return latitude, longitude
