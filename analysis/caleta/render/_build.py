"""Build one report: compute, run the cells, typeset, and only then replace the last output."""

import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from caleta._files import write_together
from caleta._project import Project
from caleta.assessment import open_run
from caleta.assessment._record import record, to_json
from caleta.errors import InputError
from caleta.render import _embedded, _quarto
from caleta.render._document import Document, execute
from caleta.render._options import Options
from caleta.render._source import read_source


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
    source = read_source(project, project.report_folder(stock))
    run = open_run(
        stock,
        project=project.root,
        data=options.data,
        overrides=options.overrides,
        cache=options.cache,
        progress=progress,
    )
    results = record(run)
    progress("cells")
    document = execute(run, source, options)
    progress("typesetting")
    contents, findings = _typeset(document, options, engine)

    results["guards"] = findings["guards"]
    files = {output / stock / f"informe.{target}": content for target, content in contents.items()}
    files[output / stock / "results.json"] = to_json(results).encode()
    try:
        write_together(files)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be written ({error.strerror}). Is it open elsewhere?") from None
    unhealthy = [
        f"{key}: the fit is not healthy." for key, result in results["results"].items() if result.get("problems")
    ]
    return Built(list(files), [*results["warnings"], *unhealthy, *failed_guards(findings)])


def _typeset(document: Document, options: Options, engine: str) -> tuple[dict[str, bytes], dict[str, Any]]:
    # Under Quarto too the embedded engine goes first: it alone can name the chapter and line of a fault.
    targets = options.formats if engine == "embedded" else ("html",)
    document.project.scratch.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=document.project.scratch) as name, ThreadPoolExecutor() as pool:
        done = list(pool.map(lambda target: _embedded.typeset(document, target, options, Path(name)), targets))
        findings = done[0].findings
        if options.final and (failed := failed_guards(findings)):
            raise InputError("\n".join([*failed, "--final needs every guarded paragraph to hold. Revise the text."]))
        if engine == "quarto":
            return {
                target: _quarto.typeset(document.project, document.folder, target, options, Path(name))
                for target in options.formats
            }, findings
    return {target: result.content for target, result in zip(targets, done, strict=True)}, findings


def failed_guards(findings: dict[str, Any]) -> list[str]:
    failed = [guard for guard in findings["guards"] if not guard["holds"]]
    return [f"{guard['where']}: this paragraph rests on what no longer holds: {guard['claim']}" for guard in failed]
