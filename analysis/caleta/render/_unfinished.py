"""What keeps a report made from a template from being its author's own: marked places, and sample data."""

import re

from caleta._project import MAIN_FILE
from caleta.assessment import Run
from caleta.assessment.chains.sample_data import remaining
from caleta.display import Markdown, tr
from caleta.display._text import attributes, join_words
from caleta.render._source import Block, Source

_MARK = re.compile(r"^[ \t]*:{3,}[ \t]*to-write\b|\{[^{}\n]*\.to-write(?![\w-])", re.MULTILINE)
_UNPRINTED = re.compile(r"<!--.*?-->|`[^`\n]*`", re.DOTALL)


def marked_places(run: Run, source: Source) -> list[str]:
    """One message for each place that waits for the author's words."""
    project = run._evaluator.project
    metadata = Block(project.report_folder(run.stock) / MAIN_FILE, 1, source.front_matter)
    places = []
    for block in (metadata, *source.blocks):
        if block.options is None and not block.is_verbatim:
            text = _UNPRINTED.sub(lambda found: re.sub(".", " ", found[0]), block.text)
            places += [f"{project.display(block.path)}:{block.line_at(mark.start())}" for mark in _MARK.finditer(text)]
    return [f"{place}: write your own words here, and remove the to-write mark." for place in places]


def sample_box(run: Run) -> Markdown:
    if not (left := remaining(run)):
        return Markdown("")
    text = tr(
        "Este informe usa datos simulados, y sus resultados no describen ningún stock real. Falta reemplazar: {}.",
        "This report uses simulated data, and its results describe no real stock. Still to be replaced: {}.",
    ).format(join_words(Markdown(f"`{name}`") for name in left))
    title = attributes(title=tr("Datos de ejemplo", "Sample data"))
    return Markdown(f"::: {{.callout-warning .sample-data {title}}}\n{text}\n:::")
