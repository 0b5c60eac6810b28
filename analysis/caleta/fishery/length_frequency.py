"""Count measured animals by length class and by category."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._records import amounts, column, require
from caleta.fitting.estimate import critical_value

__all__ = ["LengthFrequency", "Shares", "category_shares", "class_edges", "length_class", "length_frequency"]

# A length typed as 0.3 belongs to the class that starts at 3 x 0.1, although that product is a little larger.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class LengthFrequency:
    """Animals of each group (rows of ``counts``) in each class (columns)."""

    groups: tuple[Hashable, ...]
    edges: Array
    counts: Array

    @property
    def proportions(self) -> Array:
        return _row_shares(self.counts)

    def share_below(self, length: float) -> Array:
        """Each group's share in the classes that end at or below a length, such as recruits."""
        return self.proportions[:, self.edges[1:] <= length + _ROUNDING].sum(axis=1)


@dataclass(frozen=True)
class Shares:
    """The share of each category (columns) among the animals ``examined`` in each group (rows).

    ``standard_error`` is the root of p (1 - p) / (n - 1). The limits are Wilson's, which hold near 0 and 1.
    """

    groups: tuple[Hashable, ...]
    categories: tuple[Hashable, ...]
    examined: Array
    share: Array
    standard_error: Array
    lower: Array
    upper: Array


def class_edges(length: ArrayLike, width: float, origin: float = 0.0) -> Array:
    """Edges of the classes that hold every length, in steps of ``width`` from ``origin``."""
    length = amounts(length, "length")
    if not (length.size and width > 0):
        raise MethodError("Length classes need some lengths and a positive width.")
    first, last = (math.floor((end + _ROUNDING - origin) / width) for end in (length.min(), length.max()))
    return origin + width * floats(np.arange(first, last + 2))


def length_class(length: ArrayLike, edges: ArrayLike) -> NDArray[np.intp]:
    """The position of each length's class, which holds its lower edge and not its upper. End edges may be infinite."""
    length, edges = floats(length), floats(edges)
    if edges.size < 2 or not (np.diff(edges) > 0).all():
        raise MethodError("Length classes need 2 or more edges, in rising order.")
    position = np.searchsorted(edges, length + _ROUNDING, side="right") - 1
    if (outside := (position < 0) | (position >= edges.size - 1)).any():
        raise MethodError(
            f"The length {length[outside][0]:g} lies outside the classes, which run from {edges[0]:g} to {edges[-1]:g}."
        )
    return position


def length_frequency(animals: pd.DataFrame, edges: ArrayLike, by: str | Sequence[str] = ()) -> LengthFrequency:
    """Count records by class, for each combination of the columns ``by``.

    ``animals`` has a ``length``, and a ``count`` where a record stands for several animals.
    """
    classes = length_class(column(animals, "length"), edges)
    groups, counts = _cross(animals, by, classes, floats(edges).size - 1)
    return LengthFrequency(groups, floats(edges), counts)


def category_shares(animals: pd.DataFrame, category: str, by: str | Sequence[str] = (), level: float = 0.95) -> Shares:
    """Sex ratio, share berried or shares of egg stages: the values of one column, within each group.

    Animals with a blank ``category`` were not examined and are left out. A ``count`` column is honoured. The errors
    treat animals as independent, so they are too small where those of one haul are alike.
    """
    require(animals, [category], complete=False)
    animals = animals[animals[category].notna()]
    require(animals, [category])
    codes, categories = pd.factorize(animals[category], sort=True)
    groups, counts = _cross(animals, by, codes, len(categories))
    examined, share, z = counts.sum(axis=1, keepdims=True), _row_shares(counts), critical_value(level)
    error = np.sqrt(share * (1 - share) / np.where(examined > 1, examined - 1, np.nan))
    centre = (counts + z**2 / 2) / (examined + z**2)
    margin = z * np.sqrt(counts * (1 - share) + z**2 / 4) / (examined + z**2)
    lower, upper = np.clip(centre - margin, 0, share), np.clip(centre + margin, share, 1)
    return Shares(groups, tuple(categories.tolist()), examined[:, 0], share, error, lower, upper)


def _cross(
    animals: pd.DataFrame, by: str | Sequence[str], codes: NDArray[np.intp], width: int
) -> tuple[tuple[Hashable, ...], Array]:
    """Sorted groups, and their animals under each code. With no ``by`` there is one group, None."""
    names = [by] if isinstance(by, str) else list(by)
    require(animals, names)
    rows, groups = np.zeros(len(animals), int), [None]
    if names:
        grouped = animals.groupby(names, observed=True)
        rows, groups = grouped.ngroup().to_numpy(), grouped.size().index.tolist()
    count = column(animals, "count") if "count" in animals else None
    return tuple(groups), floats(np.bincount(rows * width + codes, count, len(groups) * width)).reshape(-1, width)


def _row_shares(counts: Array) -> Array:
    totals = counts.sum(axis=1, keepdims=True)
    return counts / np.where(totals > 0, totals, np.nan)
