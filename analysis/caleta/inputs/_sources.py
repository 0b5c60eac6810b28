"""Find a table's file, and open it whatever its format."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice
from pathlib import PurePosixPath

from caleta.errors import InputError
from caleta.inputs._assessment_files import admb_grid, is_lowestoft, lowestoft_grid
from caleta.inputs._decoding import decode
from caleta.inputs._delimited import delimited_grids
from caleta.inputs._folder import DataFolder
from caleta.inputs._grid import Grid, arrange
from caleta.inputs._layout import Layout, NoHeaderError, find_layout
from caleta.inputs._schema import Schema
from caleta.inputs._settings import FILE, Settings, read_settings
from caleta.inputs._workbooks import is_workbook, sheet_grids

ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".dat")
Warn = Callable[[str], None]


def _stem(schema: Schema) -> str:
    return schema.file.removesuffix(PurePosixPath(schema.file).suffix)


def find_sources(schema: Schema, folder: DataFolder, warn: Warn) -> list[Settings]:
    """The settings of each part of the table, with its file. Empty where the folder has no such table."""
    stem, sections = _stem(schema), read_settings(folder)
    if stem not in sections and (near := get_close_matches(stem, sections, n=1, cutoff=0.9)):
        warn(f"{folder.display(FILE)}: [{near[0]}] does not apply to the table {stem}. Is it misspelt?")
    parts = sections.get(stem, [Settings(f"{folder.display(FILE)}, [{stem}]")])
    present: list[str] = []
    for ending in dict.fromkeys([schema.file.removeprefix(stem), *ENDINGS]):
        spellings = stem + ending, stem + ending.upper(), stem.capitalize() + ending
        # One at most, since on Windows every spelling opens the same file.
        present += islice((name for name in spellings if folder.read(name) is not None), 1)
    if all(part.file for part in parts):
        if present and not any(part.file in present for part in parts):
            warn(f"{folder.display(present[0])} is not read, because {FILE} names another file for {stem}.")
        return parts
    if len(present) > 1:
        raise InputError(
            f"{folder.label}: {' and '.join(present)} could each be the table {stem}. "
            f"Keep one, or name it with file in {parts[0].origin}."
        )
    return [replace(part, file=part.file or present[0]) for part in parts] if present else []


def open_source(schema: Schema, settings: Settings, folder: DataFolder, warn: Warn) -> Layout:
    source, content = folder.display(settings.file), folder.read(settings.file)
    if content is None:
        raise InputError(f"{source}: the file is missing. It is named in {settings.origin}.")
    if is_workbook(content):
        sheets = sheet_grids(content, source, settings, _stem(schema), warn)
        return _choose(sheets, schema, settings, source, first=False)
    if settings.sheet is not None:
        raise InputError(f"{settings.origin}, sheet: {source} is text, and has no sheets.")
    text = decode(content, source, settings.encoding)
    grids: Iterable[Grid]
    if settings.format == "lowestoft" or (not settings.format and is_lowestoft(text)):
        grids = [lowestoft_grid(text, source, settings)]
    elif settings.format == "admb" or settings.block is not None:
        grids = [admb_grid(text, source, settings)]
    else:
        grids = delimited_grids(text, source)
    return _choose(grids, schema, settings, source, first=True)


def _choose(grids: Iterable[Grid], schema: Schema, settings: Settings, source: str, *, first: bool) -> Layout:
    """The grid with the table's header: the first of a text's readings, or the only one of a workbook's sheets."""
    found, failures = [], []
    for grid in grids:
        try:
            found.append(find_layout(arrange(grid, settings), schema, settings))
        except NoHeaderError as failure:
            failures.append(failure)
        if found and first:
            break
    if len(found) > 1:
        sheets = " and ".join(layout.grid.source.removeprefix(f"{source}, ") for layout in found)
        raise InputError(f"{source}: {sheets} could each be the table. Name one with sheet in {settings.origin}.")
    if not found:
        raise max(failures or [NoHeaderError(f"{source}: the table has no rows.")], key=lambda one: one.matched)
    return found[0]
