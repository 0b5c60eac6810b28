"""Run a report's cells, and typeset it with Quarto or the embedded engine."""

from caleta.render._notebook import Notebook
from caleta.render._report import Report, open_report

__all__ = ["Notebook", "Report", "open_report"]
