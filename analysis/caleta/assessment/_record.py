"""results.json: a run's named results with their provenance."""

import json
import math
from collections.abc import Collection, Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from caleta._sources import digest
from caleta.assessment._code import PACKAGE_FOLDER, Code, versions
from caleta.assessment._run import Run
from caleta.assessment._steps import Trace, step_name
from caleta.errors import InputError

FORMAT = 1
_SCALAR = int | float | str | None
# What a reader relies on in each field. A key `str` stands for any name; a field ending in ? may be absent.
_SHAPE = {
    "stock": str,
    "results": {str: {"value": _SCALAR, "unit?": str, "step?": str, "meaning?": str}},
    "inputs?": {str: str},
    "exhibit_inputs?": {str: str},
    "headline?": [str],
    "parameters?": {str: _SCALAR},
    "overrides?": {str: _SCALAR},
    "data?": str | None,
    "versions?": {str: str | None},
    "code?": {str: str},
    "steps?": {str: {"source": str, "files": [str], "parameters": [str], "steps": [str]}},
    "title?": str,
    "lang?": str,
    "chapter?": str,
    "chapters?": {str: [str]},
    "guards?": [{"holds": bool, "claim": str, "where": str}],
    "draft?": {"numbers": {str: int | float | None}, "tables": {str: [str]}, "wordings": {str: str}},
}


def record(run: Run, keys: Iterable[str] | None = None) -> dict[str, Any]:
    """Every result, or only those of the steps that give ``keys``."""
    assessment, evaluator = run.assessment, run._evaluator
    providers = assessment._providers.values() if keys is None else map(assessment._provider, keys)
    results: dict[str, dict[str, Any]] = {}
    trace = Trace()
    for provider in filter(None, dict.fromkeys(providers)):
        provided, step, read = run._provided(provider)
        trace.absorb(read)
        for key, result in provided.items():
            entry: dict[str, Any] = {"value": result.value, "unit": result.unit, "step": step}
            if isinstance(result.value, int) and (meaning := assessment._meaning(key, result.value)):
                entry["meaning"] = meaning
            if result.problems is not None:
                entry["problems"] = [{"kind": kind, "subjects": list(names)} for kind, names in result.problems]
            results[key] = entry

    return {
        "format": FORMAT,
        "stock": run.stock,
        "headline": [key for key in assessment.headline if key in results],
        "results": results,
        "inputs": file_digests(run, {*trace.files, *run._parameter_files}),
        "parameters": {name: parameter.value for name, parameter in sorted(evaluator.parameters.items())},
        "overrides": dict(sorted(run._overrides.items())),
        "data": None if evaluator.data.path == evaluator.project.data_folder(run.stock) else evaluator.data.path.name,
        "warnings": sorted(trace.warnings),
        "versions": versions(),
        "code": {
            "caleta": _digest(evaluator.code, PACKAGE_FOLDER),
            "report": _digest(evaluator.code, evaluator.code.folder),
        },
        "steps": {name: asdict(step) for name, step in sorted(trace.records.items())},
    }


def record_steps(run: Run, steps: Collection[str]) -> dict[str, Any]:
    """Only the results that these steps give."""
    providers = run.assessment._providers
    return record(run, [prefix for prefix, provider in providers.items() if step_name(provider) in steps])


def file_digests(run: Run, names: Iterable[str]) -> dict[str, str]:
    """The SHA-256 of those of these data files that exist."""
    return {name: content for name in sorted(names) if (content := run._evaluator.data.digest(name))}


def _digest(code: Code, folder: Path) -> str:
    """Of the Python files of a folder, wherever that folder is."""
    root = folder.resolve()
    files = [
        (path.relative_to(root).as_posix(), content)
        for path, content in code.digests.items()
        if path.is_relative_to(root)
    ]
    return digest(repr(sorted(files)).encode())


def read_record(path: Path, stock: str | None = None) -> dict[str, Any]:
    """A results.json from anywhere, checked, and of this stock where one is named."""
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: expected a results.json, but this is not JSON ({error}).") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'{path}: expected a results.json, which has "format": {FORMAT}.')
    _check_shape(content, _SHAPE, f"{path}: ")
    if stock and content["stock"] != stock:
        raise InputError(f"{path}: expected the results of {stock}, found those of {content['stock']}.")
    return content


def _check_shape(value: Any, shape: Any, where: str) -> None:
    kind: Any = type(shape) if isinstance(shape, dict | list) else shape
    if not isinstance(value, kind) or (isinstance(value, float) and not math.isfinite(value)):
        raise InputError(f"{where.rstrip('/')} is missing, or is not what a results.json holds there.")
    if isinstance(shape, list):
        for index, item in enumerate(value):
            _check_shape(item, shape[0], f"{where}{index}/")
    elif isinstance(shape, dict):
        for field, inner in shape.items():
            for name in value if field is str else [field.rstrip("?")]:
                if name in value or name == field:
                    _check_shape(value.get(name, ...), inner, f"{where}{name}/")


def to_json(content: dict[str, Any]) -> str:
    return json.dumps(content, indent=1, allow_nan=False) + "\n"
