"""A chapter as a Jupyter notebook: writing it, and what its cells call."""

import json
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from caleta._project import Project
from caleta.assessment import open_run
from caleta.display import Markdown, tr
from caleta.render._cells import run_blocks
from caleta.render._chapter import chapter_blocks
from caleta.render._embedded import convert_passage
from caleta.render._options import Options
from caleta.render._report import Report, in_notebook
from caleta.render._source import INLINE, Block, Source, parse_blocks, read_metadata

_DIV_FENCE = re.compile(r"^\s*:{3,}[ \t]*(\S?)", re.MULTILINE)


class Notebook:
    """Makes ``open_report`` give this stock's report in a notebook, and shows its text, tables and figures there.

    ``project``, ``data`` and ``overrides`` are those of ``open_run``.
    """

    def __init__(
        self,
        stock: str,
        *,
        project: Path | str | None = None,
        data: Path | str | None = None,
        overrides: Mapping[str, float | str] | None = None,
    ) -> None:
        from IPython import get_ipython

        run = open_run(stock, project=project, data=data, overrides=overrides)
        self._report = Report(run, Options(formats=("ipynb",)))
        self._changes = [
            *(f"{name} = {value}" for name, value in (overrides or {}).items()),
            *([str(data)] if data else []),
        ]
        in_notebook[:] = [self._report]
        if shell := get_ipython():
            shell.display_formatter.formatters["text/html"].for_type(Markdown, self._html)
            # The markup is Pandoc's, which Jupyter would show raw.
            shell.display_formatter.formatters["text/markdown"].for_type(Markdown, lambda text: None)
            shell.display_formatter.formatters["text/plain"].for_type(Markdown, lambda text, page, _: page.text("…"))

    def __repr__(self) -> str:
        changed = f" · {tr('Corrida modificada', 'Modified run')}: {'; '.join(self._changes)}"
        return self._report.run.stock + (changed if self._changes else "")

    def prose(self, text: str) -> Markdown:
        """A passage of the report's source, with its expressions evaluated."""
        project = self._report._project
        blocks = parse_blocks(project, self._report._folder / "notebook.qmd", text)
        return Markdown("\n".join(block.text for block in run_blocks(project, blocks, sys._getframe(1).f_globals)))

    def _html(self, text: Markdown) -> str:
        project, folder = self._report._project, self._report._folder
        return convert_passage(project, folder, read_metadata(project, folder)[0] + "\n" + text, "html")


def write_notebook(project: Project, stock: str, source: Source, options: Options, folder: Path) -> bytes:
    """The notebook for ``folder``, with nothing run yet."""
    given = [repr(stock), f"data={options.data!r}", f"overrides={options.overrides!r}"]
    given += [] if folder.is_relative_to(project.root) else [f"project={str(project.root)!r}"]
    cells = [_code(f"from caleta.render import Notebook\n\nnotebook = Notebook({', '.join(given)})\nnotebook")]
    for passage in _passages(chapter_blocks(source, options.chapter) if options.chapter else source.blocks):
        text = "\n".join(map(_as_written, passage)).strip()
        if len(passage) == 1 and passage[0].options is not None:
            cells.append(_code(re.sub(r"(?m)^#\|.*\n", "", passage[0].text)))
        elif INLINE.search(text) or "```{python}" in text:
            cells.append(_code(f"notebook.prose({_literal(text)})", jupyter={"source_hidden": True}))
        elif text:
            shown = convert_passage(project, project.report_folder(stock), f"{source.front_matter}\n{text}", "jupyter")
            cells.append({"cell_type": "markdown", "metadata": {}, "source": shown})
    content = {
        "cells": [{"id": f"cell-{index}", **cell} for index, cell in enumerate(cells)],
        "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(content, indent=1, ensure_ascii=False).encode()


def _passages(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Each block alone, except that a ``:::`` block stays whole, because ``only_if`` may drop all of it."""
    passage, depth = [], 0
    for block in blocks:
        passage.append(block)
        if block.options is None and not block.is_verbatim:
            depth += sum(1 if opening else -1 for opening in _DIV_FENCE.findall(block.text))
        if depth <= 0:
            yield passage
            passage, depth = [], 0
    if passage:
        yield passage


def _as_written(block: Block) -> str:
    return block.text if block.options is None else f"```{{python}}\n{block.text}\n```"


def _literal(text: str) -> str:
    return repr(text) if '"""' in text else f'r"""\n{text}\n"""'


def _code(code: str, **metadata: Any) -> dict[str, Any]:
    return {"cell_type": "code", "metadata": metadata, "source": code, "outputs": [], "execution_count": None}
