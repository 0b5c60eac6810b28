"""Turn the words of each column into typed values, and find those that are wrong."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from caleta.inputs._dates import iso_date
from caleta.inputs._fields import Field, is_measure, no_value
from caleta.inputs._grid import Word, as_words
from caleta.inputs._layout import Layout
from caleta.inputs._numbers import AMBIGUOUS, is_number, parse_numbers, proven_marks
from caleta.inputs._schema import Column, NumberOrText, is_numeric
from caleta.inputs._settings import Settings
from caleta.inputs._units import parse_name, parse_unit
from caleta.inputs._words import DASHES, MONTHS, NO_VALUE, show

_SIGN = re.compile(r"[a-zA-Z%$+]")
_WITH_UNIT = re.compile(r"([-+]?\d[\d.,]*)\s?([a-zA-Z]+2?|%)")
_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class Converted:
    values: pd.Series
    bad: np.ndarray
    expected: Callable[[str], str]
    """What was expected in place of a bad cell."""


def convert_all(
    fields: dict[str, Field], layout: Layout, settings: Settings, warn: Callable[[str], None]
) -> dict[str, Converted]:
    numeric = {name: _without_signs(field) for name, field in fields.items() if is_numeric(field.column)}
    proven = {name: proven_marks(field.words) for name, field in numeric.items()}
    shared = {mark for marks in proven.values() for mark in marks}
    converted = {}
    for name, field in fields.items():
        if name not in numeric:
            converted[name] = _dates(field, settings) if field.column.kind == "date" else _text(field, settings)
            continue
        field, own = numeric[name], settings.decimal or "".join(proven[name][:1])
        doubtful = [] if own else [word for word in field.words if isinstance(word, str) and AMBIGUOUS.fullmatch(word)]
        mark = own or (_mark_of_file(doubtful, shared, layout) if doubtful else ".")
        if not mark and field.column.kind == "integer" and field.factor == 1:
            mark = _mark_of_whole_numbers(doubtful)
        if doubtful and mark and mark in doubtful[0] and _counts_individuals(field.column):
            other = "," if mark == "." else "."
            warn(
                f"{layout.grid.source}, column {name}: '{doubtful[0]}' is read as having decimals. "
                f'If the {_MARK_NAMES[mark]} marks thousands, set decimal = "{other}" in {settings.origin}.'
            )
        converted[name] = _numbers(field, mark, settings)
    return converted


def _counts_individuals(column: Column) -> bool:
    return column.name.endswith("_n") or column.name.startswith("n_")


def _mark_of_file(doubtful: list[str], shared: set[str], layout: Layout) -> str:
    """The decimal mark for a column that does not show its own, or nothing where the file does not either."""
    marks = shared or set(_marks_of_other_columns(layout))
    if not marks and layout.grid.delimiter == "," and not any("," in word for word in doubtful):
        return "."
    return next(iter(marks)) if len(marks) == 1 else ""


def _mark_of_whole_numbers(doubtful: list[str]) -> str:
    """39.878 is whole only if its point marks thousands. 39.000 is whole either way."""
    groups = {word[-4] for word in doubtful if not word.endswith("000")}
    return {".": ",", ",": "."}[groups.pop()] if len(groups) == 1 else ""


def _marks_of_other_columns(layout: Layout) -> Iterable[str]:
    grid = layout.grid
    for place in set(range(len(layout.headers))) - set(layout.used):
        words = grid.words[pd.unique(grid.codes[layout.header_row + 1 :, place])[:1000]]
        if all(is_number(word) or word.lower() in NO_VALUE for word in words):
            yield from proven_marks(words)


def _without_signs(field: Field) -> Field:
    """Drop what only repeats the column's meaning: its unit, the + of a plus group, a month's name."""
    name = parse_name(field.column.name)
    if not _SIGN.search("\n".join([word for word in field.words if isinstance(word, str)])):
        return field

    def bare(word: Word) -> Word:
        if not isinstance(word, str):
            return word
        if "month" in name.meaning:
            return float(MONTHS.get(word.lower().rstrip("."), 0)) or word
        if name.meaning == {"age"} and word.endswith("+"):
            return word.rstrip("+ ") or word
        if "price" in name.meaning:
            return word.lstrip("$ ") or word
        match = _WITH_UNIT.fullmatch(word)
        return match[1] if match and name.unit and field.factor == 1 and parse_unit(match[2]) == name.unit else word

    return replace(field, words=as_words(map(bare, field.words)))


def _result(
    field: Field, values: pd.Series, good: np.ndarray, empty: np.ndarray, expected: Callable[[str], str]
) -> Converted:
    bad = ~good & ~(empty & field.column.blank)
    return Converted(values.take(field.codes).reset_index(drop=True), bad[field.codes], expected)


def _text(field: Field, settings: Settings) -> Converted:
    empty = no_value(field.words, settings, DASHES if field.column.blank else set())
    values = pd.Series(list(map(show, field.words)), dtype=str).mask(empty)
    return _result(field, values, ~empty, empty, lambda cell: "some text")


def _dates(field: Field, settings: Settings) -> Converted:
    days = [iso_date(show(word), settings.dates == "month-first") for word in field.words]
    values = pd.to_datetime(pd.Series(days, dtype=str), format="%Y-%m-%d")

    def expected(cell: str) -> str:
        swapped = settings.dates == "day-first" and iso_date(cell, month_first=True)
        return "a date such as 1993-07-26" + (f' (or dates = "month-first" in {settings.origin})' if swapped else "")

    return _result(field, values, values.notna().to_numpy(), no_value(field.words, settings), expected)


def _numbers(field: Field, mark: str, settings: Settings) -> Converted:
    column, values = field.column, parse_numbers(field.words, mark)
    unread = np.isnan(values) | bool(settings.missing)
    empty = np.zeros(len(values), dtype=bool)
    empty[unread] = no_value(field.words[unread], settings)
    values[empty] = np.nan
    if field.factor != 1:
        # 8.7 cm must be 87 mm exactly, to meet the next class and to name results.
        values = np.array([float(f"{value:.15g}") for value in values * field.factor])
    if isinstance(settings.empty, int | float) and is_measure(column):
        values[empty] = settings.empty
    noun = "a whole number" if column.kind == "integer" else "a number"

    def expected(cell: str) -> str:
        if not mark and AMBIGUOUS.fullmatch(cell):
            return (
                f"a number that is not ambiguous (nothing in the file shows whether its mark is for decimals or "
                f'thousands; set decimal = "," or decimal = "." in {settings.origin})'
            )
        if mark and is_number(cell) and np.isnan(parse_numbers(np.array([cell], dtype=object), mark)[0]):
            return f"{column.describe(noun)} with a decimal {_MARK_NAMES[mark]}, like the others"
        return column.describe(noun)

    good = np.isfinite(values)
    if isinstance(column, NumberOrText):
        texts = [
            repr(value) if read else show(word)
            for value, read, word in zip(values.tolist(), good, field.words, strict=True)
        ]
        good |= ~empty & ~np.array(list(map(is_number, field.words)))
        return _result(field, pd.Series(texts, dtype=str).mask(empty & ~good), good, empty, expected)
    good &= column.admits(values)
    if column.kind == "integer":
        good &= (np.floor(values) == values) & (np.abs(values) < 2**63)
        values = values.astype(int) if good.all() else values
    return _result(field, pd.Series(values), good, empty & np.isnan(values), expected)
