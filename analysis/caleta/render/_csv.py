"""A table as CSV, with every digit of its numbers."""

import csv
import io
from typing import Any

from caleta.display import Field, Markdown, Table, format_unit
from caleta.display._numbers import is_missing
from caleta.render._plain import plain

_FORMULA_STARTS = ("=", "+", "-", "@")


def table_csv(table: Table) -> bytes:
    """Commas and decimal points. The byte-order mark is what makes Excel read the accents."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_header, table.fields))
    writer.writerows(zip(*(map(_cell, field.values) for field in table.fields), strict=True))
    return text.getvalue().encode("utf-8-sig")


def _header(field: Field) -> str:
    unit = format_unit(field.unit)
    return _text(plain(field.header) + (f" ({unit})" if unit else ""))


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return _text(plain(value) if isinstance(value, Markdown) else value)
    if is_missing(value):
        return ""
    return repr(value.item() if hasattr(value, "item") else value).removesuffix(".0")


def _text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
