"""Make the content of a report's files: compute, run the cells, and typeset."""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

from caleta._opened import accounted_for
from caleta.assessment import Run
from caleta.assessment._record import file_digests, record, record_steps, to_json
from caleta.assessment.chains.sample_data import remaining
from caleta.errors import InputError
from caleta.render import _embedded, _quarto
from caleta.render._chapter import select_chapter
from caleta.render._document import Document, execute
from caleta.render._last_build import Output
from caleta.render._options import Options
from caleta.render._plain import plain
from caleta.render._source import Source
from caleta.render._unfinished import marked_places


def produce(run: Run, whole: Source, options: Options, engine: str) -> tuple[Output, Document]:
    source = select_chapter(whole, options.chapter) if options.chapter else whole
    unwritten = marked_places(run, source)
    if options.final and unwritten:
        raise InputError("\n".join([*unwritten, "--final needs every marked place to be written."]))
    options = replace(options, sample=bool(remaining(run)))
    # A whole report computes first, so that a fault in the data is not blamed on a cell.
    complete = None if options.chapter else record(run)
    document = execute(run, source, options)
    results = complete or record_steps(run, set().union(*document.steps.values())) | {"chapter": options.chapter}
    run._evaluator.progress("typesetting")
    contents, findings = _typeset(document, options, engine)

    results |= {
        "title": plain(str(source.metadata["title"])),
        "lang": source.metadata["lang"][:2],
        "exhibit_inputs": file_digests(run, document.files - results["inputs"].keys()),
        "chapters": chapter_steps(document, results),
        "guards": findings["guards"],
        "draft": document.printed,
    }
    files = {f"{options.chapter or 'informe'}.{target}": content for target, content in contents.items()}
    files[f"{options.chapter}.results.json" if options.chapter else "results.json"] = to_json(results).encode()
    unhealthy = [key for key, result in results["results"].items() if result.get("problems")]
    warnings = [
        *results["warnings"],
        *(f"{key}: the fit is not healthy." for key in unhealthy),
        *failed_guards(findings),
    ]
    if unwritten:
        warnings.append(f"Places left for your own words: {len(unwritten)}. `caleta check {run.stock}` lists them.")
    return Output(files, warnings), document


def chapter_steps(document: Document, results: dict[str, Any]) -> dict[str, list[str]]:
    """The steps whose results each chapter rests on."""
    giving = {result["step"] for result in results["results"].values()}
    return {chapter: sorted(steps & giving) for chapter, steps in document.steps.items() if chapter}


def _typeset(document: Document, options: Options, engine: str) -> tuple[dict[str, bytes], dict[str, Any]]:
    # Under Quarto too the embedded engine goes first: it alone can name the chapter and line of a fault.
    wanted = [target for target in options.formats if target != "ipynb"]
    targets = wanted if wanted and engine == "embedded" else ["html"]
    document.project.scratch.mkdir(exist_ok=True)
    with (
        accounted_for(),
        tempfile.TemporaryDirectory(dir=document.project.scratch) as name,
        ThreadPoolExecutor() as pool,
    ):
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
