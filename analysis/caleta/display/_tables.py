"""Tables, written as Markdown that the FIP format lays out."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from statistics import median
from typing import TYPE_CHECKING, Any, Literal

from caleta.display._language import tr
from caleta.display._numbers import CALENDAR_YEAR, exact_digits, format_number, format_unit, is_missing, usual_digits
from caleta.display._text import Markdown, escape

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Field:
    """One column of a table.

    Parameters
    ----------
    header : str
        Markup. Pass a name from the data through ``escape``.
    values : iterable
        Numbers, text (printed as typed), ``Markdown``, or None.
    unit : str
        Shown under the header. ``"calendar year"`` prints years with no separator.
    digits : int, sequence, "each", "exact" or None
        Decimals for the column, or for each row. ``"each"`` gives every value three significant figures, and
        ``"exact"`` shows inputs as given. By default the column's typical value gets three significant figures.
    """

    header: str
    values: Iterable[Any]
    _: KW_ONLY
    unit: str = ""
    digits: int | Sequence[int | None] | Literal["each", "exact"] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", list(self.values))

    def _numbers(self) -> list[Any]:
        return [value for value in self.values if not isinstance(value, str) and not is_missing(value)]

    def _cells(self) -> list[str]:
        values, unit = list(self.values), self.unit if self.unit == CALENDAR_YEAR else ""
        return [
            escape(value) if isinstance(value, str) else format_number(value, digits, unit=unit)
            for value, digits in zip(values, self._digits(values), strict=True)
        ]

    def _digits(self, values: list[Any]) -> Sequence[int | None]:
        if self.digits == "each":
            return [None] * len(values)
        if self.digits == "exact":
            return [None if isinstance(value, str) or is_missing(value) else exact_digits(value) for value in values]
        if self.digits is None:
            sizes = [abs(number) for number in self._numbers() if number]
            return [usual_digits(median(sizes)) if any(size % 1 for size in sizes) else 0] * len(values)
        return [self.digits] * len(values) if isinstance(self.digits, int) else self.digits


@dataclass(frozen=True)
class Table:
    """Fields of equal length. ``total`` sets the last row apart, and ``note`` is markup printed underneath.

    A table too wide for the page is split into parts, each of which repeats the first ``stub`` columns.
    """

    fields: Sequence[Field]
    _: KW_ONLY
    total: bool = False
    note: str = ""
    stub: int = 1

    @classmethod
    def from_matrix(
        cls, matrix: "pd.DataFrame", corner: str, *, digits: int, index_unit: str = CALENDAR_YEAR, **options: Any
    ) -> "Table":
        """A table such as years by ages, headed by the frame's own labels. ``corner`` heads the index."""
        columns = [Field(escape(_label(label)), values, digits=digits) for label, values in matrix.items()]
        return cls([Field(corner, matrix.index, unit=index_unit), *columns], **options)

    @classmethod
    def of_indicators(
        cls,
        rows: Iterable[tuple[str, Any, str]],
        *,
        digits: Sequence[int | None] | Literal["each"] = "each",
        **options: Any,
    ) -> "Table":
        """Key figures. Each row holds a name (markup), a value and its unit."""
        names, values, units = zip(*rows, strict=True)
        fields = [
            Field(tr("Indicador", "Indicator"), map(Markdown, names)),
            Field(tr("Valor", "Value"), values, digits=digits),
            Field(tr("Unidad", "Unit"), map(format_unit, units)),
        ]
        return cls(fields, **options)

    def _markdown(self) -> Markdown:
        headers = [_header(field) for field in self.fields]
        rules = ["--:" if field._numbers() and field.unit != CALENDAR_YEAR else ":--" for field in self.fields]
        rows = [headers, rules, *zip(*(field._cells() for field in self.fields), strict=True)]
        table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
        return Markdown(table + (f"\n\n::: table-note\n{self.note}\n:::" if self.note else ""))


def _label(label: Any) -> str:
    """Whole numbers take no separator here: they are ages, lengths or years."""
    return format_number(label, "exact") if isinstance(label, float) and label % 1 else str(label).removesuffix(".0")


def _header(field: Field) -> str:
    unit = format_unit(field.unit)
    return f"{field.header} [({escape(unit)})]{{.unit}}" if unit else field.header
