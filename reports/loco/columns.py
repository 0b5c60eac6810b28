"""Pieces that the report's tables share."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from caleta import Run
from caleta.display import Field, format_range

TOTAL = "Total"
SEASON_NAMES = {"summer": "verano", "winter": "invierno"}


def region_names(names: Iterable[str], total: bool = True) -> Field:
    return Field("Región", [*names, TOTAL] if total else names)


def regional(run: Run, header: str, key: str, names: Iterable[str], *, scale: float = 1, **options: Any) -> Field:
    """A result for each region, and then the national one."""
    values = [*(run[f"{key}[{name.lower()}]"] for name in names), run[key]]
    return Field(header, [None if value is None else value * scale for value in values], **options)


def with_total(header: str, values: pd.Series, names: Sequence[Any] | None = None, **options: Any) -> Field:
    shown = values if names is None else values.reindex(names)
    return Field(header, [*shown, shown.sum(min_count=1)], **{"digits": 0, **options})


def without_total(header: str, values: Iterable[Any], **options: Any) -> Field:
    return Field(header, [*values, ""], **options)


def class_names(lower: Iterable[float], upper: Iterable[float], total: bool = True) -> Field:
    names = [format_range(*limits) for limits in zip(lower, upper, strict=True)]
    # A word joiner keeps the two limits on one line.
    names = [name.replace("–", "–\N{WORD JOINER}") for name in names]
    return Field("Clase", [*names, TOTAL] if total else names, unit="mm")
