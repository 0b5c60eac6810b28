"""The cells of a file or a sheet, before anything is known of the table in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count

import numpy as np

from caleta.errors import InputError
from caleta.inputs._limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, check_shape
from caleta.inputs._settings import RANGE, Settings
from caleta.inputs._words import show

Word = str | float
"""A cell: trimmed text, or a number that the file stores as a number."""


@dataclass(frozen=True)
class Grid:
    """Each distinct cell is kept, and later parsed, once. That is what makes a long logbook quick."""

    source: str
    words: np.ndarray
    codes: np.ndarray
    """For each row and column, its place in ``words``. An empty cell is 0."""
    numbers: np.ndarray
    """The number by which a user knows each row."""
    widths: np.ndarray
    delimiter: str = ""
    """Set where every row should be as wide as the header."""

    def row(self, index: int) -> list[str]:
        return [show(word) for word in self.words[self.codes[index]]]


def arrange(grid: Grid, settings: Settings) -> Grid:
    """The part within the range that is set, with the headers that the file lacks."""
    if isinstance(settings.headers, list):
        return _under(settings.headers, _crop(grid, settings.range), settings)
    for cell, header in settings.headers.items():
        letters = cell.rstrip("0123456789")
        row, column = int(cell.removeprefix(letters)) - 1, column_number(letters) - 1
        if row < grid.codes.shape[0] and column < grid.codes.shape[1]:
            grid = replace(grid, words=np.append(grid.words, as_words([header])), codes=grid.codes.copy())
            grid.codes[row, column] = len(grid.words) - 1
    return _crop(grid, settings.range)


def _crop(grid: Grid, cells: str) -> Grid:
    match = RANGE.fullmatch(cells)
    if not match:
        return grid
    left, top, right, bottom = match.groups()
    rows = slice(max(int(top or 1), 1) - 1, int(bottom) if bottom else None)
    columns = slice(column_number(left or "A") - 1, column_number(right) or None)
    codes = grid.codes[rows, columns]
    widths = np.clip(grid.widths[rows] - columns.start, 0, codes.shape[1])
    return replace(grid, codes=codes, numbers=grid.numbers[rows], widths=widths)


def _under(headers: list[Word], grid: Grid, settings: Settings) -> Grid:
    if not len(grid.codes):
        return grid
    if len(headers) != grid.codes.shape[1]:
        raise InputError(f"{settings.origin}, headers: expected {grid.codes.shape[1]}, found {len(headers)}.")
    places = [len(grid.words) + place if header != "" else 0 for place, header in enumerate(headers)]
    return replace(
        grid,
        words=np.append(grid.words, as_words(headers)),
        codes=np.vstack([places, grid.codes]),
        numbers=np.r_[grid.numbers[:1] - 1, grid.numbers],
        widths=np.r_[len(headers), grid.widths],
    )


def as_words(values: Iterable[Word]) -> np.ndarray:
    return np.array([value if isinstance(value, str) else float(value) for value in values], dtype=object)


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def encode(cells: Iterable[Word]) -> tuple[np.ndarray, np.ndarray]:
    """The distinct cells, trimmed, and each cell's place among them."""
    places: dict[Word, int] = defaultdict(count(1).__next__, {"": 0})
    codes = np.fromiter(map(places.__getitem__, cells), dtype=np.int32)
    words = np.array([word.strip() if isinstance(word, str) else word for word in places], dtype=object)
    codes[(words == "")[codes]] = 0
    return words, codes


def make_grid(source: str, rows: Iterable[Sequence[Word]], numbers: Sequence[int] = (), delimiter: str = "") -> Grid:
    counted: list[int] = []

    def measured() -> Iterator[Sequence[Word]]:
        widest = 0
        for number, row in enumerate(rows, 1):
            counted.append(len(row))
            widest = max(widest, len(row))
            if number > MOST_ROWS or widest > MOST_COLUMNS or number * widest > MOST_CELLS:
                check_shape(source, number, widest)
            yield row

    words, flat = encode(chain.from_iterable(measured()))
    widths = np.array(counted, dtype=int)
    codes = np.zeros((len(widths), widths.max(initial=0)), dtype=np.int32)
    codes[np.arange(codes.shape[1]) < widths[:, None]] = flat
    return Grid(source, words, codes, np.array(numbers or range(1, len(widths) + 1), dtype=int), widths, delimiter)
