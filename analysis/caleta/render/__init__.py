"""Run a report's cells, and typeset it with Quarto or the embedded engine."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from caleta.render._notebook import Notebook
    from caleta.render._report import Report, open_report

__all__ = ["Notebook", "Report", "open_report"]


# Imported on first use: a build with nothing changed needs none of them.
def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{'_notebook' if name == 'Notebook' else '_report'}"), name)
