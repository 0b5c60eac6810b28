"""Checks on the columns of a sample."""

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError


def columns(**named: ArrayLike | None) -> list[Array]:
    """Finite columns of one length, in the order given. None stands for a column of ones."""
    given = {name: _numbers(name, values) for name, values in named.items() if values is not None}
    first, shape = next((name, values.shape) for name, values in given.items())
    for name, values in given.items():
        if values.ndim != 1 or values.shape != shape:
            raise MethodError(f"'{name}' must be one column, as long as '{first}'.")
        _refuse(name, values, ~np.isfinite(values), "a number")
    return [np.ones(shape) if values is None else floats(values) for values in named.values()]


def require_positive(**named: Array) -> None:
    for name, values in named.items():
        _refuse(name, values, ~(values > 0), "positive")


def require_not_negative(**named: Array) -> None:
    for name, values in named.items():
        _refuse(name, values, ~(values >= 0), "zero or more")


def _numbers(name: str, values: ArrayLike) -> Array:
    try:
        return floats(values)
    except (TypeError, ValueError):
        raise MethodError(f"'{name}' must hold numbers.") from None


def _refuse(name: str, values: Array, wrong: ArrayLike, expected: str) -> None:
    if (rows := np.flatnonzero(wrong)).size:
        raise MethodError(f"'{name}' must be {expected}, but record {rows[0] + 1} has {values.flat[rows[0]]:g}.")
