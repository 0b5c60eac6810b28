"""A stock's scalars: its assessment's settings, overridden by parameters.csv, overridden by --set."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from caleta.errors import InputError, suggest
from caleta.inputs._folder import DataFolder
from caleta.inputs._schema import Column, Schema

SCHEMA = Schema("parameters.csv", [Column("name", "text"), Column("value", "text", blank=True)], key=["name"])


@dataclass(frozen=True)
class Parameter:
    value: float | str
    origin: str
    """Where a user would mend it."""


def read_parameters(
    folder: DataFolder, settings: Mapping[str, float | str], overrides: Mapping[str, float | str]
) -> dict[str, Parameter]:
    from caleta.inputs._tables import read_table

    source = folder.display(SCHEMA.file)
    parameters = {name: Parameter(parse(value), f"the default of {name}") for name, value in settings.items()}
    for row, name, value in read_table(SCHEMA, folder).fillna("").itertuples():
        parameters[name] = Parameter(parse(value), f"{source}, row {row}, column value ({name})")
    for name, value in overrides.items():
        if name not in parameters:
            raise InputError(f"--set {name}: {source} has no such parameter.{suggest(name, parameters)}")
        if isinstance(parameters[name].value, float) and isinstance(parse(value), str):
            raise InputError(f"--set {name}: expected a number with a decimal point, found '{value}'.")
        parameters[name] = Parameter(parse(value), f"--set {name}")
    return parameters


def parse(value: float | str) -> float | str:
    """A finite number where the value is one, else its text."""
    try:
        return float(value) if math.isfinite(float(value)) else str(value)
    except ValueError:
        return str(value).strip()
