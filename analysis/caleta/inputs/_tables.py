"""Read a table and check it against its schema."""

import csv
import io

import numpy as np
import pandas as pd

from caleta.errors import InputError, suggest
from caleta.inputs._folder import DataFolder
from caleta.inputs._schema import Column, Schema

MOST_FAULTS_SHOWN = 10
_Fault = tuple[int, str, str]


def has_table(schema: Schema, folder: DataFolder) -> bool:
    return folder.read(schema.file) is not None


def read_table(schema: Schema, folder: DataFolder) -> pd.DataFrame:
    """The schema's columns with their types, indexed by row of the file."""
    source = folder.display(schema.file)
    content = folder.read(schema.file)
    if content is None:
        names = ", ".join(column.name for column in schema.columns if not column.optional)
        raise InputError(f"{source}: the file is missing. Expected a table with the columns {names}.")
    cells = _read_cells(content, source)
    for column in schema.columns:
        if column.name not in cells and not column.optional:
            others = set(cells) - {known.name for known in schema.columns}
            raise InputError(f"{source}, row 1: the column {column.name} is missing.{suggest(column.name, others)}")

    table = pd.DataFrame(index=cells.index)
    faults: list[_Fault] = []
    for column in (column for column in schema.columns if column.name in cells):
        table[column.name], bad, expected = _convert(cells[column.name], column)
        faults += [(row, column.name, expected) for row in cells.index[bad]]
    _refuse(faults, cells, source)

    if key := list(schema.key):
        table = table.sort_values(key, kind="stable")
        repeated = table.index[table.duplicated(key)]
        _refuse([(row, key[-1], f"each {' and '.join(key)} only once") for row in repeated], cells, source)
    for rule in schema.rules:
        broken = table.index[~np.asarray(rule.holds(table), dtype=bool)]
        _refuse([(row, rule.column, rule.expected) for row in broken], cells, source)
    return table


def _read_cells(content: bytes, source: str) -> pd.DataFrame:
    try:
        header, *lines = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))) or [[]]
    except (UnicodeDecodeError, csv.Error):
        raise InputError(f"{source}: expected comma-separated text in UTF-8.") from None
    rows = {number: [cell.strip() for cell in line] for number, line in enumerate(lines, 2) if any(line)}
    if not rows:
        raise InputError(f"{source}: the table has no rows.")
    for number, row in rows.items():
        if len(row) != len(header):
            raise InputError(f"{source}, row {number}: expected {len(header)} cells, found {len(row)}.")
    return pd.DataFrame(list(rows.values()), index=list(rows), columns=[name.strip() for name in header])


def _convert(cells: pd.Series, column: Column) -> tuple[pd.Series, pd.Series, str]:
    """The typed values, which of them are bad, and what was expected there."""
    empty = cells == ""
    if column.kind == "text":
        values, good, expected = cells.mask(empty), ~empty, "some text"
    elif column.kind == "date":
        values = pd.to_datetime(cells, format="%Y-%m-%d", errors="coerce")
        good, expected = values.notna(), "a date such as 1993-07-26"
    else:
        values = pd.to_numeric(cells, errors="coerce").astype(float)
        good, expected = np.isfinite(values) & column.admits(values), column.describe()
        if column.kind == "integer":
            good, expected = good & (values % 1 == 0), column.describe("a whole number")
            values = values.astype(int) if good.all() else values
    return values, ~good & ~(empty & column.blank), expected


def _refuse(faults: list[_Fault], cells: pd.DataFrame, source: str) -> None:
    lines = [
        f"{source}, row {row}, column {name}: expected {expected}, found {_quote(cells.at[row, name])}."
        for row, name, expected in sorted(faults)[:MOST_FAULTS_SHOWN]
    ]
    if len(faults) > len(lines):
        lines.append(f"{source}: and {len(faults) - len(lines)} more.")
    if lines:
        raise InputError("\n".join(lines))


def _quote(cell: str) -> str:
    return f"'{cell}'" if cell else "an empty cell"
