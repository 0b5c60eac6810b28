"""Caleta: stock-assessment reports that regenerate from their data."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from caleta import _sources

_sources.watch_package(__name__)

if TYPE_CHECKING:
    from caleta.assessment import Assessment, Results, Run, open_run, step
    from caleta.errors import InputError
    from caleta.inputs import Column, Rule, Schema
    from caleta.render import Report, open_report

__version__ = "0.1.0"
__all__ = [
    "Assessment",
    "Column",
    "InputError",
    "Report",
    "Results",
    "Rule",
    "Run",
    "Schema",
    "open_report",
    "open_run",
    "step",
]

# Imported on first use, so that a command with nothing to compute starts at once.
_HOMES = {
    "Assessment": "assessment",
    "Column": "inputs",
    "InputError": "errors",
    "Report": "render",
    "Results": "assessment",
    "Rule": "inputs",
    "Run": "assessment",
    "Schema": "inputs",
    "open_report": "render",
    "open_run": "assessment",
    "step": "assessment",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
