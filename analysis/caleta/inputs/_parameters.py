"""A stock's scalars: its assessment's settings, overridden by parameters.csv, overridden by --set."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from caleta.errors import InputError, suggest
from caleta.inputs._folder import DataFolder
from caleta.inputs._schema import Column, NumberOrText, Schema

SCHEMA = Schema(
    "parameters.csv",
    [
        Column("name", "text"),
        NumberOrText("value", "text", blank=True),
        Column("unit", "text", blank=True, optional=True),
    ],
    key=["name"],
)
_YES_OR_NO = {"yes": "yes", "sí": "yes", "si": "yes", "no": "no"}


@dataclass(frozen=True)
class Parameter:
    value: float | str
    origin: str
    """Where a user would mend it."""


def read_parameters(
    folder: DataFolder,
    settings: Mapping[str, float | str],
    overrides: Mapping[str, float | str],
    warn: Callable[[str], None],
) -> tuple[dict[str, Parameter], str]:
    """The parameters, and the name of their file for messages."""
    from caleta.inputs._headers import differs
    from caleta.inputs._tables import read_with_origins
    from caleta.inputs._units import parse_name, parse_unit

    table, origins = read_with_origins(SCHEMA, folder, warn)
    source = origins.source(0)
    parameters = {name: Parameter(parse(value), f"the default of {name}") for name, value in settings.items()}
    unset = settings.keys() - set(table["name"])
    for record, name, value, *unit in table.fillna("").itertuples():
        parameters[name] = Parameter(
            _as_setting(value, settings.get(name)), f"{origins.locate(record, 'value')[0]} ({name})"
        )
        if name not in settings and (near := get_close_matches(name.lower(), unset, n=1, cutoff=0.9)):
            warn(f"{origins.locate(record, 'name')[0]}: {name} does not set the option {near[0]}. Is it misspelt?")
        if unit and differs(parse_unit(unit[0]), parse_name(name).unit):
            place = origins.locate(record, "unit")[0]
            raise InputError(f"{place}: expected the value in the unit that the name {name} gives, found '{unit[0]}'.")
    for name, value in overrides.items():
        if name not in parameters:
            raise InputError(f"--set {name}: {source} has no such parameter.{suggest(name, parameters)}")
        is_numeric = isinstance(parse(str(value).replace(",", ".")), float)
        if isinstance(parse(value), str) and (is_numeric or isinstance(parameters[name].value, float)):
            raise InputError(f"--set {name}: expected a number with a decimal point, found '{value}'.")
        parameters[name] = Parameter(_as_setting(value, settings.get(name)), f"--set {name}")
    return parameters, source


def _as_setting(value: float | str, default: float | str | None) -> float | str:
    """An option that is yes or no may be answered in Spanish, and in any case."""
    return _YES_OR_NO.get(str(value).lower(), parse(value)) if default in ("yes", "no") else parse(value)


def parse(value: float | str) -> float | str:
    """A finite number where the value is one, else its text."""
    try:
        return float(value) if math.isfinite(float(value)) else str(value)
    except ValueError:
        return str(value).strip()
