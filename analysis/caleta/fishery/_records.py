"""Checks on the records of trips and hauls that methods are given."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError, suggest


def require(records: pd.DataFrame, names: Iterable[str], *, complete: bool = True) -> None:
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
    try:
        numbers = floats(values)
    except (TypeError, ValueError):
        raise MethodError(f"'{name}' must hold numbers.") from None
    wrong = ~(np.isfinite(numbers) & (numbers > 0 if positive else numbers >= 0))
    if wrong.any():
        where = f" in record {values.index[wrong.argmax()]}" if isinstance(values, pd.Series) else ""
        expected = "above zero" if positive else "zero or more"
        raise MethodError(f"'{name}' must be {expected}, but is {numbers[wrong].flat[0]:g}{where}.")
    return numbers


def column(records: pd.DataFrame, name: str, *, positive: bool = False) -> Array:
    require(records, [name])
    return amounts(records[name], name, positive=positive)
