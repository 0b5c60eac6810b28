"""Tell the rows of data under a header from totals, notes and other tables."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from caleta.errors import InputError, suggest
from caleta.inputs._layout import Layout
from caleta.inputs._numbers import is_number, parse_numbers, proven_marks
from caleta.inputs._schema import is_numeric
from caleta.inputs._settings import Settings
from caleta.inputs._units import parse_name
from caleta.inputs._words import MONTHS, NO_VALUE, TOTAL, same, show

_NOTE = re.compile(r"(fuentes?|notas?|sources?|notes?|obs\w*|elabora\w+)\b[^:]{0,20}:|[#*†]|\(\w\) ", re.IGNORECASE)
_ROUNDING = 0.002
Warn = Callable[[str], None]


def data_rows(layout: Layout, key: Sequence[str], settings: Settings, warn: Warn) -> np.ndarray:
    """The places in the grid of the table's rows. The user hears of every row with content that is left out."""
    grid = layout.grid
    filled = np.asarray(grid.codes.any(axis=1))
    filled[: (layout.units_row or layout.header_row) + 1] = False
    rows = np.flatnonzero(filled)

    def leave_out(chosen: np.ndarray, reason: str) -> np.ndarray:
        if chosen.any():
            warn(f"{_name_rows(layout, rows[chosen])}: left out as {reason}.")
        return rows[~chosen]

    above = [row for row in range(layout.header_row) if sum(map(is_number, grid.row(row))) > 1]
    if above:
        warn(f"{_name_rows(layout, np.array(above))}: left out as lying above the header.")
    rows = leave_out(_repeated_headers(layout, rows, settings), "a repeat of the header")
    rows = leave_out(_notes(layout, rows), "notes")
    named = [place for place, header in enumerate(layout.headers) if header or place in layout.used]
    if not grid.delimiter:
        rows = leave_out(
            np.count_nonzero(grid.codes[rows, named[0] : named[-1] + 1], axis=1) == 0, "lying beside the table"
        )
    rows = _select(layout, rows, settings)
    rows = leave_out(_totals(layout, rows, key, settings, warn), "totals")
    if not len(rows):
        raise InputError(f"{grid.source}: the table has no rows.")
    if grid.delimiter:
        _check_widths(layout, rows, named[-1] + 1)
    return rows


def _name_rows(layout: Layout, rows: np.ndarray) -> str:
    numbers = layout.grid.numbers[rows]
    first = next(filter(None, layout.grid.row(rows[0])))[:40]
    listed = ", ".join([f"{numbers[0]} ('{first}')", *map(str, numbers[1:6])])
    more = f" and {len(rows) - 6} more" if len(rows) > 6 else ""
    return f"{layout.grid.source}, {'rows' if len(rows) > 1 else 'row'} {listed}{more}"


def _check_widths(layout: Layout, rows: np.ndarray, named: int) -> None:
    """A row of another width has lost or gained a delimiter, so its cells may lie under the wrong headers."""
    grid = layout.grid
    widths, expected = grid.widths[rows], grid.widths[layout.header_row]
    short = (widths < named) & (widths != _typed_width(layout, named))
    bad = short | ((widths != expected) & grid.codes[rows, named:].any(axis=1))
    if grid.delimiter == "," and widths.min() != widths.max():
        bad |= (widths > expected) & (widths > widths.min()) & (grid.codes[rows, named - 1] != 0)
    lines = [
        f"{grid.source}, row {grid.numbers[row]}: expected {expected} cells, found {grid.widths[row]}."
        for row in rows[bad][:10]
    ]
    if lines:
        raise InputError("\n".join(lines))


def _typed_width(layout: Layout, named: int) -> int:
    """Where a row added by hand may stop: after a parameter's name and value, or before a last column of sources."""
    meanings = [parse_name(header).meaning for header in layout.headers[:named]]
    if meanings[:2] == [{"name"}, {"value"}]:
        return 2
    return named - (meanings[-1] == {"source"} and named - 1 not in layout.used)


def _repeated_headers(layout: Layout, rows: np.ndarray, settings: Settings) -> np.ndarray:
    grid, repeated = layout.grid, np.ones(len(rows), dtype=bool)
    for place in layout.used:
        repeated &= grid.codes[rows, place] == grid.codes[layout.header_row, place]
    if layout.matrix:
        # The next matrix may have other years or classes.
        for place in layout.places.values():
            corner = grid.codes[layout.header_row, place]
            repeated |= (grid.codes[rows, place] == corner) & (corner != 0)
    for row in rows[repeated]:
        differs = not np.array_equal(grid.codes[row], grid.codes[layout.header_row])
        if differs or np.count_nonzero(grid.codes[row - 1]) < min(2, len(layout.used)):
            raise InputError(
                f"{grid.source}, row {grid.numbers[row]}: another table starts here. "
                f"Choose one with range in {settings.origin}."
            )
    return repeated


def _could_be_data(layout: Layout, row: int) -> bool:
    """Whether the row has what the schema asks for, ranges aside."""
    cells = layout.grid.row(row)
    for place, column in layout.used.items():
        if cells[place].lower() in NO_VALUE and (column.blank or (layout.matrix and place in layout.matrix.labels)):
            continue
        if not cells[place] or (
            column.kind != "text"
            and not re.match(r"[^\w(#*]?\d", cells[place])
            and not _is_month(column.name, cells[place])
        ):
            return False
    return True


def _is_month(column: str, cell: str) -> bool:
    return "month" in parse_name(column).meaning and cell.lower().rstrip(".") in MONTHS


def _notes(layout: Layout, rows: np.ndarray) -> np.ndarray:
    """Lines of prose under the table, and lines that start with # anywhere."""
    grid, notes = layout.grid, np.zeros(len(rows), dtype=bool)
    for index in reversed(range(len(rows))):
        if not _is_note(layout, rows[index]):
            break
        notes[index] = True
    first = grid.codes[rows, 0]
    comments = [code for code in np.unique(first) if str(grid.words[code]).startswith("#")]
    for index in np.flatnonzero(np.isin(first, comments)).tolist():
        notes[index] |= _is_note(layout, rows[index])
    return notes


def _is_note(layout: Layout, row: int) -> bool:
    grid = layout.grid
    first, *others = filter(None, grid.row(row))
    if not others and re.fullmatch(r"[-=_*`~ ]{3,}", first):
        return True
    if is_number(first) or re.match(r"\d{4}", first) or not re.search(r"[^\W\d]{2}", first):
        return False
    marked, apart = bool(_NOTE.match(first)), not grid.codes[row - 1].any()
    uneven = bool(grid.delimiter) and grid.widths[row] != grid.widths[layout.header_row]
    place = int(np.flatnonzero(grid.codes[row])[0])
    is_name = place in layout.used and layout.used[place].kind == "text"
    if others:
        # A comma in a note parts it into cells.
        is_prose = marked or (not is_name and len(first.split()) > 3)
        has_values = any(map(is_number, others)) and not (uneven or ":" in first or first.startswith("# "))
        return is_prose and not has_values and (uneven or not _could_be_data(layout, row))
    if _could_be_data(layout, row) and not uneven:
        return len(layout.used) > 1 and " " in first and (marked or apart)
    return marked or apart or len(first.split()) > (4 if is_name else 1)


def _select(layout: Layout, rows: np.ndarray, settings: Settings) -> np.ndarray:
    grid = layout.grid
    for header, wanted in settings.where.items():
        places = [at for at, one in enumerate(layout.headers) if same(one, header)]
        if not places and header not in layout.places:
            hint = suggest(header, filter(None, layout.headers))
            raise InputError(f"{settings.origin}, where: {grid.source} has no column {header}.{hint}")
        codes = grid.codes[rows, places[0] if places else layout.places[header]]
        cells = {code: show(grid.words[code]) for code in np.unique(codes)}
        chosen = []
        for value in map(show, wanted if isinstance(wanted, list) else [wanted]):
            matches = [
                code for code, cell in cells.items() if cell == value or (not is_number(value) and same(cell, value))
            ]
            if not matches:
                hint = suggest(value, filter(None, cells.values()))
                raise InputError(f"{settings.origin}, where: no row of {grid.source} has {header} '{value}'.{hint}")
            chosen += matches
        rows = rows[np.isin(codes, chosen)]
    return rows


def _totals(layout: Layout, rows: np.ndarray, key: Sequence[str], settings: Settings, warn: Warn) -> np.ndarray:
    """Rows called a total that either add up other rows or cannot be data."""
    grid = layout.grid
    labels = [
        at for at, word in enumerate(grid.words) if isinstance(word, str) and word[:1] in "TtSsGg" and TOTAL.match(word)
    ]
    totals = np.zeros(len(rows), dtype=bool)
    summed = [at for at, column in layout.used.items() if is_numeric(column) and column.name not in key]
    if not labels or not summed:
        return totals
    # A label stands to the left of what it sums; a remark further right that starts with the word is not one.
    labelled = np.asarray(np.isin(grid.codes[rows, : max(1, *summed)], labels).any(axis=1))
    if not labelled.any():
        return totals
    values = np.column_stack([_rough_numbers(grid.words, grid.codes[rows, place], settings) for place in summed])
    adds_up = _adds_up(values, labelled)
    for index in np.flatnonzero(labelled):
        totals[index] = adds_up[index] or (
            not _could_be_data(layout, rows[index]) and _is_label_only(layout, rows[index], summed)
        )
    if (wrong := totals & ~adds_up & values.any(axis=1)).any():
        warn(f"{_name_rows(layout, rows[wrong])}: the total is not the sum of the rows. Is a row missing?")
    if (kept := labelled & ~totals).any() and not settings.where and not labelled.all():
        warn(f"{_name_rows(layout, rows[kept])}: read as data, since it is not the sum of other rows.")
    return totals


def _is_label_only(layout: Layout, row: int, summed: list[int]) -> bool:
    """True unless a bad value is all that keeps the row from being data, which is a fault to report."""
    cells = layout.grid.row(row)
    return any(
        (column.kind != "text" and TOTAL.match(cells[place])) or (place not in summed and not cells[place])
        for place, column in layout.used.items()
    ) or any(re.fullmatch(r"(?i)total(es)?:?", cell) for cell in cells)


def _rough_numbers(words: np.ndarray, codes: np.ndarray, settings: Settings) -> np.ndarray:
    distinct, places = np.unique(codes, return_inverse=True)
    marks = [settings.decimal] if settings.decimal else proven_marks(words[distinct])[:1] or [".", ","]
    readings = [parse_numbers(words[distinct], mark)[places] for mark in marks]
    return np.nan_to_num(np.column_stack(readings), posinf=0, neginf=0)


def _adds_up(values: np.ndarray, labelled: np.ndarray) -> np.ndarray:
    """Which labelled rows hold, in some column, the sum of all the others or of the run just above or below."""
    data = np.where(labelled[:, None], 0, values)
    sums = np.vstack([np.zeros(values.shape[1]), data.cumsum(axis=0)])
    terms = np.vstack([np.zeros(values.shape[1]), (data != 0).cumsum(axis=0)])
    places = np.flatnonzero(labelled)
    above, below = np.r_[0, places[:-1]], np.r_[places[1:], len(values)]
    proven = np.zeros(len(values), dtype=bool)
    for start, end in ((above, places), (places, below), (0 * places, 0 * places + len(values))):
        close = np.isclose(sums[end] - sums[start], values[places], rtol=_ROUNDING, atol=0)
        proven[places] |= (close & (terms[end] - terms[start] > 1)).any(axis=1)
    if labelled[-1] and not proven.any():
        # The other labels may then be names, such as a company's.
        close = np.isclose(values[:-1].sum(axis=0), values[-1], rtol=_ROUNDING, atol=0) & (values[-1] != 0)
        proven[-1] = close.all() or (close & (np.count_nonzero(values[:-1], axis=0) > 1)).any()
        return proven
    # Subtotals are often listed together, next to the grand total.
    runs = np.cumsum(~labelled)
    return labelled & np.isin(runs, runs[proven])
