"""Named results."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeAlias

Results: TypeAlias = dict[str, tuple[Any, str]]
"""Keys with their value and unit.

A value is a number, text, None, a fit's ``Health``, or a pandas Series or dictionary of them, which gives one result
``key[label]`` for each entry.
"""

Scalar: TypeAlias = float | int | str | None


@dataclass(frozen=True)
class Result:
    """``problems`` lists, by kind and subjects, what is wrong with a fit; it is None for other results."""

    value: Scalar
    unit: str
    problems: tuple[tuple[str, tuple[str, ...]], ...] | None = None


def expand(results: Results) -> Iterator[tuple[str, Result]]:
    for key, (value, unit) in results.items():
        if isinstance(value, Mapping) or getattr(value, "ndim", 0) == 1:
            for label, entry in value.items():
                yield f"{key}[{index_label(label)}]", _result(entry, unit)
        else:
            yield key, _result(value, unit)


def index_label(label: Any) -> str:
    """A label as it stands in a key: 87.0 is ``87``, and ("x", 110) is ``x,110``."""
    if isinstance(label, tuple):
        return ",".join(map(index_label, label))
    if isinstance(label, date):
        return label.strftime("%Y-%m-%d")
    return f"{label:.10g}" if isinstance(label, float) else str(label)


def _result(value: Any, unit: str) -> Result:
    if hasattr(value, "problems"):
        return Result(int(value.ok), unit, tuple((problem.kind, problem.subjects) for problem in value.problems))
    if hasattr(value, "item"):
        value = value.item()
    if isinstance(value, float):
        return Result(value if math.isfinite(value) else None, unit)
    if isinstance(value, int):
        return Result(int(value), unit)
    if value is None or isinstance(value, str):
        return Result(value, unit)
    raise TypeError(f"A result must be a number, text or None, not {type(value).__name__}.")
