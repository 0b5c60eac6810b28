"""Read a table and check it against its schema."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from caleta.errors import InputError, suggest
from caleta.inputs._fields import Field, constant, gather
from caleta.inputs._folder import DataFolder
from caleta.inputs._rows import data_rows
from caleta.inputs._schema import Schema
from caleta.inputs._settings import Settings
from caleta.inputs._sources import find_sources, open_source
from caleta.inputs._values import convert_all

MOST_FAULTS_SHOWN = 10
Warn = Callable[[str], None]
_Fault = tuple[np.ndarray, str, Callable[[str], str]]
"""Records, their column, and what was expected in place of a cell."""


@dataclass
class Origins:
    """Where in the user's files each record of a table came from."""

    parts: list[tuple[int, str, dict[str, Field]]] = field(default_factory=list)
    """The first record, the name and the fields of each source."""

    def source(self, record: int) -> str:
        return self._part(record)[1]

    def locate(self, record: int, column: str) -> tuple[str, str]:
        """A cell's place, and its text."""
        first, source, fields = self._part(record)
        if column not in fields:
            return f"{source}, row {next(iter(fields.values())).rows[record - first]}, column {column}", ""
        return f"{source}, {fields[column].place(record - first)}", fields[column].cell(record - first)

    def refuse(self, faults: Iterable[_Fault]) -> None:
        faults = list(faults)
        cells = [(record, name, expected) for records, name, expected in faults for record in np.sort(records)[:100]]
        lines: dict[str, None] = {}
        for record, name, expected in sorted(cells, key=lambda fault: fault[:2])[:MOST_FAULTS_SHOWN]:
            place, cell = self.locate(record, name)
            lines[f"{place}: expected {expected(cell)}, found {_quote(cell)}."] = None
        if (more := sum(len(records) for records, _, _ in faults) - MOST_FAULTS_SHOWN) > 0:
            lines[f"{self.source(cells[0][0])}: and {more} more."] = None
        if lines:
            raise InputError("\n".join(lines))

    def _part(self, record: int) -> tuple[int, str, dict[str, Field]]:
        return next(part for part in reversed(self.parts) if part[0] <= record)


def _unheard(message: str) -> None:
    """For callers with no user to tell."""


def has_table(schema: Schema, folder: DataFolder, warn: Warn = _unheard) -> bool:
    return bool(find_sources(schema, folder, warn))


def read_table(schema: Schema, folder: DataFolder, warn: Warn = _unheard) -> pd.DataFrame:
    """The schema's columns with their types, indexed by row of the file."""
    table, origins = read_with_origins(schema, folder, warn)
    rows = np.concatenate([next(iter(fields.values())).rows for _, _, fields in origins.parts])
    return table.set_axis(rows[table.index])


def read_with_origins(schema: Schema, folder: DataFolder, warn: Warn) -> tuple[pd.DataFrame, Origins]:
    """The table, indexed by the records that its origins can place."""
    sources = find_sources(schema, folder, warn)
    if not sources:
        names = ", ".join(column.name for column in schema.columns if not column.optional)
        raise InputError(
            f"{folder.display(schema.file)}: the file is missing. Expected a table with the columns {names}."
        )
    origins, frames, first = Origins(), [], 0
    faults: list[_Fault] = []
    for settings in sources:
        settings = _for_schema(settings, schema, warn)
        layout = open_source(schema, settings, folder, warn)
        fields = gather(layout, data_rows(layout, schema.key, settings, warn), settings, warn)
        like = next(iter(fields.values()))
        for column in (column for column in schema.columns if column.name in settings.constants):
            fields[column.name] = constant(column, settings.constants[column.name], like, settings)
        converted = convert_all(fields, layout, settings, warn)
        frames.append(
            pd.DataFrame({one.name: converted[one.name].values for one in schema.columns if one.name in fields})
        )
        if list(frames[-1]) != list(frames[0]):
            odd = ", ".join(sorted(set(frames[-1]) ^ set(frames[0])))
            raise InputError(f"{layout.grid.source}: expected {odd} in every part of the table, or in none.")
        faults += [(first + np.flatnonzero(one.bad), name, one.expected) for name, one in converted.items()]
        origins.parts.append((first, layout.grid.source, fields))
        first += len(like.codes)
    origins.refuse(faults)
    return _check(pd.concat(frames, ignore_index=True), schema, origins), origins


def _for_schema(settings: Settings, schema: Schema, warn: Warn) -> Settings:
    """Several schemas may each read some columns of one file, so a setting for another column is not an error."""
    names = [column.name for column in schema.columns]
    names += [name.replace("_lower", "") for name in names if "_lower" in name]
    for key in ("columns", "constants", "units"):
        for name in [name for name in getattr(settings, key) if name not in names]:
            warn(f"{settings.origin}, {key}: {name} is not among the columns read.{suggest(name, names)}")
    if all(column.optional or column.name in settings.constants for column in schema.columns) and settings.constants:
        raise InputError(f"{settings.origin}, constants: expected some column to be left for the file.")
    if settings.across and settings.across not in names:
        raise InputError(
            f"{settings.origin}, across: there is no column {settings.across}.{suggest(settings.across, names)}"
        )
    return replace(settings, columns={name: header for name, header in settings.columns.items() if name in names})


def _check(table: pd.DataFrame, schema: Schema, origins: Origins) -> pd.DataFrame:
    if key := list(schema.key):
        table = table.sort_values(key, kind="stable")
        repeated = table.index[table.duplicated(key)].to_numpy()
        origins.refuse([(repeated, key[-1], lambda cell: f"each {' and '.join(key)} only once")])
    for rule in schema.rules:
        broken = table.index[~np.asarray(rule.holds(table), dtype=bool)].to_numpy()
        origins.refuse([(broken, rule.column, _always(rule.expected))])
    return table


def _always(expected: str) -> Callable[[str], str]:
    return lambda cell: expected


def _quote(cell: str) -> str:
    shown = "".join(letter if letter.isprintable() else " " for letter in cell[:80]) + ("…" if len(cell) > 80 else "")
    return f"'{shown}'" if cell else "an empty cell"
