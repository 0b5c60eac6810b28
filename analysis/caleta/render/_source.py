"""Read a report's source into prose and cells, and refuse what the embedded engine does not support."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import yaml

from caleta._project import MAIN_FILE, Project
from caleta.display._language import LOCALES
from caleta.errors import InputError

INLINE = re.compile(r"(?<!`)`\{python\}[ \t]([^`]+)`")
_FRONT_MATTER = re.compile(r"---[ \t]*\n(.*?\n)---[ \t]*\n", re.DOTALL)
_INCLUDE = re.compile(r"""\s*\{\{<\s*include\s+["']?(.+?)["']?\s*>\}\}\s*""")
_FENCE = re.compile(r"\s*(`{3,}|~{3,})\s*([^`]*)")
_METADATA = {"title", "subtitle", "lang", "date", "author", "keywords", "bibliography", "nocite", "fip"}
_CELL_OPTIONS = {"label": None, "include": (True, False), "echo": (False,), "output": (True, False, "asis")}
_UNSUPPORTED = {
    "this shortcode": re.compile(r"\{\{<"),
    "this kind of block": re.compile(
        r"^\s*:{3,}.*?(\.(panel-|column|content-|aside)|\blayout|#(lst|thm|lem|def|exm)-)"
    ),
    "two inline expressions with nothing between them": re.compile(r"[^`]``\{python\}"),
    "inline code in another language": re.compile(r"`\{(?!python\})\w+\}"),
}


@dataclass(frozen=True)
class Block:
    """A stretch of prose, or a cell where ``options`` is not None. ``line`` is that of its first line of text.

    ``chapter`` names the chapter that holds or includes it, and is empty in the main file.
    """

    path: Path
    line: int
    text: str
    options: dict[str, Any] | None = None
    chapter: str = ""

    @property
    def is_verbatim(self) -> bool:
        return self.options is None and self.text.lstrip().startswith(("```", "~~~"))

    def line_at(self, offset: int) -> int:
        return self.line + self.text.count("\n", 0, offset)


@dataclass(frozen=True)
class Source:
    front_matter: str
    metadata: dict[str, Any]
    blocks: list[Block] = field(repr=False)

    @property
    def chapters(self) -> list[str]:
        return list(dict.fromkeys(block.chapter for block in self.blocks if block.chapter))


def read_metadata(project: Project, folder: Path) -> tuple[str, dict[str, Any]]:
    """The main file's front matter, as written and as read."""
    where = project.display(folder / MAIN_FILE)
    found = _FRONT_MATTER.match(_read(folder / MAIN_FILE, f"{where}: the file is missing."))
    metadata = _yaml(found[1], where, 2) if found else {}
    if not found or not metadata.get("title"):
        raise InputError(f"{where}:1: expected front matter with a title, between two lines of ---.")
    if str(metadata.setdefault("lang", "es"))[:2] not in LOCALES:
        raise InputError(f"{where}: lang must be es or en, not '{metadata['lang']}'.")
    return found[0], metadata


def read_source(project: Project, folder: Path) -> Source:
    front_matter, metadata = read_metadata(project, folder)
    for name in sorted(metadata.keys() - _METADATA):
        line = front_matter[: front_matter.find(f"\n{name}") + 1].count("\n") + 1
        raise _unsupported(f"{project.display(folder / MAIN_FILE)}:{line}", f"the option '{name}'")
    return Source(front_matter, metadata, list(read_blocks(project, folder / MAIN_FILE, skip=front_matter.count("\n"))))


def read_blocks(project: Project, path: Path, skip: int = 0, parents: tuple[Path, ...] = ()) -> Iterator[Block]:
    """The blocks of a file and of those it includes, whose paths start from the main file's folder, as in Quarto."""
    return parse_blocks(project, path, _read(path, f"{project.display(path)}: the file is missing."), skip, parents)


def parse_blocks(
    project: Project, path: Path, text: str, skip: int = 0, parents: tuple[Path, ...] = ()
) -> Iterator[Block]:
    shown, lines = project.display(path), text.split("\n")
    start = index = skip
    while index < len(lines):
        where, end = f"{shown}:{index + 1}", index + 1
        include, fence = _INCLUDE.fullmatch(lines[index]), _FENCE.fullmatch(lines[index])
        if include or fence:
            yield Block(path, start + 1, "\n".join(lines[start:index]))
        if include:
            included = (*parents, path)[0].parent / include[1]
            if not included.is_file() or included in (*parents, path):
                raise InputError(f"{where}: cannot include {include[1]}: it is missing, or includes itself.")
            chapter = re.sub(r"^_?(\d+[a-z]?[-_])?", "", included.stem)
            for block in read_blocks(project, included, parents=(*parents, path)):
                yield replace(block, chapter=chapter)
        elif fence:
            end = next((after + 1 for after in range(end, len(lines)) if lines[after].strip() == fence[1]), 0)
            if not end:
                raise InputError(f"{where}: this block of code is never closed.")
            yield _fenced(path, where, index + 1, fence[2].strip(), lines[index:end])
        else:
            _check_prose(lines[index], where)
        start, index = end if include or fence else start, end
    yield Block(path, start + 1, "\n".join(lines[start:]))


def _fenced(path: Path, where: str, line: int, information: str, lines: list[str]) -> Block:
    if not re.fullmatch(r"\{\w.*\}", information):
        return Block(path, line, "\n".join(lines))
    if information != "{python}":
        raise _unsupported(where, f"{information} cells")
    comments = "\n".join(text[2:] for text in lines if text.startswith("#|"))
    options = _yaml(comments, where.rpartition(":")[0], line + 1)
    for name, value in options.items():
        allowed = _CELL_OPTIONS.get(name, ())
        if (allowed is not None and value not in allowed) or str(value).startswith(("fig-", "tbl-")):
            raise _unsupported(where, f"the cell option '{name}: {value}' (see report.figure and report.table)")
    return Block(path, line + 1, "\n".join(lines[1:-1]), options)


def _check_prose(line: str, where: str) -> None:
    for name, pattern in _UNSUPPORTED.items():
        if pattern.search(line):
            raise _unsupported(where, name)


def _unsupported(where: str, what: str) -> InputError:
    return InputError(f"{where}: Caleta does not support {what}. docs/writing.md lists what a report may use.")


def _read(path: Path, missing: str) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except FileNotFoundError:
        raise InputError(missing) from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}:{line}: expected text in UTF-8. Save the file again in that encoding.") from None


def _yaml(text: str, shown: str, first_line: int) -> dict[str, Any]:
    try:
        content = yaml.safe_load(text) or {}
    except yaml.MarkedYAMLError as error:
        line = first_line + (error.problem_mark.line if error.problem_mark else 0)
        raise InputError(f"{shown}:{line}: invalid YAML: {error.problem}.") from None
    if not isinstance(content, dict):
        raise InputError(f"{shown}:{first_line}: expected options as 'name: value'.")
    return content
