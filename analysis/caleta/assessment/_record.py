"""results.json: a run's named results with their provenance."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from caleta.assessment._code import versions
from caleta.assessment._run import Run
from caleta.assessment._steps import Trace

FORMAT = 1


def record(run: Run, keys: Iterable[str] | None = None) -> dict[str, Any]:
    """Every result, or only those of the steps that give ``keys``."""
    assessment, evaluator = run.assessment, run._evaluator
    providers = assessment._providers.values() if keys is None else map(assessment._provider, keys)
    results: dict[str, dict[str, Any]] = {}
    trace = Trace()
    for provider in filter(None, dict.fromkeys(providers)):
        provided, step_name, read = run._provided(provider)
        trace.absorb(read)
        for key, result in provided.items():
            entry: dict[str, Any] = {"value": result.value, "unit": result.unit, "step": step_name}
            if key in assessment.codes and isinstance(result.value, int):
                entry["meaning"] = assessment.codes[key][result.value]
            if result.problems is not None:
                entry["problems"] = [{"kind": kind, "subjects": list(names)} for kind, names in result.problems]
            results[key] = entry

    digests = {name: evaluator.data.digest(name) for name in sorted({*trace.files, *run._parameter_files})}
    return {
        "format": FORMAT,
        "stock": run.stock,
        "headline": [key for key in assessment.headline if key in results],
        "results": results,
        "inputs": {name: digest for name, digest in digests.items() if digest},
        "parameters": {name: parameter.value for name, parameter in sorted(evaluator.parameters.items())},
        "overrides": dict(sorted(run._overrides.items())),
        "warnings": sorted(trace.warnings),
        "versions": versions(),
        "steps": {name: asdict(step) for name, step in sorted(trace.records.items())},
    }


def to_json(content: dict[str, Any]) -> str:
    return json.dumps(content, indent=1, allow_nan=False) + "\n"
