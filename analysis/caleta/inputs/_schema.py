"""What an input table must hold."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Range:
    """The values that a number may take."""

    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None

    def admits(self, value: Any) -> Any:
        """Whether a number, or each number of an array, lies in the range."""
        return (
            (self.above is None or value > self.above)
            & (self.at_least is None or value >= self.at_least)
            & (self.below is None or value < self.below)
            & (self.at_most is None or value <= self.at_most)
        )

    def describe(self, noun: str = "a number") -> str:
        limits = {"above": self.above, "of at least": self.at_least, "below": self.below, "of at most": self.at_most}
        stated = " and ".join(f"{word} {limit:g}" for word, limit in limits.items() if limit is not None)
        return f"{noun} {stated}".strip()


@dataclass(frozen=True)
class Column(Range):
    """One column of an input table.

    ``blank`` lets cells be empty (they become NaN), ``optional`` lets the whole column be absent, and ``above``,
    ``at_least``, ``below`` and ``at_most`` limit a number.
    """

    name: str
    kind: Literal["number", "integer", "text", "date"] = "number"
    _: KW_ONLY
    blank: bool = False
    optional: bool = False


class NumberOrText(Column):
    """A text column whose numbers are rewritten with a decimal point, as the values of parameters are."""


def is_numeric(column: Column) -> bool:
    return column.kind in ("number", "integer") or isinstance(column, NumberOrText)


@dataclass(frozen=True)
class Rule:
    """A condition across cells. ``holds`` takes the table, sorted by its key, and gives True for each good row."""

    column: str
    expected: str
    holds: Callable[["pd.DataFrame"], Any]


@dataclass(frozen=True)
class Schema:
    """An input table. Rows are unique in the ``key`` columns and sorted by them. Unlisted columns are ignored.

    ``file`` is the usual name; the table may also come in another format or from a file that inputs.toml names. The
    end of a column's name (``_mm``, ``_t``, ``_thousands``) is its unit, to which other units are converted.
    """

    file: str
    columns: Sequence[Column]
    _: KW_ONLY
    key: Sequence[str] = ()
    rules: Sequence[Rule] = ()


def adjacent_classes(lower: str, upper: str) -> list[Rule]:
    """Rules for classes that follow one another with no gap. Only the last may lack its upper bound."""

    def meets_next(table: "pd.DataFrame") -> Any:
        following = table[lower].shift(-1)
        return following.isna() | ((table[upper] - following).abs() < 1e-9)

    return [
        Rule(upper, f"a number above {lower}", lambda table: ~(table[upper] <= table[lower])),
        Rule(upper, "the lower bound of the next class (is a class missing?)", meets_next),
    ]
