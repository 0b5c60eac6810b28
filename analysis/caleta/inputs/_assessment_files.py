"""Lowestoft (VPA suite) files and ADMB .dat files, as grids of numbers under a header."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from caleta.errors import InputError, suggest
from caleta.inputs._grid import Grid, Word, make_grid
from caleta.inputs._limits import check_shape
from caleta.inputs._settings import Labels, Settings
from caleta.inputs._words import same, show


class _Line(NamedTuple):
    number: int
    cells: list[Word]


def _line(number: int, text: str, separators: str) -> _Line:
    return _Line(number, [_number(cell) for cell in re.split(separators, text) if cell])


def _number(cell: str) -> Word:
    return float(cell) if re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", cell) else cell


def _numbered(text: str) -> list[tuple[int, str]]:
    return list(enumerate(re.split(r"\r\n?|\n", text), 1))


def is_lowestoft(text: str) -> bool:
    """A title, then either a pair of codes, the years and the ages, or the count of surveys, a name and its years."""
    years, pair, end = r"[12]\d{3}[ \t,]+[12]\d{3}", r"\d+[ \t,]+\d+", r"[\s,]*\n\s*"
    matrix, surveys = f"{pair}{end}{years}{end}{pair}{end}[1235]{end}", rf"\d{{3}}{end}[^#\n]+\n\s*{years}{end}"
    return bool(re.match(rf"[^#\n]*\n\s*({matrix}|{surveys})", text[:2000]))


def lowestoft_grid(text: str, source: str, settings: Settings) -> Grid:
    """A matrix of years by ages. A survey is divided by its effort, and its negative values are missing."""
    titles = dict(_numbered(text))
    lines = [_line(number, line.partition("#")[0], r"[\s,]+") for number, line in titles.items() if number > 1]
    lines = [line for line in lines if line.cells]
    if len(lines) < 5:
        raise InputError(f"{source}: expected a Lowestoft file, with five lines of heading and then the values.")
    if isinstance(lines[1].cells[0], str) or len(lines[0].cells) == 1:
        return _survey(lines[1:], titles, source, settings)
    years, ages = _span(lines[1], source, "year"), _span(lines[2], source, "age")
    check_shape(source, len(years), len(ages))
    shapes: dict[Word, tuple[int, int]] = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
    form = lines[3].cells[0]
    if form not in shapes:
        raise InputError(f"{source}, row {lines[3].number}: expected the format 1, 2, 3 or 5, found '{show(form)}'.")
    body = _shaped(lines[4:], *shapes[form], source, lines[3].number)
    if form == 5:
        return _matrix(source, lines[2].number, ["value"], years, body)
    body = [_Line(number, cells * (len(ages) // len(cells))) for number, cells in body] * (len(years) // len(body))
    return _matrix(source, lines[2].number, list(map(float, ages)), years, body)


def _span(line: _Line, source: str, noun: str) -> range:
    first, last, *_ = [*line.cells, ""]
    if isinstance(first, str) or isinstance(last, str) or not 0 <= first <= last < 10_000 or first % 1 or last % 1:
        raise InputError(f"{source}, row {line.number}: expected the first and the last {noun}.")
    return range(int(first), int(last) + 1)


def _shaped(lines: list[_Line], rows: int, width: int, source: str, after: int) -> list[_Line]:
    if len(lines) != rows:
        raise InputError(f"{source}, row {after}: expected {rows} rows of values to follow, found {len(lines)}.")
    for number, cells in lines:
        if len(cells) != width:
            raise InputError(f"{source}, row {number}: expected {width} cells, found {len(cells)}.")
    return lines


def _matrix(source: str, number: int, header: list[Word], years: range, body: list[_Line]) -> Grid:
    rows: list[list[Word]] = [[float(year), *line.cells] for year, line in zip(years, body, strict=True)]
    return make_grid(source, [["year", *header], *rows], [number, *(line.number for line in body)])


def _survey(lines: list[_Line], titles: dict[int, str], source: str, settings: Settings) -> Grid:
    surveys = []
    while lines:
        if len(lines) < 5:
            raise InputError(
                f"{source}, row {lines[0].number}: expected a survey's name, years, timing, ages and values."
            )
        end = 4 + len(_span(lines[1], source, "year"))
        surveys.append((titles[lines[0].number].strip(), lines[:end]))
        lines = lines[end:]
    lines = _pick(surveys, settings.block, source, settings)
    years, ages = _span(lines[1], source, "year"), _span(lines[3], source, "age")
    body = []
    for number, (effort, *cells) in _shaped(lines[4:], len(years), len(ages) + 1, source, lines[3].number):
        if isinstance(effort, str):
            raise InputError(f"{source}, row {number}: expected the effort as a number, found '{effort}'.")
        rates = [cell if isinstance(cell, str) else cell / effort if cell >= 0 < effort else "" for cell in cells]
        body.append(_Line(number, rates))
    return _matrix(source, lines[3].number, list(map(float, ages)), years, body)


def _pick(blocks: list[tuple[str, list[_Line]]], wanted: object, source: str, settings: Settings) -> list[_Line]:
    names = [name for name, _ in blocks]
    if wanted is None:
        if len(blocks) == 1:
            return blocks[0][1]
        raise InputError(f"{settings.origin}: expected block to name one of those in {source}: {', '.join(names)}.")
    if isinstance(wanted, int):
        found = blocks[wanted - 1 : wanted]
    else:
        found = [one for one in blocks if one[0] == wanted] or [one for one in blocks if same(one[0], str(wanted))]
    if len(found) > 1:
        places = " and ".join(str(blocks.index(block) + 1) for block in found)
        raise InputError(f"{settings.origin}: '{wanted}' names the blocks {places} of {source}. Give its number.")
    if not found:
        raise InputError(f"{settings.origin}: {source} has no block '{wanted}'.{suggest(str(wanted), names)}")
    return found[0][1]


class _AdmbFile:
    """A block is the lines of values under a comment, which names it."""

    def __init__(self, text: str, source: str, settings: Settings) -> None:
        self.source, self.settings = source, settings
        self.blocks: list[tuple[str, list[_Line]]] = []
        comments: list[str] = []
        lines: list[_Line] = []
        for number, content in _numbered(text):
            values, mark, comment = content.partition("#")
            if values.strip():
                if comments or not self.blocks:
                    lines = []
                    # Any comment of a run may be the name: the others describe the columns, or name empty blocks.
                    self.blocks += [(name, lines) for name in comments or [""]]
                    comments = []
                lines.append(_line(number, values, r"[\s%]+"))
            elif mark and not _is_switched_off(comment):
                if comments and not re.search(r"\s", comment.strip("# \t")):
                    self.blocks += [(name, []) for name in comments]
                    comments = []
                comments.append(comment.strip("# \t"))

    def block(self, wanted: object) -> list[_Line]:
        """'Name' is a whole block, 'Name[2]' its second line and 'Name[1:44]' a run of its lines."""
        part = re.fullmatch(r"(.*)\[([1-9]\d*)(?::(\d+))?\]", str(wanted))
        lines = _pick(self.blocks, part[1] if part else wanted, self.source, self.settings)
        first, last = (int(part[2]), int(part[3] or part[2])) if part else (1, len(lines))
        if not first <= last <= len(lines):
            raise InputError(f"{self.settings.origin}: no such lines in '{wanted}'; the block has {len(lines)}.")
        return lines[first - 1 : last]

    def labels(self, key: str, labels: Labels, count: int) -> Sequence[Word]:
        if isinstance(labels, int):
            return [float(labels + step) for step in range(count)]
        if isinstance(labels, list):
            found = [label if isinstance(label, str) else float(label) for label in labels]
        else:
            found = [line.cells[0] for line in _downwards(self.block(labels))]
        if len(found) != count:
            raise InputError(f"{self.settings.origin}, {key}: expected {count} labels, found {len(found)}.")
        return found


def _is_switched_off(comment: str) -> bool:
    """A row of numbers that was commented out does not start a block."""
    return all(isinstance(_number(cell), float) for cell in comment.strip("#").split())


def _downwards(lines: list[_Line]) -> list[_Line]:
    """A block of one line is a vector, which becomes a column."""
    return [_Line(lines[0].number, [cell]) for cell in lines[0].cells] if len(lines) == 1 else lines


def admb_grid(text: str, source: str, settings: Settings) -> Grid:
    """One block, or several side by side, with the labels that the settings give to rows and columns."""
    file = _AdmbFile(text, source, settings)
    names = settings.block if isinstance(settings.block, list) else [settings.block]
    blocks = [
        file.block(name) if settings.column_labels is not None else _downwards(file.block(name)) for name in names
    ]
    height = len(blocks[0])
    for block in blocks:
        _shaped(block, height, len(block[0].cells), source, block[0].number - 1)
    rows = [[cell for line in lines for cell in line.cells] for lines in zip(*blocks, strict=True)]
    header: list[Word] = []
    for name, block in zip(names, blocks, strict=True):
        width = len(block[0].cells)
        header += [str(name)] if width == 1 else [f"{name} #{place + 1}" for place in range(width)]
    if settings.column_labels is not None:
        header = list(file.labels("column_labels", settings.column_labels, len(header)))
    if settings.row_labels is not None:
        labels = file.labels("row_labels", settings.row_labels, height)
        header, rows = ["", *header], [[label, *row] for label, row in zip(labels, rows, strict=True)]
    numbers = [line.number for line in blocks[0]]
    return make_grid(source, [header, *rows], [numbers[0] - 1, *numbers])
