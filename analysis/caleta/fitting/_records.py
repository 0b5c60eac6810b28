"""Checks on the records that methods are given: trips, hauls and measured animals."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError, suggest

if TYPE_CHECKING:
    import pandas as pd


def require(records: "pd.DataFrame", names: Iterable[str], *, complete: bool = True) -> None:
    """Refuse records that are empty, lack a column or, if they must be ``complete``, have a blank in one."""
    if records.empty:
        raise MethodError("There are no records.")
    for name in names:
        if name not in records:
            raise MethodError(f"The records have no column '{name}'.{suggest(name, map(str, records.columns))}")
        if complete and (blank := records[name].isna()).any():
            raise MethodError(f"'{name}' is blank in {blank.sum()} records, the first being {blank.idxmax()}.")


def amounts(values: ArrayLike, name: str, *, positive: bool = False) -> Array:
    """The values as numbers, which must be finite and not negative, or ``positive``."""
    numbers = _numbers(name, values)
    good = np.isfinite(numbers) & (numbers > 0 if positive else numbers >= 0)
    _refuse(name, values, ~good, "above zero" if positive else "zero or more")
    return numbers


def column(records: "pd.DataFrame", name: str, *, positive: bool = False) -> Array:
    require(records, [name])
    return amounts(records[name], name, positive=positive)


def columns(**named: ArrayLike | None) -> list[Array]:
    """Finite columns of one length, in the order given. None stands for a column of ones."""
    given = {name: _numbers(name, values) for name, values in named.items() if values is not None}
    first, shape = next((name, values.shape) for name, values in given.items())
    for name, values in given.items():
        if values.ndim != 1 or values.shape != shape:
            raise MethodError(f"'{name}' must be one column, as long as '{first}'.")
        _refuse(name, values, ~np.isfinite(values), "a number")
    return [given[name] if name in given else np.ones(shape) for name in named]


def require_positive(**named: Array) -> None:
    for name, values in named.items():
        amounts(values, name, positive=True)


def require_not_negative(**named: Array) -> None:
    for name, values in named.items():
        amounts(values, name)


def _numbers(name: str, values: ArrayLike) -> Array:
    try:
        return floats(values)
    except (TypeError, ValueError):
        raise MethodError(f"'{name}' must hold numbers.") from None


def _refuse(name: str, values: ArrayLike, wrong: ArrayLike, expected: str) -> None:
    """A record goes by its label in a Series, and otherwise by its place, counted from 1."""
    if (places := np.flatnonzero(wrong)).size:
        place, numbers, index = places[0], floats(values), getattr(values, "index", None)
        record = place + 1 if index is None or callable(index) or numbers.ndim > 1 else index[place]
        where = f" in record {record}" if numbers.ndim else ""
        raise MethodError(f"'{name}' must be {expected}, but is {numbers.flat[place]:g}{where}.")
