"""Find a table's header in a grid, and tell a long table from a wide matrix."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from caleta.errors import InputError, suggest
from caleta.inputs._grid import Grid, Word
from caleta.inputs._headers import match_headers
from caleta.inputs._numbers import is_number
from caleta.inputs._schema import Column, Schema
from caleta.inputs._settings import Settings
from caleta.inputs._units import parse_name, parse_unit
from caleta.inputs._words import AXES, ENGLISH, MONTHS, TOTAL, show, tokens

_MOST_TITLE_ROWS = 100
_NO_UNIT = {"", "-", "$", "#"}
_LABEL = re.compile(r"([^\W\d_]*)[ _.]?([\[(]?\d[\d.,]*(?: *(?:[-–;]|a) *\d[\d.,]*)?[\])]? ?\+?) ?([^\W\d_]*)")


class NoHeaderError(InputError):
    """No row holds all the headers. ``matched`` counts those of the closest row."""

    def __init__(self, message: str, matched: int = -1) -> None:
        super().__init__(message)
        self.matched = matched


@dataclass(frozen=True)
class Matrix:
    """The columns of a wide table: ``across`` takes their headers, and ``value`` their cells."""

    across: Column
    value: Column
    labels: dict[int, Word]
    unit: str = ""


@dataclass(frozen=True)
class Layout:
    grid: Grid
    header_row: int
    headers: list[str]
    columns: dict[str, Column]
    places: dict[str, int]
    matrix: Matrix | None = None
    bounds: dict[str, tuple[Column, Column]] = field(default_factory=dict)
    """A column of classes, where the file has it in place of the schema's lower and upper bounds."""
    units_row: int | None = None

    @property
    def used(self) -> dict[int, Column]:
        cells = dict.fromkeys(self.matrix.labels, self.matrix.value) if self.matrix else {}
        return {place: self.columns[name] for name, place in self.places.items()} | cells


def find_layout(grid: Grid, schema: Schema, settings: Settings) -> Layout:
    rows = np.flatnonzero(grid.codes.any(axis=1))[: _MOST_TITLE_ROWS + 1]
    if not len(rows):
        raise NoHeaderError(f"{grid.source}: the table has no rows.")
    columns = [column for column in schema.columns if column.name not in settings.constants]
    forms = [(columns, {}), *_with_classes(columns)]
    attempts = []
    for wide in (False, True):
        for row in map(int, rows):
            headers = grid.row(row)
            for wanted, bounds in forms:
                found = match_headers(headers, wanted, settings)
                places = {name: at[0] for name, at in found.items()}
                layout = Layout(grid, row, headers, {column.name: column for column in wanted}, places, bounds=bounds)
                missing = [one for one in wanted if one.name not in found and _is_needed(one, settings)]
                attempts += [] if wide or bounds else [(layout, missing)]
                if complete := _as_matrix(layout, missing, schema, settings) if wide else not missing and layout:
                    _refuse_repeats(layout, found, settings)
                    _refuse_values_as_headers(complete, settings)
                    return _with_units_row(complete)
    layout, missing = max(attempts, key=lambda one: (len(one[0].places), sum(map(bool, one[0].headers)) > 1))
    raise NoHeaderError(_describe_missing(layout, missing, settings), len(layout.places))


def _is_needed(column: Column, settings: Settings) -> bool:
    return not column.optional or column.name in settings.columns or column.name == settings.across


def _with_classes(columns: list[Column]) -> list[tuple[list[Column], dict[str, tuple[Column, Column]]]]:
    """The columns, with a pair such as length_lower_mm and length_upper_mm as one: length_mm."""
    for lower in columns:
        for upper in columns:
            if "_lower" in lower.name and upper.name == lower.name.replace("_lower", "_upper"):
                both = Column(lower.name.replace("_lower", ""))
                if both.name not in (column.name for column in columns):
                    others = [column for column in columns if column not in (lower, upper)]
                    return [([both, *others], {both.name: (lower, upper)})]
    return []


def _describe_missing(layout: Layout, missing: list[Column], settings: Settings) -> str:
    others = [header for at, header in enumerate(layout.headers) if header and at not in layout.places.values()]
    start = f"{layout.grid.source}, row {layout.grid.numbers[layout.header_row]}"
    names = [str(settings.columns.get(column.name, column.name)) for column in missing]
    lines = [f"{start}: the column {name} is missing.{suggest(name, (one[:60] for one in others))}" for name in names]
    return "\n".join(lines) + (f" Other headers can be named with columns in {settings.origin}." if others else "")


def _refuse_repeats(layout: Layout, found: dict[str, list[int]], settings: Settings) -> None:
    grid, below = layout.grid, slice(layout.header_row + 1, None)
    for name, (first, *others) in found.items():
        for other in others:
            if not np.array_equal(grid.codes[below, first], grid.codes[below, other]):
                raise InputError(
                    f"{grid.source}, row {grid.numbers[layout.header_row]}: '{layout.headers[first]}' (position "
                    f"{first + 1}) and '{layout.headers[other]}' (position {other + 1}) could each be the column "
                    f"{name}. Choose with columns or range in {settings.origin}."
                )


def _refuse_values_as_headers(layout: Layout, settings: Settings) -> None:
    """Positions fit any row, so a file with no header would lose its first."""
    numeric = [layout.headers[at] for at, column in layout.used.items() if column.kind in ("number", "integer")]
    by_position = all(isinstance(settings.columns.get(name), int) for name in layout.places)
    if by_position and not layout.matrix and numeric and all(map(is_number, numeric)):
        raise InputError(
            f"{layout.grid.source}, row {layout.grid.numbers[layout.header_row]}: expected headers, found numbers. "
            f"If the table has none, list them with headers in {settings.origin}."
        )


def _with_units_row(layout: Layout) -> Layout:
    """Join a second row of headers that holds only units to the first."""
    row, grid = layout.header_row + 1, layout.grid
    if row >= len(grid.codes):
        return layout
    cells = [cell.strip("()[]") for cell in grid.row(row)]
    used = [cells[place] for place in layout.used]
    if not any(cells) or not all(cell in _NO_UNIT or (parse_unit(cell) and not cell[0].isdigit()) for cell in used):
        return layout
    if not any(used) or all(column.kind == "text" and cells[at] for at, column in layout.used.items()):
        return layout
    cells = ["" if cell in _NO_UNIT else cell for cell in cells]
    headers = [f"{header} ({cell})" if cell else header for header, cell in zip(layout.headers, cells, strict=True)]
    return replace(layout, headers=headers, units_row=row)


def _label(word: Word) -> tuple[Word, set[str], str] | None:
    """A header such as 2001, 'edad 3', 'X5.5', '10 cm' or 'Ene': its value, the axis that it names, and its unit."""
    if not isinstance(word, str):
        return word, set(), ""
    if month := MONTHS.get(word.lower().rstrip(".")):
        return float(month), {"month"}, ""
    match = _LABEL.fullmatch(word)
    if not match or (match[3] and not parse_unit(match[3])):
        return None
    prefix = {ENGLISH.get(token, token) for token in tokens(match[1])} - {"x", "a", "e", "l", "t"}
    return (match[2].strip(), prefix, match[3]) if prefix <= AXES else None


def _are_years(words: list[Word]) -> bool:
    return bool(words) and all(re.fullmatch(r"(18|19|20|21)\d\d", show(word)) for word in words)


def _as_matrix(layout: Layout, missing: list[Column], schema: Schema, settings: Settings) -> Layout | None:
    cells = layout.grid.words[layout.grid.codes[layout.header_row]]
    free = [at for at, cell in enumerate(cells) if cell != "" and at not in layout.places.values()]
    labels = {at: label for at in free if (label := _label(cells[at]))}
    if len(missing) not in (2, 3) or any(column.name in settings.columns for column in missing):
        return None
    keys = [one for one in missing if one.name in (*schema.key, *layout.bounds, settings.across)]
    axes = keys if len(keys) == len(missing) - 1 else [one for one in missing if parse_name(one.name).meaning & AXES]
    values = [column for column in missing if column not in axes]
    across = _across(axes, list(labels.values()), settings)
    if len(values) != 1 or across is None:
        return None
    if across.kind == "text":
        labels = {at: (cells[at], set(), "") for at in free if not TOTAL.match(show(cells[at]))}
        if not layout.places:
            labels.pop(0, None)
    places = dict(layout.places)
    if not labels or (len(labels) < 2 and not settings.across):
        return None
    if len(axes) == 2:
        # The corner of a matrix is often empty, or names both axes.
        corner = min(labels) - 1
        if corner < 0 or places or layout.grid.codes[layout.header_row + 1 :, :corner].any():
            return None
        places[next(axis.name for axis in axes if axis != across)] = corner
    elif not (places or settings.across or settings.where):
        return None
    units = {unit for _, _, unit in labels.values()} - {""}
    matrix = Matrix(across, values[0], {at: label[0] for at, label in labels.items()}, " ".join(sorted(units)))
    return replace(layout, places=places, matrix=matrix)


def _across(axes: list[Column], labels: list[tuple[Word, set[str], str]], settings: Settings) -> Column | None:
    """The axis that the headers run along: the one that is set, or the only one that they fit."""
    if settings.across:
        return next((axis for axis in axes if axis.name == settings.across), None)
    named = {axis for _, names, _ in labels for axis in names}
    years = _are_years([word for word, _, _ in labels])
    fitting = [
        axis
        for axis in axes
        if axis.kind != "text"
        and named <= parse_name(axis.name).meaning
        and years == bool(parse_name(axis.name).meaning & {"year", "season"})
    ]
    return fitting[0] if len(fitting) == 1 else None
