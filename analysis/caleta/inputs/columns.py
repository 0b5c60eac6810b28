"""Shorthands for the columns and rules that many schemas have."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from caleta.inputs._schema import Column, Rule

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["amounts", "consecutive", "not_above", "one_of", "positive"]


def positive(*names: str, blank: bool = False) -> list[Column]:
    """Columns of numbers above zero."""
    return [Column(name, above=0, blank=blank) for name in names]


def amounts(*names: str, blank: bool = False) -> list[Column]:
    """Columns of numbers that are zero or more."""
    return [Column(name, at_least=0, blank=blank) for name in names]


def consecutive(column: str) -> Rule:
    """A rule for years or ages that leave no gap. One may fill several rows."""
    return Rule(column, f"the {column} after that of the row before", lambda table: ~(table[column].diff() > 1))


def not_above(smaller: str, larger: str) -> Rule:
    """A rule for two columns of numbers, which an empty cell meets."""
    return Rule(smaller, f"a number no larger than {larger}", lambda table: ~(table[smaller] > table[larger]))


def one_of(column: str, words: Sequence[str]) -> Rule:
    """A rule for a column of words, which may be absent or have empty cells."""

    def holds(table: "pd.DataFrame") -> Any:
        cells = table.reindex(columns=[column])[column]
        return cells.isna() | cells.isin(words)

    return Rule(column, f"one of {', '.join(words)}", holds)
