"""inputs.toml: where each table is, and how to read it."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PureWindowsPath
from typing import Any

from caleta.errors import InputError, suggest
from caleta.inputs._decoding import decode
from caleta.inputs._folder import DataFolder

FILE = "inputs.toml"
RANGE = re.compile(r"([A-Z]{0,3})(\d{0,8}):([A-Z]{0,3})(\d{0,8})", re.IGNORECASE)
CELL = re.compile(r"([A-Z]{1,3})([1-9]\d{0,7})", re.IGNORECASE)
Labels = str | int | list[str | float] | None


@dataclass(frozen=True)
class Settings:
    """One source of a table. docs/inputs.md describes each setting."""

    origin: str
    """Where a user would write or mend these settings."""
    file: str = ""
    sheet: str | int | None = None
    range: str = ""
    encoding: str = ""
    decimal: str = ""
    dates: str = "day-first"
    headers: dict[str, str | float] | list[str | float] = field(default_factory=dict)
    columns: dict[str, str | int] = field(default_factory=dict)
    constants: dict[str, str | float] = field(default_factory=dict)
    units: dict[str, str | float] = field(default_factory=dict)
    where: dict[str, Any] = field(default_factory=dict)
    across: str = ""
    classes: str = ""
    empty: float | str | None = None
    missing: list[str | float] = field(default_factory=list)
    format: str = ""
    block: str | int | list[str] | None = None
    row_labels: Labels = None
    column_labels: Labels = None


_Check = tuple[str, Callable[[Any], Any]]


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip())


def _is_cell(value: Any) -> bool:
    return type(value) in (str, int, float)


def _is_name(value: Any) -> bool:
    return _is_text(value) or (type(value) is int and value > 0)


def _is_unit(value: Any) -> bool:
    return _is_text(value) or (type(value) in (int, float) and value > 0)


def _is_inside(value: Any) -> bool:
    """Provenance and bundles cover the data folder only. Windows paths take both kinds of slash."""
    return (
        _is_text(value)
        and value.isprintable()
        and not (path := PureWindowsPath(value)).anchor
        and ".." not in path.parts
    )


def _list_of(check: Callable[[Any], bool], value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(map(check, value))


def _table_of(check: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, dict) and all(map(check, value.values()))


def _is_cells(value: Any) -> bool:
    return _table_of(_is_cell)(value) and all(map(CELL.fullmatch, value))


def _one_of(*options: str) -> _Check:
    return " or ".join(f'"{option}"' for option in options), lambda value: value in options


_LABELS: _Check = (
    "a block's name, the first of consecutive numbers, or a list",
    lambda value: _is_text(value) or type(value) is int or _list_of(_is_cell, value),
)
_CHECKS: dict[str, _Check] = {
    "file": ("the name of a file inside the data folder", _is_inside),
    "sheet": ("a sheet's name, or its number from 1", _is_name),
    "range": ('cells such as "B5:G21"', lambda value: _is_text(value) and RANGE.fullmatch(value)),
    "encoding": ('a name such as "cp850"', _is_text),
    "decimal": _one_of(",", "."),
    "dates": _one_of("day-first", "month-first"),
    "headers": ('a list, or cells such as { A1 = "year" }', lambda one: _list_of(_is_cell, one) or _is_cells(one)),
    "columns": ('headers or positions, such as { year = "Temporada", age = 2 }', _table_of(_is_name)),
    "constants": ('values such as { fleet = "artesanal" }', _table_of(_is_cell)),
    "units": ('units or factors, such as { landings_t = "kg" }', _table_of(_is_unit)),
    "where": ('values such as { Especie = "Jurel" }', _table_of(lambda one: _is_cell(one) or _list_of(_is_cell, one))),
    "across": ("a column's name", _is_text),
    "classes": _one_of("lower", "midpoint"),
    "empty": ('a number or "skip"', lambda value: type(value) in (int, float) or value == "skip"),
    "missing": ("a list such as [-999]", lambda value: _list_of(_is_cell, value)),
    "format": _one_of("lowestoft", "admb"),
    "block": ("a block's name or number, or a list of names", lambda one: _is_name(one) or _list_of(_is_text, one)),
    "row_labels": _LABELS,
    "column_labels": _LABELS,
}


def read_settings(folder: DataFolder) -> dict[str, list[Settings]]:
    """The sources of each table that the settings file names."""
    source, content = folder.display(FILE), folder.read(FILE)
    try:
        sections = tomllib.loads(decode(content, source)) if content else {}
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{source}: expected TOML, with text in quotes. {error}.") from None
    return {
        name: [
            _check(f"{source}, [{name}]", part) for part in (parts if parts and isinstance(parts, list) else [parts])
        ]
        for name, parts in sections.items()
    }


def _check(origin: str, given: Any) -> Settings:
    if not isinstance(given, dict) or "csv" in given:
        raise InputError(f"{origin}: expected settings under a table's name, such as [catch_at_length].")
    for key, value in given.items():
        if key not in _CHECKS:
            raise InputError(f"{origin}: there is no setting {key}.{suggest(key, _CHECKS)}")
        expected, holds = _CHECKS[key]
        if not holds(value):
            raise InputError(f"{origin}, {key}: expected {expected}, found {value!r}.")
    if both := sorted({*given.get("columns", ())} & {*given.get("constants", ())}):
        raise InputError(f"{origin}: expected {both[0]} under columns or under constants, found it under both.")
    return Settings(origin, **given | {"file": given.get("file", "").replace("\\", "/")})
