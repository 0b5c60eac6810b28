"""Text whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np
import pandas as pd

from caleta.errors import InputError
from caleta.inputs._grid import Grid, encode, make_grid
from caleta.inputs._limits import check_shape

_LONG_TEXT = 1_000_000
_DECLARATION = re.compile(r"""\A"?sep=(.)"?[,;\t ]*(?=[\r\n])""", re.IGNORECASE)


def delimited_grids(text: str, source: str) -> Iterator[Grid]:
    """The file as each likely delimiter parts it, the likeliest first."""
    check_shape(source, text.count("\n"), 1)
    if declared := _DECLARATION.match(text):
        yield _split(text[declared.end() :], declared[1], source)
        return
    scores = {delimiter: _regular_rows(text[:100_000], delimiter) for delimiter in "\t;|,"}
    likely = sorted(filter(scores.__getitem__, scores), key=lambda delimiter: -scores[delimiter])
    for delimiter in likely or ",":
        yield _split(text, delimiter, source)
    if not scores[";"]:
        yield _split(re.sub(r"(?m)^[ \t]+|[ \t]+(?=\r?$)", "", text).replace("\t", " "), " ", source)


def _regular_rows(sample: str, delimiter: str) -> int:
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        widths.update(map(len, islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 200)))
    return max((rows for width, rows in widths.items() if width > 1), default=0)


def _split(text: str, delimiter: str, source: str) -> Grid:
    if len(text) > _LONG_TEXT and (grid := _split_rectangle(text, delimiter, source)):
        return grid
    fault = 0
    for strict in (True, False):
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
        try:
            grid = make_grid(source, reader, delimiter=delimiter)
        except csv.Error:
            fault = fault or _first_bad_row(text, delimiter)
            continue
        # A stray quote is harmless unless it swallowed the lines after it.
        if strict or reader.line_num == len(grid.codes):
            return grid
    limit = csv.field_size_limit()
    raise InputError(f"{source}, row {fault}: a quotation mark is not closed, or a cell is over {limit:,} characters.")


def _split_rectangle(text: str, delimiter: str, source: str) -> Grid | None:
    """A quicker way, for text with one row a line and the same number of cells in each. None for any other."""
    text = text.rstrip("\r\n")
    rows, columns = text.count("\n") + 1, text[: text.find("\n")].count(delimiter) + 1
    if delimiter not in ",;\t|" or text.count(delimiter) != rows * (columns - 1):
        return None
    check_shape(source, rows, columns)
    options = {"header": None, "dtype": object, "na_filter": False, "skip_blank_lines": False, "skipinitialspace": True}
    try:
        cells = pd.read_csv(io.BytesIO(text.encode()), sep=delimiter, **options)
    except ValueError:
        return None
    if cells.shape != (rows, columns):
        return None
    codes, words = zip(*(pd.factorize(cells[column].to_numpy()) for column in cells), strict=True)
    if any(delimiter in "".join(distinct) for distinct in words):
        return None
    vocabulary, flat = encode(chain.from_iterable(words))
    places = np.split(flat, np.cumsum([len(distinct) for distinct in words])[:-1])
    table = np.column_stack([place[code] for place, code in zip(places, codes, strict=True)])
    return Grid(source, vocabulary, table, np.arange(1, rows + 1), np.full(rows, columns), delimiter)


def _first_bad_row(text: str, delimiter: str) -> int:
    row = 1
    with suppress(csv.Error):
        for _ in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True):
            row += 1
    return row
