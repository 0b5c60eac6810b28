"""Build one report: compute, run the cells, typeset, and only then replace the last output."""

import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from caleta._files import write_together
from caleta._project import Project
from caleta.assessment import open_run
from caleta.assessment._record import read_record, record, record_steps, to_json
from caleta.assessment.chains.sample_data import remaining
from caleta.errors import InputError
from caleta.render import _embedded, _quarto
from caleta.render._chapter import select_chapter
from caleta.render._document import Document, execute
from caleta.render._notebook import write_notebook
from caleta.render._options import Options
from caleta.render._plain import plain
from caleta.render._source import read_source
from caleta.render._unfinished import marked_places


@dataclass(frozen=True)
class Built:
    files: list[Path]
    warnings: list[str]


def choose_engine(engine: str) -> str:
    if engine == "quarto" and not _quarto.find_quarto():
        raise InputError("--engine quarto: Quarto is not installed. Install it, or use --engine embedded.")
    return engine if engine != "auto" else "quarto" if _quarto.find_quarto() else "embedded"


def build(
    project: Project, stock: str, options: Options, engine: str, output: Path, progress: Callable[[str], None]
) -> Built:
    whole = read_source(project, project.report_folder(stock))
    source = select_chapter(whole, options.chapter) if options.chapter else whole
    if options.against:
        read_record(Path(options.against), stock)
    run = open_run(
        stock,
        project=project.root,
        data=options.data,
        overrides=options.overrides,
        cache=options.cache,
        progress=progress,
    )
    unwritten = marked_places(run, source)
    if options.final and unwritten:
        raise InputError("\n".join([*unwritten, "--final needs every marked place to be written."]))
    options = replace(options, sample=bool(remaining(run)))
    # A whole report computes first, so that a fault in the data is not blamed on a cell.
    complete = None if options.chapter else record(run)
    progress("cells")
    document = execute(run, source, options)
    results = complete or record_steps(run, set().union(*document.steps.values())) | {"chapter": options.chapter}
    progress("typesetting")
    contents, findings = _typeset(document, options, engine)
    if "ipynb" in options.formats:
        contents["ipynb"] = write_notebook(project, stock, whole, options, output)

    results |= {
        "title": plain(str(source.metadata["title"])),
        "lang": source.metadata["lang"][:2],
        "chapters": chapter_steps(document, results),
        "guards": findings["guards"],
        "draft": document.printed,
    }
    files = {
        output / stock / f"{options.chapter or 'informe'}.{target}": content for target, content in contents.items()
    }
    name = f"{options.chapter}.results.json" if options.chapter else "results.json"
    files[output / stock / name] = to_json(results).encode()
    write_output(files)
    unhealthy = [
        f"{key}: the fit is not healthy." for key, result in results["results"].items() if result.get("problems")
    ]
    waiting = [f"Places left for your own words: {len(unwritten)}. `caleta check {stock}` lists them."] * bool(
        unwritten
    )
    return Built(list(files), [*results["warnings"], *unhealthy, *failed_guards(findings), *waiting])


def write_output(files: dict[Path, bytes]) -> None:
    try:
        write_together(files)
    except OSError as error:
        path = error.filename2 or error.filename
        raise InputError(f"{path}: cannot be written ({error.strerror}). Is it open elsewhere?") from None


def chapter_steps(document: Document, results: dict[str, Any]) -> dict[str, list[str]]:
    """The steps whose results each chapter rests on."""
    giving = {result["step"] for result in results["results"].values()}
    return {chapter: sorted(steps & giving) for chapter, steps in document.steps.items() if chapter}


def _typeset(document: Document, options: Options, engine: str) -> tuple[dict[str, bytes], dict[str, Any]]:
    # Under Quarto too the embedded engine goes first: it alone can name the chapter and line of a fault.
    wanted = [target for target in options.formats if target != "ipynb"]
    targets = wanted if wanted and engine == "embedded" else ["html"]
    document.project.scratch.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=document.project.scratch) as name, ThreadPoolExecutor() as pool:
        done = list(pool.map(lambda target: _embedded.typeset(document, target, options, Path(name)), targets))
        findings = done[0].findings
        if options.final and (failed := failed_guards(findings)):
            raise InputError("\n".join([*failed, "--final needs every guarded paragraph to hold. Revise the text."]))
        if engine == "quarto":
            return {target: _with_quarto(document, target, options, Path(name)) for target in wanted}, findings
    return {target: result.content for target, result in zip(wanted, done, strict=False)}, findings


def _with_quarto(document: Document, target: str, options: Options, scratch: Path) -> bytes:
    if options.chapter:
        return _quarto.typeset_chapter(document, target, options, scratch)
    return _quarto.typeset(document.project, document.folder, target, options, scratch)


def failed_guards(findings: dict[str, Any]) -> list[str]:
    failed = [guard for guard in findings["guards"] if not guard["holds"]]
    return [f"{guard['where']}: this paragraph rests on what no longer holds: {guard['claim']}" for guard in failed]
