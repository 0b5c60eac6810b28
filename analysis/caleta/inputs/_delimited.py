"""Text whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from caleta.errors import InputError
from caleta.inputs._grid import Grid, make_grid
from caleta.inputs._limits import check_shape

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


def _first_bad_row(text: str, delimiter: str) -> int:
    row = 1
    with suppress(csv.Error):
        for _ in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True):
            row += 1
    return row
