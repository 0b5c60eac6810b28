"""Find what a reviewer would send back: typed results, stale paragraphs, loose exhibits and unhealthy fits."""

from collections.abc import Iterator
from importlib.util import decode_source
from typing import Any

from caleta.assessment import Run
from caleta.assessment._record import record
from caleta.render._document import Document, execute
from caleta.render._embedded import examine
from caleta.render._options import Options
from caleta.render._produce import failed_guards
from caleta.render._source import read_blocks, read_source
from caleta.render._unfinished import marked_places
from caleta.review._typed import typed_in_notes, typed_numbers


def check(run: Run) -> list[str]:
    """One line for each finding, which starts with its file and line."""
    project = run._evaluator.project
    content, options = record(run), Options(formats=("html",))
    document = execute(run, read_source(project, project.report_folder(run.stock)), options)
    found = examine(document, options)
    findings = [
        *marked_places(run, document.source),
        *_typed(document, content),
        *failed_guards(found),
        *_exhibits(document, found),
        *_fits(content, found),
    ]
    return list(dict.fromkeys(findings))


def _typed(document: Document, content: dict[str, Any]) -> Iterator[str]:
    values = [result["value"] for result in content["results"].values() if isinstance(result["value"], int | float)]
    repeated = [block for path in document.repeated for block in read_blocks(document.project, path)]
    places = [(block.path, typed_numbers(block, values)) for block in [*document.source.blocks, *repeated]]
    for module in sorted(document.folder.glob("*.py")):
        places.append((module, typed_in_notes(decode_source(module.read_bytes()), values)))
    for path, numbers in places:
        for line, text in sorted(numbers):
            yield (
                f"{document.project.display(path)}:{line}: the number '{text}' is typed. "
                f"Compute it with report(...), or mark a definition or quoted fact as [{text}]{{.constant}}."
            )


def _exhibits(document: Document, found: dict[str, Any]) -> Iterator[str]:
    for name in found["without_alt"]:
        yield f"{document.locate(f'#{name}', name)}: the figure {name} has no alt text."
    for label in found["unreferenced"]:
        yield f"{document.locate(f'#{label}')}: the text never refers to @{label}."


def _fits(content: dict[str, Any], found: dict[str, Any]) -> Iterator[str]:
    for key, result in content["results"].items():
        boxes = [box for box in found["fits"] if box["key"] == key]
        acknowledged = {kind for box in boxes for kind in box["acknowledged"].split()}
        if kinds := sorted({problem["kind"] for problem in result.get("problems", [])} - acknowledged):
            where = boxes[0]["where"] if boxes else content["steps"][result["step"]]["source"]
            yield (
                f"{where}: the fit {key} is not healthy ({', '.join(kinds)}). "
                f"Mend it, or discuss it in the text and write report.health({key!r}, acknowledged={kinds})."
            )
