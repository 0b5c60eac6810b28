"""A report whose cells have run."""

import re
from contextlib import chdir
from contextvars import copy_context
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from caleta._project import Project
from caleta.assessment import Run
from caleta.render._cells import run_blocks
from caleta.render._draft import lighten
from caleta.render._options import Options
from caleta.render._report import Report, building
from caleta.render._source import Block, Source

_LINKED_FILE = re.compile(r"!\[(?!\]\(data:)|\b(?:src|href)=|url\(|\{=typst\}")


@dataclass(frozen=True)
class Document:
    project: Project
    folder: Path
    source: Source
    blocks: list[Block]
    """The Markdown of each block of the source."""
    repeated: list[Path]
    """The files that ``report.repeat`` read."""
    steps: dict[str, set[str]]
    """The steps behind each chapter, and under an empty name those behind the main file."""
    files: set[str]
    """The data files behind the chapters' results, tables and figures."""
    printed: dict[str, Any]
    """See ``Draft.printed``."""

    def markdown(self, target: str) -> str:
        return lighten("\n".join([self.source.front_matter, *(block.text for block in self.blocks)]), target)

    @property
    def links_files(self) -> bool:
        """Whether the text points at pictures or other files, which pandoc and Typst read themselves."""
        return any(_LINKED_FILE.search(block.text) for block in self.blocks)

    @property
    def bibliographies(self) -> set[Path]:
        names = self.source.metadata.get("bibliography") or []
        return {(self.folder / str(name)).resolve() for name in (names if isinstance(names, list) else [names])}

    def locate(self, *texts: str) -> str:
        """File and line where one of these texts is written or, failing that, of the cell that gave it."""
        for block in (*self.source.blocks, *self.blocks):
            for text in texts:
                if found := re.search(rf"{re.escape(text)}(?![\w-])", block.text):
                    line = block.line_at(found.start()) if block in self.source.blocks else block.line
                    return f"{self.project.display(block.path)}:{line}"
        return self.project.display(self.source.blocks[0].path)


def execute(run: Run, source: Source, options: Options) -> Document:
    """Run the cells in the report's folder, as Quarto does."""
    project = run._evaluator.project
    folder = project.report_folder(run.stock)

    context = copy_context()
    report = context.run(Report, run, options)
    steps: dict[str, set[str]] = {}
    files: set[str] = set()

    def run_cells() -> list[Block]:
        building.set(report)
        blocks, namespace = [], {"__name__": "__main__"}
        for chapter, part in groupby(source.blocks, lambda block: block.chapter):
            with chdir(folder), run._evaluator.tracing() as trace:
                blocks += run_blocks(project, part, namespace)
            steps.setdefault(chapter, set()).update(trace.records)
            files.update(trace.files)
        return blocks

    blocks = context.run(run_cells)
    return Document(project, folder, source, blocks, report._repeated, steps, files, report._draft.printed)
