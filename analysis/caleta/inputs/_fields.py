"""The cells of each of a schema's columns, gathered from a long table or a wide matrix."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from caleta.errors import InputError
from caleta.inputs._grid import Word, as_words
from caleta.inputs._headers import resembles, unit_factor
from caleta.inputs._layout import Layout
from caleta.inputs._numbers import is_number, parse_numbers, proven_marks
from caleta.inputs._schema import Column
from caleta.inputs._settings import Settings
from caleta.inputs._units import BRACKETS, parse_name
from caleta.inputs._words import AXES, ENGLISH, NO_VALUE, TOTAL, show, tokens

_INTERVAL = re.compile(r"[\[(]?(\d[\d.,]*) *(?:(?:[-–;]|a|to) *(\d[\d.,]*)[\])]?|\+|y m[aá]s|o m[aá]s)")
Warn = Callable[[str], None]


@dataclass(frozen=True)
class Field:
    """One column, as its distinct words and each record's place among them."""

    column: Column
    words: np.ndarray
    codes: np.ndarray
    rows: np.ndarray
    headers: np.ndarray
    """The row and the header under which a user finds each record's cell."""
    factor: float = 1

    def cell(self, record: int) -> str:
        return show(self.words[self.codes[record]])

    def place(self, record: int) -> str:
        header, name = self.headers[record], self.column.name
        return f"row {self.rows[record]}, column {name if header in ('', name) else f'{header} ({name})'}"


def _field(column: Column, words: np.ndarray, codes: np.ndarray, rows: object, headers: object, factor: float) -> Field:
    places, distinct = pd.factorize(codes)
    spread = (
        np.broadcast_to(np.asarray(rows), len(codes)),
        np.broadcast_to(np.asarray(headers, dtype=object), len(codes)),
    )
    return Field(column, words[distinct], places, *spread, factor)


def gather(layout: Layout, rows: np.ndarray, settings: Settings, warn: Warn) -> dict[str, Field]:
    grid, matrix = layout.grid, layout.matrix
    header_number = grid.numbers[layout.header_row]
    start = f"{grid.source}, row {header_number}"
    titles = [cell for row in range(layout.header_row) for cell in grid.row(row) if cell]
    _warn_of_unused(layout, settings, start, warn)
    fields = {}
    if settings.empty == "skip":
        rows = _with_values(layout, rows, settings)
    if matrix:
        rows, labels, codes = _unfold(layout, rows, settings, warn)
        headers = np.array([layout.headers[place] for place in matrix.labels], dtype=object)[labels]
        corners = [layout.headers[at] for at in layout.places.values() if not _names_only(layout, at)]
        size = unit_factor(matrix.value, "", titles + corners, settings, start)
        fields[matrix.value.name] = _field(matrix.value, grid.words, codes, grid.numbers[rows], headers, size)
        size = unit_factor(matrix.across, f"({matrix.unit})", titles + corners, settings, start)
        words = np.array(list(matrix.labels.values()), dtype=object)
        fields[matrix.across.name] = _field(matrix.across, words, labels, header_number, headers, size)
    for name, place in layout.places.items():
        column, header = layout.columns[name], layout.headers[place]
        stated = header if not matrix or _names_only(layout, place) else ""
        size = unit_factor(column, stated, titles + ([] if stated else [header]), settings, start)
        fields[name] = _field(column, grid.words, grid.codes[rows, place], grid.numbers[rows], header, size)
    for name, (lower, upper) in layout.bounds.items():
        fields |= _bounds(fields.pop(name), lower, upper, settings, grid.source)
    return fields


def constant(column: Column, value: Word, like: Field, settings: Settings) -> Field:
    words = as_words([value])
    size = unit_factor(column, "", [], settings, settings.origin)
    return _field(column, words, np.zeros(len(like.codes), dtype=int), like.rows, "set under constants", size)


def is_measure(column: Column) -> bool:
    """False for years, ages, lengths and text, which say what a value is of."""
    return column.kind in ("number", "integer") and not parse_name(column.name).meaning & AXES


def _with_values(layout: Layout, rows: np.ndarray, settings: Settings) -> np.ndarray:
    for name, place in layout.places.items():
        if is_measure(layout.columns[name]) and not layout.columns[name].blank:
            distinct, codes = np.unique(layout.grid.codes[rows, place], return_inverse=True)
            rows = rows[~no_value(layout.grid.words[distinct], settings)[codes]]
    if not len(rows):
        raise InputError(f"{layout.grid.source}: the table has no rows.")
    return rows


def _names_only(layout: Layout, place: int) -> bool:
    """False for a corner such as 'Año / talla (cm)', whose unit may be that of either axis."""
    words = {ENGLISH.get(word, word) for word in tokens(BRACKETS.sub("", layout.headers[place]))}
    return len(words & {*AXES, "catch", "weight"}) < 2


def _warn_of_unused(layout: Layout, settings: Settings, start: str, warn: Warn) -> None:
    used = layout.used
    unused = [header for place, header in enumerate(layout.headers) if header and place not in used]
    if layout.matrix:
        known = {*settings.where, *(layout.headers[place] for place in used)}
        if others := [header for header in unused if header not in known and not TOTAL.match(header)]:
            warn(f"{start}: left out as no part of the matrix: {', '.join(others)}.")
        labelled = range(min(layout.matrix.labels), max(layout.matrix.labels) + 2)
        for place in labelled[: len(layout.headers) - labelled.start]:
            if not layout.headers[place] and layout.grid.codes[layout.header_row :, place].any():
                warn(f"{start}: the column in position {place + 1} is left out, since it has no header.")
        return
    for name in [name for name in layout.columns if name not in layout.places]:
        for header in [header for header in unused if resembles(header, name)]:
            warn(f"{start}: '{header}' is not read as {name}. If it is, say so with columns in {settings.origin}.")


def _unfold(layout: Layout, rows: np.ndarray, settings: Settings, warn: Warn) -> tuple[np.ndarray, ...]:
    """The row, label and word of each cell of a matrix. A cell with no value gives no record, unless one is allowed."""
    grid, matrix = layout.grid, layout.matrix
    assert matrix
    codes = grid.codes[rows][:, [*matrix.labels]]
    kept = np.ones(codes.shape, dtype=bool)
    if settings.empty == "skip" or (settings.empty is None and not matrix.value.blank):
        distinct = np.unique(codes)
        kept = ~np.isin(codes, distinct[no_value(grid.words[distinct], settings)])
    if not kept.any():
        raise InputError(f"{grid.source}: the table has no rows.")
    if not kept.all() and settings.empty is None:
        row, label = np.argwhere(~kept)[0]
        warn(
            f"{grid.source}: cells with no value are left out ({np.count_nonzero(~kept)}, the first in row "
            f"{grid.numbers[rows[row]]}, column {layout.headers[list(matrix.labels)[label]]}). "
            f"If they are zeros, set empty = 0 in {settings.origin}."
        )
    row, label = np.nonzero(kept)
    return rows[row], label, codes[kept]


def no_value(words: np.ndarray, settings: Settings, marks: set[str] = NO_VALUE) -> np.ndarray:
    marks = {"", *marks, *(show(mark).lower() for mark in settings.missing)}
    found = np.array([show(word).lower() in marks for word in words], dtype=bool)
    if numbers := [mark for mark in settings.missing if not isinstance(mark, str)]:
        found |= np.isin(parse_numbers(words, settings.decimal or [*proven_marks(words), "."][0]), numbers)
    return found


def _bounds(classes: Field, lower: Column, upper: Column, settings: Settings, source: str) -> dict[str, Field]:
    """The bounds of classes written as '87-89', or as one number where the settings say what it marks."""
    ends: list[tuple[Word, Word]]
    if settings.classes:
        marks = parse_numbers(classes.words, settings.decimal or [*proven_marks(classes.words), ""][0])
        width = np.diff(np.unique(marks[np.isfinite(marks)])).min(initial=np.inf)
        starts = marks - (width / 2 if settings.classes == "midpoint" else 0)
        ends = [
            (round(start, 10), round(start + width, 10)) if np.isfinite(start) else (word, word)
            for start, word in zip(starts.tolist(), classes.words, strict=True)
        ]
    elif all(is_number(word) or word == "" for word in classes.words):
        raise InputError(
            f"{source}, {classes.place(0)}: expected classes such as 87-89, or the columns {lower.name} and "
            f'{upper.name}. For one number a class, set classes = "lower" or "midpoint" in {settings.origin}.'
        )
    else:
        matches = [_INTERVAL.fullmatch(show(word)) for word in classes.words]
        ends = [
            (one[1], one[2] or "") if one else (word, word) for one, word in zip(matches, classes.words, strict=True)
        ]
    sides = np.array(ends, dtype=object).T
    return {one.name: replace(classes, column=one, words=side) for one, side in zip((lower, upper), sides, strict=True)}
