"""Numbers and words by language, tables and figures."""

from caleta.display._language import month_name, tr
from caleta.display._numbers import format_number, format_range, format_unit, year_ranges
from caleta.display._tables import Field, Table
from caleta.display._text import Markdown, escape

__all__ = [
    "Field",
    "Markdown",
    "Table",
    "escape",
    "format_number",
    "format_range",
    "format_unit",
    "month_name",
    "tr",
    "year_ranges",
]
