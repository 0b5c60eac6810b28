"""Carry pictures, downloads and rows of plain cells past pandoc, whose time grows with all that it holds."""

import base64
import re
from dataclasses import dataclass, field

_DATA = re.compile(r"data:(?:image/svg\+xml|text/csv);base64,[\w+/=]+")
_TOKEN = re.compile(r"caleta-payload:(\d+)")
_TABLE = re.compile(r"(^:::: \{#tbl-.*\n\|.*\n\|.*\n)((?:\|.*\n)+)", re.MULTILINE)
# Escaped punctuation, a mark between digits, or anything that is not ASCII punctuation.
_PLAIN_CELL = r"(?:\\[!-/:-@\[-`{-~]|(?<=\d)[.,](?=\d)|[^!-/:-@\[-`{-~\n])*+"
_PLAIN_ROWS = re.compile(rf"(?:^\|(?:{_PLAIN_CELL}\|)++\n)+", re.MULTILINE)
_CELL = re.compile(rf"({_PLAIN_CELL})\|")


@dataclass
class Payloads:
    """``rows`` holds runs of table rows, which fip_tables.lua puts back in place of their marks."""

    data: list[str] = field(default_factory=list)
    rows: list[list[list[str]]] = field(default_factory=list)

    def take_rows(self, markdown: str) -> str:
        def take(found: re.Match[str]) -> str:
            self.rows.append([_cells(line) for line in found[0].rstrip("\n").split("\n")])
            return f"| []{{.rows run={len(self.rows)}}} |\n"

        return _TABLE.sub(lambda table: table[1] + _PLAIN_ROWS.sub(take, table[2]), markdown)

    def take_data(self, markdown: str) -> str:
        def take(found: re.Match[str]) -> str:
            self.data.append(found[0])
            return f"caleta-payload:{len(self.data) - 1}"

        return markdown if _TOKEN.search(markdown) else _DATA.sub(take, markdown)

    def into_html(self, html: str) -> str:
        return _TOKEN.sub(lambda token: self.data[int(token[1])], html) if self.data else html

    def into_typst(self, source: str) -> tuple[str, dict[str, str]]:
        """The source, and the pictures that it reads as Typst's inputs."""
        pictures = {str(index): base64.b64decode(uri.partition(",")[2]).decode() for index, uri in enumerate(self.data)}
        return re.sub(f'"{_TOKEN.pattern}"', r'bytes(sys.inputs.at("\1"))', source) if pictures else source, pictures


def _cells(line: str) -> list[str]:
    cells = (re.sub(" +", " ", cell.strip(" ")) for cell in _CELL.findall(line, 1))
    return [re.sub(r"\\(.)", r"\1", cell) if "\\" in cell else cell for cell in cells]
