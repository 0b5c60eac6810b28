"""Excel and OpenDocument workbooks."""

import datetime
import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

from caleta.errors import InputError, suggest
from caleta.inputs._grid import Grid, Word, column_number, make_grid
from caleta.inputs._limits import MOST_CELLS, MOST_UNPACKED_BYTES, check_bytes, check_shape
from caleta.inputs._settings import Settings
from caleta.inputs._words import same

_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*><(?!/)')
_NO_RESULT = re.compile(rb'<c r="([A-Z]+\d+)"(?:[^>]* t="e"|[^>]*><f>[^<]*</f>(?:<v ?/>|</c>|(?<!str"><f>)<v></v>))')


def is_workbook(content: bytes) -> bool:
    """By content, since files get the wrong ending."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheet_grids(content: bytes, source: str, settings: Settings, table: str, warn: Callable[[str], None]) -> list[Grid]:
    """The sheets that could hold the table: the one that is set, else the one named like it, else all."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(b"PK"):
            _inspect(content, source, warn)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = workbook.sheet_names
        return [
            _grid(workbook.get_sheet_by_name(name), f"{source}, sheet '{name.strip()}'" if len(names) > 1 else source)
            for name in _choose(names, source, settings, table)
        ]
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError):
        raise InputError(
            f"{source}: cannot be opened as a workbook. Is it damaged, or does it have a password?"
        ) from None


def _inspect(content: bytes, source: str, warn: Callable[[str], None]) -> None:
    """What calamine does not tell: sizes before it allocates them, and formulas that it gives as empty cells."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_bytes(source, sum(part.file_size for part in archive.infolist()), MOST_UNPACKED_BYTES, " unpacked")
        for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
            sheet = archive.read(name)
            _check_extent(sheet, source)
            if (b't="e"' in sheet or b"<f>" in sheet) and (cell := _NO_RESULT.search(sheet)):
                warn(f"{source}: formulas with an error or no saved result, as in {cell[1].decode()}, count as empty.")


def _check_extent(sheet: bytes, source: str) -> None:
    declared = _EXTENT.search(sheet[:4096])
    if declared and int(declared[2]) * column_number(declared[1].decode()) <= MOST_CELLS:
        return
    # The declared extent takes in cells that are merely formatted, which cost nothing.
    cells = _FILLED.findall(sheet)
    columns = max((column_number(letters.decode()) for letters in {letters for letters, _ in cells}), default=0)
    check_shape(source, max((int(row) for _, row in cells), default=0), columns)


def _choose(names: list[str], source: str, settings: Settings, table: str) -> list[str]:
    sheet = settings.sheet
    if sheet is None:
        return [name for name in names if same(name, table)] or names
    chosen = [name for name in names if name == str(sheet)] or [name for name in names if same(name, str(sheet))]
    if not chosen and isinstance(sheet, int):
        chosen = names[sheet - 1 : sheet]
    if not chosen:
        raise InputError(f"{settings.origin}, sheet: {source} has no sheet '{sheet}'.{suggest(str(sheet), names)}")
    return chosen


def _grid(sheet: Any, source: str) -> Grid:
    if sheet.end is None:
        return make_grid(source, [])
    check_shape(source, sheet.end[0] + 1, sheet.end[1] + 1)
    rows = [list(map(_word, row)) for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        # A year or a port merged down its rows belongs to each of them.
        if left == right and left < len(rows[0]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return make_grid(source, rows)


def _word(cell: Any) -> Word:
    if type(cell) in (float, int):
        return float(cell)
    if isinstance(cell, datetime.date):
        return cell.isoformat()
    return unicodedata.normalize("NFC", str(cell)).replace("\u200b", "")
