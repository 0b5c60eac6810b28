"""Whether a report made from a template still rests on the template's simulated data.

``caleta new`` leaves a description of that sample in the data folder. Tables are recognised by the numbers of their
rows, so that saving one again from a spreadsheet, or adding rows to it, does not pass for replacing it.
"""

import csv
import json
import re
from collections.abc import Mapping

from caleta._sources import digest
from caleta.assessment import Assessment, Results, Run, step
from caleta.errors import InputError
from caleta.inputs._folder import DataFolder

__all__ = ["chain", "remaining"]

_FILE = "SAMPLE.json"
_PARAMETERS = "parameters.csv"

chain = Assessment()


def _rows(content: bytes) -> set[str]:
    """A short digest of the digits of each row, whatever its encoding and separators."""
    rows = (re.findall(rb"\d+", line) for line in content.replace(b"\0", b"").splitlines())
    return {digest(b" ".join(row))[:8] for row in rows if len(row) > 1}


def _describe(files: Mapping[str, str]) -> str:
    """Among the parameters, only those that name a source are simulated; the others are settings."""
    parameters = csv.DictReader(files[_PARAMETERS].splitlines())
    description = {
        "about": "How Caleta recognises the simulated sample data. Delete this file once they are all replaced.",
        "parameters": {row["name"]: float(row["value"]) for row in parameters if row["source"]},
        "tables": {name: " ".join(sorted(_rows(text.encode()))) for name, text in files.items() if name != _PARAMETERS},
    }
    return json.dumps(description, indent=1) + "\n"


def _left_in(folder: DataFolder) -> tuple[list[str], dict[str, float]]:
    """The tables that keep most of their simulated rows, and the simulated value of each parameter."""
    try:
        sample = json.loads(folder.read(_FILE) or b'{"tables": {}, "parameters": {}}')
        tables = {name: set(rows.split()) for name, rows in sample["tables"].items()}
        values = dict(sample["parameters"])
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{folder.display(_FILE)}: it is damaged. Delete it if the data are all your own.") from None
    files = [name for name, rows in tables.items() if 2 * len(rows & _rows(folder.read(name) or b"")) > len(rows)]
    return files, values


def _note(folder: DataFolder, message: str) -> str:
    """For a refusal: the usual cause in a new report is that some tables are the user's and others the sample's."""
    try:
        files, values = _left_in(folder)
    except InputError:
        return ""
    files += [name for name, value in values.items() if f"({name})" in message and f"'{value:.10g}'" in message]
    return f"\nThese in {folder.label} still hold the template's simulated sample: {', '.join(files)}." if files else ""


@step
def remaining(run: Run) -> list[str]:
    """The tables that keep most of their simulated rows, and the parameters that keep their simulated value."""
    files, values = _left_in(run._evaluator.data)
    return files + [name for name, value in values.items() if (found := run._find(name)) and found.value == value]


@chain.results("sample")
def _sample_in_use(run: Run) -> Results:
    if left := remaining(run):
        run.warn(f"These still hold the template's simulated sample data: {', '.join(left)}.")
    return {"sample.in_use": (bool(left), "flag")}
