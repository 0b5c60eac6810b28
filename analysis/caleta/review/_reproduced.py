"""Say whether a run reproduces a results.json."""

from caleta.assessment import Run
from caleta.assessment._record import file_digests, record, record_steps
from caleta.display._language import speaking
from caleta.render._document import execute
from caleta.render._options import Options
from caleta.render._produce import chapter_steps
from caleta.render._source import read_source
from caleta.review._comparison import ABSOLUTE_TOLERANCE, Comparison, Record
from caleta.review._diff import aligned, input_rows, result_rows

_ROWS_SHOWN = 15


def verify_reproduced(run: Run, given: Record, tolerance: float) -> tuple[list[str], bool]:
    """The lines to print, and whether every result was reproduced."""
    if "chapter" in given:
        steps = {result.get("step", "") for result in given["results"].values()}
        ours = record_steps(run, steps) | {"chapter": given["chapter"]}
    else:
        ours = record(run)
    ours["exhibit_inputs"] = file_digests(run, given.get("exhibit_inputs", ()))
    comparison = Comparison(given, ours, tolerance)
    moved, results = comparison.results(), given["results"] | ours["results"]
    differing = {change.name for change in (*moved, *comparison.units())}

    rows, unused = [], set(results)
    for chapter, used in (given.get("chapters") or _chapters(run, ours)).items():
        keys = {key for key, result in results.items() if result.get("step") in used}
        rows.append([chapter, "", *_verdict(keys, differing)])
        unused -= keys
    rows += [["(in no chapter)", "", *_verdict(unused, differing)]] if unused else []
    lines = ["By chapter", *aligned(rows)]
    with speaking("en"):
        if inputs := input_rows(comparison):
            lines += ["", "Inputs, code and versions that differ (the file -> this run)", *aligned(inputs)]
        if moved:
            lines += ["", "Largest differences (the file -> this run)"]
            lines += aligned(result_rows(comparison, moved)[:_ROWS_SHOWN])
    options = [f"--set {name}={value}" for name, value in given.get("overrides", {}).items()]
    if options := options + ([f"--data {given['data']}"] if given.get("data") else []):
        lines += ["", f"The file is of a modified run, made with {' '.join(options)}."]
    limits = f"relative tolerance {tolerance:g}, absolute {ABSOLUTE_TOLERANCE:g}"
    verdict, count = _verdict(set(results), differing)
    return [*lines, "", f"{run.stock}: {verdict}: {count} ({limits})."], not differing


def _verdict(keys: set[str], differing: set[str]) -> tuple[str, str]:
    if keys & differing:
        return "NOT reproduced", f"{len(keys & differing)} of {len(keys)} results differ"
    return ("reproduced", f"{len(keys)} results agree") if keys else ("nothing to check", "it uses no named result")


def _chapters(run: Run, results: Record) -> dict[str, list[str]]:
    """``caleta results`` does not say which chapter uses what, so the cells have to run."""
    project = run._evaluator.project
    source = read_source(project, project.report_folder(run.stock))
    return chapter_steps(execute(run, source, Options(formats=("html",))), results)
